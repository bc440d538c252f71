// Amplitudes from radial solutions of few digits, against those from exact ones.
#include <array>
#include <cmath>
#include <optional>
#include <vector>

#include <ssf/modes/detail/source/standard_amplitude.hpp>
#include <ssf/radial/taylor_solver.hpp>

#include "calibration/strata.hpp"
#include "support.hpp"

namespace standard_amplitude_test {

using namespace ssf::detail;

std::vector<StandardAmplitude<double>> amplitudes(const Source<double>& source,
                                                  const ModeBatch<double>& batch, int l,
                                                  double path_error) {
  std::vector<StandardAmplitude<double>> both;
  ModeSolver<double>(source, batch.m, {}, path_error)
      .solve(
          batch, std::array{l},
          [](int /*j*/) {
            return ModeFloor<double>{std::nullopt, 1e-17};
          },
          [&](const SourcedModes<double>& modes) {
            const ScaleRounding<double> rounding(source.orbit());
            const auto relative =
                rounding.relative(batch, l, rounding.of_frequency(batch), Observer::boundary);
            for (const Homogeneous side : both_solutions) {
              both.emplace_back(modes, side, relative[side], path_error);
            }
          },
          [](int /*j*/, const SkippedSizes<double>& /*sizes*/) {});
  return both;
}

TEST_CASE("The errors of amplitudes cover the digits that the radial paths leave out") {
  const ssf::TaylorSolver<double> solver;
  int beyond_round_off = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    calibration::Dice dice(seed);
    const ssf::KerrGeodesic<double> orbit(
        calibration::strata[calibration::stratum_of(seed)].draw(dice));
    const Source<double> source(orbit, solver, Normalization::standard);
    const int l = static_cast<int>(dice.logarithmic(1, 41)) - 1;
    const int m = l - 2 * dice.integer(0, l / 2);
    const int n = orbit.e() > 0 ? dice.integer(-20, 20) : 0;
    const ModeBatch<double> batch(source, m, orbit.x() < 0 ? -m : m, n, 1, 1);
    const double path_error = dice.logarithmic(1e-13, 1e-4);
    CAPTURE(seed, l, m, n, path_error);
    const auto exact = amplitudes(source, batch, l, 0);
    const auto rough = amplitudes(source, batch, l, path_error);
    for (const int side : {0, 1}) {
      const double change = std::sqrt(lane(norm(rough[side].value - exact[side].value), 0));
      const double round_off = lane(rough[side].error() + exact[side].error(), 0);
      CHECK(change <= lane(rough[side].of_paths, 0) + round_off);
      beyond_round_off += change > round_off ? 1 : 0;
    }
  }
  CHECK(beyond_round_off > 40);
}

}  // namespace standard_amplitude_test
