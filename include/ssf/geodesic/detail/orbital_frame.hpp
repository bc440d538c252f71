/// \file
/// A frame on the unit sphere that follows the orbit and stays smooth through the poles.
#pragma once

#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// With the precession about the spin axis taken out, the particle moves on a great circle. With
/// sign_x = sgn x (+1 on a polar orbit) and z_max = sqrt(1 - x^2), in Cartesian components,
///
///     position  n      = (|x| cos chi, sign_x sin chi, z_max cos chi)
///     along     dn/dchi
///     across    (-z_max, 0, |x|)
///
/// and the coordinate directions are
///
///     theta-hat = c along - s across,    phi-hat = sign_x (s along + c across).
///
/// At a pole itself theta-hat and phi-hat are their limits from later times.
template <Real T>
struct OrbitalFrame {
  T sign_x, abs_x, z_max;
  T cos_chi, sin_chi;
  T cos_theta, sin_theta;
  T c, s;

  OrbitalFrame(const T& x, const T& chi)
      : sign_x(x < 0 ? -1 : 1),
        abs_x(abs(x)),
        z_max(sqrt((1 - x) * (1 + x))),
        cos_chi(cos(chi)),
        sin_chi(sin(chi)),
        cos_theta(z_max * cos_chi) {
    if (abs(sin_chi) <= epsilon<T>() * abs(chi) && abs(cos_chi) == 1) {
      sin_chi = 0;  // chi is a multiple of pi, as nearly as T can say so.
    }
    const T southward = z_max * sin_chi;
    const T scale = abs_x + abs(southward);
    if (scale == 0) {
      sin_theta = s = 0;
      c = cos_chi;
      return;
    }
    sin_theta = scale * sqrt(square<T>(abs_x / scale) + square<T>(southward / scale));
    c = southward / sin_theta;
    s = abs_x / sin_theta;
  }
};

/// phi less the precession: the azimuth of OrbitalFrame's position, which does not wrap.
template <Real T>
T frame_azimuth(const T& x, const T& chi) {
  const OrbitalFrame<T> frame(x, chi);
  const T& c = frame.cos_chi;
  const T& s = frame.sin_chi;
  const T lead = frame.sin_theta == 0
                     ? T(pi<T>() / 2)
                     : T(atan2(T((1 - frame.abs_x) * s * c), T(frame.abs_x * c * c + s * s)));
  return frame.sign_x * (chi + lead);
}

}  // namespace ssf::detail
