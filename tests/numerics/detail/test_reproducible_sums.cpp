#include <algorithm>
#include <cstddef>
#include <functional>
#include <limits>
#include <vector>

#include <ssf/numerics/detail/reproducible_sums.hpp>
#include <ssf/numerics/double_double.hpp>

#include "support.hpp"

namespace reproducible_sums_test {

TEMPLATE_TEST_CASE("Reproducible sums are exact in any order and grouping", "", double, long double,
                   ssf::DoubleDouble) {
  using T = TestType;
  using Sums = ssf::detail::ReproducibleSums<T>;
  constexpr int count = 3000;
  const T scale = T(1) / 1000;
  // The terms 1/(k (k + 1)) telescope to count/(count + 1).
  const auto terms = [&](int k) { return std::vector<T>{scale / (T(k) * T(k + 1)), T(0)}; };
  Sums forward({T(1), scale}, 2);
  Sums odd({T(1), scale}, 2);
  Sums even({T(1), scale}, 2);
  for (int k = 1; k <= count; ++k) {
    forward.add(1, terms(k));
    (k % 2 == 0 ? even : odd).add(1, terms(count + 1 - k));
  }
  std::ranges::transform(odd.limbs(), even.limbs(), odd.limbs().begin(), std::plus<>());
  CHECK(odd.row(1) == forward.row(1));
  CHECK(forward.row(0) == std::vector<T>(2, T(0)));
  CHECK(test::within(forward.row(1)[0], T(scale * count / (count + 1)),
                     T(2 * scale * std::numeric_limits<T>::epsilon())));
}

TEST_CASE("A reproducible sum far beyond its scale is still right") {
  ssf::detail::ReproducibleSums<double> sums({1.0}, 1);
  sums.add(0, {1.25e30});
  sums.add(0, {-0.25e30});
  CHECK(test::within(sums.row(0)[0], 1e30, 1e15));
}

}  // namespace reproducible_sums_test
