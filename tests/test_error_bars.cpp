// The error bars where the l-modes fall slowly, and their sources.
#include <algorithm>
#include <limits>
#include <numbers>
#include <span>
#include <vector>

#include <ssf/self_force.hpp>

#include "force_support.hpp"

namespace error_bars_test {

using test::agree;
using test::Orbit;
using test::Value;

TEST_CASE("Error bars hold near the light ring") {
  const Orbit orbit({0, 3.125, 0, 1});
  const auto sharp = ssf::self_force(orbit, {.tolerance = 1e-4});
  CHECK(sharp.tolerance_met());
  CHECK(agree(sharp.at({}).total().field, Value{-0.11428492795549, 1e-14}));
  for (const int l_max : {6, 10, 20, 40}) {
    for (const int order : {0, 2, 6}) {
      CAPTURE(l_max, order);
      CHECK(agree(ssf::self_force(orbit, {.l_max = l_max, .order = order}).at({}), sharp.at({})));
    }
  }
}

TEST_CASE("Error bars hold near the innermost orbit of a fast hole") {
  const auto circular = ssf::self_force(Orbit({0.9995, 1.15, 0, 1}), {.tolerance = 3e-3});
  CHECK(agree(circular.at({}).total().r, Value{-0.9232986970, 1e-10}));
  const auto eccentric = ssf::self_force(Orbit({0.995, 1.361, 0.02, 1}), {.l_max = 9});
  CHECK(agree(eccentric.at({7 * std::numbers::pi / 4, 0}).dissipative.r, Value{1.115488e-3, 1e-9}));
}

TEST_CASE("Error bars hold at every order and cut, also where an estimate stands still") {
  test::Random random(72);
  // On the first orbit, a fit beyond order 3 gives nearly the same sum at l = 8, 9 and 10.
  std::vector orbits{Orbit({0.25170561476063819, 54.577844991983099, 0, -1})};
  for (int draw = 0; draw < 5; ++draw) {
    orbits.push_back(
        Orbit({random.uniform(0, 0.99), random.uniform(10, 100), 0, draw % 2 * 2.0 - 1}));
  }
  for (const Orbit& orbit : orbits) {
    const auto sharp = ssf::self_force(orbit, {.l_max = 24, .order = 10}).at({});
    for (int l_max = 6; l_max <= 18; ++l_max) {
      for (int order = 0; order <= 6; ++order) {
        CAPTURE(test::describe(orbit), l_max, order);
        CHECK(agree(ssf::self_force(orbit, {.l_max = l_max, .order = order}).at({}), sharp));
      }
    }
  }
}

TEST_CASE("Error bars hold at periapsis where the highest harmonics pass through zero") {
  const Orbit orbit =
      GENERATE(Orbit({0.1813541169083078, 222.13452623843381, 0.76573974331840877, 1}),
               Orbit({0.12532564452822376, 229.36740495446665, 0.89710954530164599, 1}));
  const Value got = ssf::self_force(orbit, {.tolerance = 0.01}).at({}).dissipative.t;
  const Value wanted = ssf::self_force(orbit, {.l_max = 8}).at({}).dissipative.t;
  CHECK(test::within(got.value, wanted.value, got.error - wanted.error));
}

TEST_CASE("The budget names the source of the error, and accounts for all of it") {
  const Orbit orbit({0.9, 10, GENERATE(0.0, 0.1), 1});
  const auto checked_budget = [&](const ssf::SelfForceOptions<double>& options) {
    const auto force = ssf::self_force(orbit, options);
    const auto budget = force.error_budget();
    const auto [tail, round_off, dropped, interpolation] = budget;
    CHECK(std::max({tail, round_off, dropped, interpolation}) <= 1.01 * force.accuracy());
    CHECK(tail + round_off + dropped + interpolation >= 0.99 * force.accuracy());
    return budget;
  };
  const auto short_sum = checked_budget({.l_max = 6});
  CHECK(short_sum.tail > 1000 * (short_sum.round_off + short_sum.dropped_modes));
  const auto long_sum = checked_budget({.l_max = 40});
  CHECK(long_sum.round_off > long_sum.tail / 16);
  CHECK(long_sum.tail < short_sum.tail / 1000);
}

/// TaylorSolver, until it is told to overflow.
struct OverflowingSolver final : ssf::RadialSolver<double> {
  bool overflows = false;

  [[nodiscard]] std::vector<ssf::RadialSolutions<double>> solve(
      const ssf::RadialMode<double>& mode, std::span<const double> radii) const override {
    auto solutions = ssf::TaylorSolver<double>().solve(mode, radii);
    if (overflows) {
      solutions.front().up.value = std::numeric_limits<double>::infinity();
    }
    return solutions;
  }
};

TEST_CASE("An overflow in a later round leaves the best round") {
  OverflowingSolver solver;
  double first_accuracy = 0;
  const auto spoil = [&](const ssf::SelfForce<double>& first) {
    first_accuracy = first.accuracy();
    solver.overflows = true;
  };
  const Orbit orbit({0.998, 4, 0, 0.5});
  const auto force = ssf::self_force(orbit, {.order = 0, .solver = &solver, .interim = spoil});
  REQUIRE(solver.overflows);
  CHECK_FALSE(force.tolerance_met());
  CHECK(force.accuracy() == first_accuracy);
  CHECK(agree(force.at({0, 1}), ssf::self_force(orbit).at({0, 1})));
}

}  // namespace error_bars_test
