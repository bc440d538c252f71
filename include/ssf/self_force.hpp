/// \file
/// The self-force on a scalar charge, anywhere along a geodesic.
#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include <ssf/error_model/detail/round_off.hpp>
#include <ssf/error_model/error_budget.hpp>
#include <ssf/field/components.hpp>
#include <ssf/force/detail/cost.hpp>
#include <ssf/force/detail/rounds.hpp>
#include <ssf/geodesic/detail/horizons.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/modes/detail/schedule/sum_context.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/executor.hpp>
#include <ssf/parallel/progress.hpp>
#include <ssf/radial/radial_solver.hpp>
#include <ssf/regularization/detail/parameter_rounding.hpp>
#include <ssf/regularization/mode_sum_regularizer.hpp>
#include <ssf/retarded_modes.hpp>

namespace ssf {

template <Real T>
class SelfForce;

/// How self_force() works. The defaults suit most uses.
template <Real T>
struct SelfForceOptions {
  /// The accuracy wanted at every point, in (0, 1); see ForceAtPoint::accuracy.
  T tolerance = detail::ratio<T>(1, 100000000);
  /// If given, the sum ends at this l, in [0, max_l], and the tolerance is not used. An error bar
  /// needs the modes up to l = 6, so a lower value only shortens SelfForce::l_modes().
  std::optional<int> l_max{};
  /// The n of the last exact parameter D_2n, in [0, max_order]. If not given, it is chosen.
  std::optional<int> order{};
  /// How F_theta is split into l-modes.
  ThetaScheme theta_scheme = ThetaScheme::rotation;
  /// The number of threads, or 0 for all cores. The result does not depend on it.
  int threads = 0;
  /// If given, it runs the tasks in place of the threads.
  const Executor* executor = nullptr;
  /// If given, it is used in place of TaylorSolver.
  const RadialSolver<T>* solver = nullptr;
  /// If given, it is called after each task, on the root process. Calls never overlap.
  std::function<void(const Progress&)> progress{};
  /// If given, it is called between rounds, on the root process, whenever there is a better result
  /// than before. Its errors hold, so it is worth keeping should the run be cut short. It must not
  /// throw if there are other processes.
  std::function<void(const SelfForce<T>&)> interim{};
};

/// The regular field and the covariant self-force at one point.
template <Real T>
struct ForceAtPoint : SplitForce<T> {
  Phase<T> phase;  ///< The point.
  /// The least tolerance met here. With F the largest of |F_t|, |F_r|, |F_theta|/r and |F_phi|/r,
  /// the errors of F_t and F_r are at most this times F, and the others at most this times F r.
  T accuracy{};
};

/// One spherical-harmonic l-mode at a point.
template <Real T>
struct LMode {
  int l = 0;                   ///< The degree.
  Components<T> inner;         ///< The retarded mode, in the limit from smaller r.
  Components<T> outer;         ///< The same from larger r.
  Components<T> conservative;  ///< The conservative part of the regularized mode.
  Components<T> dissipative;   ///< The dissipative part, which needs no regularization.
  Components<T> regularized;   ///< The retarded mode less the singular one, to the order in use.
  /// A bound on the error of each of the above. Up to about l = order it is that of the regularized
  /// mode, which can be far larger than the retarded one's; SelfForce::retarded() gives that alone.
  Components<T> error;
};

namespace detail {
template <Real T>
const TorusField<T>& regular_field(const SelfForce<T>& force) {
  return force.regular_;
}
}  // namespace detail

/// The self-force along one orbit, F_alpha = d_alpha Phi^R, as self_force() returns it: Warburton
/// (2014), Eq. (36). Evaluating it is cheap, and safe from several threads.
template <Real T>
class SelfForce {
 public:
  /// \cond
  SelfForce(RetardedModes<T> retarded, detail::TorusField<T> regular, const T& accuracy, int order,
            bool tolerance_met)
      : retarded_(std::move(retarded)),
        regular_(std::move(regular)),
        accuracy_(accuracy),
        order_(order),
        tolerance_met_(tolerance_met) {}
  /// \endcond

