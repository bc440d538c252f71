// The interface of self_force(), and orbits at the edges of its domain.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numbers>
#include <stdexcept>
#include <string>
#include <vector>

#include <ssf/self_force.hpp>

#include "force_support.hpp"
#include "reference_forces.hpp"

namespace self_force_test {

using std::numbers::pi;
using test::agree;
using test::listed;
using test::Orbit;
using test::Value;
using Parameters = ssf::OrbitParameters<double>;

const ssf::SelfForce<double>& generic_force() {
  static const auto force =
      ssf::self_force(Orbit({0.9, 10, 0.1, 0.5}, {0.4, 2.5}), {.tolerance = 1e-5});
  return force;
}

/// The force with `slack` added to every error.
ssf::Components<Value> widened(const ssf::Components<Value>& f, double slack) {
  const Value more{0, slack};
  return {f.field + more, f.t + more, f.r + more, f.theta + more, f.phi + more};
}

TEST_CASE("The accuracy of a point is the least tolerance that it meets") {
  const auto f = generic_force().at({0.7, 2.1});
  const auto total = f.total();
  const double r = 10 / (1 + 0.1 * std::cos(0.7));
  const double size = std::max({std::abs(total.t.value), std::abs(total.r.value),
                                std::abs(total.theta.value) / r, std::abs(total.phi.value) / r});
  const double error = std::max({total.t.error, total.r.error, total.field.error / r,
                                 total.theta.error / r, total.phi.error / r});
  CHECK(test::close(f.accuracy, error / size));
  CHECK(f.accuracy <= 1e-5);
  CHECK(total.r.value == f.conservative.r.value + f.dissipative.r.value);
  CHECK(total.r.error == f.conservative.r.error + f.dissipative.r.error);
}

TEST_CASE("The force is right at every image of a reference point") {
  const auto references = test::reference_forces();
  const auto reference = std::ranges::find_if(references, [](const test::ReferenceOrbit& orbit) {
    return orbit.parameters.e > 0 && std::abs(orbit.parameters.x) < 1;
  });
  REQUIRE(reference != references.end());
  const auto force = ssf::self_force(Orbit(reference->parameters), {.tolerance = 1e-5});
  CHECK(force.tolerance_met());
  const test::ReferencePoint& point = reference->points.at(1);
  for (const double time : {1.0, -1.0}) {
    for (const int half_turns : {0, 1, 6, -3}) {
      CAPTURE(time, half_turns);
      // Half a turn of chi reflects the point in the equator.
      const double north = half_turns % 2 == 0 ? 1 : -1;
      const auto image = [&](const std::array<Value, 5>& f, double sign) {
        return ssf::Components<Value>{sign * f[0], sign * time * f[1], sign * f[2],
                                      sign * north * f[3], sign * time * f[4]};
      };
      const auto f = force.at(
          {(time * point.psi - 2 * half_turns) * pi, (time * point.chi + half_turns) * pi});
      CHECK(agree(f.conservative, image(point.conservative, 1)));
      CHECK(agree(f.dissipative, image(point.dissipative, time)));
    }
  }
}

TEST_CASE("at_time follows the geodesic from its initial phases") {
  const auto& force = generic_force();
  CHECK(agree(force.at_time(0), force.at({0.4, 2.5})));
  const auto event = force.orbit().at_radial_phase(-20);
  const auto f = force.at_time(event.position.t);
  CHECK(test::close(f.phase.psi, -20));
  CHECK(test::close(f.phase.chi, event.phase.chi));
  CHECK(agree(f, force.at(event.phase)));
  // The initial phases pick a worldline, and leave the force on the torus as it is.
  const auto plain = ssf::self_force(Orbit({0.9, 10, 0.1, 0.5}), {.tolerance = 1e-3});
  CHECK(agree(plain.at(event.phase), f));
}

TEST_CASE("The rest mass changes by minus the change in the field") {
  const auto& force = generic_force();
  const Value change = force.rest_mass_change({2, 1});
  CHECK(agree(change, force.at({}).total().field + -1.0 * force.at({2, 1}).total().field));
  CHECK(std::abs(change.value) > 1000 * change.error);
  CHECK(force.rest_mass_change({}).value == 0);
  CHECK(agree(force.rest_mass_change({2 * pi, pi}), Value{}));
  const auto steady = ssf::self_force(Orbit({0, 8, 0, 0.3}), {.tolerance = 1e-6});
  CHECK(agree(steady.rest_mass_change({0, 1}), Value{}));
}

TEST_CASE("The l-modes add up to the force") {
  const auto& force = generic_force();
  const ssf::Phase<double> phase{2.2, 0.9};
  const auto modes = force.l_modes(phase);
  REQUIRE(static_cast<int>(modes.size()) == force.l_max() + 1);
  const auto parameters = ssf::regularization_parameters(force.orbit(), phase, force.order());
  const auto f = force.at(phase);
  for (std::size_t i = 0; i < 5; ++i) {
    Value dissipative;
    for (const ssf::LMode<double>& mode : modes) {
      CAPTURE(test::component_names[i], mode.l);
      const double error = listed(mode.error)[i];
      const double regularized = listed(mode.regularized)[i];
      CHECK(test::within(listed(mode.conservative)[i] + listed(mode.dissipative)[i], regularized,
                         error));
      CHECK(test::within(
          listed(mode.inner)[i] - listed(parameters.l_mode(mode.l, ssf::Side::inner))[i],
          regularized, error));
      CHECK(test::within(
          listed(mode.outer)[i] - listed(parameters.l_mode(mode.l, ssf::Side::outer))[i],
          regularized, error));
      dissipative = dissipative + Value{listed(mode.dissipative)[i], error};
    }
    CHECK(agree(dissipative, listed(f.dissipative)[i]));
  }
}

TEST_CASE("The monopole of a circular orbit at a = 0 has its closed form") {
  // Phi = -ln(1 - 2/r)/(2 u^t) outside the orbit, and is constant inside.
  const double p = GENERATE(3.5, 10.0);
  const auto modes =
      ssf::self_force(Orbit({0, p, 0, 0.6}), {.l_max = 0, .order = 0}).l_modes({0, 1});
  REQUIRE(modes.size() == 1);
  const double redshift = std::sqrt(1 - 3 / p);
  CHECK(
      test::within(modes[0].outer.field, -std::log1p(-2 / p) * redshift / 2, modes[0].error.field));
  CHECK(test::within(modes[0].outer.r, -redshift / (p * (p - 2)), modes[0].error.r));
  CHECK(test::within(modes[0].inner.r, 0.0, modes[0].error.r));
  CHECK(modes[0].error.field < 1e-9 * modes[0].outer.field);
}

TEST_CASE("A retrograde orbit at a = 0 has F_phi reversed") {
  const auto f = ssf::self_force(Orbit({0, 10, 0, 1})).at({}).total();
  CHECK(agree(ssf::self_force(Orbit({0, 10, 0, -1})).at({}).total(),
              ssf::Components<Value>{f.field, f.t, f.r, f.theta, -1.0 * f.phi}));
  CHECK(f.phi.value < 0);
}

TEST_CASE("At a pole the force is the limit from later times") {
  const auto [parameters, tolerance] =
      GENERATE(table<Parameters, double>({{{0.9, 8, 0, 0}, 1e-8}, {{0.9, 10, 0.5, 0}, 1e-2}}));
  const auto force = ssf::self_force(Orbit(parameters), {.tolerance = tolerance});
  CHECK(force.tolerance_met());
  for (const double pole : {0.0, pi, -pi, 2 * pi}) {
    CAPTURE(test::describe(force.orbit()), pole);
    const auto f = force.at({1, pole}).total();
    CHECK(agree(f, widened(force.at({1, pole + 1e-10}).total(), 1e-11)));
    CHECK(agree(f.phi, Value{0, 1e-17}));
    // theta turns back at the pole, so F_theta changes sign there.
    CHECK(agree(-1.0 * f.theta, force.at({1, pole - 1e-10}).total().theta + Value{0, 1e-11}));
    CHECK(std::abs(f.theta.value) > 10 * f.theta.error);
  }
}

TEST_CASE("Marginal and unstable circular orbits meet the tolerance") {
  const auto [p, tolerance] =
      GENERATE(table<double, double>({{6, 1e-8}, {5, 1e-8}, {4, 1e-8}, {3.5, 1e-8}}));
  const Orbit orbit({0, p, 0, 1});
  const auto force = ssf::self_force(orbit, {.tolerance = tolerance});
  CAPTURE(p, force.l_max(), force.accuracy());
  CHECK(force.tolerance_met());
  const auto f = force.at({}).total();
  CHECK(agree(f.t, -std::pow(p, -1.5) * f.phi));  // The field turns rigidly with the orbit.
  const auto coarse = ssf::self_force(orbit, {.tolerance = 1e-4, .order = 2});
  CHECK(agree(coarse.at({}), force.at({})));
}

TEST_CASE("Extreme spins and radii meet the default tolerance") {
  const Orbit orbit(GENERATE(Parameters{0.9999, 5, 0, 0.7}, Parameters{0.9999, 10, 0, -0.9},
                             Parameters{0.5, 1000, 0, 0}));
  const auto force = ssf::self_force(orbit);
  CAPTURE(test::describe(orbit), force.accuracy());
  CHECK(force.tolerance_met());
  CHECK(agree(ssf::self_force(orbit, {.tolerance = 1e-4}).at({0, 1}), force.at({0, 1})));
}

TEST_CASE("The force is continuous as a, e or the inclination vanish") {
  const double small = GENERATE(1e-14, 1e-8, 1e-4);
  const auto check = [](const Parameters& near, const Parameters& limit, double distance) {
    const auto force = ssf::self_force(Orbit(near), {.tolerance = 1e-6});
    CAPTURE(test::describe(force.orbit()));
    CHECK(force.tolerance_met());
    // No component changes faster than 0.01 per unit of a, e or angle.
    CHECK(agree(force.at({1, 2}).total(),
                widened(ssf::self_force(Orbit(limit), {.tolerance = 1e-6}).at({1, 2}).total(),
                        0.01 * distance)));
  };
  check({small, 10, 0, 0.5}, {0, 10, 0, 0.5}, small);
  check({0.9, 10, small, 0.5}, {0.9, 10, 0, 0.5}, small);
  check({0.9, 10, 0, std::sqrt(1 - small)}, {0.9, 10, 0, 1}, std::sqrt(small));
  check({0.9, 12, 0, -std::sqrt(1 - small)}, {0.9, 12, 0, -1}, std::sqrt(small));
  check({0.9, 10, 0, small}, {0.9, 10, 0, 0}, small);
  check({0.9, 10, 0, -small}, {0.9, 10, 0, 0}, small);
}

TEST_CASE("Turning points work where rounding puts r just beyond them") {
  const auto force =
      ssf::self_force(Orbit({0, 8.96454698988499, 0.5121320343559642, 1}), {.tolerance = 1e-4});
  CHECK(force.tolerance_met());
  for (const double psi : {0.0, pi}) {
    const auto f = force.at({psi, 0});
    CHECK(f.accuracy <= 1e-4);
    CHECK(agree(f.total(), widened(force.at({psi + 1e-9, 0}).total(), 1e-11)));
  }
}

TEST_CASE("A tolerance out of reach gives the best result, and says so") {
  const double tolerance = GENERATE(1e-15, 1e-300);
  const auto force = ssf::self_force(Orbit({0, 10, 0, 1}), {.tolerance = tolerance});
  CHECK_FALSE(force.tolerance_met());
  CHECK(force.accuracy() > tolerance);
  CHECK(force.accuracy() < 1e-9);
  CHECK(force.l_max() < 100);
  CHECK(agree(force.at({}).total().r, Value{1.37844825756680543e-5, 0}));
}

TEST_CASE("Round-off on an eccentric orbit shows in the error bars") {
  const auto force = ssf::self_force(Orbit({0, 10, 0.5, 1}), {.tolerance = 1e-13});
  CHECK_FALSE(force.tolerance_met());
  CHECK(force.accuracy() < 1e-5);
  CHECK(agree(force.at({0, 0}).conservative.r, Value{1.446278092e-4, 9e-12}));
  CHECK(agree(force.at({pi / 2, 0}).conservative.r, Value{-3.066625972e-6, 1e-13}));
  CHECK(agree(force.at({pi, 0}).conservative.r, Value{9.9760997e-8, 1e-13}));
}

TEST_CASE("The error bars hold near a pole, where round-off is largest") {
  const Orbit orbit({0.99442589129664472, 5.9166998027643007, 0, -0.027142645325511694});
  const auto f = ssf::self_force(orbit).at({0, 3.2175306654442233});
  CHECK(agree(f.conservative.t, Value{3.3014123172126853e-6, 1e-19}));  // From DoubleDouble.
}

TEST_CASE("The error bars hold near the apoapsis of a wide orbit") {
  const Orbit orbit(
      {0.32379214191181321, 178.94726945388879, 0.43342942663002759, 0.77100509079173207});
  const auto f = ssf::self_force(orbit).at({3.625, 0});
  CHECK(agree(f.conservative.r, Value{-2.421977960e-12, 1e-19}));  // From long double.
}

TEST_CASE("Extension magnifies spheroidal coefficients below epsilon, and they are kept") {
  const auto force = ssf::self_force(Orbit({0.9, 7, 0.8, 1}), {.tolerance = 1e-3});
  CHECK(force.tolerance_met());
  CHECK(agree(force.at({}).total().r, Value{-1.224484756e-3, 8e-11}));  // From DoubleDouble.
}

TEST_CASE("Progress counts every task of every round") {
  std::vector<ssf::Progress> reports;
  const auto force =
      ssf::self_force(Orbit({0.5, 8, 0, 0.5}),
                      {.progress = [&](const ssf::Progress& now) { reports.push_back(now); }});
  ssf::Progress last;
  for (const ssf::Progress& now : reports) {
    REQUIRE(now.done == (last.done == last.total ? 1 : last.done + 1));
    REQUIRE(now.done <= now.total);
    last = now;
  }
  CHECK(last.done == last.total);
  CHECK(last.l_max == force.l_max());
  CHECK(force.mode_count() > reports.size());
}

TEST_CASE("An exception from the progress callback stops the calculation") {
  const auto stop = [](const ssf::Progress& /*now*/) { throw std::domain_error("enough"); };
  CHECK(test::refusal([&] {
          return ssf::self_force(Orbit({0.5, 8, 0, 0.5}), {.progress = stop});
        }) == "enough");
}

TEST_CASE("self_force names the bad input and its range") {
  const auto refusal = [](const ssf::SelfForceOptions<double>& options, double e = 0) {
    return test::refusal([&] { return ssf::self_force(Orbit({0, 20, e, 1}), options); });
  };
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  CHECK(refusal({.tolerance = 0}) == "self_force: tolerance = 0, but it must be in (0, 1)");
  CHECK(refusal({.tolerance = 1}) == "self_force: tolerance = 1, but it must be in (0, 1)");
  CHECK(refusal({.tolerance = nan}) == "self_force: tolerance = nan, but it must be in (0, 1)");
  CHECK(refusal({.l_max = -1}) == "self_force: l_max = -1, but it must be in [0, 1000]");
  CHECK(refusal({.l_max = 1001}) == "self_force: l_max = 1001, but it must be in [0, 1000]");
  CHECK(refusal({.order = -1}).starts_with("self_force: order = -1, but it must be in [0, "));
  CHECK(refusal({.order = 99}).starts_with("self_force: order = 99, but it must be in [0, "));
  CHECK(refusal({.threads = -1}).find("threads = -1") != std::string::npos);
  CHECK(refusal({}, 0.96) == "self_force: e = 0.96, but it must be in [0, 0.95]");

  const auto force = ssf::self_force(Orbit({0.5, 10, 0, 0}),
                                     {.l_max = 6, .theta_scheme = ssf::ThetaScheme::window});
  CHECK(test::refusal([&] {
          return force.at({nan, 1});
        }) == "SelfForce: psi = nan, but it must be in [-1e9, 1e9]");
  CHECK(test::refusal([&] {
          return force.l_modes({0, 1e20});
        }) == "SelfForce: chi = 1e+20, but it must be in [-1e9, 1e9]");
  CHECK_THROWS_AS(force.rest_mass_change({0, nan}), std::domain_error);
  CHECK_THROWS_AS(force.at_time(nan), std::domain_error);
  CHECK(test::refusal([&] { return force.at({}); }).ends_with("ThetaScheme::rotation at a pole"));
}

TEST_CASE("reachable_tolerance foretells where round-off ends the sum") {
  const Orbit orbit(GENERATE(
      ssf::OrbitParameters<double>{0.9, 10, 0, 0.5}, ssf::OrbitParameters<double>{0.5, 300, 0, 1},
      ssf::OrbitParameters<double>{0.9, 10, 0.3, 1}, ssf::OrbitParameters<double>{0, 40, 0.7, 1}));
  const double foretold = ssf::reachable_tolerance(orbit);
  const auto force = ssf::self_force(orbit, {.tolerance = foretold / 10});
  CAPTURE(test::describe(orbit), foretold, force.accuracy());
  CHECK_FALSE(force.tolerance_met());
  CHECK(force.accuracy() < 3 * foretold);
}

}  // namespace self_force_test
