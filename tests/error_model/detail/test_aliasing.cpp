// The bound on interpolation, against the error that interpolation makes.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>

#include <ssf/error_model/detail/aliasing.hpp>

#include "error_model/error_model_support.hpp"
#include "support.hpp"

namespace aliasing_test {

using std::numbers::pi;
using test::interpolated;
using test::Line;

TEST_CASE("The aliasing bound covers the error of interpolating a Poisson kernel") {
  test::Random random(72);
  for (int trial = 0; trial < 100; ++trial) {
    const int count = 2 * random.integer(4, 16);
    const double fall = random.uniform(0.2, 0.5);
    const double peak = random.uniform(0, 2 * pi);
    const auto f = [&](double angle) {
      return 1 / (1 - 2 * fall * std::cos(angle - peak) + fall * fall);
    };
    Line line(count);
    for (int j = 0; j < count; ++j) {
      line[j].value = f(2 * pi * j / count);
    }
    double worst = 0;
    for (int j = 0; j < count; ++j) {
      const double midway = pi * (2 * j + 1) / count;
      worst = std::max(worst, std::abs(interpolated(line, midway) - f(midway)));
    }
    const double bound =
        ssf::detail::aliasing_bound(line, ssf::detail::top_harmonics<double>(count, 0), false);
    CAPTURE(count, fall, peak);
    CHECK(worst <= bound);
    CHECK(bound < 100 * worst);
  }
}

TEST_CASE("The aliasing bound covers a spectrum that passes through zero, or levels off") {
  test::Random random(74);
  for (int trial = 0; trial < 200; ++trial) {
    const int top = random.integer(14, 24);
    const double zero = top - random.uniform(0, 4);
    const bool crosses = trial % 2 == 0;
    const auto amplitude = [&](int k) {
      return crosses ? (zero - k) * std::pow(0.6, k)
                     : std::pow(0.1, k) + (k <= top + 4 ? 1e-4 * std::pow(0.9, k) : 0);
    };
    const auto f = [&](double angle) {  // Even about a point midway between nodes.
      double sum = 0;
      for (int k = 0; k < 4 * top; ++k) {
        sum += amplitude(k) * std::cos(k * (angle + pi / (2 * top)));
      }
      return sum;
    };
    Line line(2 * static_cast<std::size_t>(top));
    for (std::size_t j = 0; j < line.size(); ++j) {
      line[j].value = f(pi * static_cast<double>(j) / top);
    }
    const double peak = -pi / (2 * top);
    CAPTURE(top, zero, crosses);
    CHECK(std::abs(interpolated(line, peak) - f(peak)) <=
          ssf::detail::aliasing_bound(line, ssf::detail::top_harmonics<double>(2 * top, 0), false));
  }
}

TEST_CASE("More nodes cannot cure the errors of the nodes themselves") {
  test::Random random(73);
  Line line(16);
  for (ssf::Estimate<double>& node : line) {
    node = {1 + 1e-9 * random.uniform(-1, 1), 1e-9};
  }
  CHECK(ssf::detail::aliasing_bound(line, ssf::detail::top_harmonics<double>(16, 0), true) == 0);
}

}  // namespace aliasing_test