  /// The force at any pair of phases. At a pole, it is the limit from later times.
  /// \throws std::domain_error if a phase is not finite, or at a pole in the window scheme.
  [[nodiscard]] ForceAtPoint<T> at(const Phase<T>& phase) const {
    const SplitForce<T> force = regular_.at(orbit(), checked(phase));
    return {force, phase, detail::accuracy_of(force.total(), orbit().radius(phase.psi))};
  }

  /// The force where the charge is at a coordinate time.
  [[nodiscard]] ForceAtPoint<T> at_time(const T& t) const { return at(orbit().at_time(t).phase); }

  /// The rest mass at a point, less that at psi = chi = 0. Since dmu/dtau = -u^alpha F_alpha, it is
  /// minus the change in the regular field: Warburton (2014), Eqs. (38) and (39).
  [[nodiscard]] Estimate<T> rest_mass_change(const Phase<T>& phase) const {
    if (phase.psi == 0 && phase.chi == 0) {
      return {};  // A fused multiply-add would leave the rounding of one of two equal terms.
    }
    return regular_.scalar_at(orbit(), {}) + T(-1) * regular_.scalar_at(orbit(), checked(phase));
  }

  /// The retarded l-modes whose regularized sum this is.
  [[nodiscard]] const RetardedModes<T>& retarded() const { return retarded_; }

  /// The l-modes at a point, from 0 to l_max(), before and after regularization.
  [[nodiscard]] std::vector<LMode<T>> l_modes(const Phase<T>& phase) const {
    using detail::map_components;
    const ModeSumRegularizer<T> regularizer(orbit(), checked(phase), order_,
                                            retarded_.theta_scheme());
    const RegularizationParameters<T> jump{regularizer.parameters().A, {}};
    const auto value = [](const Estimate<T>& a) { return a.value; };
    const auto plus = [](const Estimate<T>& a, const T& b) -> T { return a.value + b; };
    const detail::ParameterRounding<T> rounding(orbit(), phase, regularizer.parameters().D,
                                                retarded_.theta_scheme());
    const auto error = [&](const Estimate<T>& a, const T& half_jump, const T& higher) -> T {
      return detail::in_quadrature<T>(a.error, rounding.of_jump(half_jump), higher);
    };
    std::vector<LMode<T>> modes;
    for (const SplitForce<T>& mode : retarded_.at(phase, Side::mean)) {
      const int l = static_cast<int>(modes.size());
      const Components<Estimate<T>> total = mode.total();
      const Components<T> regularized =
          regularizer.regularize(l, map_components(value, total), Side::mean);
      modes.push_back(
          {l, map_components(plus, total, jump.l_mode(l, Side::inner)),
           map_components(plus, total, jump.l_mode(l, Side::outer)),
           regularizer.regularize(l, map_components(value, mode.conservative), Side::mean),
           map_components(value, mode.dissipative), regularized,
           map_components(error, total, jump.l_mode(l, Side::outer),
                          rounding.of_higher_orders(l))});
    }
    return modes;
  }

  /// Whether the tolerance is met all along the orbit. True if l_max was given in its place. If
  /// not, the errors still hold, and error_budget() says what to change.
  [[nodiscard]] bool tolerance_met() const { return tolerance_met_; }
  /// The worst ForceAtPoint::accuracy along the orbit. In the window scheme it leaves out points
  /// with sin theta < 1/16.
  [[nodiscard]] T accuracy() const { return accuracy_; }
  /// What accuracy() is made of. It sums the l-modes again, but solves none.
  [[nodiscard]] ErrorBudget<T> error_budget() const {
    using Total = detail::ModeTotal<T>;
    const detail::NodeTotals<T> totals = retarded_.detail_nodes().sum(SerialExecutor());
    const auto alone = [&](const std::function<T(const Total&)>& error) {
      return detail::worst_accuracy(orbit(), totals.field(orbit(), error));
    };
    detail::TorusField<T> between_nodes = regular_;
    between_nodes.forget_node_errors();
    return {alone(&Total::truncation),
            alone([](const Total& total) -> T { return total.roundoff - total.dropped; }),
            alone(&Total::dropped), detail::worst_accuracy(orbit(), between_nodes)};
  }
  /// The last l of the mode sum.
  [[nodiscard]] int l_max() const { return retarded_.l_max(); }
  /// The n of the last exact parameter D_2n.
  [[nodiscard]] int order() const { return order_; }
  /// The number of (l, m, n, k) modes that were solved, all with m >= 0.
  [[nodiscard]] std::size_t mode_count() const { return retarded_.mode_count(); }
  /// The geodesic.
  [[nodiscard]] const KerrGeodesic<T>& orbit() const { return retarded_.orbit(); }

