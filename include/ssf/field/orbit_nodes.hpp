/// \file
/// Points of the radial and the polar motion, at which modes are integrated and evaluated.
///
/// With kappa = k + m sgn(x) and Y = P_l(cos theta) (|x| cos chi + i sgn(x) sin chi)^m, a mode
/// takes the following value on the worldline:
///
///     Y_lm exp(-i omega t) = Y exp(-i Theta(chi) - i Psi(psi)),
///     Theta = kappa q_theta + omega t_theta - m phi_theta,    Psi = n q_r + omega t_r - m phi_r,
///
/// where q, t and phi are a Motion's angle and periodic parts. Y has no singularity at the poles,
/// and only l + kappa even is sourced.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include <ssf/field/anomaly.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/geodesic/motion.hpp>
#include <ssf/numerics/complex.hpp>
#include <ssf/numerics/lanes.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/radial/radial_family.hpp>

namespace ssf::detail {

/// What Theta or Psi needs of one point. V is T, or lanes that hold several points.
template <Arithmetic V>
struct NodeAngles {
  V own{0};  ///< psi, chi or the Anomaly.
  V lag{0};  ///< q less that. Rounding their sum would displace all modes alike.
  V t{0};
  V phi{0};

  /// Theta for index = kappa, or Psi for index = n. W is V or its lanes.
  template <Arithmetic W>
  [[nodiscard]] W phase(const W& index, const W& omega, const W& m) const {
    return index * W(own) + (index * W(lag) + omega * W(t) - m * W(phi));
  }
};

template <Real T>
NodeAngles<T> node_angles(const Motion<T>& motion, const T& phase) {
  return {phase, motion.lag(T(motion.harmonic) * phase), motion.t(phase), motion.phi(phase)};
}

/// The middle of the i-th of `count` equal parts of [0, span].
template <Real T>
T midpoint(int i, int count, const T& span) {
  return span * ratio<T>(2 * i + 1, 2 * count);
}

/// w^m, for m >= 0. Repeated squaring would magnify its first rounding m/2 times.
template <Arithmetic V>
Complex<V> complex_power(const Complex<V>& w, int m) {
  Complex<V> result{V(1), V(0)};
  for (; m > 0; --m) {
    result = result * w;
  }
  return result;
}

/// A node of the Mino-time average over chi.
template <Real T>
struct PolarNode {
  NodeAngles<T> angles;
  T weight;
  T z;           ///< cos theta
  Complex<T> w;  ///< |x| cos chi + i sgn(x) sin chi
};

/// The midpoint rule on [0, pi/2]. For an even integrand of period pi it is exact below the
/// harmonic 4 count.
template <Real T>
std::vector<PolarNode<T>> polar_nodes(const KerrGeodesic<T>& orbit, int count) {
  const Motion<T>& motion = orbit.detail_polar();
  std::vector<PolarNode<T>> nodes;
  for (int i = 0; i < count; ++i) {
    const T chi = midpoint<T>(i, count, pi<T>() / 2);
    const OrbitalFrame<T> frame(orbit.x(), chi);
    nodes.push_back({node_angles(motion, chi),
                     motion.mean.phase / (orbit.detail_polar_rates(chi).phase * T(count)),
                     frame.cos_theta,
                     {frame.abs_x * frame.cos_chi, frame.sigma * frame.sin_chi}});
  }
  return nodes;
}

/// A node of the Mino-time average over the radial motion.
template <Real T>
struct RadialNode {
  NodeAngles<T> angles;
  T weight;
  std::size_t index;  ///< Its place in the RadialGrid.
};

/// The midpoint rule for the Anomaly on [0, pi], exact for an even integrand below the harmonic
/// 2 count, and a grid that holds its radii. The grid also holds the ProbeRadii, with slopes.
template <Real T>
struct RadialNodes {
  std::vector<RadialNode<T>> nodes;
  RadialGrid<T> grid;
};

/// The radii at which the field is wanted.
template <Real T>
struct ProbeRadii {
  std::vector<T> radii;  ///< Ascending.
  /// If given, In is not wanted beyond this one, nor Up before it.
  std::optional<std::size_t> meeting{};
};

/// A circular orbit has one probe, and one node.
template <Real T>
RadialNodes<T> radial_nodes(const Anomaly<T>& anomaly, int count, const ProbeRadii<T>& probes) {
  const KerrGeodesic<T>& orbit = anomaly.orbit();
  if (orbit.e() == 0) {
    return {{{{}, T(1), 0}}, {orbit.a(), {orbit.p()}, {0}}};
  }
  const Motion<T>& motion = anomaly.motion();
  std::vector<RadialNode<T>> nodes;
  std::vector<T> radii;
  std::vector<std::size_t> slopes;
  const auto add_radius = [&](const T& r) {
    radii.push_back(radii.empty() ? r : larger(r, radii.back()));
    return radii.size() - 1;
  };
  for (int i = 0; i <= count; ++i) {
    const T u = midpoint<T>(i, count, pi<T>());
    const T r = anomaly.radius(u);
    while (slopes.size() < probes.radii.size() &&
           (i == count || probes.radii[slopes.size()] <= r)) {
      slopes.push_back(add_radius(probes.radii[slopes.size()]));
    }
    if (i < count) {
      nodes.push_back({node_angles(motion, u),
                       motion.mean.phase / (anomaly.rates(u).phase * T(count)), add_radius(r)});
    }
  }
  RadialNodes<T> result{nodes, {orbit.a(), radii, slopes}};
  if (probes.meeting) {
    result.grid.part_at(*probes.meeting);
  }
  return result;
}

}  // namespace ssf::detail
