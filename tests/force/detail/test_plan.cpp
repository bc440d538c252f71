#include <ssf/self_force.hpp>

#include "support.hpp"

namespace test_plan {

TEST_CASE(
    "The modes left out take a fair share of the tolerance, also at a pole or the light ring") {
  const auto [parameters, tolerance] =
      GENERATE(table<ssf::OrbitParameters<double>, double>({{{0.9, 10, 0.2, 0.5}, 2e-6},
                                                            {{0.5, 9, 0.2, 0.05}, 2e-6},
                                                            {{0.9996, 1.272, 0.067, 1}, 1.7e-8}}));
  const auto force =
      ssf::self_force(ssf::KerrGeodesic<double>(parameters), {.tolerance = tolerance});
  const double share = force.error_budget().dropped_modes / tolerance;
  CAPTURE(parameters.p);
  CHECK(share > 0.05);
  CHECK(share < 0.5);
}

}  // namespace test_plan
