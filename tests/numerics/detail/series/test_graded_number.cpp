#include <ssf/numerics/detail/series/graded_number.hpp>

#include "support.hpp"

namespace graded_number_test {

TEST_CASE("The rest of a graded product or quotient has all its digits") {
  using Graded = ssf::detail::GradedNumber<double, 8>;
  const double x = GENERATE(1e-30, 0.3, -2.0);
  Graded one(3);
  one[0] = 1;
  Graded sum = one;
  sum[1] = x;
  CHECK(test::close((one / sum).from(3), -x * x * x / (1 + x)));
  CHECK(test::close((sum * sum * sum * sum).from(3), x * x * x * (4 + x)));
  CHECK(test::close((sum * sum - 1.0).from(0), x * (2 + x)));
}

}  // namespace graded_number_test
