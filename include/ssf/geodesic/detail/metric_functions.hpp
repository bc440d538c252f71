/// \file
/// Delta, Sigma and K, for scalars, lanes and series: X is the type of what varies, and V that of
/// its coefficients.
#pragma once

#include <concepts>

#include <ssf/numerics/detail/simd/pack.hpp>

namespace ssf::detail {

/// Delta = r^2 - 2 M r + a^2 = (r - r+)(r - r-): Warburton (2014), Eq. (5). The three radii may be
/// counted from any origin. Counted from a nearby one, they give Delta all its digits close to the
/// horizon.
template <std::copyable X, std::copyable V>
SSF_INLINE X kerr_delta(const X& r, const V& outer_horizon, const V& inner_horizon) {
  return (r - outer_horizon) * (r - inner_horizon);
}

/// Sigma = r^2 + a^2 cos^2 theta, the rho^2 of Warburton (2014), Eq. (5).
template <std::copyable X, std::copyable V>
X kerr_sigma(const X& r, const V& a, const X& cos2_theta) {
  return r * r + V(a * a) * cos2_theta;
}

/// K = (r^2 + a^2) omega - a m, of the radial equation: Warburton (2014), Eq. (29).
template <std::copyable X, std::copyable V>
SSF_INLINE X kerr_k(const X& r, const V& a, const V& omega, const V& am) {
  return omega * (r * r + V(a * a)) - am;
}

}  // namespace ssf::detail
