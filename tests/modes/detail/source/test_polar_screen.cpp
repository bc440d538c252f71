// Which indices pass the screen, against their polar averages taken with no floor.
#include <cstddef>
#include <cstdlib>
#include <map>
#include <optional>
#include <vector>

#include <ssf/modes/detail/source/polar_screen.hpp>
#include <ssf/radial/taylor_solver.hpp>

#include "force_support.hpp"

namespace polar_screen_test {

using namespace ssf::detail;

/// The largest size in any lane, by the index that passes.
std::map<int, double> passing(const Source<double>& source, const ModeBatch<double>& batch,
                              const std::vector<int>& indices, std::optional<double> floor) {
  PolarScreen<double> screen(source, batch.m, {});
  std::map<int, double> sizes;
  std::size_t skipped = 0;
  for (const PolarFactor<double>& factor : screen(
           batch, indices,
           [&](int) {
             return ModeFloor<double>{floor, 1e-17};
           },
           [&](int, const SkippedSizes<double>&) { ++skipped; })) {
    sizes[factor.harmonic->j()] = lane_max<double>(factor.size);
  }
  CHECK(sizes.size() + skipped == indices.size());
  return sizes;
}

TEST_CASE("No index above the floor is screened out, and none far below it passes") {
  test::Random random(31);
  constexpr double floor = 1e-13;
  int dropped = 0;
  for (int draw = 0; draw < 100; ++draw) {
    const test::Orbit orbit({random.uniform(0, 0.99), random.uniform(13, 20),
                             random.uniform(0.05, 0.5), random.uniform(-1, 1)});
    const ssf::TaylorSolver<double> solver;
    const Source<double> source(orbit, solver, Normalization::arbitrary);
    const int m = random.integer(0, 10);
    const int kappa = random.integer(-30, 30);
    const ModeBatch<double> batch(source, m, kappa, random.integer(-40, 40), 1, lane_count<double>);
    std::vector<int> indices;
    for (int j = m + std::abs(m + kappa) % 2; j <= 26; j += 2) {
      indices.push_back(j);
    }
    const std::map<int, double> kept = passing(source, batch, indices, floor);
    for (const auto& [index, size] : passing(source, batch, indices, std::nullopt)) {
      CAPTURE(test::describe(orbit), m, kappa, size);
      CHECK((kept.contains(index) ? size > floor / 40 : size < 2 * floor));
      dropped += kept.contains(index) ? 0 : 1;
    }
  }
  CHECK(dropped > 100);
}

}  // namespace polar_screen_test
