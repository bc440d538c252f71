/// \file
/// A number with an error bar.
#pragma once

#include <complex>

#include <cmath>

#include <ssf/numerics/scalar.hpp>

namespace ssf {

/// A value and an estimated upper bound on its absolute error.
template <Real T>
struct Estimate {
  T value{};  ///< The best value.
  T error{};  ///< The true value lies within this distance of it.

  /// The sum. Errors add linearly, since they may be correlated.
  friend Estimate operator+(const Estimate& a, const Estimate& b) {
    return {a.value + b.value, a.error + b.error};
  }
  /// The multiple by an exact factor.
  friend Estimate operator*(const T& factor, const Estimate& a) {
    using std::abs;
    return {factor * a.value, abs(factor) * a.error};
  }
};

/// A complex value and an estimated upper bound on the modulus of its error.
template <Real T>
struct ComplexEstimate {
  std::complex<T> value{};  ///< The best value.
  T error{};                ///< The true value lies within this distance of it.
};

}  // namespace ssf
