/// \file
/// A vector of lanes that is quick to allocate.
#pragma once

#include <boost/align/aligned_allocator_adaptor.hpp>
#include <memory>
#include <vector>

namespace ssf::detail {

/// It aligns within a plain allocation. An aligned one bypasses the caches of glibc's malloc, and
/// takes several times as long.
template <class X>
using LaneVector = std::vector<X, boost::alignment::aligned_allocator_adaptor<std::allocator<X>>>;

}  // namespace ssf::detail
