#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <vector>

#include <ssf/force/detail/job_meter.hpp>
#include <ssf/self_force.hpp>

#include "support.hpp"

namespace job_meter {

using Orbit = ssf::KerrGeodesic<double>;

TEST_CASE("Each round shares out what is left of the fraction, by cost") {
  ssf::detail::JobMeter meter;
  meter.start_round({.parameter_tasks = 2, .parameters = 2, .modes = 4, .later_rounds = 2});
  CHECK(meter.completed({8, 1, 6}).fraction == 0.125);
  CHECK(meter.completed({8, 6, 6}).fraction == 0.75);
  meter.start_round({.modes = 8, .front_load = 2});
  CHECK(meter.completed({10, 1, 2}).fraction == 0.9375);
  const ssf::Progress last = meter.completed({10, 2, 2});
  CHECK(last.fraction == 1.0);
  CHECK(last.seconds_left == 0.0);

  const auto& [l_max, done, total] = last;
  CHECK((l_max == 10 && done == 2 && total == 2));
}

TEST_CASE("Over several rounds the fraction rises, and the interim results improve and hold") {
  const Orbit orbit({0.9, 6, 0.5, 1});  // With no exact D_2n it needs more l than was planned.
  std::vector<double> fractions{0};
  std::vector<ssf::SelfForce<double>> results;
  const auto force = ssf::self_force(
      orbit,
      {.tolerance = 1e-5,
       .order = 0,
       .progress = [&](const ssf::Progress& now) { fractions.push_back(now.fraction.value_or(0)); },
       .interim = [&](const ssf::SelfForce<double>& early) { results.push_back(early); }});
  CHECK(std::ranges::is_sorted(fractions));
  CHECK((fractions.back() > 0.5 && fractions.back() < 1));
  REQUIRE(!results.empty());
  results.push_back(force);
  const auto last = force.at({1, 1}).total().r;
  for (std::size_t i = 0; i + 1 < results.size(); ++i) {
    const auto early = results[i].at({1, 1}).total().r;
    CHECK(results[i].accuracy() > results[i + 1].accuracy());
    CHECK(test::within(early.value, last.value, early.error + last.error));
  }
}

TEST_CASE("The expected time foresees the rounds of an orbit near the light ring") {
  const Orbit orbit({0.86, 1.68, 0, 1});
  const int l_max = ssf::self_force(orbit).l_max();
  CHECK(l_max > 2 * ssf::detail::first_l_max(orbit, 1e-8));
  const double ratio =
      ssf::expected_seconds(orbit) / ssf::expected_seconds(orbit, {.l_max = l_max});
  CHECK(test::within(std::log2(ratio), 0.0, 1.0));
}

TEST_CASE("The expected time follows the number of modes") {
  const Orbit orbit({0.9, 10, 0, 0.5});
  const auto modes = [&](int l_max) {
    return static_cast<double>(ssf::self_force(orbit, {.l_max = l_max}).mode_count());
  };
  const double ratio =
      ssf::expected_seconds(orbit, {.l_max = 120}) / ssf::expected_seconds(orbit, {.l_max = 60});
  CHECK(test::within(ratio / (modes(120) / modes(60)), 1.0, 0.25));
  CHECK_THROWS_AS(ssf::expected_seconds(Orbit({0.9, 10, 0.96, 1})), std::domain_error);
}

}  // namespace job_meter
