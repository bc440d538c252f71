/// \file
/// Solves the retarded and the singular l-modes on one grid of phases.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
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
                  mode_floor(request.orbit, request.tolerance, request.scheme)),
        singular_(std::in_place, request.orbit, grid,
                  plan_parameter_grid(request.orbit, request.tolerance, request.scheme),
                  usable_order(request.order, request.l_max), request.scheme) {}

  /// The tasks with which the next call of extend() starts, ahead of those of the modes.
  [[nodiscard]] std::size_t parameter_tasks() const {
    return singular_ ? singular_->task_count() : 0;
  }

  /// Solves the modes up to l_max. Those of earlier calls are kept.
  [[gnu::cold]] void extend(int l_max) {
    const Runner& runner = request_.runner;
    // On an eccentric orbit most modes would be solved for rounds that never come.
    const bool closed = request_.l_max || !retarded_.table()->grid.circular;
    if (singular_) {
      retarded_.extend(l_max, {runner.executor, runner.progress, singular_->tasks()}, closed);
      parameters_ =
          std::make_shared<const std::vector<SingularModes<T>>>(singular_->result(runner.executor));
      singular_.reset();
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
  std::optional<NodeParameters<T>> singular_;  ///< Until the first round has solved them.
  std::shared_ptr<const std::vector<SingularModes<T>>> parameters_;
};

}  // namespace ssf::detail
