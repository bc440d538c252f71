/// \file
/// The quantities that are summed and interpolated in place of the coordinate components.
///
/// F_theta and F_phi change abruptly where an orbit passes near a pole. The channels are smooth
/// along every orbit, and the components are linear in them.
#pragma once

#include <array>
#include <concepts>

#include <ssf/error_model/detail/round_off.hpp>
#include <ssf/field/components.hpp>
#include <ssf/geodesic/detail/orbital_frame.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

namespace channel {
/// Each channel is an operator applied to the field.
enum Index : int {
  field,    ///< 1
  t,        ///< d/dt
  r,        ///< d/dr
  along,    ///< The rotation that moves the particle along OrbitalFrame's `along`.
  across,   ///< The rotation that moves it along `across`.
  window1,  ///< sin theta d/dtheta, for ThetaScheme::window only.
  window3,  ///< sin^3 theta d/dtheta, likewise.
  count
};
}  // namespace channel

namespace part {
/// The two parts of SplitForce.
enum Index : int { conservative, dissipative, count };
constexpr std::array both{conservative, dissipative};
}  // namespace part

template <std::semiregular V>
using Parts = std::array<V, part::count>;

template <std::semiregular V>
using Channels = std::array<V, channel::count>;

/// How many of the channels, from the first, a scheme needs.
constexpr int channels_used(ThetaScheme scheme) {
  return scheme == ThetaScheme::window ? channel::count : channel::window1;
}

/// The window scheme meets no tolerance where 1/sin theta exceeds this.
constexpr int window_pole_limit = 16;

/// The sign that a channel's conservative part takes under (psi, chi) -> (-psi, -chi).
constexpr Channels<int> time_reversal_sign{1, -1, 1, -1, 1, 1, 1};

/// The sign that a channel takes under chi -> chi + pi.
constexpr Channels<int> reflection_sign{1, 1, 1, 1, -1, -1, -1};

/// a x + b y.
template <Real T>
T combine(const T& a, const T& x, const T& b, const T& y) {
  return a * x + b * y;
}

/// The errors in two perpendicular directions are unrelated, and add in quadrature.
template <Real T>
Estimate<T> combine(const T& a, const Estimate<T>& x, const T& b, const Estimate<T>& y) {
  return {a * x.value + b * y.value, in_quadrature<T>(a * x.error, b * y.error)};
}

/// The coordinate components. V is T or Estimate<T>. The window of Warburton (2014), Eq. (50), is
/// f(theta) = (3 sin^2 theta_p sin theta - sin^3 theta)/(2 sin^3 theta_p).
template <Real T, std::semiregular V>
Components<V> to_components(const Channels<V>& in, const OrbitalFrame<T>& frame,
                            ThetaScheme scheme) {
  const T& sine = frame.sin_theta;
  V theta = combine<T>(frame.c, in[channel::along], -frame.s, in[channel::across]);
  if (scheme == ThetaScheme::window) {
    require(sine * sine * sine > 0, "ThetaScheme::window", "sin theta", sine,
            "positive: use ThetaScheme::rotation at a pole");
    theta = T(3 / (2 * sine)) * in[channel::window1] +
            T(-1 / (2 * sine * sine * sine)) * in[channel::window3];
  }
  const V phi = combine<T>(frame.sign_x * frame.abs_x, in[channel::along],
                           frame.sign_x * sine * frame.c, in[channel::across]);
  return {in[channel::field], in[channel::t], in[channel::r], theta, phi};
}

}  // namespace ssf::detail
