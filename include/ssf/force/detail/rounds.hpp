/// \file
/// Adds modes in rounds until the regular field meets a tolerance.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>

#include <ssf/force/detail/accuracy.hpp>
#include <ssf/force/detail/cost.hpp>
#include <ssf/force/detail/grid_solver.hpp>
#include <ssf/force/detail/job_meter.hpp>
#include <ssf/force/detail/node_modes.hpp>
#include <ssf/force/detail/plan.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

template <Real T>
struct ForceSolution {
  NodeModes<T> modes;
  TorusField<T> field;
  RoundResult<T> result;
};

/// Runs rounds until the plan ends them. Should its grid prove too coarse, the modes are summed
/// again on a finer one.
template <Real T>
class ForceRounds {
 public:
  /// `interim`, if given, receives each round that is not the last and is the best so far.
  ForceRounds(ForceRequest<T> request, const PhaseGrid<T>& first_grid,
              std::function<void(const ForceSolution<T>&)> interim)
      : request_(std::move(request)),
        grid_(first_grid),
        interim_(std::move(interim)),
        l_max_(plan_l_max(request_.orbit, request_.tolerance, request_.l_max)) {
    if (auto& progress = request_.runner.progress) {
      progress = [this, report = progress](const Progress& now) { report(meter_.completed(now)); };
    }
  }
  ForceRounds(const ForceRounds&) = delete;
  ForceRounds& operator=(const ForceRounds&) = delete;
  ~ForceRounds() = default;

  [[gnu::cold]] ForceSolution<T> solve() {
    for (;;) {  // At most most_grids times.
      if (std::optional<ForceSolution<T>> solution = solve_on_grid()) {
        return *std::move(solution);
      }
    }
  }

 private:
  static constexpr int most_grids = 4;

  [[gnu::cold]] std::optional<ForceSolution<T>> solve_on_grid() {
    const KerrGeodesic<T>& orbit = request_.orbit;
    const PhaseGrid<T> grid = grid_;

    GridSolver<T> solver(request_, grid);
    // The accuracy is measured at sample points, and can be a little worse between them.
    const T goal = request_.tolerance * ratio<T>(7, 8);
    const Executor& executor = request_.runner.executor;
    std::optional<RoundResult<T>> before;
    std::optional<ForceSolution<T>> best;  // Past the floor of round-off, more modes do harm.
    for (;;) {                             // next_l_max() rises, and ends at max_l.
      RoundCost cost =
          round_cost(orbit, grid, l_max_, !before,
                     request_.l_max ? std::nullopt : std::optional(request_.tolerance));
      cost.parameter_tasks = solver.parameter_tasks();
      meter_.start_round(cost);
      solver.extend(l_max_);
      if (best && solver.overflows(l_max_)) {
        best->result.mode_count = wasted_ + solver.mode_count();
        return best;
      }
      NodeModes<T> modes = solver.modes(l_max_);
      const NodeTotals<T> totals = modes.sum(executor);
      TorusField<T> field = totals.regular_field(orbit, executor);
      RoundResult<T> now{l_max_, worst_accuracy(orbit, field, executor), T(0),
                         wasted_ + solver.mode_count()};
      if (now.accuracy > goal && refine(field, now.accuracy, true)) {
        offer(modes, field, now);
        wasted_ = now.mode_count;
        return std::nullopt;
      }
      std::optional<int> next;
      if (!request_.l_max && now.accuracy > goal) {
        const TorusField<T> roundoff = totals.field(orbit, &ModeTotal<T>::roundoff);
        now.roundoff = larger(worst_accuracy(orbit, roundoff, executor), lasting_aliasing(field));
        if (before) {  // A first round cannot have stalled.
          now.at_nodes = worst_accuracy(orbit, totals.field(orbit, &ModeTotal<T>::error), executor);
        }
        next = next_l_max(goal, now, before);
      }
      // Aliasing can hide below the nodes' error bars, which are wider than their errors.
      const bool last_chance =
          !request_.l_max && !next && now.accuracy > request_.tolerance && now.roundoff < goal;
      if (last_chance && grids_ == 1 && refine(field, now.accuracy, false)) {
        offer(modes, field, now);
        wasted_ = now.mode_count;
        return std::nullopt;
      }
      if (next) {
        offer(modes, field, now);
      }
      if (!best || now.accuracy < best->result.accuracy) {
        best = ForceSolution<T>{std::move(modes), std::move(field), now};
      }
      if (!next) {
        best->result.mode_count = now.mode_count;
        return best;
      }
      before = now;
      l_max_ = *next;
    }
  }

  void offer(const NodeModes<T>& modes, const TorusField<T>& field, const RoundResult<T>& result) {
    if (interim_ && (!best_offered_ || result.accuracy < *best_offered_)) {
      best_offered_ = result.accuracy;
      interim_({modes, field, result});
    }
  }

  /// The accuracy that interpolation allows once no finer grid is to come.
  [[nodiscard]] T lasting_aliasing(const TorusField<T>& field) const {
    const auto along = [&](phase_axis::Index axis) {
      return aliasing_accuracy(request_.orbit, field, axis, request_.runner.executor);
    };
    return grids_ < most_grids ? T(0) : T(along(phase_axis::psi) + along(phase_axis::chi));
  }

  /// Asks for more nodes in each direction where interpolation causes much of the error.
  bool refine(const TorusField<T>& field, const T& accuracy, bool curable) {
    bool refined = false;
    for (const phase_axis::Index axis : phase_axis::both) {
      if (grids_ < most_grids &&
          3 * aliasing_accuracy(request_.orbit, field, axis, request_.runner.executor, curable) >
              accuracy) {
        grid_ = refined_grid(grid_, axis);
        refined = true;
      }
    }
    grids_ += refined ? 1 : 0;
    return refined;
  }

  ForceRequest<T> request_;
  PhaseGrid<T> grid_;  ///< That of the next sum.
  std::function<void(const ForceSolution<T>&)> interim_;
  std::optional<T> best_offered_;
  JobMeter meter_;
  int l_max_;
  int grids_ = 1;
  std::size_t wasted_ = 0;  ///< The modes solved on earlier grids.
};

}  // namespace ssf::detail
