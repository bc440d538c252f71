/// \file
/// The logarithmic derivatives of In and Up deep under the potential barrier, from the WKB series.
#pragma once

#include <array>
#include <limits>
#include <optional>
#include <vector>

#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/radial/detail/taylor/envelope_equation.hpp>

namespace ssf::detail {

/// R'/R of both solutions. What tunnels through the barrier would give them an imaginary part.
template <Real T>
struct RealSlopes {
  Lanes<T> in;
  Lanes<T> up;
};

/// With x = (r' - r)/sqrt(Delta(r)) and D = Delta(r')/Delta(r), the radial equation is
/// D (D R')' = Q R, where Q = Lambda D - K^2/Delta(r) is a quartic. The product G = R_in R_up
/// neither grows nor oscillates, and like any product of two solutions obeys Appell's equation,
///
///     4 Q G' + 2 Q' G = (D (D G')')'.
///
/// The right side is small as 1/Lambda. So G = G_0 + G_1 + ..., where each order is the source of
/// the next, and is found as a Taylor series in x. The sum is asymptotic: its least term is about
/// what tunnels to r. So where it reaches a tolerance, that is negligible too.
///
/// It keeps its storage from call to call.
template <Real T>
class WkbSeries {
  using V = Lanes<T>;

 public:
  /// The slopes at r, or nothing if the series does not reach that relative tolerance.
  std::optional<RealSlopes<T>> slopes(const EnvelopeEquation<T>& equation, const T& r,
                                      const V& tolerance) {
    prepare(equation.hole, r);
    const V k0 = equation.k(V(r)) * V(inverse_unit_);
    const V q0 = equation.lambda - k0 * k0;
    if (any(q0 < larger<V>(k0 * k0, V(least_barrier)))) {
      return std::nullopt;
    }
    const V k1 = equation.omega * V(T(2 * r));
    const V k2 = equation.omega * V(unit_);
    const V inverse = V(1) / q0;
    quarter_ = inverse * V(ratio<T>(1, 4));
    potential_ = {(V(2) * k0 * k1 - equation.lambda * V(d1_)) * inverse,
                  (k1 * k1 + V(2) * k0 * k2 - equation.lambda) * inverse, V(2) * k1 * k2 * inverse,
                  k2 * k2 * inverse};
    // G'(0)/sqrt(Q) and G''(0)/Q are their shares in a slope.
    const V weight = sqrt(inverse);
    const V scale = weight / tolerance;
    std::array<V, 2> higher{V(0), V(0)};  // The terms in x and x^2 of G - G_0.
    T before(0);
    extend(0);
    for (int order = 1; order <= most_orders; ++order) {
      extend(order);
      const V* const last = terms(order);
      higher = {higher[0] + last[1], higher[1] + last[2]};
      const V excess = scale * (abs(last[1]) + V(2) * weight * abs(last[2]));
      if (all(excess <= V(1))) {
        return from_product(q0, terms(0)[1] + higher[0], terms(0)[2] + higher[1]);
      }
      // The terms fall ever more slowly, so at best they keep up their latest fall.
      const T worst = lane_max<T>(excess);
      if (order > 1 && worst * power<T>(worst / before, most_orders - order) > 1) {
        break;
      }
      before = worst;
    }
    return std::nullopt;
  }

 private:
  /// Beyond this order a ContinuedFraction is quicker.
  static constexpr int most_orders = std::numeric_limits<T>::digits / 5;
  /// The least Q at which the terms fall for long enough to be worth trying.
  static constexpr int least_barrier = 32;
  static constexpr int degree = 4;  ///< That of Q and of D^2.
  static constexpr int row_count = 2 * most_orders + 2;
  static constexpr int stride = degree + row_count;

  /// With g the terms of the order before, the term of x^n in the equation gives
  ///
  ///     G_(n+1) = Sum_i source[i] g_(n+3-i)/(4 Q_0) - Sum_i own[i] (Q_(i+1)/Q_0) G_(n-i).
  struct Row {
    std::array<T, degree + 1> source;
    std::array<T, degree> own;
  };

