#include <array>

#include <ssf/inspiral/element_rates.hpp>

#include "support.hpp"

namespace element_rates_test {

using T = ssf::DoubleDouble;
using Orbit = ssf::KerrGeodesic<T>;

TEST_CASE("The rates of the elements undo the differences of the constants") {
  test::Random random(170);
  for (int trial = 0; trial < 20; ++trial) {
    const double x = std::array{0.0, 1.0, -1.0, random.uniform(-1, 1)}[trial % 4];
    const double e = trial % 5 == 0 ? 0 : random.uniform(0, 0.9);
    const ssf::OrbitParameters<T> start{random.uniform(0, 0.99), random.uniform(12, 40), e, x};
    const ssf::ElementRates<T> wanted{-1, e * random.uniform(-1, 1),
                                      (1 - x * x) * random.uniform(-1, 1)};
    const T step(1e-12);
    const auto moved = [&](const T& t) {
      return Orbit(
          {start.a, start.p + t * wanted.p, start.e + t * wanted.e, start.x + t * wanted.x});
    };
    const auto loss = [&](T (Orbit::*constant)() const) -> T {
      return ((moved(-step).*constant)() - (moved(step).*constant)()) / (2 * step);
    };
    const auto got = ssf::element_rates(
        Orbit(start),
        {loss(&Orbit::energy), loss(&Orbit::angular_momentum), loss(&Orbit::carter_constant)});
    CAPTURE(trial);
    CHECK(test::within(got.p, wanted.p, T(1e-14)));
    CHECK(test::within(got.e, wanted.e, T(1e-14)));
    CHECK(test::within(got.x, wanted.x, T(1e-14)));
  }
}

}  // namespace element_rates_test
