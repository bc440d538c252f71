/// \file
/// Truncated power series in one variable.
#pragma once

#include <algorithm>
#include <cstddef>

#include <ssf/numerics/detail/simd/lane_vector.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>

namespace ssf::detail {

/// The first terms of Sum_k c_k x^k. A result is as long as the shorter operand. Long formulas
/// are written in these, and inlining their loops would only slow the compiler.
template <Arithmetic V>
class PowerSeries {
 public:
  /// The constant `value`, with `length` >= 1 terms.
  explicit PowerSeries(int length, const V& value = V(0)) : terms_(length, V(0)) {
    terms_.front() = value;
  }

  int length() const { return static_cast<int>(terms_.size()); }
  const LaneVector<V>& terms() const { return terms_; }
  V& operator[](int k) { return terms_[k]; }
  const V& operator[](int k) const { return terms_[k]; }

  [[gnu::noinline]] friend PowerSeries operator+(PowerSeries a, const PowerSeries& b) {
    a.terms_.resize(std::min(a.length(), b.length()));
    for (int k = 0; k < a.length(); ++k) {
      a[k] += b[k];
    }
    return a;
  }
  [[gnu::noinline]] friend PowerSeries operator+(PowerSeries a, const V& b) {
    a[0] += b;
    return a;
  }
  [[gnu::noinline]] friend PowerSeries operator*(const V& a, PowerSeries b) {
    for (V& term : b.terms_) {
      term *= a;
    }
    return b;
  }
  friend PowerSeries operator-(const PowerSeries& a) { return V(-1) * a; }
  friend PowerSeries operator-(const PowerSeries& a, const PowerSeries& b) { return -b + a; }
  friend PowerSeries operator-(const PowerSeries& a, const V& b) { return a + V(-b); }

  [[gnu::noinline]] friend PowerSeries operator*(PowerSeries a, const PowerSeries& b) {
    a.terms_.resize(std::min(a.length(), b.length()));
    for (int k = a.length() - 1; k >= 0; --k) {
      a[k] = product_term(a, b, k);
    }
    return a;
  }
  [[gnu::noinline]] friend PowerSeries operator/(PowerSeries a, const PowerSeries& b) {
    a.terms_.resize(std::min(a.length(), b.length()));
    const V inverse = V(1) / b[0];
    for (int k = 0; k < a.length(); ++k) {
      for (int j = 0; j < k; ++j) {
        a[k] -= a[j] * b[k - j];
      }
      a[k] *= inverse;
    }
    return a;
  }

  /// The coefficient of x^k in a b.
  friend V product_term(const PowerSeries& a, const PowerSeries& b, int k) {
    V sum = a[0] * b[k];
    for (int j = 1; j <= k; ++j) {
      sum += a[j] * b[k - j];
    }
    return sum;
  }

  /// The antiderivative that starts from `value`. It is one term longer.
  [[gnu::noinline]] friend PowerSeries integral(const PowerSeries& a, const V& value) {
    PowerSeries result(a.length() + 1, value);
    for (int k = 1; k <= a.length(); ++k) {
      result[k] = a[k - 1] / V(k);
    }
    return result;
  }

 private:
  LaneVector<V> terms_;
};

/// The square root of a series whose first term is positive.
template <Arithmetic V>
PowerSeries<V> square_root(PowerSeries<V> a) {
  a[0] = sqrt(a[0]);
  const V inverse = V(1) / (a[0] + a[0]);
  for (int k = 1; k < a.length(); ++k) {
    for (int j = 1; j < k; ++j) {
      a[k] -= a[j] * a[k - j];
    }
    a[k] *= inverse;
  }
  return a;
}

}  // namespace ssf::detail
