#include <vector>

#include <ssf/force/detail/rounds.hpp>
#include <ssf/self_force.hpp>

#include "support.hpp"

namespace rounds_test {

TEST_CASE("A grid that is too coarse is refined, and the result of the first still holds") {
  namespace detail = ssf::detail;
  constexpr double tolerance = 1e-6;
  const ssf::KerrGeodesic<double> orbit({0.5, 12, 0.3, 1});
  const ssf::TaylorSolver<double> solver;
  const ssf::SerialExecutor serial;
  detail::PhaseGrid<double> coarse = detail::plan_grid(orbit, tolerance);
  coarse.psi_count = 6;
  std::vector<detail::ForceSolution<double>> early;
  const auto last = detail::ForceRounds<double>(
                        {orbit, solver, {serial, {}}, tolerance, {}, 4, ssf::ThetaScheme::rotation},
                        coarse, [&](const auto& round) { early.push_back(round); })
                        .solve();
  REQUIRE(!early.empty());
  CHECK(early.front().result.accuracy > tolerance);
  CHECK(last.field.grid.psi_count > coarse.psi_count);
  CHECK(last.result.accuracy <= tolerance);
  CHECK(last.result.mode_count > early.front().result.mode_count);
  const auto wanted = ssf::self_force(orbit).at({1, 0}).total().r;
  for (const auto* solution : std::vector<const detail::ForceSolution<double>*>{&early[0], &last}) {
    const auto got = solution->field.at(orbit, {1, 0}).total().r;
    CHECK(test::within(got.value, wanted.value, got.error));
  }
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

}  // namespace rounds_test
