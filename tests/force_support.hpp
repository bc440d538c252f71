// What the tests of the drivers share: comparisons within error bars, and random orbits.
#pragma once

#include <array>
#include <cstddef>
#include <numbers>
#include <string>

#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/geodesic/separatrix.hpp>
#include <ssf/self_force.hpp>

#include "support.hpp"

namespace test {

using Orbit = ssf::KerrGeodesic<double>;
using Value = ssf::Estimate<double>;

inline constexpr std::array component_names{"Phi", "F_t", "F_r", "F_theta", "F_phi"};

/// The components in the order of their names.
template <std::semiregular V>
std::array<V, 5> listed(const ssf::Components<V>& c) {
  return {c.field, c.t, c.r, c.theta, c.phi};
}

inline std::string describe(const Orbit& orbit) {
  using ssf::detail::to_text;
  return "(" + to_text(orbit.a()) + ", " + to_text(orbit.p()) + ", " + to_text(orbit.e()) + ", " +
         to_text(orbit.x()) + ")";
}

/// The two error bars overlap.
template <ssf::Real T>
Comparison agree(const ssf::Estimate<T>& got, const ssf::Estimate<T>& wanted) {
  return within(got.value, wanted.value, got.error + wanted.error);
}

/// The same for every component. The text names those that fail.
template <ssf::Real T>
Comparison agree(const std::array<ssf::Estimate<T>, 5>& got,
                 const std::array<ssf::Estimate<T>, 5>& wanted) {
  Comparison all{true, ""};
  for (std::size_t i = 0; i < got.size(); ++i) {
    if (const Comparison one = agree(got[i], wanted[i]); !one.holds) {
      all = {false, all.text + component_names[i] + ": " + one.text + "\n"};
    }
  }
  return all;
}

template <ssf::Real T>
Comparison agree(const ssf::Components<ssf::Estimate<T>>& got,
                 const ssf::Components<ssf::Estimate<T>>& wanted) {
  return agree(listed(got), listed(wanted));
}

/// The same for both parts of a force.
template <ssf::Real T>
Comparison agree(const ssf::SplitForce<T>& got, const ssf::SplitForce<T>& wanted) {
  const Comparison conservative = agree(got.conservative, wanted.conservative);
  const Comparison dissipative = agree(got.dissipative, wanted.dissipative);
  return {conservative.holds && dissipative.holds,
          "conservative:\n" + conservative.text + "dissipative:\n" + dissipative.text};
}

/// A stable orbit of any spin and inclination, 3 to 10 outside the separatrix.
inline Orbit random_orbit(Random& random, double least_e, double most_e) {
  const double a = random.uniform(0, 0.99);
  const double e = random.uniform(least_e, most_e);
  const double x = random.uniform(-1, 1);
  return Orbit({a, ssf::separatrix(a, e, x) + random.uniform(3, 10), e, x});
}

inline ssf::Phase<double> random_phase(Random& random) {
  return {random.uniform(-7, 7), random.uniform(-7, 7)};
}

}  // namespace test
