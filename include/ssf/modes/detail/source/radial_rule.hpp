/// \file
/// The quadrature rule of the radial half of the source integral.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/modes/detail/source/anomaly.hpp>
#include <ssf/modes/detail/source/blend.hpp>
#include <ssf/modes/detail/source/orbit_nodes.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/radial/detail/radial_family.hpp>

namespace ssf::detail {

/// A node of the Mino-time average over the radial motion.
template <Real T>
struct RadialNode {
  MidpointAngles<T> angles;
  T weight;
  std::size_t index;  ///< Its place in the RadialGrid.
};

/// A window's share in one amplitude, at the nodes from `first` on. It is zero at all others.
template <Real T>
struct NodeShares {
  std::size_t first = 0;
  std::vector<T> shares;
  std::vector<T> times_r2{};  ///< The same times r^2.
};

/// The midpoint rule for the Anomaly on [0, pi], exact for an even integrand below the harmonic
/// 2 count, and a grid that holds its radii. The grid also holds the Blend's radii, with slopes.
template <Real T>
struct RadialRule {
  std::vector<RadialNode<T>> nodes;
  RadialGrid<T> grid;
  PerSolution<std::vector<NodeShares<T>>> windows{};

  /// Tabulates the windows.
  void apply(const Blend<T>& blend) {
    for (const Window<T>& window : blend.windows) {
      for (const Homogeneous side : both_solutions) {
        windows[side].emplace_back();
      }
      for (const RadialNode<T>& node : nodes) {
        const PerSolution<T> shares =
            window.shares(barrier_radius(grid.hole, grid.radii[node.index]));
        for (const Homogeneous side : both_solutions) {
          NodeShares<T>& own = windows[side].back();
          if (shares[side] != 0) {
            own.shares.push_back(shares[side]);
            own.times_r2.push_back(shares[side] * square(grid.radii[node.index]));
          } else if (own.shares.empty()) {
            ++own.first;
          }
        }
      }
    }
  }
};

/// A circular orbit has one radius, and one node.
template <Real T>
[[gnu::cold]] RadialRule<T> radial_rule(const Anomaly<T>& anomaly, int count,
                                        const Blend<T>& blend) {
  const KerrGeodesic<T>& orbit = anomaly.orbit();
  const Motion<T>& motion = anomaly.motion();
  std::vector<RadialNode<T>> nodes;
  std::vector<T> radii;
  std::vector<std::size_t> slopes;
  const auto add_radius = [&](const T& r) {
    radii.push_back(radii.empty() ? r : larger(r, radii.back()));
    return radii.size() - 1;
  };
  if (orbit.e() == 0) {
    slopes.push_back(add_radius(orbit.p()));
    nodes.push_back({{}, T(1), 0});
  }
  for (int i = 0; i <= count && orbit.e() > 0; ++i) {
    const T u = midpoint<T>(i, count, pi<T>());
    const T r = anomaly.radius(u);
    while (slopes.size() < blend.radii.size() && (i == count || blend.radii[slopes.size()] <= r)) {
      slopes.push_back(add_radius(blend.radii[slopes.size()]));
    }
    if (i < count) {
      nodes.push_back({{node_angles(motion, u), 2 * i + 1, 4 * count},
                       motion.mean.phase / (anomaly.rates(u).phase * T(count)),
                       add_radius(r)});
    }
  }
  RadialRule<T> rule{nodes, {orbit.a(), radii, slopes}};
  rule.apply(blend);
  return rule;
}

}  // namespace ssf::detail
