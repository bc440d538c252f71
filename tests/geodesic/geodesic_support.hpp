// Random orbits and the Kerr metric, for the tests of this folder.
#pragma once

#include <cmath>
#include <string>

#include <ssf/geodesic/kerr_geodesic.hpp>

#include "support.hpp"

namespace geodesic_support {

using Orbit = ssf::KerrGeodesic<double>;
using Parameters = ssf::OrbitParameters<double>;

inline const double pi = ssf::detail::pi<double>();

/// A stable orbit. Circular, equatorial, polar and nearly extremal ones come up often.
inline Parameters random_orbit(test::Random& random, double most_e = 0.95) {
  const double a =
      random.integer(0, 2) == 0 ? 1 - std::pow(10, random.uniform(-7.9, -1)) : random.uniform(0, 1);
  const double e = random.integer(0, 3) == 0 ? 0 : random.uniform(0, most_e);
  const double x = random.integer(0, 3) == 0 ? random.integer(-1, 1) : random.uniform(-1, 1);
  return {a, ssf::separatrix(a, e, x) + std::pow(10, random.uniform(-2, 2)), e, x};
}

inline std::string describe(const Parameters& orbit) {
  using ssf::detail::to_text;
  return "(" + to_text(orbit.a) + ", " + to_text(orbit.p) + ", " + to_text(orbit.e) + ", " +
         to_text(orbit.x) + ")";
}

/// The covariant components of a vector at (r, theta), from the line element
/// -Delta/Sigma (dt - a s dphi)^2 + s/Sigma ((r^2 + a^2) dphi - a dt)^2 + ..., s = sin^2 theta.
template <ssf::Real T>
ssf::FourVector<T> lowered(const T& a, const T& r, const T& theta, const ssf::FourVector<T>& u) {
  using std::sin;
  const T s = sin(theta) * sin(theta);
  const T sigma = r * r + a * a * (1 - s);
  const T delta = (r - 1) * (r - 1) - (1 - a) * (1 + a);
  const T first = -delta / sigma * (u.t - a * s * u.phi);
  const T second = s / sigma * ((r * r + a * a) * u.phi - a * u.t);
  return {first - a * second, sigma / delta * u.r, sigma * u.theta,
          (r * r + a * a) * second - a * s * first};
}

using test::refusal;

inline std::string refusal(const Parameters& parameters) {
  return refusal([&] { return Orbit(parameters); });
}

inline test::Comparison says(const std::string& message, const std::string& part) {
  return {message.find(part) != std::string::npos,
          '"' + message + "\" should hold \"" + part + '"'};
}

}  // namespace geodesic_support
