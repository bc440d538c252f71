/// \file
/// The self-force on a scalar charge, anywhere along a geodesic.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include <ssf/field/components.hpp>
#include <ssf/field/run_round.hpp>
#include <ssf/field/sum_options.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/numerics/errors.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/executor.hpp>
#include <ssf/radial/radial_solver.hpp>
#include <ssf/regularization/force_solution.hpp>
#include <ssf/regularization/mode_sum_regularizer.hpp>

namespace ssf {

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
  Components<T> error;         ///< A bound on the error of each of the above.
};

/// The self-force along one orbit, as self_force() returns it. Evaluating it is cheap, and safe
/// from several threads.
template <Real T>
class SelfForce {
 public:
  /// \cond
  SelfForce(KerrGeodesic<T> orbit, const SelfForceOptions<T>& options, int order,
            detail::ForceSolution<T> solution)
      : orbit_(std::move(orbit)),
        solution_(std::move(solution)),
        l_max_(options.l_max.value_or(solution_.standing.l_max)),
        order_(order),
        tolerance_met_(options.l_max || solution_.standing.accuracy <= options.tolerance) {}
  /// \endcond

  /// The force at any pair of phases. At a pole, it is the limit from later times.
  /// \throws std::domain_error if a phase is not finite, or at a pole in the window scheme.
  [[nodiscard]] ForceAtPoint<T> at(const Phase<T>& phase) const {
    const SplitForce<T> force = solution_.field.at(orbit_, checked(phase));
    return {force, phase, detail::accuracy_of(force.total(), orbit_.radius(phase.psi))};
  }

  /// The force where the charge is at a coordinate time.
  [[nodiscard]] ForceAtPoint<T> at_time(const T& t) const { return at(orbit_.at_time(t).phase); }

  /// The rest mass at a point, less that at psi = chi = 0. Since dmu/dtau = -u^alpha F_alpha, it is
  /// minus the change in the regular field.
  [[nodiscard]] Estimate<T> rest_mass_change(const Phase<T>& phase) const {
    const auto field = [this](const Phase<T>& point) {
      const detail::TorusWeights<T> weights(solution_.field.grid, point);
      const auto& parts = solution_.field.values[detail::channel::field];
      return detail::power(orbit_.radius(point.psi), -3) *
             (weights(parts[0], {1, 1}) + weights(parts[1], {-1, 1}));
    };
    return field({}) + T(-1) * field(checked(phase));
  }

  /// The l-modes at a point, from 0 to l_max().
  [[nodiscard]] std::vector<LMode<T>> l_modes(const Phase<T>& phase) const {
    using detail::map_components;
    const auto& field = solution_.field;
    const RegularizationParameters<T> all =
        regularization_parameters(orbit_, checked(phase), order_, field.scheme);
    const RegularizationParameters<T> leading{all.A, {all.B()}};
    RegularizationParameters<T> higher = all;
    higher.D[0] = {};
    const detail::TorusWeights<T> weights(field.grid, phase);
    const detail::AliasingGauge<T> gauge(field.grid);
    const auto plus = [](const Estimate<T>& a, const T& b) -> T { return a.value + b; };
    const auto minus = [](const Estimate<T>& a, const T& b) -> T { return a.value - b; };
    const auto error = [](const Estimate<T>& a, const T& first, const T& second) -> T {
      using std::abs;
      return a.error + 16 * detail::epsilon<T>() * (abs(first) + abs(second));
    };
    std::vector<LMode<T>> modes;
    for (int l = 0; l <= l_max_; ++l) {
      detail::TorusField<T> nodes = solution_.modes.mode(orbit_, l);
      nodes.measure_aliasing(gauge);
      const SplitForce<T> mode = nodes.at(orbit_, phase, weights);
      const Components<Estimate<T>> total = mode.total();
      const Components<T> rest = higher.l_mode(l, Side::mean);
      const Components<T> outer = leading.l_mode(l, Side::outer);
      modes.push_back(
          {l, map_components(plus, total, leading.l_mode(l, Side::inner)),
           map_components(plus, total, outer), map_components(minus, mode.conservative, rest),
           map_components(plus, mode.dissipative, Components<T>{}),
           map_components(minus, total, rest), map_components(error, total, outer, rest)});
    }
    return modes;
  }

  /// Whether the tolerance is met all along the orbit. True if l_max was given in its place. If
  /// not, the errors still hold, and a more precise scalar type is the cure.
  [[nodiscard]] bool tolerance_met() const { return tolerance_met_; }
  /// The worst ForceAtPoint::accuracy along the orbit. In the window scheme it leaves out points
  /// with sin theta < 1/16.
  [[nodiscard]] T accuracy() const { return solution_.standing.accuracy; }
  /// The last l of the mode sum.
  [[nodiscard]] int l_max() const { return l_max_; }
  /// The n of the last exact parameter D_2n.
  [[nodiscard]] int order() const { return order_; }
  /// The number of (l, m, n, k) modes that were solved, all with m >= 0.
  [[nodiscard]] std::size_t mode_count() const { return solution_.standing.mode_count; }
  /// The geodesic.
  [[nodiscard]] const KerrGeodesic<T>& orbit() const { return orbit_; }

  /// \cond
  [[nodiscard]] const detail::TorusField<T>& detail_field() const { return solution_.field; }
  /// \endcond

 private:
  /// Beyond 1e9 a phase has too few digits left in its last turn.
  static const Phase<T>& checked(const Phase<T>& phase) {
    using std::abs;
    const T limit(1000000000);
    detail::require(abs(phase.psi) <= limit, "SelfForce", "psi", phase.psi, "in [-1e9, 1e9]");
    detail::require(abs(phase.chi) <= limit, "SelfForce", "chi", phase.chi, "in [-1e9, 1e9]");
    return phase;
  }

  KerrGeodesic<T> orbit_;
  detail::ForceSolution<T> solution_;
  int l_max_;
  int order_;
  bool tolerance_met_;
};

/// Solves the modes of an orbit once, for evaluation anywhere along it.
/// \throws std::domain_error if an option is out of range or e > 0.95. A tolerance that cannot be
/// met is no error; see SelfForce::tolerance_met().
template <Real T>
SelfForce<T> self_force(const KerrGeodesic<T>& orbit,
                        const std::type_identity_t<SelfForceOptions<T>>& options = {}) {
  const detail::SumContext<T> context("self_force", orbit, options);
  // With l_max given, every other truncation is made about as small as round-off.
  const T tolerance = options.l_max ? T(65536 * detail::epsilon<T>()) : options.tolerance;
  const int order = options.order.value_or(detail::plan_order(orbit, tolerance));
  detail::require_between("self_force", "order", order, 0, max_order);
  const detail::ForceRequest<T> request{
      orbit, context.solver(),    context.runner(), tolerance, options.l_max,
      order, options.theta_scheme};
  return {orbit, options, order, detail::ForceRounds<T>(request).solve()};
}

}  // namespace ssf
