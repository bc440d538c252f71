// Compares the error bars of double with its true errors, on random orbits of every kind.
// Usage: calibration [COUNT [FIRST_SEED [SECONDS [SEED_STEP]]]]
// SECONDS is the nominal time of one reference. A SEED_STEP of 10 keeps to one stratum.
// The exit status is 1 if any error is under-stated.
#include <array>
#include <cstddef>
#include <cstdio>
#include <exception>
#include <string>
#include <string_view>
#include <vector>

#include <ssf/parallel/threads.hpp>

#include "arguments.hpp"
#include "calibration/trial.hpp"

namespace {

using calibration::Tallies;
using calibration::Tally;
namespace quantity = calibration::quantity;

void print_row(std::string_view name, const Tally& tally) {
  std::printf("| %s | %zu | %zu | %.2f | %.1f |\n", std::string(name).c_str(), tally.size(),
              tally.failures().size(), tally.quantile(0), tally.quantile(0.5));
}

void print_header(const char* first) {
  std::printf("\n| %s | Values | Under-stated | Least stated/true | Median |\n", first);
  std::puts("|---|---|---|---|---|");
}

void report_failures(const Tallies& tallies) {
  for (const Tally& tally : tallies) {
    for (const std::string& failure : tally.failures()) {
      std::fprintf(stderr, "%s\n", failure.c_str());
    }
  }
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<double> given = study::read_arguments(argc, argv,
                                                          {{"count", 100, 1, 1e5},
                                                           {"first seed", 0, 0, 1e9},
                                                           {"seconds", 1, 0.01, 1e4},
                                                           {"seed step", 1, 1, 1000}});
  const auto seed = [&](std::size_t index) {
    return static_cast<unsigned>(given[1] + given[3] * static_cast<double>(index));
  };
  std::vector<Tallies> orbits(static_cast<std::size_t>(given[0]));
  ssf::ThreadExecutor().run(
      orbits.size(),
      [&](std::size_t index) {
        orbits[index] = calibration::Trial(seed(index), {.seconds = given[2]}).run();
        return ssf::Bytes();
      },
      [&](std::size_t index, const ssf::Bytes&) { report_failures(orbits[index]); });

  Tallies by_quantity;
  std::array<Tally, calibration::strata.size()> by_stratum;
  for (std::size_t index = 0; index < orbits.size(); ++index) {
    merge(by_quantity, orbits[index]);
    by_stratum[calibration::stratum_of(seed(index))].add(orbits[index][quantity::force]);
  }
  std::printf("%zu orbits from seed %u.\n", orbits.size(), seed(0));
  print_header("Quantity");
  bool hold = true;
  for (std::size_t kind = 0; kind < quantity::count; ++kind) {
    print_row(quantity::names[kind], by_quantity[kind]);
    hold = hold && by_quantity[kind].failures().empty();
  }
  print_header("The force, by stratum");
  for (std::size_t i = 0; i < by_stratum.size(); ++i) {
    print_row(calibration::strata[i].name, by_stratum[i]);
  }
  return hold ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "calibration: %s\n", error.what());
  return 2;
}
