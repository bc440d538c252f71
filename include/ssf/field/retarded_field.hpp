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
#include <ssf/field/probes.hpp>
#include <ssf/field/projection.hpp>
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
        probes_(orbit, grid_) {}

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
          FieldSum<T> sum(probes_, round);
          Bytes bytes;
          append(bytes, LineWalk<T, FieldSum<T>>(source_, round, line, sum).run());
          Projection<T>(probes_, line.m, static_cast<int>(sum.degrees().size()), scheme_)
              .write(bytes, sum.degrees());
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

  /// An l-mode's conservative (0) or dissipative (1) part at a node, from that node's side.
  [[nodiscard]] T mode(int l, int channel, int part, std::size_t node) const {
    const std::size_t row = node / grid_.chi_count * part_count + part;
    const T value =
        table_.at(l, channel, row * probes_.polar.size() * lane_count<T> + node % grid_.chi_count);
    require(isfinite(value), "self_force", "l", l,
            "lower: at this eccentricity the modes overflow the scalar type");
    return value;
  }

  /// The typical size of that l-mode's random error: round-off, and the modes left out.
  [[nodiscard]] T noise(int l, int channel, int part, std::size_t node) const {
    const int radius = static_cast<int>(node) / grid_.chi_count;
    const T& r = probes_.radial[radius].r;
    const auto sum = [&](int kind) {
      const auto of = [&](int degree) {
        return table_.at(degree, LModeTable<T>::variance_block, radius * variance::count + kind);
      };
      return channel < channel::window1 ? of(l) : T(of(l + 1) + of(l + 3));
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

  /// A bound on the error that the neglected spheroidal couplings leave in the l-mode of r^2 F.
  [[nodiscard]] T coupling_error(int l) const {
    return source_.orbit().a() == 0 ? T(0) : Round<T>{0, 0, true, floor_, T(1)}.coupling_floor(l);
  }

 private:
  static std::vector<T> radial_phases(const PhaseGrid<T>& grid) {
    std::vector<T> phases;
    for (int i = 0; i < grid.psi_count; ++i) {
      phases.push_back(grid.psi(i));
    }
    return phases;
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
