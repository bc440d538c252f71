/// \file
/// Adds modes in rounds until the regular field meets a tolerance.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <ssf/field/retarded_field.hpp>
#include <ssf/field/run_round.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/radial/radial_solver.hpp>
#include <ssf/regularization/accuracy.hpp>
#include <ssf/regularization/force_plan.hpp>
#include <ssf/regularization/node_parameters.hpp>
#include <ssf/regularization/regular_field.hpp>

namespace ssf::detail {

template <Real T>
struct ForceRequest {
  const KerrGeodesic<T>& orbit;
  const RadialSolver<T>& solver;
  Runner runner;
  T tolerance;
  std::optional<int> l_max;
  int order;
  ThetaScheme scheme;
};

template <Real T>
struct ForceSolution {
  NodeModes<T> modes;
  TorusField<T> field;
  Standing<T> standing;
};

/// The accuracy that interpolation in psi (0) or chi (1) alone would allow.
template <Real T>
T aliasing_accuracy(const KerrGeodesic<T>& orbit, TorusField<T> field, int direction) {
  field.measure_aliasing(AliasingGauge<T>(field.grid), true);
  bool any_aliasing = false;
  for (auto& parts : field.values) {
    for (NodeValues<T>& values : parts) {
      (direction == 0 ? values.chi_aliasing : values.psi_aliasing) = 0;
      any_aliasing = any_aliasing || values.chi_aliasing + values.psi_aliasing > 0;
      for (Estimate<T>& node : values.nodes) {
        node.error = 0;
      }
    }
  }
  return any_aliasing ? worst_accuracy(orbit, field) : T(0);
}

/// Runs rounds until the plan ends them. Should its grid prove too coarse, the modes are summed
/// again on a finer one.
template <Real T>
class ForceRounds {
 public:
  explicit ForceRounds(const ForceRequest<T>& request)
      : request_(request),
        l_max_(std::max(least_l_max,
                        request.l_max.value_or(first_l_max(request.orbit, request.tolerance)))) {}

  ForceSolution<T> solve() {
    for (;;) {  // At most most_grids times.
      if (std::optional<ForceSolution<T>> solution = solve_on_grid()) {
        return *std::move(solution);
      }
    }
  }

 private:
  static constexpr int most_grids = 4;

  std::optional<ForceSolution<T>> solve_on_grid() {
    const KerrGeodesic<T>& orbit = request_.orbit;
    const PhaseGrid<T> grid = plan_grid(orbit, request_.tolerance, refinement_);

    RetardedField<T> retarded(orbit, request_.solver, grid, request_.scheme,
                              mode_floor(orbit, request_.tolerance));
    NodeParameters<T> singular(orbit, grid, request_.order, request_.scheme);
    const Runner& runner = request_.runner;
    // On an eccentric orbit most modes would be solved for rounds that never come.
    const bool closed = request_.l_max || !grid.circular;
    retarded.extend(l_max_, {runner.executor, runner.progress, singular.tasks()}, closed);
    const std::vector<SingularModes<T>> parameters = singular.result(runner.executor);
    const AliasingGauge<T> gauge(grid);
    // The accuracy is measured at sample points, and can be a little worse between them.
    const T goal = request_.tolerance * ratio<T>(7, 8);
    TailFit<T> fit;
    std::optional<Standing<T>> before;
    std::optional<ForceSolution<T>> best;  // Past the floor of round-off, more modes do harm.
    for (;;) {                             // next_l_max() rises, and ends at max_l.
      NodeModes<T> modes(orbit, retarded, parameters, l_max_);
      auto [field, roundoff] = modes.sum(orbit, parameters, fit);
      field.measure_aliasing(gauge);
      Standing<T> now{l_max_, worst_accuracy(orbit, field), T(0), wasted_ + retarded.mode_count()};
      if (now.accuracy > goal && refine(field, now.accuracy)) {
        wasted_ = now.mode_count;
        return std::nullopt;
      }
      std::optional<int> next;
      if (!request_.l_max && now.accuracy > goal) {
        now.roundoff = larger(worst_accuracy(orbit, roundoff), lasting_aliasing(field));
        next = next_l_max(goal, now, before);
      }
      if (!best || now.accuracy < best->standing.accuracy) {
        best = ForceSolution<T>{std::move(modes), std::move(field), now};
      }
      if (!next) {
        best->standing.mode_count = now.mode_count;
        return best;
      }
      before = now;
      l_max_ = *next;
      retarded.extend(l_max_, runner, closed);
    }
  }

  /// The accuracy that interpolation allows once no finer grid is to come.
  [[nodiscard]] T lasting_aliasing(const TorusField<T>& field) const {
    return grids_ < most_grids ? T(0)
                               : T(aliasing_accuracy(request_.orbit, field, 0) +
                                   aliasing_accuracy(request_.orbit, field, 1));
  }

  /// Asks for more nodes in each direction where interpolation causes much of the error.
  bool refine(const TorusField<T>& field, const T& accuracy) {
    bool refined = false;
    for (const int direction : {0, 1}) {
      if (grids_ < most_grids &&
          3 * aliasing_accuracy(request_.orbit, field, direction) > accuracy) {
        ++refinement_[direction];
        refined = true;
      }
    }
    grids_ += refined ? 1 : 0;
    return refined;
  }

  const ForceRequest<T>& request_;
  int l_max_;
  int grids_ = 1;
  std::array<int, 2> refinement_{};
  std::size_t wasted_ = 0;  ///< The modes solved on earlier grids.
};

}  // namespace ssf::detail
