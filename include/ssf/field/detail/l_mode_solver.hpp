/// \file
/// The l-modes of the retarded field along an orbit.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include <ssf/error_model/detail/l_mode_errors.hpp>
#include <ssf/field/detail/channels.hpp>
#include <ssf/field/detail/evaluation_nodes.hpp>
#include <ssf/field/detail/field_sum.hpp>
#include <ssf/field/detail/l_mode_table.hpp>
#include <ssf/field/detail/phase_grid.hpp>
#include <ssf/field/detail/projection.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/modes/detail/schedule/frequency_sweep.hpp>
#include <ssf/modes/detail/schedule/mode_lines.hpp>
#include <ssf/modes/detail/schedule/run_round.hpp>
#include <ssf/modes/detail/source/source.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/detail/bytes.hpp>

namespace ssf::detail {

/// The l-modes of every channel at the nodes of a grid. It can be extended to higher l. The
/// orbit and the solver must outlive it.
template <Real T>
class RetardedField {
 public:
  /// Modes that add less than about `floor` to r^2 F are left out.
  [[gnu::cold]] RetardedField(const KerrGeodesic<T>& orbit, const RadialSolver<T>& solver,
                              PhaseGrid<T> grid, ThetaScheme scheme, const T& floor,
                              const BlendShape<T>& shape = {})
      : grid_(std::move(grid)),
        scheme_(scheme),
        floor_(floor),
        shape_(shape),
        points_(orbit, grid_),
        source_(orbit, solver, Normalization::arbitrary) {}

  /// Completes the l-modes up to l_max, on every process, in a Round that is open or closed. An
  /// open one must not follow a closed one, nor the reverse.
  [[gnu::cold]] void extend(int l_max, const Runner& runner, bool closed = false) {
    const KerrGeodesic<T>& orbit = source_.orbit();
    const int last = l_max + (scheme_ == ThetaScheme::window ? 3 : 0);
    if (last <= solved_) {
      return;
    }
    if (closed || solved_ < 0) {  // An open round adds to later degrees, so its windows must stay.
      source_.use(plan_blend(orbit, points_.radii(), last, shape_));
    }
    record_sides(last);
    const Round<T> round{solved_ + 1, last, true, floor_, source_.blend(), closed};
    run_round<T>(
        runner, source_, round,
        [&](const ModeLine& line) {
          FieldSum<T> sum(points_, round);
          Bytes bytes;
          append(bytes, FrequencySweep<T, FieldSum<T>>(source_, round, line, sum).run());
          Projection<T>(points_, line.m, static_cast<int>(sum.degrees().size()), scheme_)
              .write(bytes, sum.degrees(), round.wanted());
          return bytes;
        },
        [this](const Bytes& bytes) { add(bytes); });
    solved_ = last;
    if (runner.executor.is_distributed()) {
      Bytes bytes;
      append(bytes, mode_count_);
      table_.write(bytes);
      runner.executor.share(bytes);
      mode_count_ = 0;
      table_ = {};
      add(bytes);
    }
  }

  [[nodiscard]] const PhaseGrid<T>& grid() const { return grid_; }
  [[nodiscard]] ThetaScheme scheme() const { return scheme_; }
  [[nodiscard]] std::size_t mode_count() const { return mode_count_; }

  /// Whether an l-mode up to l_max is not finite.
  [[nodiscard]] bool overflows(int l_max) const { return !table_.is_finite(l_max); }

  /// One part of an l-mode at a node, from its side().
  [[nodiscard]] T mode(int l, int channel, part::Index part, std::size_t node) const {
    const std::size_t row = node / grid_.chi_count * part::count + part;
    const T value = table_.at(l, channel, row * grid_.chi_count + node % grid_.chi_count);
    require(isfinite(value), "self_force", "l", l, "lower: the modes overflow the scalar type");
    return value;
  }

  /// The factor of A (l + 1/2) in that l-mode, 2 s(r) - 1: from -1 for the inner limit to 1 for
  /// the outer.
  [[nodiscard]] const T& side(int l, std::size_t node) const {
    return sides_[l][node / grid_.chi_count];
  }

  /// Both parts of that l-mode, with the sizes that its errors follow from.
  [[nodiscard]] MeasuredLMode<T> measured(int l, int channel, std::size_t node) const {
    const auto sum = [&](std::size_t kind) {
      const std::size_t place = node / grid_.chi_count * variance::count + kind;
      return from_degrees(l, channel, LModeTable<T>::variance_block, place);
    };
    const variance::Index kind = kind_of(channel);
    return {
        l,
        {mode(l, channel, part::conservative, node), mode(l, channel, part::dissipative, node)},
        {sum(variance::of(kind, part::conservative)), sum(variance::of(kind, part::dissipative))},
        sum(variance::of_solver(kind)),
        sqrt(from_degrees(l, channel, LModeTable<T>::omitted_block, 0)),
        l_mode_floor(floor_, l, grid_.circular)};
  }

 private:
  static variance::Index kind_of(int channel) {
    return channel == channel::t ? variance::time
                                 : (channel == channel::r ? variance::slope : variance::value);
  }

  void record_sides(int last) {
    const Blend<T>& blend = source_.blend();
    const Horizons<T> hole(source_.orbit().a());
    std::vector<T> sides;
    for (std::size_t i = 0; i < blend.radii.size(); ++i) {
      const PerSolution<T> shares =
          blend.windows[blend.window_of[i]].shares(barrier_radius(hole, blend.radii[i]));
      sides.push_back(shares.up - shares.in);
    }
    sides_.resize(last + 1, sides);
  }

  /// The window scheme takes its l-mode from the neighbouring degrees.
  [[nodiscard]] T from_degrees(int l, int channel, int block, std::size_t place) const {
    const auto of = [&](int degree) { return table_.at(degree, block, place); };
    return channel < channel::window1 ? of(l) : T(of(l + 1) + of(l + 3));
  }

  void add(const Bytes& bytes) {
    ByteReader reader(bytes);
    mode_count_ += reader.read<std::size_t>();
    table_.add(reader);
  }

  PhaseGrid<T> grid_;
  ThetaScheme scheme_;
  T floor_;
  BlendShape<T> shape_;
  EvaluationNodes<T> points_;
  Source<T> source_;
  LModeTable<T> table_;
  std::vector<std::vector<T>> sides_;  ///< By l and psi.
  int solved_ = -1;
  std::size_t mode_count_ = 0;
};

}  // namespace ssf::detail
