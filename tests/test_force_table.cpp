#include <cmath>
#include <cstddef>
#include <filesystem>

#include <stdexcept>
#include <string>

#include <ssf/force_table.hpp>

#include "scratch_file.hpp"

namespace force_table_test {

using Region = ssf::TableRegion<double>;
constexpr auto components = ssf::detail::component_members<ssf::Estimate<double>>;

TEST_CASE("A table meets its tolerance, and its errors hold on random orbits") {
  const Region region = GENERATE(Region{0.6, 4, 9, 0, 0.3, 1, 1, 0.3},  // To the separatrix.
                                 Region{0.9, 9, 12, 0, 0, -1, 1},       // Circular, any x.
                                 Region{0.5, 14, 16, 0, 0.1, 0.7, 1});  // Generic, to the equator.
  const auto table = ssf::force_table(region, {.tolerance = 1e-3});
  CHECK(table.tolerance_met());
  test::Random random(172);
  for (int trial = 0; trial < 8; ++trial) {
    const double e = trial == 0 ? 0 : random.uniform(region.e_min, region.e_max);
    const double x = trial == 1 ? 1 : random.uniform(region.x_min, region.x_max);
    const double p = random.uniform(std::fmax(region.p_min, ssf::separatrix(region.a, e, x) + 0.31),
                                    region.p_max);
    const auto force =
        ssf::self_force(ssf::KerrGeodesic<double>({region.a, p, e, x}), {.tolerance = 1e-5});
    for (int point = 0; point < 4; ++point) {
      const ssf::Phase<double> phase{random.uniform(-7, 7), random.uniform(-7, 7)};
      const auto got = table.at(p, e, x, phase);
      const auto wanted = force.at(phase);
      CAPTURE(region.a, p, e, x);
      for (const auto member : components) {
        for (const auto part :
             {&ssf::SplitForce<double>::conservative, &ssf::SplitForce<double>::dissipative}) {
          const ssf::Estimate<double>& own = got.*part.*member;
          CHECK(test::within(own.value, (wanted.*part.*member).value, own.error));
        }
      }
    }
  }
}

const Region small{0.3, 15, 20, 0, 0.1};

TEST_CASE("A table refuses points outside its region, and bad regions") {
  const auto table = ssf::force_table(small, {.tolerance = 1e-2});
  CHECK(test::refusal([&] { return table.at(21, 0, 1, {}); }) ==
        "ForceTable: p = 21, but it must be in [15, 20]");
  CHECK_THROWS_AS(table.at(16, 0.2, 1, {}), std::domain_error);
  CHECK_THROWS_AS(table.at(16, 0, 0.9, {}), std::domain_error);
  CHECK_THROWS_AS(ssf::force_table(Region{0, 4, 5}), std::domain_error);
  CHECK_THROWS_AS(ssf::force_table(Region{0, 10, 12, 0.3, 0.2}), std::domain_error);
}

TEST_CASE("A build that is cut short resumes, to the bits of one that was not") {
  const test::ScratchFile journal;
  std::size_t solved = 0;
  ssf::ForceTableOptions<double> options{
      .tolerance = 1e-3, .journal = journal.path(), .threads = 2};
  options.progress = [&](const ssf::Progress&) {
    if (++solved == 5) {
      throw std::runtime_error("killed");
    }
  };
  CHECK_THROWS_AS(ssf::force_table(small, options), std::runtime_error);
  std::filesystem::resize_file(journal.path(), std::filesystem::file_size(journal.path()) - 9);
  const auto resumed = ssf::force_table(small, options);
  const auto whole = ssf::force_table(small, {.tolerance = 1e-3, .threads = 1});
  CHECK(solved == whole.orbit_count() + 1);
  CHECK(resumed.at(17, 0.05, 1, {1, 2}).total().r.value ==
        whole.at(17, 0.05, 1, {1, 2}).total().r.value);
  options.tolerance = 1e-2;
  CHECK_THROWS_WITH(ssf::force_table(small, options),
                    "the file '" + journal.path() + "' was begun for another region or tolerance");
}

}  // namespace force_table_test
