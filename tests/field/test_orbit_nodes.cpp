// The quadrature rules of the source, against averages known in closed form.
#include <cmath>
#include <numbers>

#include <ssf/field/bandwidth.hpp>
#include <ssf/field/orbit_nodes.hpp>

#include "force_support.hpp"

namespace orbit_nodes_test {

using test::Orbit;

TEST_CASE("The nodes average over Mino time") {
  test::Random random(63);
  for (int trial = 0; trial < 5; ++trial) {
    const Orbit orbit = test::random_orbit(random, 0.1, 0.6);
    const double a = orbit.a();
    // Gamma is the mean of dt/dlambda, a radial term plus a polar one.
    double gamma = a * orbit.angular_momentum();
    for (const auto& node : ssf::detail::polar_nodes(orbit, 8)) {
      gamma -= node.weight * a * a * orbit.energy() * (1 - node.z * node.z);
    }
    constexpr int count = 48;
    const auto radial = ssf::detail::radial_nodes(orbit, count, {1.0});
    for (int i = 0; i < count; ++i) {
      const double r = orbit.radius(std::numbers::pi * (i + 0.5) / count);
      gamma += radial.nodes[i].weight * (r * r + a * a) / (r * r - 2 * r + a * a) *
               (orbit.energy() * (r * r + a * a) - a * orbit.angular_momentum());
    }
    CHECK(test::close(gamma, orbit.mino_frequencies().t));
  }
}

TEST_CASE("A source has no harmonics beyond its bandwidth") {
  constexpr int count = 1024;
  constexpr double depth = 20;
  test::Random random(64);
  for (int trial = 0; trial < 12; ++trial) {
    const Orbit orbit = test::random_orbit(random, 0.05, 0.6);
    const int l = random.integer(0, 20);
    const int m = random.integer(0, l);
    const int n = random.integer(-10, 20);
    const double omega = orbit.mode_frequency(m, n, 0);
    const int beyond =
        std::abs(n) + ssf::detail::Bandwidth<double>(orbit.detail_radial(), orbit.e())
                          .harmonics(l, n, omega, m, depth);
    CAPTURE(test::describe(orbit), l, m, n, beyond);
    REQUIRE(beyond < count / 2);
    double coefficient = 0;
    for (int i = 0; i < count; ++i) {
      const double psi = std::numbers::pi * (i + 0.5) / count;
      const double phase =
          ssf::detail::node_angles(orbit.detail_radial(), psi).phase<double>(n, omega, m);
      const double size = std::pow(orbit.radius(psi) / orbit.apoapsis(), l);
      coefficient += size * std::cos(phase) * std::cos(beyond * psi) / count;
    }
    CHECK(test::within(coefficient, 0.0, std::exp(-depth)));
  }
}

}  // namespace orbit_nodes_test
