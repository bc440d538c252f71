// A slice of the calibration study, and two faults that it must find.
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include <ssf/radial/taylor_solver.hpp>

#include "calibration/l_mode_trial.hpp"
#include "calibration/trial.hpp"
#include "support.hpp"

namespace calibration_test {

using calibration::Tallies;
using calibration::Trial;
namespace quantity = calibration::quantity;

constexpr double seconds = 0.03;

Tallies tallies_of(const std::vector<unsigned>& seeds, const calibration::Setup& setup) {
  Tallies all;
  for (const unsigned seed : seeds) {
    merge(all, Trial(seed, setup).run());
  }
  return all;
}

std::vector<unsigned> two_of_each_stratum() {
  std::vector<unsigned> seeds(2 * calibration::strata.size());
  std::iota(seeds.begin(), seeds.end(), 0U);
  return seeds;
}

TEST_CASE("No error is under-stated on orbits of every stratum, and most bars are sharp") {
  const Tallies all = tallies_of(two_of_each_stratum(), {.seconds = seconds});
  for (std::size_t kind = 0; kind < quantity::count; ++kind) {
    CAPTURE(quantity::names[kind]);
    CHECK(all[kind].size() > 50);
    CAPTURE(all[kind].failures());
    CHECK(all[kind].failures().empty());
  }
  for (const quantity::Index kind :
       {quantity::force, quantity::average, quantity::flux, quantity::amplitude}) {
    CAPTURE(quantity::names[kind]);
    CHECK(all[kind].quantile(0.5) <= 15);
  }
}

TEST_CASE("The errors of once troublesome orbits hold") {
  const unsigned seed = GENERATE(26,         // A slow mode in the weak field.
                                 103,        // Dropped modes near the horizon.
                                 402,        // The ringing of a fast hole.
                                 598,        // A spectrum that passes through zero.
                                 1000036,    // The steps of the radial solver.
                                 1000353,    // The rounding of A near the horizon.
                                 1000722,    // A horizon flux whose terms change sign.
                                 4000666,    // A slow fall below the bars of the nodes.
                                 4000878,    // The same at high e.
                                 5000523,    // Ringing beyond the grid in chi, at a low l.
                                 11000780,   // An orbit that turns with the horizon.
                                 14000786);  // Interpolated parameters at a low l_max.
  for (const calibration::Tally& tally : tallies_of({seed}, {.seconds = 0.18})) {
    CAPTURE(tally.failures());
    CHECK(tally.failures().empty());
  }
}

void check_holds(const calibration::PartTallies& parts) {
  for (const calibration::Tally& tally : parts) {
    CAPTURE(tally.failures());
    CHECK(tally.size() > 50);
    CHECK(tally.failures().empty());
  }
}

TEST_CASE(
    "The errors of l-modes hold where a lobe of their spectrum straddles the top of the grid") {
  // In psi, at periapsis next to the separatrix of a fast hole.
  for (const unsigned seed : {714U, 1114U, 1344U, 2294U}) {
    check_holds(calibration::l_mode_trial(seed, 0.1));
  }
  // In chi, at the highest latitude of unstable orbits.
  for (const calibration::Parameters& orbit :
       {calibration::Parameters{0.588, 3.525, 0, -0.3}, {0.5302, 3.611, 0, -0.329}}) {
    check_holds(calibration::LModeRun{orbit, 1e-8, 27, {{0, 0.003}, {0, 0.05}}}.judge<double>(0));
  }
}

TEST_CASE("The round-off of dissipative l-modes holds just outside the horizon") {
  for (const unsigned seed : {106963U, 114133U, 116792U}) {
    check_holds(calibration::l_mode_trial(seed, 0.05));
  }
}

TEST_CASE("The calibration finds error bars that are halved") {
  // Few bars are within a factor of 2 of their errors, so the orbits are chosen.
  std::size_t failures = 0;
  for (const calibration::Tally& tally :
       tallies_of({7000126, 7000226}, {.seconds = seconds, .bar_factor = 0.5})) {
    failures += tally.failures().size();
  }
  CHECK(failures > 0);
}

/// Loses the mode l = m = 5, by a vast Wronskian, and claims to be exact.
struct ForgetfulSolver final : ssf::RadialSolver<double> {
  [[nodiscard]] std::vector<ssf::RadialSolutions<double>> solve(
      const ssf::RadialMode<double>& mode, std::span<const double> radii) const override {
    std::vector<ssf::RadialSolutions<double>> all = ssf::TaylorSolver<double>().solve(mode, radii);
    for (ssf::RadialSolutions<double>& solutions : all) {
      const double factor = mode.l == 5 && mode.m == 5 ? 1e30 : 1;
      solutions.in.derivative *= factor;
      solutions.up.derivative *= factor;
    }
    return all;
  }
  [[nodiscard]] std::optional<double> relative_error(
      const ssf::RadialMode<double>& /*mode*/) const override {
    return 0;
  }
};

TEST_CASE("The calibration finds a mode that is dropped") {
  const ForgetfulSolver solver;
  const Tallies all = tallies_of({10}, {.seconds = seconds, .solver = &solver});
  for (const quantity::Index kind :
       {quantity::force, quantity::l_mode, quantity::average, quantity::flux}) {
    CAPTURE(quantity::names[kind]);
    CHECK(!all[kind].failures().empty());
  }
}

}  // namespace calibration_test
