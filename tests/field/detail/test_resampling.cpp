#include <cmath>
#include <cstddef>
#include <vector>

#include <ssf/field/detail/resampling.hpp>

#include "support.hpp"

namespace test_resampling {

using namespace ssf::detail;

TEST_CASE("Resampling is exact for low harmonics of every symmetry") {
  const bool circular = GENERATE(false, true);
  const Symmetry symmetry{GENERATE(1, -1), GENERATE(1, -1)};
  const PhaseGrid<double> from{circular, false, circular ? 1 : 5, 6};
  const PhaseGrid<double> to{circular, false, circular ? 1 : 11, 16, {1.7}};
  const auto f = [&](const ssf::Phase<double>& at) {
    const double angle = 3 * at.psi + (symmetry.reflection > 0 ? 4 : 3) * at.chi;
    return symmetry.reversal > 0 ? std::cos(angle) : std::sin(angle);
  };
  std::vector<double> given;
  for (const ssf::Phase<double>& point : from.points()) {
    given.push_back(f(point));
  }
  const std::vector<double> values = Resampling<double>(from, to)(given, symmetry);
  REQUIRE(values.size() == to.size());
  for (std::size_t node = 0; node < values.size(); ++node) {
    CHECK(test::within(values[node], f(to.point(node)), 1e-14));
  }
}

}  // namespace test_resampling
