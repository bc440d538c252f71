/// \file
/// Taylor series with few terms in space, and the differential operators that have them as
/// coefficients.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include <ssf/numerics/detail/series/power_series.hpp>
#include <ssf/numerics/detail/series/taylor_series.hpp>
#include <ssf/numerics/detail/simd/lane_vector.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>

namespace ssf::detail {

/// A series in (time, x, y, z), cut at a total degree, that holds only the monomials it has.
/// The operands of one operation must share that degree.
template <Arithmetic V>
class SparseSeries {
 public:
  /// For each monomial a constant (one term), or all the terms in time that the degree allows.
  using Terms = std::map<Monomial, LaneVector<V>>;

  /// Zero.
  explicit SparseSeries(int degree) : degree_(degree) {}

  /// A constant times a monomial.
  SparseSeries(int degree, const V& value, const Monomial& m = {}) : degree_(degree) {
    add_term(m, {value}, {V(1)});
  }

  /// A function of time alone. Its last term gives the degree.
  explicit SparseSeries(const PowerSeries<V>& f) : degree_(f.length() - 1) {
    const LaneVector<V>& all_terms = f.terms();
    const bool constant = std::all_of(all_terms.begin() + 1, all_terms.end(), is_zero);
    add_term({}, constant ? LaneVector<V>{f[0]} : all_terms, {V(1)});
  }

  const Terms& terms() const { return terms_; }

  /// The value at x = y = z = 0.
  PowerSeries<V> at_origin() const {
    PowerSeries<V> result(degree_ + 1);
    if (const auto found = terms_.find({}); found != terms_.end()) {
      std::copy(found->second.begin(), found->second.end(), &result[0]);
    }
    return result;
  }

  [[gnu::noinline]] friend SparseSeries operator+(SparseSeries a, const SparseSeries& b) {
    const LaneVector<V> one{V(1)};
    for (const auto& [m, c] : b.terms_) {
      a.add_term(m, c, one);
    }
    return a;
  }
  [[gnu::noinline]] friend SparseSeries operator*(const SparseSeries& a, const SparseSeries& b) {
    SparseSeries result(a.degree_);
    for (const auto& [m, c] : a.terms_) {
      for (const auto& [n, d] : b.terms_) {
        result.add_term(m * n, c, d);
      }
    }
    return result;
  }
  [[gnu::noinline]] friend SparseSeries operator*(const V& a, const SparseSeries& b) {
    return SparseSeries(b.degree_, a) * b;
  }
  [[gnu::noinline]] friend SparseSeries operator+(const SparseSeries& a, const V& b) {
    return a + SparseSeries(a.degree_, b);
  }
  friend SparseSeries operator-(const SparseSeries& a) { return V(-1) * a; }
  friend SparseSeries operator-(const SparseSeries& a, const SparseSeries& b) { return -b + a; }
  friend SparseSeries operator-(const SparseSeries& a, const V& b) { return a + V(-b); }

  /// Long division by a series that does not vanish at the origin. Each term of the quotient
  /// changes only later ones, which the loop then meets.
  [[gnu::noinline]] friend SparseSeries operator/(const SparseSeries& a, const SparseSeries& b) {
    const SparseSeries inverse(PowerSeries<V>(a.degree_ + 1, V(1)) / b.at_origin());
    SparseSeries minus_rest = -(inverse * b);
    minus_rest.terms_.erase(Monomial{});
    SparseSeries quotient = inverse * a;
    for (const auto& [m, c] : quotient.terms_) {
      for (const auto& [n, d] : minus_rest.terms_) {
        quotient.add_term(m * n, c, d);
      }
    }
    return quotient;
  }

 private:
  static bool is_zero(const V& x) { return all(abs(x) <= V(0)); }

  /// Adds a b m.
  void add_term(const Monomial& m, const LaneVector<V>& a, const LaneVector<V>& b) {
    const auto vanishes = [](const LaneVector<V>& c) { return c.size() == 1 && is_zero(c[0]); };
    if (m.degree() > degree_ || vanishes(a) || vanishes(b)) {
      return;
    }
    const std::size_t length = a.size() == 1 && b.size() == 1 ? 1 : degree_ + 1 - m.degree();
    LaneVector<V>& sum = terms_[m];
    sum.resize(std::max(sum.size(), length), V(0));
    for (std::size_t i = 0; i < std::min(a.size(), length); ++i) {
      for (std::size_t j = 0; j < std::min(b.size(), length - i); ++j) {
        sum[i + j] += a[i] * b[j];
      }
    }
  }

  int degree_;
  Terms terms_;
};

/// A linear differential operator: a sum of coefficients times derivatives.
template <Arithmetic V>
class SeriesOperator {
 public:
  struct Part {
    SparseSeries<V> coefficient;
    Derivative derivative;
  };

  SeriesOperator() = default;
  explicit SeriesOperator(std::vector<Part> parts) : parts_(std::move(parts)) {}
  /// Multiplication by a series.
  explicit SeriesOperator(const SparseSeries<V>& factor) : parts_{{factor, {}}} {}

  /// Adds the part of (operator f) that has the degree of out, where f is the sum of `forms`.
  /// A form with one term in time is constant. `scratch` is work space.
  void add_to(Form<V>& out, std::span<const Form<V>> forms, Form<V>& scratch) const {
    for (const auto& [coefficient, by] : parts_) {
      const bool plain = by.space.degree() + by.time == 0;
      for (const Form<V>& f : forms) {
        const int missing = out.degree() + by.space.degree() - f.degree();
        if (missing < 0 || missing > out.degree() || (by.time > 0 && f.length() == 1)) {
          continue;
        }
        auto term = coefficient.terms().lower_bound({missing, 0, 0});
        const auto end = coefficient.terms().lower_bound({missing + 1, 0, 0});
        if (term != end && !plain) {
          differentiate(scratch, out.length(), by, f);
        }
        for (; term != end; ++term) {
          add_product<V>(out, term->second, term->first, plain ? f : scratch);
        }
      }
    }
  }

 private:
  std::vector<Part> parts_;
};

}  // namespace ssf::detail
