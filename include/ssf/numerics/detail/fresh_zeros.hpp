/// \file
/// Long vectors of zeros, in memory that the process may not have used before.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#if defined(__linux__)
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace ssf::detail {

/// Where the system can supply all the pages in one call, that is a third quicker than a fault for
/// each.
inline std::vector<std::uint64_t> fresh_zeros(std::size_t length) {
  std::vector<std::uint64_t> zeros;
  zeros.reserve(length);
#if defined(MADV_POPULATE_WRITE)
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  void* start = zeros.data();
  std::size_t bytes = length * sizeof(std::uint64_t);
  if (std::align(page, page, start, bytes) != nullptr) {
    madvise(start, bytes, MADV_POPULATE_WRITE);  // If it fails, the pages come one by one.
  }
#endif
  zeros.resize(length);
  return zeros;
}

}  // namespace ssf::detail
