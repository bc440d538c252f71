#include <cmath>
#include <complex>

#include <ssf/field/detail/delay_nodes.hpp>

#include "support.hpp"

namespace delay_nodes_test {

TEST_CASE("The delay nodes interpolate a wave within their bound, and the bound is sharp") {
  using Nodes = ssf::detail::DelayNodes<double>;
  constexpr int width = ssf::detail::lane_count<double>;
  constexpr double bound = 0.05;
  const Nodes nodes(bound);
  const double omega = GENERATE(5.0, 20.0);
  double worst = 0;
  for (int i = -20; i <= 20; ++i) {
    const double delay = bound * i / 20;
    const auto cardinals = nodes.cardinals(delay);
    std::complex<double> sum;
    for (int q = 0; q < Nodes::count; ++q) {
      sum +=
          lane(cardinals[q], 0) * std::polar(1.0, omega * lane(nodes.delays(q / width), q % width));
    }
    worst = std::fmax(worst, std::abs(sum - std::polar(1.0, omega * delay)));
  }
  CHECK(worst <= nodes.error(omega));
  CHECK(worst > nodes.error(omega) / 2);
}

}  // namespace delay_nodes_test
