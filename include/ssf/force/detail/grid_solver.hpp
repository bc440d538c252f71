/// \file
/// Solves the retarded and the singular l-modes on one grid of phases.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include <ssf/field/detail/l_mode_solver.hpp>
#include <ssf/field/detail/phase_grid.hpp>
#include <ssf/force/detail/node_modes.hpp>
#include <ssf/force/detail/node_parameters.hpp>
#include <ssf/force/detail/plan.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/detail/runner.hpp>
#include <ssf/radial/radial_solver.hpp>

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

/// The request must outlive it.
template <Real T>
class GridSolver {
 public:
  [[gnu::cold]] GridSolver(const ForceRequest<T>& request, const PhaseGrid<T>& grid)
      : request_(request),
        retarded_(request.orbit, request.solver, grid, request.scheme,
                  mode_floor(request.orbit, request.tolerance, request.scheme)) {}

  /// Solves the modes up to l_max. Those of earlier calls are kept.
  [[gnu::cold]] void extend(int l_max) {
    const Runner& runner = request_.runner;
    // On an eccentric orbit most modes would be solved for rounds that never come.
    const bool closed = request_.l_max || !retarded_.table()->grid.circular;
    if (!parameters_) {
      NodeParameters<T> singular(
          request_.orbit, retarded_.table()->grid,
          plan_parameter_grid(request_.orbit, request_.tolerance, request_.scheme),
          usable_order(request_.order, request_.l_max), request_.scheme);
      retarded_.extend(l_max, {runner.executor, runner.progress, singular.tasks()}, closed);
      parameters_ =
          std::make_shared<const std::vector<SingularModes<T>>>(singular.result(runner.executor));
    } else {
      retarded_.extend(l_max, runner, closed);
    }
  }

  /// Whether one of those is too large for the scalar type.
  [[nodiscard]] bool overflows(int l_max) const {
    return retarded_.table()->blocks.first_overflow(l_max).has_value();
  }

  /// The same modes with their errors. It throws if one overflows.
  [[nodiscard]] NodeModes<T> modes(int l_max) const {
    return {request_.orbit, retarded_.table(), parameters_, l_max};
  }

  [[nodiscard]] std::size_t mode_count() const { return retarded_.mode_count(); }

 private:
  const ForceRequest<T>& request_;
  LModeSolver<T> retarded_;
  std::shared_ptr<const std::vector<SingularModes<T>>> parameters_;
};

}  // namespace ssf::detail
