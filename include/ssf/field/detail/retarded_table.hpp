/// \file
/// The summed l-modes of the retarded field, with the sizes that their errors follow from.
#pragma once

#include <cstddef>
#include <vector>

#include <ssf/error_model/detail/l_mode_errors.hpp>
#include <ssf/field/detail/channels.hpp>
#include <ssf/field/detail/l_mode_table.hpp>
#include <ssf/field/detail/phase_grid.hpp>
#include <ssf/modes/detail/schedule/round.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The l-modes of every channel at the nodes of a grid.
template <Real T>
struct RetardedTable {
  PhaseGrid<T> grid;
  ThetaScheme scheme;
  T floor;  ///< Modes that add less than about this to r^2 F are left out.
  LModeTable<T> blocks{};
  std::vector<std::vector<T>> sides{};  ///< By l and psi.

  /// One part of an l-mode at a node, from its side().
  [[nodiscard]] T mode(int l, int channel, part::Index part, std::size_t node) const {
    const std::size_t row = node / grid.chi_count * part::count + part;
    return blocks.at(l, channel, row * grid.chi_count + node % grid.chi_count);
  }

  /// The factor of A (l + 1/2) in that l-mode, 2 s(r) - 1: from -1 for the inner limit to 1 for
  /// the outer.
  [[nodiscard]] const T& side(int l, std::size_t node) const {
    return sides[l][node / grid.chi_count];
  }

  /// Both parts of that l-mode, with the sizes that its errors follow from.
  [[nodiscard]] MeasuredLMode<T> measured(int l, int channel, std::size_t node) const {
    const auto sum = [&](std::size_t kind) {
      const std::size_t place = kind * grid.psi_count + node / grid.chi_count;
      return from_degrees(l, channel, LModeTable<T>::variance_block, place);
    };
    const variance::Index kind = kind_of(channel);
    return {l,
            {mode(l, channel, part::conservative, node), mode(l, channel, part::dissipative, node)},
            {sum(variance::of(kind, part::conservative)),
             sum(variance::of(kind, grid.circular ? part::dissipative : part::conservative))},
            sum(variance::of_solver(kind)),
            sqrt(from_degrees(l, channel, LModeTable<T>::omitted_block, 0)),
            l_mode_floor(floor, l, grid.circular)};
  }

 private:
  static variance::Index kind_of(int channel) {
    return channel == channel::t ? variance::time
                                 : (channel == channel::r ? variance::slope : variance::value);
  }

  /// The window scheme takes its l-mode from the neighbouring degrees.
  [[nodiscard]] T from_degrees(int l, int channel, int block, std::size_t place) const {
    const auto of = [&](int degree) { return blocks.at(degree, block, place); };
    return channel < channel::window1 ? of(l) : T(of(l + 1) + of(l + 3));
  }
};

}  // namespace ssf::detail
