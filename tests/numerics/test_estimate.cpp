#include <ssf/numerics/estimate.hpp>

#include "support.hpp"

namespace estimate_test {

TEMPLATE_LIST_TEST_CASE("Errors add linearly and never turn negative", "", test::Scalars) {
  using T = TestType;
  const ssf::Estimate<T> a{T(5), T(1)};
  const ssf::Estimate<T> b{T(7), T(2)};
  const ssf::Estimate<T> result = ssf::Estimate<T>{} + a + T(-3) * b;
  CHECK(result.value == -16);
  CHECK(result.error == 7);
}

}  // namespace estimate_test
