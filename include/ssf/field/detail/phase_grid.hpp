/// \file
/// The points of the (psi, chi) torus at which l-modes are summed.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include <ssf/geodesic/phase.hpp>
#include <ssf/modes/detail/source/anomaly.hpp>
#include <ssf/modes/detail/source/orbit_nodes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

namespace phase_axis {
/// The two directions on the torus.
enum Index : int { psi, chi, count };
constexpr std::array both{psi, chi};
}  // namespace phase_axis

/// Each channel's conservative and dissipative parts are even or odd under (psi, chi) ->
/// (-psi, -chi), and under chi -> chi + pi. So the midpoints of 0 < u < pi and 0 < chi < pi
/// cover the torus, and on a circular orbit those of 0 < chi < pi/2 do. A phase on which nothing
/// depends has one node. Otherwise the nodes of chi fill whole lane-fulls.
template <Real T>
struct PhaseGrid {
  bool circular = true;
  bool equatorial = true;
  int psi_count = 1;
  int chi_count = 1;
  Stretch<T> stretch{};  ///< The nodes of psi are even in its anomaly u.

  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(psi_count) * chi_count; }
  [[nodiscard]] T anomaly(int i) const { return midpoint<T>(i, psi_count, pi<T>()); }
  [[nodiscard]] T psi(int i) const { return circular ? T(0) : stretch.psi(anomaly(i)); }
  [[nodiscard]] T chi(int i) const {
    return midpoint<T>(i, chi_count, circular ? T(pi<T>() / 2) : pi<T>());
  }
  /// The nodes of a whole period pi in chi.
  [[nodiscard]] int chi_period() const { return circular ? 2 * chi_count : chi_count; }

  /// A node by its number, in which chi runs fastest.
  [[nodiscard]] Phase<T> point(std::size_t node) const {
    return {psi(static_cast<int>(node) / chi_count), chi(static_cast<int>(node) % chi_count)};
  }

  /// All nodes.
  [[nodiscard]] std::vector<Phase<T>> points() const {
    std::vector<Phase<T>> all;
    all.reserve(size());
    for (std::size_t node = 0; node < size(); ++node) {
      all.push_back(point(node));
    }
    return all;
  }
};

}  // namespace ssf::detail
