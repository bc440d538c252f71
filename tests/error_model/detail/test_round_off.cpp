// Bounds on random errors, against errors that were put in.
#include <cmath>
#include <vector>

#include <ssf/error_model/detail/round_off.hpp>

#include "support.hpp"

namespace round_off_test {

TEST_CASE("Errors add in quadrature, though their squares are out of range") {
  const double unit = GENERATE(1e-200, 1.0, 1e200);
  CHECK(test::close(ssf::detail::in_quadrature(2 * unit, -3 * unit, 6 * unit), 7 * unit, 4));
  CHECK(ssf::detail::in_quadrature(0.0, 0.0) == 0);
  CHECK(std::isinf(ssf::detail::in_quadrature(unit, HUGE_VAL)));
}

TEST_CASE("The scatter of a smooth sequence is the noise that was added to it") {
  test::Random random(70);
  constexpr int trials = 200;
  int missed = 0;
  for (int trial = 0; trial < trials; ++trial) {
    const double noise = std::pow(10, random.uniform(-13, -6));
    std::vector<double> sequence(random.integer(30, 60));
    double l = 0;
    for (double& term : sequence) {
      term = std::pow(++l, -4) + noise * random.uniform(-1.7, 1.7);
    }
    const double scatter = ssf::detail::scatter_of(sequence);
    CAPTURE(noise, sequence.size());
    CHECK(ssf::detail::fitted::noise_margin * scatter > noise);
    CHECK(scatter < 10 * noise);
    missed += scatter < noise ? 1 : 0;
  }
  CHECK(missed < trials / 5);
}

TEST_CASE("The bound on round-off holds for a random walk with a drift") {
  test::Random random(71);
  constexpr int steps = 50;
  for (int trial = 0; trial < 200; ++trial) {
    const double drift = trial % 2 == 0 ? 0 : 0.05;
    ssf::detail::PartialSum<double> sum;
    for (int step = 0; step < steps; ++step) {
      sum.add({drift + random.uniform(-1, 1), std::sqrt(1 / 3.0), drift});
    }
    CHECK(std::abs(sum.value) < sum.roundoff());
  }
}

}  // namespace round_off_test
