/// \file
/// The l-modes of the retarded field at the charge, before any regularization.
#pragma once

#include <algorithm>
#include <cstddef>
#include <deque>
#include <functional>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include <ssf/error_model/detail/margins.hpp>
#include <ssf/field/components.hpp>
#include <ssf/force/detail/grid_solver.hpp>
#include <ssf/force/detail/node_modes.hpp>
#include <ssf/force/detail/plan.hpp>
#include <ssf/geodesic/detail/horizons.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/geodesic/kerr_spacetime.hpp>
#include <ssf/modes/detail/schedule/sum_context.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/executor.hpp>
#include <ssf/parallel/progress.hpp>
#include <ssf/radial/radial_solver.hpp>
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
    const detail::TorusWeights<T> weights(nodes_.grid(),
                                          detail::checked_phase("RetardedModes", phase));
    const detail::AliasingGauge<T> gauge(nodes_.grid());
    // The part of a mode that is known in closed form is left out of the interpolation.
    const RegularizationParameters<T> known =
        regularization_parameters(orbit_, phase, 0, theta_scheme());
    const detail::ParameterRounding<T> rounding(orbit_, phase.psi, known.B());
    constexpr int reach = detail::fitted::least_falling_harmonic;
    const int ringing = first_beyond_grid();
    std::deque<detail::TorusField<T>> ahead;
    std::vector<detail::AliasingBounds<T>> bounds;
    std::vector<SplitForce<T>> modes;
    for (int l = 0; l <= l_max_; ++l) {
      for (int next = static_cast<int>(bounds.size()); next <= std::min(l + reach, l_max_);
           ++next) {
        ahead.push_back(nodes_.remainder(orbit_, next));
        ahead.back().measure_aliasing(gauge);
        bounds.push_back(ahead.back().aliasing());
      }
      const auto raise = [&](detail::phase_axis::Index axis, int lowest, int distance) {
        ahead.front().raise_aliasing(axis, bounds[std::max(l - distance, lowest)],
                                     bounds[std::min(l + distance, l_max_)], distance, phase.chi);
      };
      raise(detail::phase_axis::psi, 0, 1);
      // Those that ring beyond the grid ring alike, and so are further samples of that.
      for (int distance = 1; distance <= reach && l >= ringing; ++distance) {
        raise(detail::phase_axis::chi, ringing, distance);
      }
      SplitForce<T>& mode = modes.emplace_back(ahead.front().at(orbit_, weights));
      ahead.pop_front();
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
  /// The first l-mode that can have harmonics of 2 chi beyond the grid, which alias to any below.
  /// It holds spheroidal modes of index l + 2. The rotation to the orbit's plane gives one harmonic
  /// for each degree. A fast hole rings near omega = m Omega_H, which the orbit reaches only at
  /// more.
  [[nodiscard]] int first_beyond_grid() const {
    const T horizon = KerrSpacetime<T>(orbit_.a()).horizon_frequency();
    const T per_degree = detail::larger<T>(
        T(1), (horizon - orbit_.frequencies().phi) / (2 * orbit_.frequencies().theta));
    return std::max(detail::ceil_to_int<T>(T(nodes_.grid().chi_period()) / (2 * per_degree)) - 2,
                    0);
  }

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
