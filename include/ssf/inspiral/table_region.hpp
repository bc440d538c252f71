/// \file
/// The orbits that a table of the force covers.
#pragma once

#include <ssf/numerics/scalar.hpp>

namespace ssf {

/// The orbits of one spin whose p, e and x lie in these ranges, as far as they keep their distance
/// from the separatrix. A range may be a single value.
template <Real T>
struct TableRegion {
  T a{0};      ///< The black hole's spin.
  T p_min{0};  ///< The least p.
  T p_max{0};  ///< The greatest.
  T e_min{0};  ///< The least e.
  T e_max{0};  ///< The greatest, at most 0.95.
  T x_min{1};  ///< The least x.
  T x_max{1};  ///< The greatest.
  /// The least distance in p from the separatrix, in [0.0005, 1].
  T separatrix_gap = detail::ratio<T>(1, 20);
};

}  // namespace ssf
