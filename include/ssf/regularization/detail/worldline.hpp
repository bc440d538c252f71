/// \file
/// The Taylor series in time of a geodesic about one of its points.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include <ssf/geodesic/detail/metric_functions.hpp>
#include <ssf/geodesic/detail/orbital_frame.hpp>
#include <ssf/geodesic/detail/rates.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/geodesic/phase.hpp>
#include <ssf/numerics/detail/series/power_series.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>

namespace ssf::detail {

/// One point in each lane. Lengths and times are in units of that point's radius, so that the
/// terms neither overflow nor underflow far from the hole.
template <Real T>
struct Worldline {
  using Series = PowerSeries<Lanes<T>>;

  Lanes<T> unit;      ///< The radius at the point.
  Series r;           ///< It starts from 1.
  Series cos_chi;     ///< The polar phase.
  Series sin_chi;     ///< The polar phase.
  Series r_rate;      ///< dr/dt.
  Series chi_rate;    ///< dchi/dt.
  Series precession;  ///< The rate at which OrbitalFrame's great circle turns about the spin axis.
  bool frozen = false;  ///< Whether the series hold only their values at the point.
};

/// The series through t^degree about up to lane_count<T> points; spare lanes repeat the last.
/// The radius follows r'' = V_r'/2 in Mino time, since the second-order equation passes through
/// turning points, and keeps r constant when e = 0.
template <Real T>
[[gnu::cold]] Worldline<T> expand_worldline(const KerrGeodesic<T>& orbit,
                                            std::span<const Phase<T>> points, int degree) {
  using V = Lanes<T>;
  using Series = PowerSeries<V>;
  const OrbitParameters<T>& shape = GeodesicAccess::parameters(orbit);
  const Constants<T>& constants = GeodesicAccess::constants(orbit);
  const T& x = shape.x;

  V r0(0), velocity0(0), cos0(0), sin0(0);
  for (int i = 0; i < lane_count<T>; ++i) {
    const Phase<T>& point = points[std::min<std::size_t>(i, points.size() - 1)];
    const OrbitalFrame<T> frame(x, point.chi);
    const T radius = orbit.radius(point.psi);
    const T sigma = kerr_sigma(radius, shape.a, square(frame.cos_theta));
    set_lane(r0, i, radius);
    set_lane(velocity0, i, T(sigma * orbit.four_velocity(point).r));
    set_lane(cos0, i, frame.cos_chi);
    set_lane(sin0, i, frame.sin_chi);
  }

  // Each round of Picard's iteration gains one term.
  Series r(1, r0), velocity(1, velocity0), cos_chi(1, cos0), sin_chi(1, sin0);
  for (;;) {
    const Series one(r.length(), V(1));
    const Series rise = r - V(orbit.periapsis());
    const Series z2 = V(T((1 - x) * (1 + x))) * (cos_chi * cos_chi);
    const Rates<Series> radial = rates_at_radius<V>(shape, constants, r, rise, velocity);
    const Rates<Series> polar = rates_at_latitude<V>(shape, constants, z2, one);
    const Series t_rate = radial.t + polar.t;
    const Series step = r0 * one / t_rate;  // Mino time per unit of time.
    const Series turn = polar.phase * step;
    if (r.length() > degree) {
      Series scaled = (V(1) / r0) * r;
      scaled[0] = V(1);
      return {r0,
              scaled,
              cos_chi,
              sin_chi,
              velocity / t_rate,
              turn,
              (radial.precession + polar.precession) * step};
    }
    const Series acceleration = radial_acceleration<V>(constants, rise, -r + V(orbit.apoapsis()));
    const Series next_cos = integral(-(sin_chi * turn), cos0);
    sin_chi = integral(cos_chi * turn, sin0);
    cos_chi = next_cos;
    r = integral(velocity * step, r0);
    velocity = integral(acceleration * step, velocity0);
  }
}

/// The same with zeros for all the terms in time. That is for a circular orbit, where Collocation
/// can stand in for them, and on the equator nothing depends on them.
template <Real T>
[[gnu::cold]] Worldline<T> frozen_worldline(const KerrGeodesic<T>& orbit,
                                            std::span<const Phase<T>> points, int degree) {
  Worldline<T> path = expand_worldline(orbit, points, 0);
  for (PowerSeries<Lanes<T>>* series :
       {&path.r, &path.cos_chi, &path.sin_chi, &path.r_rate, &path.chi_rate, &path.precession}) {
    *series = PowerSeries<Lanes<T>>(degree + 1, (*series)[0]);
  }
  path.frozen = true;
  return path;
}

}  // namespace ssf::detail
