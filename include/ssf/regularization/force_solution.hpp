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

/// Solves on one grid, from `l_max` upward. The accuracy reported includes the interpolation.
template <Real T>
ForceSolution<T> solve_on_grid(const ForceRequest<T>& request, const PhaseGrid<T>& grid,
                               int l_max) {
  const KerrGeodesic<T>& orbit = request.orbit;
  const std::vector<SingularModes<T>> parameters =
      node_parameters(orbit, grid, request.order, request.scheme, request.runner.executor);
  RetardedField<T> retarded(orbit, request.solver, grid, request.scheme,
                            mode_floor(orbit, request.tolerance));
  const AliasingGauge<T> gauge(grid);
  TailFit<T> fit;
  std::optional<Standing<T>> before;
  for (;;) {  // next_l_max() rises, and ends at max_l.
    retarded.extend(l_max, request.runner);
    NodeModes<T> modes(orbit, retarded, parameters, l_max);
    auto [field, roundoff] = modes.sum(orbit, parameters, fit);
    Standing<T> now{l_max, T(0), T(0), retarded.mode_count()};
    std::optional<int> next;
    if (!request.l_max) {
      now.accuracy = worst_accuracy(orbit, field);
      now.roundoff = worst_accuracy(orbit, roundoff);
      next = next_l_max<T>(request.tolerance * ratio<T>(3, 4), now, before);
    }
    if (!next) {
      field.measure_aliasing(gauge);
      now.accuracy = worst_accuracy(orbit, field);
      return {std::move(modes), std::move(field), now};
    }
    before = now;
    l_max = *next;
  }
}

/// Should the planned grid prove too coarse, the modes are summed again on a finer one.
template <Real T>
ForceSolution<T> solve_force(const ForceRequest<T>& request) {
  constexpr int most_attempts = 3;
  std::array<int, 2> refinement{1, 1};
  int l_max = std::max(least_l_max, request.l_max.value_or(first_l_max(request.tolerance)));
  std::size_t mode_count = 0;
  for (int attempt = 1;; ++attempt) {
    ForceSolution<T> solution =
        solve_on_grid(request, plan_grid(request.orbit, request.tolerance, refinement), l_max);
    Standing<T>& standing = solution.standing;
    mode_count = standing.mode_count += mode_count;
    bool refine = false;
    for (const int direction : {0, 1}) {
      const T share = request.l_max ? ratio<T>(1, 2) : ratio<T>(1, 8);
      if (standing.accuracy > request.tolerance &&
          aliasing_accuracy(request.orbit, solution.field, direction) > share * standing.accuracy) {
        refinement[direction] *= 2;
        refine = true;
      }
    }
    if (!refine || attempt == most_attempts) {
      return solution;
    }
    l_max = standing.l_max;
  }
}

}  // namespace ssf::detail
