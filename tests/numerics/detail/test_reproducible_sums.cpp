#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

#include <ssf/numerics/detail/reproducible_sums.hpp>
#include <ssf/numerics/double_double.hpp>

#include "support.hpp"

namespace reproducible_sums_test {

using Words = std::vector<std::uint64_t>;

template <ssf::Real T>
std::vector<std::vector<T>> rows_of(
    ssf::detail::ReproducibleSums<T>& sums,
    const std::function<void(Words&)>& merge = [](Words&) {}) {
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
  Words other;
  rows_of(even, [&](const Words& piece) { other = piece; });
  const std::vector<std::vector<T>> sums = rows_of(forward);
  CHECK(sums == rows_of(odd, [&](Words& piece) {
          std::ranges::transform(piece, other, piece.begin(), std::plus<>());
        }));
  CHECK(sums[0] == std::vector<T>(2, T(0)));
  CHECK(test::within(sums[1][0], T(scale * count / (count + 1)),
                     T(2 * scale * std::numeric_limits<T>::epsilon())));
}

TEMPLATE_TEST_CASE("Terms far beyond the bound cancel exactly", "", double, long double,
                   ssf::DoubleDouble) {
  using T = TestType;
  const T small = T(GENERATE(-1, 1)) / GENERATE(3, 300);
  const T large = T(1000000) / 7;
  ssf::detail::ReproducibleSums<T> sums({T(1)}, 1);
  for (const T& term : {large, small, large, T(-2 * large)}) {
    sums.add(0, {term});
  }
  CHECK(test::within(rows_of(sums)[0][0], small, T(std::numeric_limits<T>::epsilon() / 2)));
}

TEST_CASE("A term that a reproducible sum cannot hold shows in its row, on every process") {
  using Limits = std::numeric_limits<double>;
  ssf::detail::ReproducibleSums<double> own({1.0, 1.0}, 2);
  ssf::detail::ReproducibleSums<double> other({1.0, 1.0}, 2);
  own.add(0, {0.5, -0.25});
  other.add(1, {0, GENERATE(-1e7, 1e300, Limits::infinity(), Limits::quiet_NaN())});
  Words received;
  rows_of(other, [&](const Words& piece) { received = piece; });
  const std::vector<std::vector<double>> rows = rows_of(own, [&](Words& piece) {
    std::ranges::transform(piece, received, piece.begin(), std::plus<>());
  });
  CHECK(rows[0] == std::vector{0.5, -0.25});
  CHECK(rows[1] == std::vector(2, Limits::infinity()));
}

TEST_CASE("Long rows lie in several pieces, each number once") {
  constexpr std::size_t length = 1500;
  constexpr std::size_t count = 7;
  ssf::detail::ReproducibleSums<double> sums(std::vector<double>(count, 2.0), length);
  for (std::size_t row = 0; row < count; ++row) {
    sums.add(row, std::vector<double>(length, 0.1 * static_cast<double>(row)));
  }
  std::size_t pieces = 0;
  const std::vector<std::vector<double>> rows = rows_of(sums, [&](Words& piece) {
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