 private:
  friend const detail::TorusField<T>& detail::regular_field<T>(const SelfForce& force);

  static const Phase<T>& checked(const Phase<T>& phase) {
    return detail::checked_phase("SelfForce", phase);
  }

  RetardedModes<T> retarded_;
  detail::TorusField<T> regular_;
  T accuracy_;
  int order_;
  bool tolerance_met_;
};

/// About the least tolerance that self_force() can meet on this orbit in T, for choosing a scalar
/// type before the work. It is a fitted formula, and costs nothing. It gives the order of
/// magnitude; only SelfForce::accuracy() is measured.
template <Real T>
T reachable_tolerance(const KerrGeodesic<T>& orbit) {
  return detail::round_off_floor(orbit);
}

/// About the processor time of self_force(), in seconds summed over all threads, with the default
/// solver on a recent core. It is a fitted formula, and costs nothing. Expect a factor of 3 either
/// way; Progress::seconds_left follows the clock.
/// \throws std::domain_error if self_force() refuses the orbit or the tolerance.
template <Real T>
double expected_seconds(const KerrGeodesic<T>& orbit,
                        const std::type_identity_t<SelfForceOptions<T>>& options = {}) {
  detail::require_summable("self_force", orbit);
  detail::require(options.tolerance > 0 && options.tolerance < 1, "self_force", "tolerance",
                  options.tolerance, "in (0, 1)");
  const T tolerance = options.l_max ? detail::round_off_tolerance<T>() : options.tolerance;
  return detail::force_seconds(orbit, tolerance, options.l_max);
}

/// Solves the modes of an orbit once, for evaluation anywhere along it. This is retarded_modes()
/// followed by the sum of ModeSumRegularizer on a grid of phases, with l raised until the tolerance
/// is met.
/// \throws std::domain_error if an option is out of range or e > 0.95. A tolerance that cannot be
/// met is no error; see SelfForce::tolerance_met().
template <Real T>
SelfForce<T> self_force(const KerrGeodesic<T>& orbit,
                        const std::type_identity_t<SelfForceOptions<T>>& options = {}) {
  const detail::SumContext<T> context("self_force", orbit, options);

  const T tolerance = options.l_max ? detail::round_off_tolerance<T>() : options.tolerance;
  const int order = options.order.value_or(detail::plan_order(orbit, tolerance));
  detail::require_between("self_force", "order", order, 0, max_order);
  const detail::ForceRequest<T> request{
      orbit, context.solver(),    context.runner(), tolerance, options.l_max,
      order, options.theta_scheme};
  const auto force_of = [&](detail::ForceSolution<T> solution) -> SelfForce<T> {
    const detail::RoundResult<T>& result = solution.result;
    return {
        {orbit, std::move(solution.modes), options.l_max.value_or(result.l_max), result.mode_count},
        std::move(solution.field),
        result.accuracy,
        order,
        options.l_max ? result.accuracy < std::numeric_limits<T>::max()
                      : result.accuracy <= options.tolerance};
  };
  std::function<void(const detail::ForceSolution<T>&)> interim;
  if (options.interim && request.runner.executor.is_root()) {
    interim = [&](const detail::ForceSolution<T>& best) { options.interim(force_of(best)); };
  }
  return force_of(
      detail::ForceRounds<T>(request, detail::plan_grid(orbit, tolerance), interim).solve());
}

}  // namespace ssf
