/// \file
/// How p and e change with the constants of motion.
#pragma once

#include <array>

#include <ssf/geodesic/detail/constants.hpp>
#include <ssf/geodesic/detail/rates.hpp>
#include <ssf/geodesic/orbit_parameters.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// Changes of E, L = Lz/x and x, per unit of any parameter.
template <Real T>
struct ConstantChanges {
  T energy;
  T L;
  T x;
};

/// The same from changes of E, Lz and Q, by Lz = x L and Q = (1 - x^2)(a^2 g + L^2). Nothing is
/// singular at x = 0 or |x| = 1.
template <Real T>
ConstantChanges<T> constant_changes(const OrbitParameters<T>& orbit, const Constants<T>& c,
                                    const T& energy, const T& lz, const T& carter) {
  const T& x = orbit.x;
  const T z2 = (1 - x) * (1 + x);
  const T equatorial = square(orbit.a) * c.one_minus_E2 + square(c.L);
  const T half = carter / 2 + square(orbit.a) * c.energy * z2 * energy;
  const T determinant = square(x) * equatorial + z2 * square(c.L);
  return {energy, (x * equatorial * lz + c.L * half) / determinant,
          (z2 * c.L * lz - x * half) / determinant};
}

/// The radial potential is V = -D G, with D = r^2 - s r + q for turning points of sum s and product
/// q; see Constants. So modulo D, its change is (r ds - dq) G. That gives ds and dq with no
/// division by e. The divisor is G(r1) G(r2), which vanishes on the separatrix.
template <Real T>
class ElementChanges {
 public:
  ElementChanges(const OrbitParameters<T>& orbit, const Constants<T>& c,
                 const ConstantChanges<T>& change) {
    const auto& [a, p, e, x] = orbit;
    const T& g = c.one_minus_E2;
    const T round = (1 - e) * (1 + e);
    const T s = 2 * p / round;
    const T q = p * s / 2;
    const T dg = -2 * c.energy * change.energy;
    const T lz = x * c.L;
    const T dlz = x * change.L + c.L * change.x;
    const T dcarter = (1 - x) * (1 + x) * (a * a * dg + 2 * c.L * change.L) -
                      2 * x * change.x * (a * a * g + square(c.L));
    // dV = -dg r^4 + v2 r^2 + v1 r - a^2 dQ, from Warburton (2014), Eq. (1).
    const T v2 = -(a * a * dg + 2 * lz * dlz + dcarter);
    const T v1 = 4 * (lz - a * c.energy) * (dlz - a * change.energy) + 2 * dcarter;
    const T slope = -dg * s * (s * s - 2 * q) + v2 * s + v1;
    const T intercept = dg * q * (s * s - q) - v2 * q - a * a * dcarter;
    const T g_slope = 2 * (g * s - 1);
    const T g_intercept = a * a * c.Q / q - g * q;
    const T divisor = c.G_periapsis * radial_factor<T>(c, T(e * s));
    const T ds = (slope * g_intercept - intercept * g_slope) / divisor;
    const T dq = -(intercept * (g_slope * s + g_intercept) + slope * g_slope * q) / divisor;
    p_ = p * (dq / q - ds / s);
    e2_ = round * (2 * ds / s - dq / q);
    factor_ = {a * a * (dcarter - c.Q * dq / q) / q, dg * s + g * ds, dg};
  }

  [[nodiscard]] const T& p() const { return p_; }
  [[nodiscard]] const T& e_squared() const { return e2_; }
  /// That of G at a fixed radius.
  [[nodiscard]] T factor(const T& r) const {
    return (factor_[2] * r + factor_[1]) * r + factor_[0];
  }

 private:
  T p_;
  T e2_;
  std::array<T, 3> factor_;
};

}  // namespace ssf::detail
