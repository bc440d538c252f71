#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include <ssf/parallel/detail/bytes.hpp>

#include "support.hpp"

namespace test_bytes {

using ssf::detail::append;
using ssf::detail::ByteReader;

template <class X>
X round_trip(const X& value) {
  ssf::Bytes bytes;
  append(bytes, value);
  ByteReader reader(bytes);
  X result = reader.read<X>();
  REQUIRE(reader.at_end());
  return result;
}

TEMPLATE_LIST_TEST_CASE("Bytes keep every bit of a real number", "[parallel]", test::Scalars) {
  using T = TestType;
  using Limits = std::numeric_limits<T>;
  using std::isnan, std::ldexp, std::signbit;
  std::vector<T> values{T(0),
                        T(1),
                        T(1) + Limits::epsilon(),
                        T(1) - Limits::epsilon() / 2,
                        Limits::min(),
                        Limits::denorm_min(),
                        Limits::max(),
                        Limits::lowest(),
                        Limits::infinity(),
                        -Limits::infinity()};
  test::Random random(1);
  for (int i = 0; i < 500; ++i) {
    values.push_back(
        ldexp(T(random.uniform(-1, 1)) / T(random.integer(3, 999)), random.integer(-1000, 1000)));
  }
  for (const T& value : values) {
    CHECK(round_trip(value) == value);
  }
  CHECK(round_trip(values) == values);
  CHECK(isnan(round_trip(Limits::quiet_NaN())));
  CHECK(signbit(round_trip(T(-0.0))));
}

TEST_CASE("Bytes give back mixed values in order", "[parallel]") {
  const std::string text("a\0b", 3);
  const std::vector<std::vector<int>> nested{{}, {1, -2}, {3}};
  const std::vector<std::string> words{"", "mode"};
  ssf::Bytes bytes;
  append(bytes, true);
  append(bytes, text);
  append(bytes, INT64_MIN);
  append(bytes, nested);
  append(bytes, words);
  ByteReader reader(bytes);
  CHECK(reader.read<bool>());
  CHECK(reader.read<std::string>() == text);
  CHECK(reader.read<std::int64_t>() == INT64_MIN);
  CHECK(reader.read<std::vector<std::vector<int>>>() == nested);
  CHECK_FALSE(reader.at_end());
  CHECK(reader.read<std::vector<std::string>>() == words);
  CHECK(reader.at_end());
}

TEST_CASE("Reading past the end of the bytes is refused", "[parallel]") {
  ssf::Bytes bytes;
  append(bytes, std::vector<double>{1, 2});
  bytes.pop_back();
  CHECK_THROWS_WITH(ByteReader(bytes).read<std::vector<double>>(),
                    "ByteReader: 16 bytes are needed, but 15 are left");
  bytes.clear();
  append(bytes, SIZE_MAX);
  CHECK_THROWS_AS(ByteReader(bytes).read<std::string>(), std::out_of_range);
}

TEST_CASE("A reader can start within the bytes, but not beyond them") {
  ssf::Bytes bytes;
  append(bytes, 3);
  append(bytes, 5);
  CHECK(ByteReader(bytes, sizeof(int)).read<int>() == 5);
  CHECK_THROWS_AS(ByteReader(bytes, bytes.size() + 1), std::out_of_range);
}

}  // namespace test_bytes
