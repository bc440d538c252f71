#include <cmath>
#include <stdexcept>

#include <ssf/adiabatic_inspiral.hpp>

#include "support.hpp"

namespace adiabatic_test {

using Orbit = ssf::KerrGeodesic<double>;
using Point = ssf::InspiralPoint<double>;

TEST_CASE("In the weak field the inspiral follows the dipole formula") {
  // dE/dt = -epsilon/(3 p^4) and E = -1/(2p), so p^3 falls by 2 epsilon t.
  const auto inspiral = ssf::adiabatic_inspiral(
      Orbit({0.5, 2e5, 0, 0.3}), {.epsilon = 0.5, .until = {.p = 1e5}, .tolerance = 1e-6});
  const Point last = inspiral.at(inspiral.duration());
  CHECK(inspiral.end() == ssf::InspiralEnd::p);
  CHECK(test::within(inspiral.duration() / 7e15, 1.0, 1e-4));
  CHECK(
      test::within(last.phase_theta.value / (std::pow(2e5, 1.5) - std::pow(1e5, 1.5)), 2.0, 2e-4));
  CHECK(test::within(last.p.value, 1e5, 1e-6));
  CHECK(last.e.value == 0);
}

TEST_CASE("Other losses drive it: Peters's keep their invariant") {
  // Peters, Phys. Rev. 136, B1224 (1964): p goes as e^(12/19) (1 + 121 e^2/304)^(870/2299).
  const auto peters = [](const Orbit& orbit) {
    const double e2 = orbit.e() * orbit.e();
    const double factor = 6.4 * std::pow(1 - e2, 1.5) * std::pow(orbit.p(), -3.5);
    return ssf::Losses<double>{
        factor * std::pow(orbit.p(), -1.5) * (1 + 73 * e2 / 24 + 37 * e2 * e2 / 96),
        factor * (1 + 7 * e2 / 8), 0};
  };
  const auto inspiral = ssf::adiabatic_inspiral(
      Orbit({0, 1e7, 0.7, 1}),
      {.until = {.p = 2e6}, .other_losses = peters, .scalar_fluxes = false});
  const auto invariant = [](const Point& point) {
    const double e = point.e.value;
    return point.p.value / (std::pow(e, 12.0 / 19) * std::pow(1 + 121 * e * e / 304, 870.0 / 2299));
  };
  const Point last = inspiral.at(inspiral.duration());
  CHECK(last.e.value < 0.1);
  CHECK(test::within(invariant(last) / invariant(inspiral.at(0)), 1.0, 1e-3));
}

TEST_CASE("At a = 0 the inclination stays, and the track is the equatorial one") {
  const ssf::AdiabaticOptions<double> options{.until = {.p = 18}, .tolerance = 1e-5};
  const auto tilted = ssf::adiabatic_inspiral(Orbit({0, 20, 0.1, 0.6}), options);
  const auto flat = ssf::adiabatic_inspiral(Orbit({0, 20, 0.1, 1}), options);
  const Point got = tilted.at(flat.duration() / 2);
  const Point wanted = flat.at(flat.duration() / 2);
  CHECK(test::within(got.x.value, 0.6, 1e-9));
  CHECK(test::within(got.e.value, wanted.e.value, got.e.error));
  CHECK(test::within(got.phase_phi.value, wanted.phase_phi.value, got.phase_phi.error));
}

TEST_CASE("The errors of an inspiral hold down to the separatrix, and epsilon only scales it") {
  const Orbit orbit =
      GENERATE(Orbit({0.5, 8, 0.2, 1}), Orbit({0.7, 7, 0, 0}), Orbit({0.3, 9, 1e-9, -1}));
  const auto loose = ssf::adiabatic_inspiral(orbit, {.epsilon = 1e-6, .tolerance = 1e-3});
  const auto sharp = ssf::adiabatic_inspiral(orbit, {.epsilon = 1e-2, .tolerance = 1e-6});
  CHECK(sharp.end() == ssf::InspiralEnd::separatrix);
  CHECK(sharp.tolerance_met());
  const Point last = sharp.at(sharp.duration());
  CHECK(test::within(last.p.value - ssf::separatrix(orbit.a(), last.e.value, last.x.value), 0.05,
                     1e-9));
  for (const double share : {0.1, 0.6, 0.99}) {
    const Point got = loose.at(share * sharp.duration() * 1e4);
    const Point wanted = sharp.at(share * sharp.duration());
    CAPTURE(orbit.a(), share);
    for (const auto element : {&Point::p, &Point::e, &Point::x}) {
      CHECK(test::within((got.*element).value, (wanted.*element).value, (got.*element).error));
    }
    for (const auto phase : {&Point::phase_r, &Point::phase_theta, &Point::phase_phi}) {
      CHECK(test::within((got.*phase).value, 1e4 * (wanted.*phase).value, (got.*phase).error));
    }
  }
}

TEST_CASE("The phases turn at the frequencies, also where x changes sign") {
  const auto tilt = [](const Orbit&) { return ssf::Losses<double>{1e-5, 1e-3, 0}; };
  const auto inspiral = ssf::adiabatic_inspiral(
      Orbit({0.9, 30, 0, 0.05}),
      {.epsilon = 1e-2, .until = {.time = 6e4}, .other_losses = tilt, .scalar_fluxes = false});
  CHECK(inspiral.end() == ssf::InspiralEnd::time);
  CHECK(inspiral.at(6e4).x.value < -0.05);
  double sum = 0;
  constexpr int steps = 2000;
  for (int i = 0; i < steps; ++i) {
    sum += inspiral.orbit(inspiral.at(6e4 * (i + 0.5) / steps)).frequencies().phi * 6e4 / steps;
  }
  CHECK(test::within(inspiral.at(6e4).phase_phi.value, sum, 0.3));
}

TEST_CASE("An inspiral refuses what it cannot start") {
  const Orbit orbit({0, 10, 0, 1});
  CHECK(test::refusal([&] { return ssf::adiabatic_inspiral(orbit, {.epsilon = 0}); }) ==
        "adiabatic_inspiral: epsilon = 0, but it must be in (0, 1]");
  CHECK_THROWS_AS(ssf::adiabatic_inspiral(orbit, {.until = {.p = 11}}), std::domain_error);
  CHECK_THROWS_AS(ssf::adiabatic_inspiral(orbit, {.scalar_fluxes = false}), std::domain_error);
  CHECK_THROWS_AS(ssf::adiabatic_inspiral(Orbit({0, 5, 0, 1})), std::domain_error);
  CHECK_THROWS_AS(ssf::adiabatic_inspiral(orbit, {.until = {.time = 1}}).at(2), std::domain_error);
}

}  // namespace adiabatic_test
