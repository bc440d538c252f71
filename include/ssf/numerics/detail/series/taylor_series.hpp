/// \file
/// Truncated Taylor series in a time and three space variables, graded by their degree in space.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <ssf/numerics/detail/simd/lane_vector.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>

namespace ssf::detail {

/// The exponents of x^i y^j z^k. Monomials are ordered by degree first.
struct Monomial {
  int x = 0;
  int y = 0;
  int z = 0;

  constexpr int degree() const { return x + y + z; }
  /// Its place among the monomials of one degree: by rising y + z, then by rising z.
  constexpr int index() const { return (y + z) * (y + z + 1) / 2 + z; }

  friend constexpr Monomial operator*(const Monomial& a, const Monomial& b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
  }
  friend constexpr bool operator<(const Monomial& a, const Monomial& b) {
    return a.degree() != b.degree() ? a.degree() < b.degree() : a.index() < b.index();
  }
};

/// The variables x, y and z.
constexpr std::array<Monomial, 3> space_axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

/// Calls visit(monomial) for each monomial of a degree.
template <std::invocable<Monomial> Visit>
void for_each_monomial(int degree, const Visit& visit) {
  for (int row = 0; row <= degree; ++row) {
    for (int z = 0; z <= row; ++z) {
      visit(Monomial{degree - row, row - z, z});
    }
  }
}

/// A homogeneous polynomial in (x, y, z). Each coefficient is a series in time of `length` terms.
template <Arithmetic V>
class Form {
 public:
  Form() = default;
  Form(int degree, int length) { reset(degree, length); }

  /// Makes it the zero of another shape, in the memory that it has if that is enough.
  void reset(int degree, int length) {
    terms_.clear();
    reshape(degree, length);
  }

  /// Likewise, but leaves the terms for the caller to set.
  void reshape(int degree, int length) {
    degree_ = degree;
    length_ = length;
    terms_.resize(std::max(terms_.size(), size() * (degree + 1) * (degree + 2) / 2), V(0));
  }

  int degree() const { return degree_; }
  int length() const { return length_; }

  /// The series in time that multiplies a monomial of this degree.
  std::span<V> operator[](const Monomial& m) { return {&terms_[offset(m)], size()}; }
  std::span<const V> operator[](const Monomial& m) const { return {&terms_[offset(m)], size()}; }

  /// Adds `factor` times a form of the same degree that is at least as long.
  void add(const Form& other, const V& factor = V(1)) {
    for_each_monomial(degree_, [&](const Monomial& m) {
      const std::span<V> to = (*this)[m];
      const std::span<const V> from = other[m];
      for (int k = 0; k < length_; ++k) {
        to[k] += factor * from[k];
      }
    });
  }

  Form& operator*=(const V& factor) {
    for (V& term : terms_) {
      term *= factor;
    }
    return *this;
  }

 private:
  std::size_t size() const { return length_; }
  std::size_t offset(const Monomial& m) const { return size() * m.index(); }

  int degree_ = 0;
  int length_ = 0;
  LaneVector<V> terms_;
};

/// Forms of degree 0, 1, ... A series of total degree N has N + 1 - d terms in time at degree d.
template <Arithmetic V>
using TaylorSeries = std::vector<Form<V>>;

/// out += c m f, where c has `Terms` terms and the rest `Length`. A template argument of 0 stands
/// for out.length(); the others let the compiler unroll the product in time.
template <int Terms, int Length, Arithmetic V>
void add_shifted_product(Form<V>& out, const V* __restrict c, const Monomial& m, const Form<V>& f) {
  const int length = Length > 0 ? Length : out.length();
  const int terms = Terms > 0 ? Terms : length;
  const int stride = f.length();
  const V* __restrict from = f[Monomial{}].data();
  for (int row = 0; row <= f.degree(); ++row) {
    V* __restrict to = out[m * Monomial{0, row, 0}].data();
    for (int z = 0; z <= row; ++z, from += stride, to += length) {
#pragma GCC unroll 12
      for (int k = 0; k < length; ++k) {
        const int count = std::min(terms, k + 1);
        V sum = to[k];
#pragma GCC unroll 12
        for (int j = 0; j < count; ++j) {
          sum += c[j] * from[k - j];
        }
        to[k] = sum;
      }
    }
  }
}

/// out += c m f. The series c is a constant (one term) or, like f, at least as long as out.
template <Arithmetic V>
void add_product(Form<V>& out, std::span<const V> c, const Monomial& m, const Form<V>& f) {
  if (c.size() == 1 && out.length() > 1) {  // With one term in all, the unrolled loop is quicker.
    return add_shifted_product<1, 0>(out, c.data(), m, f);
  }
  if constexpr (std::same_as<V, Pack>) {  // Elsewhere the arithmetic outweighs the loops.
    static constexpr auto unrolled = []<int... Length>(std::integer_sequence<int, Length...>) {
      return std::array{&add_shifted_product<0, Length + 1, V>...};
    }
    (std::make_integer_sequence<int, 12>());
    if (out.length() <= static_cast<int>(unrolled.size())) {
      return unrolled[out.length() - 1](out, c.data(), m, f);
    }
  }
  add_shifted_product<0, 0>(out, c.data(), m, f);
}

/// out += a b, for forms whose degrees add up to that of out.
template <Arithmetic V>
void add_product(Form<V>& out, const Form<V>& a, const Form<V>& b) {
  const Form<V>& small = a.degree() < b.degree() ? a : b;
  const Form<V>& large = a.degree() < b.degree() ? b : a;
  for_each_monomial(small.degree(),
                    [&](const Monomial& m) { add_product(out, small[m], m, large); });
}

/// Adds the part of a b that has the degree of out. Forms of a below `least_a` and of b below
/// `least_b` are left out, and those that the series lack count as zero.
template <Arithmetic V>
void add_product(Form<V>& out, const TaylorSeries<V>& a, int least_a, const TaylorSeries<V>& b,
                 int least_b) {
  const int first = std::max(least_a, out.degree() + 1 - static_cast<int>(b.size()));
  const int last = std::min(static_cast<int>(a.size()) - 1, out.degree() - least_b);
  for (int d = first; d <= last; ++d) {
    add_product(out, a[d], b[out.degree() - d]);
  }
}

/// A partial derivative of order up to 2 in each direction of space, and up to 1 in time.
struct Derivative {
  Monomial space;
  int time = 0;
};

/// Sets out to the first `length` terms in time of a derivative of f.
template <Arithmetic V>
void differentiate(Form<V>& out, int length, const Derivative& by, const Form<V>& f) {
  const auto rising = [](int base, int count) {
    return (count > 0 ? base + 1 : 1) * (count > 1 ? base + 2 : 1);
  };
  const auto [space, time] = by;
  const int degree = f.degree() - space.degree();
  const int stride = f.length();
  out.reshape(degree, length);
  V* __restrict to = out[Monomial{}].data();
  for (int row = 0; row <= degree; ++row) {
    const V* __restrict from = f[space * Monomial{0, row, 0}].data() + time;
    for (int z = 0; z <= row; ++z, from += stride, to += length) {
      const int factor =
          rising(degree - row, space.x) * rising(row - z, space.y) * rising(z, space.z);
      const V step(factor * time);
      V weight(factor);
      for (int k = 0; k < length; ++k, weight += step) {
        to[k] = weight * from[k];
      }
    }
  }
}

}  // namespace ssf::detail
