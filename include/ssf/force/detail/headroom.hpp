/// \file
/// When a scalar type is worth a try. Its headroom is the tolerance over the least that it reaches.
#pragma once

namespace ssf::detail {

/// A try in vain costs a small part of the next type's run, and single points are often more
/// accurate than the orbit as a whole. So a type is tried well below its likely limit.
inline constexpr double least_headroom = 1.0 / 30;

/// Without a regularization, only the last few digits of the type are lost.
inline constexpr int lost_epsilons = 1000;

}  // namespace ssf::detail
