#include <algorithm>
#include <cstddef>
#include <functional>
#include <limits>
#include <vector>

#include <ssf/numerics/detail/reproducible_sums.hpp>
#include <ssf/numerics/double_double.hpp>

#include "support.hpp"

namespace reproducible_sums_test {

template <ssf::Real T>
std::vector<std::vector<T>> rows_of(
    ssf::detail::ReproducibleSums<T>& sums,
    const std::function<void(std::vector<double>&)>& merge = [](std::vector<double>&) {}) {
  std::vector<std::vector<T>> rows;
  sums.release(merge, [&](std::size_t row, const std::vector<T>& values) {
    CHECK(row == rows.size());
    rows.push_back(values);
  });
  return rows;
}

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
  rows_of(even, [&](const std::vector<double>& piece) { other = piece; });
  const std::vector<std::vector<T>> sums = rows_of(forward);
  CHECK(sums == rows_of(odd, [&](std::vector<double>& piece) {
          std::ranges::transform(piece, other, piece.begin(), std::plus<>());
        }));
  CHECK(sums[0] == std::vector<T>(2, T(0)));
  CHECK(test::within(sums[1][0], T(scale * count / (count + 1)),
                     T(2 * scale * std::numeric_limits<T>::epsilon())));
}

TEST_CASE("A reproducible sum far beyond its scale is still right") {
  ssf::detail::ReproducibleSums<double> sums({1.0}, 1);
  sums.add(0, {1.25e30});
  sums.add(0, {-0.25e30});
  CHECK(test::within(rows_of(sums)[0][0], 1e30, 1e15));
}

TEST_CASE("Long rows lie in several pieces, each number once") {
  constexpr std::size_t length = 1500;
  constexpr std::size_t count = 7;
  ssf::detail::ReproducibleSums<double> sums(std::vector<double>(count, 1.0), length);
  for (std::size_t row = 0; row < count; ++row) {
    sums.add(row, std::vector<double>(length, 0.1 * static_cast<double>(row)));
  }
  std::size_t pieces = 0;
  const std::vector<std::vector<double>> rows = rows_of(sums, [&](std::vector<double>& piece) {
    ++pieces;
    std::ranges::transform(piece, piece, piece.begin(), std::plus<>());
  });
  CHECK(pieces > 1);
  CHECK(pieces < count);
  REQUIRE(rows.size() == count);
  for (std::size_t row = 0; row < count; ++row) {
    CHECK(rows[row] == std::vector<double>(length, 0.2 * static_cast<double>(row)));
  }
}

}  // namespace reproducible_sums_test
