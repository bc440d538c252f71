// Runs trials of the error bars on random orbits of every kind, and prints their tables.
// The arguments are [COUNT [FIRST_SEED [SECONDS [SEED_STEP]]]].
// SECONDS is the nominal time of one reference. A SEED_STEP of 10 keeps to one stratum.
// The exit status is 1 if any error is under-stated.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdio>
#include <exception>
#include <string>
#include <string_view>
#include <vector>

#include <ssf/parallel/threads.hpp>

#include "arguments.hpp"
#include "calibration/strata.hpp"
#include "calibration/tally.hpp"

namespace study {

inline void print_row(std::string_view name, const calibration::Tally& tally) {
  std::printf("| %s | %zu | %zu | %.2f | %.1f |\n", std::string(name).c_str(), tally.size(),
              tally.failures().size(), tally.quantile(0), tally.quantile(0.5));
}

inline void print_header(const std::string& first) {
  std::printf("\n| %s | Values | Under-stated | Least stated/true | Median |\n", first.c_str());
  std::puts("|---|---|---|---|---|");
}

/// `trial` takes a seed and the seconds, and gives a Tally for each of the `names`. The first of
/// them is also printed by stratum. Returns the exit status.
template <std::size_t count, std::invocable<unsigned, double> Trial>
int calibrate(int argc, const char* const* argv, const std::array<std::string_view, count>& names,
              const Trial& trial) try {
  using calibration::Tally;
  const std::vector<double> given = read_arguments(argc, argv,
                                                   {{"count", 100, 1, 1e5},
                                                    {"first seed", 0, 0, 1e9},
                                                    {"seconds", 1, 0.01, 1e4},
                                                    {"seed step", 1, 1, 1000}});
  const auto seed = [&](std::size_t index) {
    return static_cast<unsigned>(given[1] + given[3] * static_cast<double>(index));
  };
  std::vector<std::array<Tally, count>> orbits(static_cast<std::size_t>(given[0]));
  ssf::ThreadExecutor().run(
      orbits.size(),
      [&](std::size_t index) {
        orbits[index] = trial(seed(index), given[2]);
        return ssf::Bytes();
      },
      [&](std::size_t index, const ssf::Bytes&) {
        for (const Tally& tally : orbits[index]) {
          for (const std::string& failure : tally.failures()) {
            std::fprintf(stderr, "%s\n", failure.c_str());
          }
        }
      });

  std::array<Tally, count> by_quantity;
  std::array<Tally, calibration::strata.size()> by_stratum;
  for (std::size_t index = 0; index < orbits.size(); ++index) {
    merge(by_quantity, orbits[index]);
    by_stratum[calibration::stratum_of(seed(index))].add(orbits[index].front());
  }
  std::printf("%zu orbits from seed %u.\n", orbits.size(), seed(0));
  print_header("Quantity");
  bool hold = true;
  for (std::size_t kind = 0; kind < count; ++kind) {
    print_row(names[kind], by_quantity[kind]);
    hold = hold && by_quantity[kind].failures().empty();
  }
  print_header(std::string(names.front()) + ", by stratum");
  for (std::size_t i = 0; i < by_stratum.size(); ++i) {
    print_row(calibration::strata[i].name, by_stratum[i]);
  }
  return hold ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "calibration: %s\n", error.what());
  return 2;
}

}  // namespace study
