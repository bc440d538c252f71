/// \file
/// The range of the indices of a harmonic.
#pragma once

#include <string_view>

#include <ssf/numerics/detail/errors.hpp>

namespace ssf {

/// The largest l of a harmonic, and so the largest l_max of a sum.
inline constexpr int max_l = 1000;

namespace detail {

/// Refuses the indices of a harmonic unless |m| <= l <= max_l.
inline void require_indices(std::string_view function, int l, int m) {
  require_between(function, "l", l, 0, max_l);
  require(-l <= m && m <= l, function, "m", m,
          "in [" + to_text(-l) + ", " + to_text(l) + "]: |m| exceeds l");
}

/// How many orders a mode of m >= 0 stands for in a real field, where that of -m is its conjugate.
constexpr int with_conjugate(int m) { return m == 0 ? 1 : 2; }

}  // namespace detail

}  // namespace ssf
