/// \file
/// The l-modes of the retarded field along an orbit.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include <ssf/field/channels.hpp>
#include <ssf/field/field_sum.hpp>
#include <ssf/field/l_mode_table.hpp>
#include <ssf/field/line_walk.hpp>
#include <ssf/field/mode_lines.hpp>
#include <ssf/field/phase_grid.hpp>
#include <ssf/field/run_round.hpp>
#include <ssf/field/source.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/numerics/errors.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/bytes.hpp>

namespace ssf::detail {

/// The l-modes of every channel at the nodes of a grid. It can be extended to higher l without
/// solving any mode twice. The orbit and the solver must outlive it.
template <Real T>
class RetardedField {
 public:
  /// Modes that add less than about `floor` to r^2 F are left out.
  RetardedField(const KerrGeodesic<T>& orbit, const RadialSolver<T>& solver, PhaseGrid<T> grid,
                ThetaScheme scheme, const T& floor)
      : grid_(std::move(grid)),
        scheme_(scheme),
        floor_(floor),
        source_(orbit, solver, Normalization::arbitrary, radial_phases(grid_)),
        probes_(orbit, grid_),
        table_(empty_table()) {}

  /// Completes the l-modes up to l_max, on every process.
  void extend(int l_max, const Runner& runner) {
    const KerrGeodesic<T>& orbit = source_.orbit();
    const int last = l_max + (scheme_ == ThetaScheme::window ? 3 : 0);
    if (last <= solved_) {
      return;
    }
    const Round<T> round{solved_ + 1, last, true, floor_,
                         sqrt((orbit.apoapsis() - 1) / (orbit.periapsis() - 1))};
    run_round<T>(
        runner, source_, round,
        [&](const ModeLine& line) {
          FieldSum<T> sum(probes_, line.m, scheme_);
          Bytes bytes;
          append(bytes, LineWalk<T, FieldSum<T>>(source_, round, line, sum).run());
          LModeTable<T> part = empty_table();
          sum.project(part);
          part.write(bytes);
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
      table_.clear();
      add(bytes);
    }
  }

  [[nodiscard]] const PhaseGrid<T>& grid() const { return grid_; }
  [[nodiscard]] ThetaScheme scheme() const { return scheme_; }
  [[nodiscard]] std::size_t mode_count() const { return mode_count_; }

  /// An l-mode's conservative (0) or dissipative (1) part at a node, from that node's side.
  [[nodiscard]] T mode(int l, int channel, int part, std::size_t node) const {
    const T value = table_.at(l, table_.value_place(channel, part, node));
    require(isfinite(value), "self_force", "l", l,
            "lower: at this eccentricity the modes overflow the scalar type");
    return value;
  }

  /// The typical size of that l-mode's random error: round-off, and the modes left out.
  [[nodiscard]] T noise(int l, int channel, int part, std::size_t node) const {
    const int radius = static_cast<int>(node) / grid_.chi_count;
    const T& r = probes_.radial[radius].r;
    const auto sum = [&](int kind) {
      const std::size_t place = table_.variance_place(radius, kind);
      return channel < channel::window1 ? table_.at(l, place)
                                        : T(table_.at(l + 1, place) + table_.at(l + 3, place));
    };
    // The square of 2 Re Y is about 1/4 on average. A mode of size 1 adds about 2 pi/r^2 to F.
    const T omitted = sum(variance::omitted) * square<T>(2 * pi<T>() / r);
    switch (channel) {
      case channel::field:
        return sqrt(sum(variance::of(variance::value, part)) + omitted / square(T(l + 1))) / 2;
      case channel::t:
        return sqrt(sum(variance::of(variance::time, part)) + omitted / (r * r * r)) / 2;
      case channel::r:
        return sqrt(sum(variance::of(variance::slope, part)) + omitted / (r * r)) / 2;
      default:
        return sqrt(sum(variance::of(variance::value, part)) * T(l * l + l + 1) + omitted) / 2;
    }
  }

  /// A bound on the error that the neglected spheroidal couplings leave in r^2 F, for each l.
  [[nodiscard]] T coupling_error() const {
    return source_.orbit().a() == 0 ? T(0) : T(floor_ / 16);
  }

 private:
  static std::vector<T> radial_phases(const PhaseGrid<T>& grid) {
    std::vector<T> phases;
    for (int i = 0; i < grid.psi_count; ++i) {
      phases.push_back(grid.psi(i));
    }
    return phases;
  }

  [[nodiscard]] LModeTable<T> empty_table() const {
    return {grid_.size(), grid_.psi_count, channels_used(scheme_)};
  }

  void add(const Bytes& bytes) {
    ByteReader reader(bytes);
    mode_count_ += reader.read<std::size_t>();
    table_.add(reader);
  }

  PhaseGrid<T> grid_;
  ThetaScheme scheme_;
  T floor_;
  Source<T> source_;
  Probes<T> probes_;
  LModeTable<T> table_;
  int solved_ = -1;
  std::size_t mode_count_ = 0;
};

}  // namespace ssf::detail
