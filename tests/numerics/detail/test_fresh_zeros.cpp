#include <cstddef>
#include <cstdint>
#include <vector>

#include <ssf/numerics/detail/fresh_zeros.hpp>

#include "support.hpp"

namespace fresh_zeros_test {

TEST_CASE("Fresh zeros are zero in memory that was used before, at any length") {
  const std::size_t length = GENERATE(0, 1, 513, 7000, 300000);
  for (int use = 0; use < 2; ++use) {
    std::vector<std::uint64_t> zeros = ssf::detail::fresh_zeros(length);
    CHECK(zeros == std::vector<std::uint64_t>(length, 0));
    zeros.assign(length, 1);
  }
}

}  // namespace fresh_zeros_test
