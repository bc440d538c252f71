/// \file
/// The constants of motion, and the radial potential that they define.
#pragma once

#include <concepts>
#include <optional>

#include <ssf/geodesic/orbit_parameters.hpp>
#include <ssf/numerics/detail/compensated.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The constants, in variables that stay regular at a = 0, e = 0, x = 0 and E >= 1. With turning
/// points r1 >= r2, the radial potential V_r of Warburton (2014), Eq. (1), is
///
///     (dr/dlambda)^2 = (r1 - r)(r - r2) G(r),   G = g r^2 - (2 - g (r1 + r2)) r + a^2 Q/(r1 r2).
///
/// Polynomials in r that are small near the separatrix or the horizon are held as their values at
/// r2. Expanded in r - r2 they have no terms that cancel.
template <Real T>
struct Constants {
  T energy;           ///< E
  T one_minus_E2;     ///< g = 1 - E^2, with its own relative accuracy
  T L;                ///< L = Lz/x > 0
  T Q;                ///< Q = (1 - x^2)(a^2 g + L^2)
  T G_periapsis;      ///< G(r2). It is positive on a stable orbit and zero on the separatrix.
  T G_slope;          ///< G'(r2)
  T G_round_off;      ///< The change in G(r2) that rounding the parameters can cause.
  T outer_horizon;    ///< r+ - r2
  T inner_horizon;    ///< r- - r2
  T P_periapsis;      ///< P = E (r^2 + a^2) - a Lz at r2. It is positive if time runs forward.
  T P_minus_E_delta;  ///< P - E Delta = 2 E r - a Lz at r2.
};

/// The constants of the timelike geodesic with these turning points, if there is one. They are
/// computed in Wide, which is Compensated or Uncompensated.
///
/// The potential over r is 2 (r^2 + a^2) - F(r) g - H(r) L^2 - 4 a x E L. It vanishes at r1 and r2,
/// and so does the straight line through those two values. With u = 1/(r1 + r2) and q = r1 r2, that
/// line's slope and intercept give
///
///     f g + h u^2 L^2 = 2 u,    alpha L^2 + 4 a x f E L = 2 c,
///
/// which together are a quadratic equation for E/L. Its other root belongs to -x. At e = 0 the
/// result is that of Warburton (2014), Eqs. (15) and (16), which take Lz in place of x.
template <std::copyable Wide, Real T>
std::optional<Constants<T>> constants_in(const OrbitParameters<T>& orbit) {
  const Wide a = orbit.a;
  const Wide x = orbit.x;
  const Wide a2 = a * a;
  const Wide r2 = orbit.p / (1 + Wide(orbit.e));
  const Wide half_gap = ((1 - a) * (1 + a)).root();
  const T outer_horizon = (1 - r2 + half_gap).rounded();
  if (!(outer_horizon < 0)) {
    return std::nullopt;
  }
  const Wide r1 = orbit.p / (1 - Wide(orbit.e));
  const Wide s = r1 + r2;
  const Wide u = 1 / s;
  const Wide q = r1 * r2;
  const Wide ax = a * x;
  const Wide z2 = (1 - x) * (1 + x);
  const Wide tilt = a2 * z2 / q;
  const Wide h = 1 - tilt;
  const Wide hu2 = h * u * u;
  const Wide w = (q - a2) * u;
  const Wide f = 1 - (q - a2) * hu2;
  const Wide twice_c = 2 * (h * (a2 + w * w) - 2 * ax * ax * u);
  const Wide alpha = tilt * s + h * h * q * u - 2 * (f + ax * ax * hu2);

  const Wide rest = f - 2 * u;
  const Wide half_linear = 2 * ax * f * rest;
  const Wide discriminant =
      half_linear * half_linear + twice_c * f * (alpha * rest + twice_c * hu2);
  if (!(discriminant.rounded() >= 0)) {
    return std::nullopt;
  }
  const Wide E_over_L = (half_linear + discriminant.root()) / (twice_c * f);
  const Wide divisor = alpha + 4 * ax * f * E_over_L;  // zero on the light ring
  if (!(E_over_L.rounded() > 0 && divisor.rounded() > 8 * epsilon<T>())) {
    return std::nullopt;
  }
  const Wide L2 = twice_c / divisor;
  const Wide L = L2.root();
  const Wide energy = E_over_L * L;
  const Wide g = (2 * u - hu2 * L2) / f;
  const Wide equatorial = a2 * g + L2;  // (dchi/dlambda)^2 on the equator
  const Wide P_periapsis = energy * (r2 * r2 + a2) - ax * L;
  if (!(equatorial.rounded() > 0 && P_periapsis.rounded() > 0)) {
    return std::nullopt;
  }
  const Wide inner_sum = 2 - g * s;
  const T slope = (2 * g * r2 - inner_sum).rounded();
  return Constants<T>{energy.rounded(),
                      g.rounded(),
                      L.rounded(),
                      (z2 * equatorial).rounded(),
                      ((g * r2 - inner_sum) * r2 + tilt * equatorial).rounded(),
                      slope,
                      8 * epsilon<T>() * r2.rounded() * abs(slope),
                      outer_horizon,
                      (1 - r2 - half_gap).rounded(),
                      P_periapsis.rounded(),
                      (2 * energy * r2 - ax * L).rounded()};
}

/// The same with each rounded once, since the formulas cancel near the horizon, the light ring and
/// the separatrix.
template <Real T>
[[gnu::cold]] std::optional<Constants<T>> constants_of(const OrbitParameters<T>& orbit) {
  return constants_in<Compensated<T>>(orbit);
}

/// The same for the orbits that the library offers: circular ones, and stable eccentric ones. An
/// orbit within round-off of the separatrix counts as lying on it.
template <Real T>
std::optional<Constants<T>> offered_constants(const OrbitParameters<T>& orbit) {
  std::optional<Constants<T>> constants = constants_of(orbit);
  if (!constants) {
    return std::nullopt;
  }
  if (abs(constants->G_periapsis) <= constants->G_round_off) {
    constants->G_periapsis = 0;
  }
  const bool stable = constants->one_minus_E2 > 0 && constants->G_periapsis > 0;
  return orbit.e == 0 || stable ? constants : std::nullopt;
}

}  // namespace ssf::detail