  /// Tabulates what depends on the radius alone.
  void prepare(const Horizons<T>& hole, const T& r) {
    const T delta = hole.delta(r);
    if (!rows_.empty() && r == radius_ && delta == delta_) {
      return;
    }
    radius_ = r;
    delta_ = delta;
    unit_ = sqrt(delta);
    inverse_unit_ = 1 / unit_;
    d1_ = 2 * (r - 1) / unit_;
    const std::array<T, degree + 1> d_squared{T(1), 2 * d1_, d1_ * d1_ + 2, 2 * d1_, T(1)};
    rows_.resize(row_count);
    for (int n = 0; n < row_count; ++n) {
      for (int i = 0; i <= degree; ++i) {
        const int p = n + 3 - i;
        rows_[n].source[i] = d_squared[i] * ratio<T>(p * (2 * p - 2 + i), 2);
      }
      for (int i = 0; i < degree; ++i) {
        rows_[n].own[i] = ratio<T>(2 * n + 1 - i, 2 * n + 2);
      }
    }
    terms_.resize((most_orders + 1) * stride, V(0));
    terms(0)[0] = V(1);
    factors_.resize(row_count);
  }

  /// The Taylor terms of one order. Zeros stand before them, and G - G_0 vanishes at x = 0.
  V* terms(int order) { return &terms_[order * stride + degree - 1]; }

  /// Adds the two terms to each order that the first two of this one need.
  void extend(int order) {
    for (int n = 2 * order; n < 2 * order + 2; ++n) {
      for (int i = 0; i < degree; ++i) {
        factors_[n][i] = V(rows_[n].own[i]) * potential_[i];
      }
      terms(0)[n + 1] = add_own(V(0), n, terms(0));
    }
    for (int k = 1; k <= order; ++k) {
      const V* const g = terms(k - 1);
      V* const own = terms(k);
      const int n = 2 * (order - k);
      const V first = source(n, g);
      const V second = source(n + 1, g);
      own[n + 1] = add_own(first, n, own);
      own[n + 2] = add_own(second, n + 1, own);
    }
  }

  /// The newest terms come last, so that the rest need not wait for them.
  [[nodiscard]] SSF_INLINE V source(int n, const V* g) const {
    const auto& s = rows_[n].source;
    return quarter_ * (V(s[4]) * g[n - 1] + V(s[3]) * g[n] + V(s[2]) * g[n + 1] +
                       V(s[1]) * g[n + 2] + V(s[0]) * g[n + 3]);
  }

  [[nodiscard]] SSF_INLINE V add_own(const V& sum, int n, const V* own) const {
    const auto& f = factors_[n];
    return f[3] * own[n - 3] + f[2] * own[n - 2] + f[1] * own[n - 1] + sum + f[0] * own[n];
  }

  /// Where G = 1 + g_1 x + g_2 x^2, R'/R = (G' +- W)/2. The Wronskian is the first integral of
  /// Appell's equation, W^2 = 4 Q G^2 + (D G')^2 - 2 G D (D G')'.
  [[nodiscard]] RealSlopes<T> from_product(const V& q0, const V& g1, const V& g2) const {
    const V w = sqrt(V(4) * q0 + (g1 * (g1 - V(T(2 * d1_))) - V(4) * g2));
    const V half(T(inverse_unit_ / 2));
    return {half * (g1 + w), half * (g1 - w)};
  }

  T radius_{0};
  T delta_{0};
  T unit_{0};  ///< sqrt(Delta).
  T inverse_unit_{0};
  T d1_{0};  ///< D = 1 + d_1 x + x^2.
  std::vector<Row> rows_;
  V quarter_{0};                                ///< 1/(4 Q_0).
  std::array<V, degree> potential_{};           ///< -Q_(i+1)/Q_0.
  std::vector<std::array<V, degree>> factors_;  ///< Those times Row::own.
  std::vector<V> terms_;
};

}  // namespace ssf::detail
