// The error of ending a geometric series, whose total is known.
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include <ssf/error_model/detail/truncation.hpp>

#include "error_model/error_model_support.hpp"

namespace truncation_test {

using test::terms;

TEST_CASE("The error of an exponential sum holds when the terms oscillate") {
  test::Random random(42);
  for (int trial = 0; trial < 300; ++trial) {
    const double rate = random.uniform(0.1, 0.75);
    const double turn = trial % 3 == 0 ? 0 : random.uniform(0, std::numbers::pi);
    const int l_max = random.integer(8, 80);
    const double noise = std::pow(10, random.uniform(-16, -8));
    CAPTURE(rate, turn, l_max, noise);
    const auto total = ssf::detail::sum_exponential(
        terms(
            l_max, [&](int l) { return std::pow(rate, l) * std::cos(turn * l); }, noise),
        -1 / std::log(rate));
    const double cosine = rate * std::cos(turn);
    CHECK(test::within(total.value, (1 - cosine) / (1 - 2 * cosine + rate * rate), total.error()));
    CHECK(total.error() < 1000 * (std::pow(rate, l_max - 2) + noise));
  }
}

TEST_CASE("The error of an exponential sum holds when ringing outlasts the local radiation") {
  // The dissipative l-modes of Phi on (0.875, 3.71, 0.783, 1), at psi = 2.75.
  const std::vector<double> modes{-9.1095703844e-04, 3.2129096625e-04,  4.8899871382e-05,
                                  2.4928337056e-06,  -9.9486781325e-08, 2.7676862793e-08,
                                  3.1807749056e-10,  -2.9432194428e-09, 2.5739451260e-11,
                                  1.2075048752e-10,  -1.2179883621e-11, -4.5830072593e-12};
  const double whole = std::accumulate(modes.begin(), modes.end(), 0.0);
  const int l_max = GENERATE(6, 7, 8, 9);
  const auto total =
      ssf::detail::sum_exponential(terms(l_max, [&](int l) { return modes[l]; }), 0.345);
  CHECK(test::within(total.value, whole, total.error()));
}

TEST_CASE("Terms that vanish leave no tail") {
  CHECK(ssf::detail::sum_exponential(std::vector<ssf::detail::Term<double>>(10), 1.0).error() == 0);
}

}  // namespace truncation_test
