/// \file
/// The constants of motion, and the radial potential that they define.
#pragma once

#include <optional>

#include <ssf/geodesic/orbit_parameters.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The constants, in variables that stay regular at a = 0, e = 0, x = 0 and E >= 1. With turning
/// points r1 >= r2, the radial potential is
///
///     (dr/dlambda)^2 = (r1 - r)(r - r2) G(r),   G = g r^2 - (2 - g (r1 + r2)) r + a^2 Q/(r1 r2).
template <Real T>
struct Constants {
  T energy;        ///< E
  T binding;       ///< g = 1 - E^2, with its own relative accuracy
  T total;         ///< L = Lz/x > 0
  T carter;        ///< Q = (1 - x^2)(a^2 g + L^2)
  T margin;        ///< G(r2). It is positive on a stable orbit and zero on the separatrix.
  T margin_slope;  ///< G'(r2)
  T margin_noise;  ///< The round-off in G(r2).
};

/// The constants of the timelike geodesic with these turning points, if there is one.
///
/// The potential over r is 2 (r^2 + a^2) - F(r) g - H(r) L^2 - 4 a x E L. It vanishes at r1 and r2,
/// and so does the straight line through those two values. With s = r1 + r2 and q = r1 r2, that
/// line's slope and intercept give, free of cancellation at large p,
///
///     f g + h L^2 = 2 s,    alpha L^2 + 4 a x f E L = 2 c,
///
/// which together are a quadratic equation for L/E.
template <Real T>
std::optional<Constants<T>> constants_of(const OrbitParameters<T>& orbit) {
  const auto& [a, p, e, x] = orbit;
  const T r2 = p / (1 + e);
  if (!(r2 > 1 + sqrt((1 - a) * (1 + a)))) {
    return std::nullopt;
  }
  const T r1 = p / (1 - e);
  const T s = r1 + r2;
  const T q = r1 * r2;
  const T a2 = a * a;
  const T z2 = (1 - x) * (1 + x);
  const T tilt = a2 * z2 / q;
  const T h = 1 - tilt;
  const T f = s * s - (q - a2) * h;
  const T c = h * (a2 * s * s + square<T>(q - a2)) - 2 * a2 * x * x * s;
  const T alpha = s * (tilt * s * s + h * h * q) - 2 * (f + a2 * x * x * h);
  const T half_linear = 2 * a * x * f * (f - 2 * s);
  const T discriminant = square(half_linear) + 2 * c * f * (alpha * (f - 2 * s) + 2 * c * h);
  if (!(discriminant >= 0 && c > 0)) {
    return std::nullopt;
  }
  const T energy_over_total = (half_linear + sqrt(discriminant)) / (2 * c * f);
  const T divisor = alpha + 4 * a * x * f * energy_over_total;
  if (!(energy_over_total > 0 && divisor > 8 * epsilon<T>() * abs(alpha))) {
    return std::nullopt;
  }
  const T total2 = 2 * c / divisor;
  const T g = (2 * s - h * total2) / f;
  if (!(g < 1 && a2 * g + total2 > 0)) {
    return std::nullopt;
  }
  const T carter = z2 * (a2 * g + total2);
  const T inner_sum = 2 - g * s;
  return Constants<T>{sqrt(1 - g),
                      g,
                      sqrt(total2),
                      carter,
                      (g * r2 - inner_sum) * r2 + a2 * carter / q,
                      2 * g * r2 - inner_sum,
                      16 * epsilon<T>() * r2};
}

}  // namespace ssf::detail
