#include <cmath>
#include <cstddef>

#include <ssf/force/detail/node_modes.hpp>

#include "support.hpp"

namespace test_node_modes {

using namespace ssf::detail;

TEST_CASE("Round-off at many nodes is not taken for a spectrum that falls slowly") {
  const ssf::KerrGeodesic<double> orbit({0.5, 10, 0.1, 1});
  const PhaseGrid<double> grid{false, true, 200, 1};
  constexpr double bar = 1e-12;
  test::Random random(5);
  for (int trial = 0; trial < 20; ++trial) {
    NodeTotals<double> sums{grid, ssf::ThetaScheme::rotation, {}};
    for (std::size_t node = 0; node < grid.size(); ++node) {
      const double noise = bar / 4 * std::sqrt(3.0) * random.uniform(-1, 1);
      NodeTotals<double>::write(sums.bytes,
                                {.value = std::cos(grid.point(node).psi) + noise, .roundoff = bar});
      for (int other = 1; other < channels_used(sums.scheme) * part::count; ++other) {
        NodeTotals<double>::write(sums.bytes, {});
      }
    }
    const double psi = random.uniform(0, 6);
    const ssf::Estimate<double> phi = sums.regular_field(orbit).scalar_at(orbit, {psi, 0});
    CHECK(test::within(phi.value, std::cos(psi), phi.error));
    CHECK(phi.error < 5 * bar);
  }
}

}  // namespace test_node_modes
