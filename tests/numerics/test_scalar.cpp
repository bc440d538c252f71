#include <complex>
#include <limits>
#include <string>

#include <ssf/numerics/scalar.hpp>

#include "support.hpp"

namespace scalar_test {
namespace detail = ssf::detail;

static_assert(ssf::Real<float> && ssf::Real<long double> && ssf::Real<test::Fifty>);
static_assert(!ssf::Real<int> && !ssf::Real<std::complex<double>> && !ssf::Real<std::string>);

TEMPLATE_LIST_TEST_CASE("Constants and powers have the scalar's own precision", "", test::Scalars) {
  using T = TestType;
  CHECK(test::close(detail::pi<T>(),
                    test::number<T>("3.14159265358979323846264338327950288419716939937510582"), 1));
  CHECK(test::close(detail::ratio<T>(1, 10), test::number<T>("0.1"), 1));
  CHECK(1 + detail::epsilon<T>() > 1);
  CHECK(detail::square(T(-3)) == 9);
  CHECK(detail::power(T(-3), 5) == -243);
  CHECK(detail::power(T(0), 0) == 1);
  CHECK(test::close(detail::power(T(10), -7), test::number<T>("1e-7"), 1));
}

TEMPLATE_LIST_TEST_CASE("ceil_to_int never overflows", "", test::Scalars) {
  using T = TestType;
  CHECK(detail::ceil_to_int(T(2)) == 2);
  CHECK(detail::ceil_to_int(detail::ratio<T>(5, 2)) == 3);
  CHECK(detail::ceil_to_int(detail::ratio<T>(-5, 2)) == -2);
  CHECK(detail::ceil_to_int(test::number<T>("1e30")) == 1 << 30);
  CHECK(detail::ceil_to_int(test::number<T>("-1e30")) == -(1 << 30));
  CHECK(detail::ceil_to_int(std::numeric_limits<T>::quiet_NaN()) == 1 << 30);
}

}  // namespace scalar_test
