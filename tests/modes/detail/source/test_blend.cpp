// The windows of the blend: their edge against erfc, and their layout over random orbits.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

#include <ssf/modes/detail/source/blend.hpp>

#include "force_support.hpp"

namespace blend_test {

TEST_CASE("The edge of a window is close to erfc/2") {
  for (const double z : {0.0, 0.3, 1.0, 2.0}) {
    CAPTURE(z);
    CHECK(test::within(ssf::detail::gaussian_step(z).value, std::erfc(z) / 2, 0.01));
    const double rise =
        ssf::detail::gaussian_step(z + 1e-5).value - ssf::detail::gaussian_step(z - 1e-5).value;
    CHECK(test::within(ssf::detail::gaussian_step(z).slope, rise / 2e-5, 1e-9));
  }
  CHECK(ssf::detail::gaussian_step(6.0).value < std::erfc(6.0) / 2);
}

TEMPLATE_LIST_TEST_CASE("A window is smooth through its centre", "", test::Scalars) {
  // The two halves of the edge are mirror images, which join only if the step is 1/2 there.
  CHECK(test::close(ssf::detail::gaussian_step(TestType(0)).value, TestType(1) / 2, 8));
}

TEST_CASE("No radius is far from the edge of its window, or from its turning point") {
  test::Random random(66);
  for (int trial = 0; trial < 50; ++trial) {
    const test::Orbit orbit = test::random_orbit(random, 0.01, 0.95);
    const int l = random.integer(6, 100);
    std::vector<double> radii;
    for (int i = 0; i <= 40; ++i) {
      radii.push_back(orbit.radius(i * 0.0785));
    }
    const auto blend = ssf::detail::plan_blend(orbit, radii, l, {});
    const auto y = [a = orbit.a()](double r) { return std::acosh((r - 1) / std::sqrt(1 - a * a)); };
    const ssf::detail::Horizons<double> hole(orbit.a());
    for (std::size_t i = 0; i < radii.size(); ++i) {
      // The largest term: each solution's growth from the field point, times the window's share.
      double largest = 0;
      for (const double source : radii) {
        const auto [in, up] =
            blend.windows[blend.window_of[i]].shares(barrier_radius(hole, source));
        const double growth = std::exp(l * (y(source) - y(radii[i])));
        largest = std::max(largest, up.value * growth + in.value / growth);
        REQUIRE(test::close(in.value + up.value, 1.0, 2));
      }
      CAPTURE(test::describe(orbit), l, i);
      CHECK(largest < 250);
    }
  }
}

TEST_CASE("The width of the edges bounds the spectrum of every window along the orbit") {
  test::Random random(73);
  for (int draw = 0; draw < 6; ++draw) {
    const test::Orbit inclined = test::random_orbit(random, 0.4, 0.7);
    const test::Orbit orbit({inclined.a(), inclined.p(), inclined.e(), 1});
    const auto blend = ssf::detail::plan_blend<double>(orbit, {orbit.p()}, 40, {});
    const ssf::detail::Horizons<double> hole(orbit.a());
    constexpr int count = 512;
    std::vector<double> barriers(count);
    for (int i = 0; i < count; ++i) {
      const double t = std::numbers::pi * (i + 0.5) / (count * orbit.frequencies().r);
      barriers[i] = barrier_radius(hole, orbit.radius(orbit.at_time(t).phase.psi));
    }
    const auto largest_harmonic = [&](double widths) {
      const int n = static_cast<int>(widths * blend.edge_width);
      double largest = 0;
      for (const auto& window : blend.windows) {
        double sum = 0;
        for (int i = 0; i < count; ++i) {
          sum += window.shares(barriers[i]).up.value *
                 std::cos(std::numbers::pi * n * (i + 0.5) / count);
        }
        largest = std::max(largest, std::abs(sum) / count);
      }
      return largest;
    };
    CAPTURE(test::describe(orbit), blend.edge_width);
    CHECK(largest_harmonic(2) < std::exp(-4) / 32);
    CHECK(largest_harmonic(0.5) > 1e-3);
  }
}

}  // namespace blend_test
