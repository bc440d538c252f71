/// \file
/// The four numbers that name an orbit, and their limits.
#pragma once

#include <string_view>

#include <ssf/numerics/detail/arithmetic.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf {

/// An orbit with r = p/(1 + e cos psi) and cos theta = sqrt(1 - x^2) cos chi.
template <Real T>
struct OrbitParameters {
  T a{0};  ///< The black hole's spin, in [0, 0.99999999].
  T p{0};  ///< The semi-latus rectum, at most 1e8. It is the radius of a circular orbit.
  T e{0};  ///< The eccentricity, in [0, 1).
  T x{1};  ///< The cosine of the inclination, in [-1, 1]. It is negative on a retrograde orbit.
};

namespace detail {

template <Real T>
T max_spin() {
  return ratio<T>(99999999, 100000000);
}

inline constexpr int max_p = 100000000;

/// Beyond this e the number of modes is out of reach.
template <Real T>
T max_summable_e() {
  return ratio<T>(95, 100);
}

template <Real T>
void require_spin(std::string_view function, const T& a) {
  require_ieee_arithmetic<T>(function);  // Whatever has a black hole starts here.
  require(a >= 0 && a <= max_spin<T>(), function, "a", a, "in [0, 0.99999999]");
}

/// The value, unless it is infinite or NaN.
template <Real T>
T require_finite(std::string_view function, std::string_view name, const T& value) {
  require(isfinite(value), function, name, value, "finite");
  return value;
}

/// Refuses a, e or x out of range.
template <Real T>
void require_shape(std::string_view function, const T& a, const T& e, const T& x) {
  if (a < 0 && a >= -max_spin<T>()) {
    refuse(function, "a", a,
           "in [0, 0.99999999]: for the opposite spin, use a = " + to_text(T(-a)) +
               " and reverse the sign of x");
  }
  require_spin(function, a);
  require(e >= 0 && e < 1, function, "e", e, "in [0, 1)");
  require(abs(x) <= 1, function, "x", x, "in [-1, 1]");
}

/// Refuses any parameter out of range.
template <Real T>
void require_ranges(std::string_view function, const OrbitParameters<T>& orbit) {
  require_shape(function, orbit.a, orbit.e, orbit.x);
  require(orbit.p > 0 && orbit.p <= T(max_p), function, "p", orbit.p, "in (0, 1e8]");
}

}  // namespace detail
}  // namespace ssf
