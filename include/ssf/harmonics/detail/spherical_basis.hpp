/// \file
/// Spherical harmonics of one order m, and their couplings.
#pragma once

#include <cstddef>
#include <vector>

#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The harmonics Y_lm = P_l(z) (sin theta exp(i phi))^m for m >= 0, with z = cos theta and the
/// Condon-Shortley phase. P_l is a polynomial, so nothing is singular at the poles. It obeys
///
///     z P_l = C_(l+1) P_(l+1) + C_l P_(l-1),    C_l^2 = (l^2 - m^2)/(4 l^2 - 1).
template <Real T>
class SphericalBasis {
 public:
  SphericalBasis(int m, int l_max) : m_(m), l_max_(l_max), coupling_(l_max + 4, T(0)) {
    for (int l = m + 1; l <= l_max + 3; ++l) {
      coupling_[l] = sqrt(T(l - m) * T(l + m) / (T(2 * l - 1) * T(2 * l + 1)));
    }
    T product = 1 / (4 * pi<T>());
    for (int i = 1; i <= m; ++i) {
      product += product / T(2 * i);
    }
    first_ = m % 2 == 0 ? T(sqrt(product)) : T(-sqrt(product));
  }

  [[nodiscard]] int m() const { return m_; }
  [[nodiscard]] int l_max() const { return l_max_; }

  /// C_l of Warburton (2014), Eq. (A3), for l <= l_max + 3. It is zero for l <= m.
  [[nodiscard]] T coupling(int l) const { return l < 0 ? T(0) : coupling_[l]; }

  /// P_l(z) times `scale` at index l, for l <= l_max; zero below m. V is T or its lanes.
  template <Arithmetic V>
  [[nodiscard]] std::vector<V> polynomials(const V& z, const V& scale = V(1)) const {
    return recur(z, V(V(first_) * scale), [](int /*l*/) { return V(0); });
  }

  /// dP_l/dz, given the polynomials at the same z.
  template <Arithmetic V>
  [[nodiscard]] std::vector<V> slopes(const V& z, const std::vector<V>& polynomials) const {
    return recur(z, V(0), [&](int l) { return polynomials[l]; });
  }

  /// Y_lm(theta, 0) at index l. The polynomials carry half of the factor sin^m theta, so that
  /// neither leaves T's range.
  [[nodiscard]] std::vector<T> values(const T& theta) const {
    const T sine = sin(theta);
    std::vector<T> y = polynomials<T>(cos(theta), power(sine, m_ / 2));
    const T rest = power(sine, m_ - m_ / 2);
    for (T& value : y) {
      value *= rest;
    }
    return y;
  }

  /// dY_lm/dtheta, likewise.
  [[nodiscard]] std::vector<T> derivatives(const T& theta) const {
    const T sine = sin(theta);
    const T cosine = cos(theta);
    const std::vector<T> p = polynomials<T>(cosine, power(sine, m_ / 2));
    std::vector<T> y = slopes(cosine, p);
    const T of_slope = power(sine, m_ - m_ / 2 + 1);
    const T of_value = m_ == 0 ? T(0) : T(T(m_) * cosine * power(sine, m_ - m_ / 2 - 1));
    for (std::size_t l = 0; l < y.size(); ++l) {
      y[l] = of_value * p[l] - of_slope * y[l];
    }
    return y;
  }

  /// The coefficient of Y_(to,m) in sin theta dY_(from,m)/dtheta
  ///     = l C_(l+1) Y_(l+1) - (l + 1) C_l Y_(l-1),   l = from.
  /// These are the delta of Warburton (2014), Eqs. (A1) and (A4).
  [[nodiscard]] T sine_derivative(int from, int to) const {
    if (to == from + 1) {
      return T(from) * coupling(to);
    }
    return to == from - 1 ? T(-T(from + 1) * coupling(from)) : T(0);
  }

  /// The coefficient of Y_(to,m) in cos^2 theta Y_(from,m).
  [[nodiscard]] T cosine_squared(int from, int to) const {
    const int low = from < to ? from : to;
    if (from == to) {
      return square(coupling(low)) + square(coupling(low + 1));
    }
    return from + to == 2 * low + 2 ? T(coupling(low + 1) * coupling(low + 2)) : T(0);
  }

  /// The coefficient of Y_(to,m) in sin^3 theta dY_(from,m)/dtheta: the zeta of Warburton (2014),
  /// Eqs. (A2) and (A6) to (A9), from sin^3 theta = (1 - cos^2 theta) sin theta.
  [[nodiscard]] T sine_cubed_derivative(int from, int to) const {
    return sine_derivative(from, to) -
           sine_derivative(from, from + 1) * cosine_squared(from + 1, to) -
           sine_derivative(from, from - 1) * cosine_squared(from - 1, to);
  }

 private:
  template <Arithmetic V, std::invocable<int> Source>
  std::vector<V> recur(const V& z, const V& first, const Source& source) const {
    std::vector<V> p(l_max_ + 1, V(0));
    p[m_] = first;
    for (int l = m_; l < l_max_; ++l) {
      const V below = l > m_ ? V(V(coupling_[l]) * p[l - 1]) : V(0);
      p[l + 1] = (z * p[l] + source(l) - below) * V(1 / coupling_[l + 1]);
    }
    return p;
  }

  int m_;
  int l_max_;
  std::vector<T> coupling_;
  T first_;
};

}  // namespace ssf::detail
