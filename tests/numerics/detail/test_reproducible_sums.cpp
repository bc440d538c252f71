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
  std::vector<double> other;
  even.in_pieces([&](const std::vector<double>& piece) { other = piece; });
  odd.in_pieces([&](std::vector<double>& piece) {
    std::ranges::transform(piece, other, piece.begin(), std::plus<>());
  });
  const std::vector<T> sums = forward.release(1);
  CHECK(odd.release(1) == sums);
  CHECK(forward.release(0) == std::vector<T>(2, T(0)));
  CHECK(test::within(sums[0], T(scale * count / (count + 1)),
                     T(2 * scale * std::numeric_limits<T>::epsilon())));
}

TEST_CASE("A reproducible sum far beyond its scale is still right") {
  ssf::detail::ReproducibleSums<double> sums({1.0}, 1);
  sums.add(0, {1.25e30});
  sums.add(0, {-0.25e30});
  CHECK(test::within(sums.release(0)[0], 1e30, 1e15));
}

TEST_CASE("Long rows are changed in several pieces, each number once") {
  constexpr std::size_t length = 30000;
  ssf::detail::ReproducibleSums<double> sums({1.0, 1.0, 1.0, 1.0}, length);
  for (std::size_t row = 0; row < 4; ++row) {
    sums.add(row, std::vector<double>(length, 0.1 * static_cast<double>(row)));
  }
  int pieces = 0;
  sums.in_pieces([&](std::vector<double>& piece) {
    ++pieces;
    std::ranges::transform(piece, piece, piece.begin(), std::plus<>());
  });
  CHECK(pieces > 1);
  for (std::size_t row = 0; row < 4; ++row) {
    CHECK(sums.release(row) == std::vector<double>(length, 0.2 * static_cast<double>(row)));
  }
}

}  // namespace reproducible_sums_test
