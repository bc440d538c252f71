/// \file
/// The l-modes of the retarded field at the charge, before any regularization.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include <ssf/field/components.hpp>
#include <ssf/field/detail/l_mode_interpolation.hpp>
#include <ssf/force/detail/grid_solver.hpp>
#include <ssf/force/detail/node_modes.hpp>
#include <ssf/force/detail/plan.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/geodesic/kerr_spacetime.hpp>
#include <ssf/modes/detail/schedule/sum_context.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/executor.hpp>
#include <ssf/parallel/progress.hpp>
#include <ssf/radial/radial_solver.hpp>
#include <ssf/regularization/detail/parameter_rounding.hpp>
#include <ssf/regularization/parameters.hpp>

namespace ssf {

/// How retarded_modes() works.
template <Real T>
struct RetardedModeOptions {
  /// The last l, in [0, max_l].
  int l_max = 20;
  /// If given, in (0, 1), the modes are only as precise as a self-force of this tolerance needs
  /// them, which is quicker. Otherwise they are good to near round-off.
  std::optional<T> tolerance{};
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

/// The spherical-harmonic l-modes of the retarded field and of its gradient along one orbit,
///
///     F_l = d_alpha Sum_m phi_lm(t, r) Y_lm(theta, phi)   at the charge:
///
/// Warburton (2014), Eqs. (46) and (47). Evaluating them is safe from several threads.
template <Real T>
class RetardedModes {
 public:
  /// \cond
  RetardedModes(KerrGeodesic<T> orbit, detail::NodeModes<T> nodes, int l_max,
                std::size_t mode_count)
      : orbit_(std::move(orbit)),
        nodes_(std::move(nodes)),
        l_max_(l_max),
        mode_count_(mode_count) {}
  [[nodiscard]] const detail::NodeModes<T>& detail_nodes() const { return nodes_; }
  /// \endcond

  /// The modes of l = 0 to l_max() at a point, in the limit from one side, with their errors.
  /// ModeSumRegularizer::sum() takes them as they are.
  /// \throws std::domain_error if a phase is not finite, or at a pole in the window scheme.
  [[nodiscard]] std::vector<SplitForce<T>> at(const Phase<T>& phase, Side side) const {
    // The part of a mode that is known in closed form is left out of the interpolation.
    const RegularizationParameters<T> known = regularization_parameters(
        orbit_, detail::checked_phase("RetardedModes", phase), 0, theta_scheme());
    const detail::ParameterRounding<T> rounding(orbit_, phase, known.D, theta_scheme());
    std::vector<SplitForce<T>> modes = detail::interpolate_l_modes<T>(
        orbit_, phase, l_max_, [this](int l) { return nodes_.remainder(orbit_, l); });
    for (int l = 0; l <= l_max_; ++l) {
      SplitForce<T>& mode = modes[l];
      const Components<T> singular = known.l_mode(l, side);
      mode.conservative = detail::map_components(
          [](const Estimate<T>& a, const T& b, const T& error) {
            return a + Estimate<T>{b, error};
          },
          mode.conservative, singular, rounding(singular));
    }
    return modes;
  }

  /// The last l.
  [[nodiscard]] int l_max() const { return l_max_; }
  /// How F_theta is split into l-modes.
  [[nodiscard]] ThetaScheme theta_scheme() const { return nodes_.scheme(); }
  /// The number of (l, m, n, k) modes that were solved, all with m >= 0.
  [[nodiscard]] std::size_t mode_count() const { return mode_count_; }
  /// The geodesic.
  [[nodiscard]] const KerrGeodesic<T>& orbit() const { return orbit_; }

 private:
  KerrGeodesic<T> orbit_;
  detail::NodeModes<T> nodes_;
  int l_max_;
  std::size_t mode_count_;
};

/// Solves the retarded l-modes of an orbit once, for evaluation anywhere along it.
/// \throws std::domain_error if an option is out of range or e > 0.95.
template <Real T>
RetardedModes<T> retarded_modes(const KerrGeodesic<T>& orbit,
                                const std::type_identity_t<RetardedModeOptions<T>>& options = {}) {
  const detail::SumContext<T> context("retarded_modes", orbit, options);
  const T tolerance = options.tolerance.value_or(detail::round_off_tolerance<T>());
  const detail::ForceRequest<T> request{
      orbit, context.solver(), context.runner(), tolerance, options.l_max, 0, options.theta_scheme};
  detail::GridSolver<T> solver(request, detail::plan_grid(orbit, tolerance));
  solver.extend(options.l_max);
  return {orbit, solver.modes(options.l_max), options.l_max, solver.mode_count()};
}

}  // namespace ssf
