#include <cmath>

#include <ssf/inspiral/detail/table_axes.hpp>

#include "support.hpp"

namespace table_axes_test {

TEST_CASE("Each Leja point is where its Newton polynomial is largest") {
  for (int i = 0; i <= 400; ++i) {
    for (const double value :
         ssf::detail::newton_basis(i / 200.0 - 1, ssf::detail::leja_count - 1)) {
      CHECK(std::abs(value) < 1.001);
    }
  }
}

TEST_CASE("The height is that above the separatrix, over a wide region") {
  const ssf::detail::TableAxes<double> axes("test", {0.9, 2, 20, 0, 0.8, -1, 1});
  test::Random random(171);
  for (int trial = 0; trial < 30; ++trial) {
    const double e = random.uniform(0, 0.8);
    const double x = random.uniform(-1, 1);
    CHECK(test::within(axes.height(ssf::separatrix(0.9, e, x), e, x), 0.0, 1e-5));
  }
}

}  // namespace table_axes_test
