/// \file
/// The nodes of a PhaseGrid, in the form in which modes are evaluated at them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <ssf/field/detail/delay_nodes.hpp>
#include <ssf/field/detail/phase_grid.hpp>
#include <ssf/geodesic/detail/orbital_frame.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/modes/detail/source/orbit_nodes.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The nodes of chi lie across the lanes. Spare lanes repeat the last.
template <Real T>
struct EvaluationNodes {
  using V = Lanes<T>;

  struct Radial {
    MidpointAngles<T> angles;
    T r;
  };
  /// cos theta and w of PolarNode, and their rates along and across the orbit.
  struct Polar {
    NodeAngles<V> angles;
    V z{0}, z_along{0}, z_across{0};
    ComplexLanes<T> w, w_along, w_across;
    std::vector<V> cardinals;  ///< Those of the DelayNodes.
  };

  std::vector<Radial> radial;
  std::vector<Polar> polar;
  bool circular;
  bool equatorial;
  std::size_t chi_count;
  DelayNodes<T> delays;

  [[gnu::cold]] EvaluationNodes(const KerrGeodesic<T>& orbit, const PhaseGrid<T>& grid)
      : circular(grid.circular),
        equatorial(grid.equatorial),
        chi_count(grid.chi_count),
        delays(polar_motion(orbit).t_bound()) {
    for (int i = 0; i < grid.psi_count; ++i) {
      NodeAngles<T> angles = node_angles(radial_motion(orbit), grid.psi(i));
      angles.delta_q += grid.circular ? T(0) : T(grid.psi(i) - grid.anomaly(i));
      radial.push_back({{angles, 2 * i + 1, 4 * grid.psi_count}, orbit.radius(grid.psi(i))});
    }
    polar.resize((grid.chi_count + lane_count<T> - 1) / lane_count<T>);
    for (int j = 0; j < static_cast<int>(polar.size()) * lane_count<T>; ++j) {
      const T chi = grid.chi(std::min(j, grid.chi_count - 1));
      const OrbitalFrame<T> frame(orbit.x(), chi);
      const NodeAngles<T> angles = node_angles(polar_motion(orbit), chi);
      Polar& node = polar[j / lane_count<T>];
      const auto set = [j](V& lanes, const T& value) { set_lane(lanes, j % lane_count<T>, value); };
      set(node.angles.anomaly, angles.anomaly);
      set(node.angles.delta_q, angles.delta_q);
      set(node.angles.delta_t, angles.delta_t);
      set(node.angles.delta_phi, angles.delta_phi);
      set(node.z, frame.cos_theta);
      set(node.z_along, -frame.z_max * frame.sin_chi);
      set(node.z_across, frame.abs_x);
      set(node.w.re, frame.abs_x * frame.cos_chi);
      set(node.w.im, frame.sign_x * frame.sin_chi);
      set(node.w_along.re, -frame.abs_x * frame.sin_chi);
      set(node.w_along.im, frame.sign_x * frame.cos_chi);
      set(node.w_across.re, -frame.z_max);
    }
    for (Polar& node : polar) {
      node.cardinals = delays.cardinals(node.angles.delta_t);
    }
  }

  [[nodiscard]] std::vector<T> radii() const {
    std::vector<T> all;
    all.reserve(radial.size());
    for (const Radial& node : radial) {
      all.push_back(node.r);
    }
    return all;
  }
};

}  // namespace ssf::detail
