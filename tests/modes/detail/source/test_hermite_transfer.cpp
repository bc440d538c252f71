#include <cstddef>
#include <vector>

#include <ssf/modes/detail/source/hermite_transfer.hpp>

#include "support.hpp"

namespace test_hermite_transfer {

using namespace ssf::detail;

/// The weighted sum of cos(harmonic u) over the points, from the midpoints, less its true value.
template <ssf::Real T>
T error_of_sum(const std::vector<T>& points, const std::vector<T>& weights, int count,
               int harmonic) {
  std::vector<T> transferred;
  HermiteTransfer<T>(points, count).apply(weights, transferred);
  T error(0);
  for (int i = 0; i < count; ++i) {
    const Complex<T> wave = unit_complex<T>(harmonic * midpoint<T>(i, count, pi<T>()));
    error += transferred.at(2 * i) * wave.re - transferred.at(2 * i + 1) * harmonic * wave.im;
  }
  for (std::size_t s = 0; s < points.size(); ++s) {
    error -= weights[s] * unit_complex<T>(harmonic * points[s]).re;
  }
  return error;
}

TEMPLATE_LIST_TEST_CASE("N values and slopes carry the harmonics below 2N, and no others", "",
                        test::Scalars) {
  using T = TestType;
  constexpr int count = 7;
  test::Random random(9);
  // The ends of the range, and a point that is itself a midpoint.
  std::vector<T> points{T(0), pi<T>(), midpoint<T>(2, count, pi<T>())};
  std::vector<T> weights(points.size(), T(1));
  for (int i = 0; i < 5; ++i) {
    points.emplace_back(random.uniform(0, 3));
    weights.emplace_back(random.uniform(-1, 1));
  }
  for (int harmonic = 0; harmonic < 2 * count; ++harmonic) {
    CAPTURE(harmonic);
    CHECK(test::within(error_of_sum(points, weights, count, harmonic), T(0),
                       test::epsilons<T>(8 * (harmonic + 1))));
  }
  CHECK(square(error_of_sum(points, weights, count, 2 * count)) > ratio<T>(1, 100));
}

}  // namespace test_hermite_transfer
