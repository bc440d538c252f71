/// \file
/// The l-modes of the retarded field along an orbit.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <ssf/field/detail/channels.hpp>
#include <ssf/field/detail/evaluation_nodes.hpp>
#include <ssf/field/detail/field_sum.hpp>
#include <ssf/field/detail/l_mode_table.hpp>
#include <ssf/field/detail/phase_grid.hpp>
#include <ssf/field/detail/projection.hpp>
#include <ssf/field/detail/retarded_table.hpp>
#include <ssf/field/detail/round_sums.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/modes/detail/schedule/frequency_sweep.hpp>
#include <ssf/modes/detail/schedule/mode_lines.hpp>
#include <ssf/modes/detail/schedule/run_round.hpp>
#include <ssf/modes/detail/source/source.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/detail/bytes.hpp>
#include <ssf/parallel/detail/runner.hpp>

namespace ssf::detail {

/// Solves a RetardedTable, and can extend it to higher l. The orbit and the solver must outlive it.
template <Real T>
class LModeSolver {
 public:
  /// Modes that add less than about `floor` to r^2 F are left out.
  [[gnu::cold]] LModeSolver(const KerrGeodesic<T>& orbit, const RadialSolver<T>& solver,
                            const PhaseGrid<T>& grid, ThetaScheme scheme, const T& floor,
                            const BlendShape<T>& shape = {})
      : shape_(shape),
        points_(orbit, grid),
        source_(orbit, solver, Normalization::arbitrary),
        table_(std::make_shared<RetardedTable<T>>(RetardedTable<T>{grid, scheme, floor})) {}

  /// Completes the l-modes up to l_max, on every process, in a Round that is open or closed. An
  /// open one must not follow a closed one, nor the reverse.
  [[gnu::cold]] void extend(int l_max, const Runner& runner, bool closed = false) {
    const KerrGeodesic<T>& orbit = source_.orbit();
    RetardedTable<T> table = *table_;
    const int coupled = table.scheme == ThetaScheme::window ? 3 : 0;
    const int last = l_max + coupled;
    if (last <= solved_) {
      return;
    }
    if (closed || solved_ < 0) {  // An open round adds to later degrees, so its windows must stay.
      Blend<T> blend = plan_blend(orbit, points_.radii(), last, shape_);
      blend.stretch = points_.circular ? std::nullopt : std::optional(table.grid.stretch);
      source_.use(std::move(blend));
    }
    table.sides.resize(last + 1, sides());
    Round<T> round{solved_ + 1, last, true, table.floor, source_.blend(), closed};
    round.kappas_per_task = std::max(1, nodes_per_task / static_cast<int>(table.grid.size()));
    RoundSums<T> sums(runner.executor);
    if (closed && !points_.circular && !shape_.level) {  // One-sided round-off has no bound.
      sums.add_in_place(orbit, table.grid, {std::max(round.first - coupled, 0), last + coupled},
                        channels_used(table.scheme));
    }
    run_round<T>(
        runner, source_, round,
        [&](const ModeLine& line) { return solve(round, line, sums, runner.executor); },
        [&](const Bytes& bytes) {
          ByteReader reader(bytes);
          mode_count_ += reader.read<std::size_t>();
          sums.collect(reader);
        });
    share_value(runner.executor, mode_count_);
    sums.finish(table.blocks);
    table_ = std::make_shared<RetardedTable<T>>(std::move(table));
    solved_ = last;
  }

  /// The modes so far. Later rounds leave it as it is.
  [[nodiscard]] const std::shared_ptr<const RetardedTable<T>>& table() const { return table_; }
  [[nodiscard]] std::size_t mode_count() const { return mode_count_; }

 private:
  /// On a small grid the set-up and the projection of a task cost as much as its modes. So it takes
  /// as many kappa as make up this many nodes, whose sums still fit in the cache.
  static constexpr int nodes_per_task = 3072;

  /// One task.
  Bytes solve(const Round<T>& round, const ModeLine& line, RoundSums<T>& sums,
              const Executor& executor) const {
    FieldSum<T> sum(points_, round);
    Bytes bytes;
    append(bytes, FrequencySweep<T, FieldSum<T>>(source_, round, line, sum, executor).run());
    const auto take = [&](int l, int block, const std::vector<T>& numbers) {
      sums.take(bytes, l, block, numbers);
    };
    const int degrees = sum.waves().degrees();
    Projection<T> projection(points_, line.m, degrees, table_->scheme);
    for (int l = 0; l < degrees; ++l) {
      if (const NodeWaves<T>& waves = sum.waves().total(l); !waves.empty()) {
        projection.project(l, waves, take);
      }
    }
    const DegreeRange wanted = round.wanted();
    std::vector<T> numbers;
    for (int l = wanted.first; l < static_cast<int>(sum.sizes().size()) && l <= wanted.last; ++l) {
      const DegreeSizes<T>& sizes = sum.sizes()[l];
      if (!sizes.noise.empty()) {
        numbers.resize(sizes.noise.size());
        std::ranges::transform(sizes.noise, numbers.begin(), lane_sum<T>);
        take(l, LModeTable<T>::variance_block, numbers);
      }
      if (const T omitted = sizes.omitted_squared(l); omitted > 0) {
        numbers = {omitted};
        take(l, LModeTable<T>::omitted_block, numbers);
      }
    }
    return bytes;
  }

  /// 2 s(r) - 1 at each radius.
  [[nodiscard]] std::vector<T> sides() const {
    const Blend<T>& blend = source_.blend();
    const Horizons<T> hole(source_.orbit().a());
    std::vector<T> all;
    for (std::size_t i = 0; i < blend.radii.size(); ++i) {
      const auto [in, up] =
          blend.windows[blend.window_of[i]].shares(barrier_radius(hole, blend.radii[i]));
      all.push_back(up.value - in.value);
    }
    return all;
  }

  BlendShape<T> shape_;
  EvaluationNodes<T> points_;
  Source<T> source_;
  std::shared_ptr<const RetardedTable<T>> table_;
  int solved_ = -1;
  std::size_t mode_count_ = 0;
};

}  // namespace ssf::detail
