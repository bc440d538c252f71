/// \file
/// The value of a function near a point, kept apart by its orders in the distance from there.
#pragma once

#include <array>

#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// f = f_0 + f_1 + ... + f_(length - 1) + rest, where f_k is the Taylor term of degree k, and the
/// rest is exact. Products and quotients find their rest without subtracting. So where the low
/// orders of a formula are known to cancel, what remains of it has all its digits.
template <Real T, int capacity>
class GradedNumber {
 public:
  GradedNumber() = default;
  /// Zero. The operands of one operation must share the length.
  explicit GradedNumber(int length) : length_(length) {}

  /// The term of one degree. All from the length on are kept in one.
  T& operator[](int degree) { return terms_[degree < length_ ? degree : length_]; }

  /// The sum of the terms from one degree on.
  [[nodiscard]] T from(int degree) const {
    T sum(0);
    for (int k = length_; k >= degree; --k) {
      sum += terms_[k];
    }
    return sum;
  }

  friend GradedNumber operator+(GradedNumber a, const GradedNumber& b) {
    for (int k = 0; k <= a.length_; ++k) {
      a.terms_[k] += b.terms_[k];
    }
    return a;
  }
  friend GradedNumber operator*(const T& factor, GradedNumber a) {
    for (int k = 0; k <= a.length_; ++k) {
      a.terms_[k] *= factor;
    }
    return a;
  }
  friend GradedNumber operator+(GradedNumber a, const T& b) {
    a.terms_[0] += b;
    return a;
  }
  friend GradedNumber operator-(const GradedNumber& a) { return T(-1) * a; }
  friend GradedNumber operator-(const GradedNumber& a, const GradedNumber& b) { return -b + a; }
  friend GradedNumber operator-(const GradedNumber& a, const T& b) { return a + T(-b); }

  friend GradedNumber operator*(const GradedNumber& a, const GradedNumber& b) {
    GradedNumber product(a.length_);
    for (int k = 0; k < a.length_; ++k) {
      T sum(0);
      for (int i = 0; i <= k; ++i) {
        sum += a.terms_[i] * b.terms_[k - i];
      }
      product.terms_[k] = sum;
    }
    product.terms_[a.length_] = rest_of_product(a, b);
    return product;
  }

  /// b must not vanish, at the point or near it.
  friend GradedNumber operator/(const GradedNumber& a, const GradedNumber& b) {
    GradedNumber quotient(a.length_);
    const T inverse = 1 / b.terms_[0];
    for (int k = 0; k < a.length_; ++k) {
      T sum = a.terms_[k];
      for (int i = 0; i < k; ++i) {
        sum -= quotient.terms_[i] * b.terms_[k - i];
      }
      quotient.terms_[k] = sum * inverse;
    }
    quotient.terms_[a.length_] = (a.terms_[a.length_] - rest_of_product(quotient, b)) / b.from(0);
    return quotient;
  }

 private:
  static T rest_of_product(const GradedNumber& a, const GradedNumber& b) {
    T rest(0);
    T tail(0);
    for (int i = 0; i <= a.length_; ++i) {
      tail += b.terms_[a.length_ - i];
      rest += a.terms_[i] * tail;
    }
    return rest;
  }

  int length_ = 0;
  std::array<T, capacity + 1> terms_{};
};

}  // namespace ssf::detail
