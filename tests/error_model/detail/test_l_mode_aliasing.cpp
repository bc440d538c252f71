// The bound on interpolating an l-mode, against the error that interpolation makes.
#include <cmath>
#include <cstddef>
#include <numbers>

#include <ssf/error_model/detail/l_mode_aliasing.hpp>

#include "error_model/error_model_support.hpp"
#include "support.hpp"

namespace l_mode_aliasing_test {

using std::numbers::pi;

TEST_CASE("The top lobe covers a spectrum whose lobes fall slowly, wherever its zeros lie") {
  test::Random random(75);
  for (int trial = 0; trial < 200; ++trial) {
    const int top = random.integer(24, 120);
    const double width = top * random.uniform(0.15, 0.25);
    const double zero = top - width * random.uniform(0, 1);
    const auto f = [&](double angle) {  // Even about a point midway between nodes.
      double sum = 0;
      for (int k = 0; k < 4 * top; ++k) {
        sum += std::exp(-k / width) * std::sin(pi * (k - zero) / width) *
               std::cos(k * (angle + pi / (2 * top)));
      }
      return sum;
    };
    test::Line line(2 * static_cast<std::size_t>(top));
    for (std::size_t j = 0; j < line.size(); ++j) {
      line[j].value = f(pi * static_cast<double>(j) / top);
    }
    const double peak = -pi / (2 * top);
    CAPTURE(top, width, zero);
    CHECK(std::abs(test::interpolated(line, peak) - f(peak)) <=
          ssf::detail::TopLobe<double>(2 * top, 0).aliasing(line));
  }
}

TEST_CASE("The top lobe adds nothing for a scatter that is well within the nodes' errors") {
  test::Random random(76);
  test::Line line(32);
  for (ssf::Estimate<double>& node : line) {
    node = {1 + 1e-10 * random.uniform(-1, 1), 1e-9};
  }
  CHECK(ssf::detail::TopLobe<double>(32, 0).aliasing(line) == 0);
}

}  // namespace l_mode_aliasing_test
