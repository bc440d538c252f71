/// \file
/// The errors of the terms of a sum over l, and how they add up.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <numeric>
#include <vector>

#include <ssf/error_model/detail/margins.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// One term of a sum over l.
template <Real T>
struct Term {
  T value{0};
  T noise{0};    ///< The typical size of an error that is independent from one l to the next.
  T bias{0};     ///< A bound on an error that is not.
  T dropped{0};  ///< The part of the bias that stands for modes left out.
};

/// The terms of l = 0, 1, 2, ...
template <Real T>
using Terms = std::vector<Term<T>>;

/// A sum over l. Its error is that of the tail, which more modes reduce, and that of the terms,
/// which they increase.
template <Real T>
struct ModeTotal {
  T value{0};
  T truncation{0};
  T roundoff{0};
  T dropped{0};  ///< The part of `roundoff` that stands for modes left out.

  [[nodiscard]] T error() const { return truncation + roundoff; }
  [[nodiscard]] Estimate<T> estimate() const { return {value, error()}; }
};

/// A sum of terms, and the sums of their errors.
template <Real T>
struct PartialSum {
  T value{0};
  T variance{0};
  T bias{0};
  T dropped{0};

  void add(const Term<T>& term) {
    value += term.value;
    variance += square(term.noise);
    bias += term.bias;
    dropped += term.dropped;
  }

  /// Derived: the random errors and the bias are unrelated, and add in quadrature.
  [[nodiscard]] T roundoff() const {
    return sqrt(square(T(fitted::noise_margin)) * variance + bias * bias);
  }

  [[nodiscard]] ModeTotal<T> with_tail(const T& truncation) const {
    const T bound = roundoff();
    return {value, truncation, bound, bound > 0 ? T(dropped * (bias / bound)) : T(0)};
  }
};

/// Derived: a term whose error is only known to be bounded. It may be scatter, which a fit
/// magnifies, or be alike for all l, so it counts as both.
template <Real T>
Term<T> bounded_term(const Estimate<T>& x) {
  return {x.value, x.error / fitted::noise_margin, x.error};
}

/// Derived: a term with its error bar.
template <Real T>
Estimate<T> estimate_of(const Term<T>& term) {
  return {term.value, fitted::noise_margin * term.noise + term.bias};
}

/// Derived: a bound on the rounding of a few operations on numbers of this size.
template <Real T>
T rounding_of(const T& size) {
  constexpr int operations = 16;
  return operations * epsilon<T>() * abs(size);
}

/// Derived: errors of unrelated causes add in quadrature. Their squares may be out of range.
template <Real T>
T in_quadrature(const T& a, const T& b, const T& c = T(0)) {
  const T unit = abs(a) + abs(b) + abs(c);
  return unit > 0 && isfinite(unit)
             ? T(unit * sqrt(square<T>(a / unit) + square<T>(b / unit) + square<T>(c / unit)))
             : unit;
}

/// Fitted: a bound on the typical scatter in the later half of a sequence. Repeated differences
/// keep the scatter, in a known proportion, and wear away whatever is smooth.
template <Real T>
T scatter_of(const std::vector<T>& sequence) {
  constexpr std::size_t samples = 5;
  std::vector<T> rest(sequence.begin() + std::min(sequence.size() / 2, sequence.size() - samples),
                      sequence.end());
  T gain(1);  // The binomial coefficient (2k, k) after k differences.
  T least = std::numeric_limits<T>::max();
  for (int k = 1; rest.size() >= samples && k <= std::numeric_limits<T>::digits10; ++k) {
    T power(0);
    const std::size_t count = std::min(rest.size(), samples + k / 2);
    for (std::size_t i = rest.size() - count; i < rest.size(); ++i) {
      power += square(rest[i]);
    }
    least = smaller<T>(least, power / (gain * T(static_cast<int>(count))));
    std::adjacent_difference(rest.begin(), rest.end(), rest.begin());
    rest.erase(rest.begin());
    gain *= ratio<T>(4 * k - 2, k);
  }
  return fitted::scatter_margin * T(sqrt(least));
}

}  // namespace ssf::detail
