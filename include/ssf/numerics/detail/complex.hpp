/// \file
/// Complex numbers over a scalar or its lanes, for which std::complex is not defined.
#pragma once

#include <complex>
#include <cstddef>
#include <type_traits>
#include <vector>

#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

template <Arithmetic V>
struct Complex {
  V re{0};
  V im{0};

  SSF_INLINE friend Complex operator+(const Complex& a, const Complex& b) {
    return {a.re + b.re, a.im + b.im};
  }
  SSF_INLINE friend Complex operator-(const Complex& a, const Complex& b) {
    return {a.re - b.re, a.im - b.im};
  }
  SSF_INLINE friend Complex operator-(const Complex& a) { return {-a.re, -a.im}; }
  SSF_INLINE friend Complex operator+(const Complex& a, const V& b) { return {a.re + b, a.im}; }
  SSF_INLINE friend Complex operator-(const Complex& a, const V& b) { return {a.re - b, a.im}; }
  SSF_INLINE friend Complex operator*(const V& a, const Complex& b) { return {a * b.re, a * b.im}; }
  SSF_INLINE friend Complex operator*(const Complex& a, const Complex& b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }
  SSF_INLINE friend Complex operator/(const Complex& a, const Complex& b) {
    return (V(1) / norm(b)) * (a * conj(b));
  }
  SSF_INLINE Complex& operator+=(const Complex& b) { return *this = *this + b; }

  /// sum + a b, in the order that becomes four fused multiply-adds.
  SSF_INLINE friend Complex add_product(const Complex& sum, const Complex& a, const Complex& b) {
    return {sum.re + a.re * b.re - a.im * b.im, sum.im + a.re * b.im + a.im * b.re};
  }
  SSF_INLINE friend Complex conj(const Complex& a) { return {a.re, -a.im}; }
  SSF_INLINE friend Complex times_i(const Complex& a) { return {-a.im, a.re}; }
  SSF_INLINE friend V norm(const Complex& a) { return a.re * a.re + a.im * a.im; }
  /// |re| + |im|: within a factor 1.5 of the modulus, with no square root and no overflow.
  SSF_INLINE friend V magnitude(const Complex& a) { return abs(a.re) + abs(a.im); }
};

/// exp(i angle).
template <Real T>
Complex<T> unit_complex(const T& angle) {
  return {cos(angle), sin(angle)};
}

template <Real T>
using ComplexLanes = Complex<Lanes<T>>;

template <Real T>
SSF_INLINE ComplexLanes<T> choose(const Mask<T>& mask, const ComplexLanes<T>& yes,
                                  const ComplexLanes<T>& no) {
  return {select(mask, yes.re, no.re), select(mask, yes.im, no.im)};
}

template <Real T>
std::complex<T> complex_lane(const ComplexLanes<T>& z, int i) {
  return {lane(z.re, i), lane(z.im, i)};
}

/// Multiplies one lane by 2^exponent.
template <Real T>
void scale_lane(ComplexLanes<T>& z, int i, int exponent) {
  set_lane(z.re, i, T(ldexp(lane(z.re, i), exponent)));
  set_lane(z.im, i, T(ldexp(lane(z.im, i), exponent)));
}

/// exp(i angle) in every lane, from the Taylor series about the nearest multiple of pi.
template <Real T>
SSF_INLINE ComplexLanes<T> phasor(const Lanes<T>& angle) {
  using V = Lanes<T>;
  static const std::vector<T> series = [] {  // (-1)^floor(n/2)/n!, to an odd n
    std::vector<T> terms{T(1), T(1)};
    for (T size(1); size > epsilon<T>() / 8 || terms.size() % 2 == 1;) {
      const int n = static_cast<int>(terms.size());
      terms.push_back(terms.back() / T(n % 2 == 0 ? -n : n));
      size *= pi<T>() / T(2 * n);
    }
    return terms;
  }();
  const V half_turns = nearest_integer<T>(angle * V(1 / pi<T>()));
  const V sign = V(1) - V(2) * abs(half_turns - V(2) * nearest_integer<T>(half_turns / V(2)));
  const V x = angle - half_turns * V(pi<T>());
  const V x2 = x * x;
  ComplexLanes<T> sum;
  for (std::size_t n = series.size(); n > 0; n -= 2) {
    sum = {sum.re * x2 + V(series[n - 2]), sum.im * x2 + V(series[n - 1])};
  }
  return {sign * sum.re, sign * x * sum.im};
}

}  // namespace ssf::detail
