/// \file
/// Twice the precision of any scalar type, for short formulas that cancel.
#pragma once

#include <limits>
#include <utility>

#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// A value and its rounding error, after Dekker, Numer. Math. 18, 224 (1971). Every product whose
/// rounding would matter is exact, so the compiler may fuse multiplications and additions freely.
template <Real T>
class Compensated {
 public:
  Compensated(int value) : high_(value), low_(0) {}       // NOLINT(*-explicit-*)
  Compensated(const T& value) : high_(value), low_(0) {}  // NOLINT(*-explicit-*)

  /// The nearest T.
  [[nodiscard]] const T& rounded() const { return high_; }

  friend Compensated operator-(const Compensated& a) { return {-a.high_, -a.low_}; }
  friend Compensated operator+(const Compensated& a, const Compensated& b) {
    const Compensated sum = exact_sum(a.high_, b.high_);
    return exact_sum(sum.high_, sum.low_ + (a.low_ + b.low_));
  }
  friend Compensated operator-(const Compensated& a, const Compensated& b) { return a + -b; }
  friend Compensated operator*(const Compensated& a, const Compensated& b) {
    const auto [a1, a2] = halves(a.high_);
    const auto [b1, b2] = halves(b.high_);
    const Compensated sum = exact_sum(a1 * b1, a1 * b2 + a2 * b1);
    return exact_sum(sum.high_, sum.low_ + a2 * b2 + (a.high_ * b.low_ + a.low_ * b.high_));
  }
  friend Compensated operator/(const Compensated& a, const Compensated& b) {
    const T first = a.high_ / b.high_;
    return exact_sum(first, (a - b * first).high_ / b.high_);
  }
  /// The square root of a number that is not negative.
  [[nodiscard]] Compensated root() const {
    const Compensated first = T(sqrt(high_));
    return high_ == 0 ? first
                      : exact_sum(first.high_, (*this - first * first).high_ / (2 * first.high_));
  }

 private:
  Compensated(const T& high, const T& low) : high_(high), low_(low) {}

  static Compensated exact_sum(const T& a, const T& b) {
    const T sum = a + b;
    const T from_b = sum - a;
    return {sum, (a - (sum - from_b)) + (b - from_b)};
  }

  /// Two parts of half the digits each.
  static std::pair<T, T> halves(const T& x) {
    constexpr int bits = std::numeric_limits<T>::digits / 2;
    int exponent = 0;
    const T twice = ldexp(frexp(x, &exponent), bits + 1);
    const T first = ldexp(floor(ldexp(twice + 1, -1)), exponent - bits);
    return {first, x - first};
  }

  T high_;
  T low_;
};

/// A plain T with the interface of Compensated, for where speed matters more.
template <Real T>
class Uncompensated {
  using U = Uncompensated;

 public:
  Uncompensated(int value) : value_(value) {}       // NOLINT(*-explicit-*)
  Uncompensated(const T& value) : value_(value) {}  // NOLINT(*-explicit-*)

  [[nodiscard]] const T& rounded() const { return value_; }
  [[nodiscard]] U root() const { return T(sqrt(value_)); }

  friend U operator+(const U& a, const U& b) { return T(a.value_ + b.value_); }
  friend U operator-(const U& a, const U& b) { return T(a.value_ - b.value_); }
  friend U operator*(const U& a, const U& b) { return T(a.value_ * b.value_); }
  friend U operator/(const U& a, const U& b) { return T(a.value_ / b.value_); }

 private:
  T value_;
};

}  // namespace ssf::detail
