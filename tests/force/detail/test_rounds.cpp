#include <stdexcept>
#include <vector>

#include <ssf/force/detail/rounds.hpp>
#include <ssf/self_force.hpp>

#include "support.hpp"

namespace rounds_test {

namespace detail = ssf::detail;
using Solution = detail::ForceSolution<double>;

constexpr int coarse_psi_count = 6;

/// The last round of a sum that starts on too few nodes. The earlier ones go to `early`.
Solution from_coarse_grid(const ssf::KerrGeodesic<double>& orbit, double tolerance,
                          std::vector<Solution>& early) {
  const ssf::TaylorSolver<double> solver;
  const ssf::SerialExecutor serial;
  detail::PhaseGrid<double> coarse = detail::plan_grid(orbit, tolerance);
  coarse.psi_count = coarse_psi_count;
  return detail::ForceRounds<double>(
             {orbit, solver, {serial, {}}, tolerance, {}, 4, ssf::ThetaScheme::rotation}, coarse,
             [&](const Solution& round) { early.push_back(round); })
      .solve();
}

TEST_CASE("A grid that is too coarse is refined, and the result of the first still holds") {
  constexpr double tolerance = 1e-6;
  const ssf::KerrGeodesic<double> orbit({0.5, 12, 0.3, 1});
  std::vector<Solution> early;
  const Solution last = from_coarse_grid(orbit, tolerance, early);
  REQUIRE(!early.empty());
  CHECK(early.front().result.accuracy > tolerance);
  CHECK(last.field.grid.psi_count > coarse_psi_count);
  CHECK(last.result.accuracy <= tolerance);
  CHECK(last.result.mode_count > early.front().result.mode_count);
  const auto wanted = ssf::self_force(orbit).at({1, 0}).total().r;
  for (const auto* solution : std::vector<const Solution*>{&early[0], &last}) {
    const auto got = solution->field.at(orbit, {1, 0}).total().r;
    CHECK(test::within(got.value, wanted.value, got.error));
  }
}

TEST_CASE("A grid that only just allows the tolerance is refined, not followed by more modes") {
  const ssf::KerrGeodesic<double> orbit({0.5, 12, 0.3, 1});
  std::vector<Solution> early;
  from_coarse_grid(orbit, 5e-3, early);  // Near the next tolerance, and so with its l_max.
  REQUIRE(!early.empty());
  const double tolerance = 1.07 * early.front().result.accuracy;
  early.clear();
  const Solution last = from_coarse_grid(orbit, tolerance, early);
  REQUIRE(!early.empty());
  const Solution& first = early.front();
  REQUIRE(first.result.accuracy < tolerance);
  REQUIRE(first.result.accuracy > 0.9 * tolerance);
  CHECK(last.field.grid.psi_count > coarse_psi_count);
  CHECK(last.result.l_max == first.result.l_max);
  CHECK(last.result.accuracy < tolerance / 2);
}

TEST_CASE("A tolerance far below the round-off gives about the round-off, in one round") {
  const ssf::KerrGeodesic<double> orbit({0.9, 10, 0.65, 1});
  int early = 0;
  const auto force =
      ssf::self_force(orbit, {.tolerance = 1e-11, .interim = [&](const auto&) { ++early; }});
  CHECK(!force.tolerance_met());
  CHECK(force.accuracy() < 2 * force.error_budget().round_off);
  CHECK(early == 0);
}

TEST_CASE("Round-off that interpolation magnifies does not keep the rounds going") {
  const ssf::KerrGeodesic<double> orbit(
      {0.22332041394903515, 1341.7459645624476, 0.89426341744139792, -1});
  const auto watch = [](const ssf::Progress& now) {
    if (now.l_max > 16) {
      throw std::runtime_error("l_max is far beyond the tail");
    }
  };
  CHECK(ssf::self_force(orbit, {.tolerance = 0.01, .progress = watch}).accuracy() < 0.1);
}

}  // namespace rounds_test
