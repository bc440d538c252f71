/// \file
/// Power-series solutions of the radial equation, about an ordinary point and about each end.
#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <vector>

#include <ssf/geodesic/detail/horizons.hpp>
#include <ssf/geodesic/detail/metric_functions.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/radial/detail/radial_family.hpp>
#include <ssf/radial/detail/taylor/position.hpp>

namespace ssf::detail {

/// The envelope u of a solution R = u exp(i Int K/Delta dr), and u', both over 2^exponent.
template <Real T>
struct Envelope {
  ComplexLanes<T> value{Lanes<T>(1), Lanes<T>(0)};
  ComplexLanes<T> slope;
  std::array<int, lane_count<T>> exponent{};
};

/// By the radial equation, Warburton (2014), Eq. (29), the envelope obeys
///
///     Delta u'' + (Delta' + 2iK) u' + (iK' - Lambda) u = 0.
///
/// That is the equation of Up. For In, reverse the signs of omega and m, and so of K.
/// The coefficients are polynomials, so about any r the series u = Sum c_n (r' - r)^n obeys
///
///     Delta (n + 1)(n + 2) c_(n+2) + (n + 1) ((n + 1) Delta' + 2iK) c_(n+1)
///         + (n (n + 1) - Lambda + (2n + 1) iK') c_n + 2i omega n c_(n-1) = 0.          (*)
template <Real T>
struct EnvelopeEquation {
  using V = Lanes<T>;
  using C = ComplexLanes<T>;

  static constexpr int most_terms = 3 * std::numeric_limits<T>::digits + 60;

  Horizons<T> hole;
  V omega;
  V am;
  V lambda;
  /// The size of r u'/u where that is far below 1, and u' is still wanted to round-off. The series
  /// then go on until their terms are small beside it.
  V slope_size{1};

  template <Position<T> X>
  [[nodiscard]] X delta(const X& r) const {
    return kerr_delta(r, V(hole.outer), V(hole.inner));
  }

  template <Position<T> X>
  [[nodiscard]] SSF_INLINE X k(const X& r) const {
    return kerr_k(r, V(hole.a), omega, am);
  }

  /// R' over the carrier exp(i Int K/Delta dr), from u and u' at r.
  [[nodiscard]] C slope_with_carrier(const T& r, const C& value, const C& slope) const {
    return slope + (k(V(r)) * V(1 / hole.delta(r))) * times_i(value);
  }

  /// R'/R for the solution with u(r+) = 1, where u has no zero nearby. Its imaginary part is that
  /// of the conserved current, Delta Im(conj(R) R') = K(r+). For a monopole of low frequency, the
  /// two terms of slope_with_carrier() are (r/r+)^2 times larger than that.
  [[nodiscard]] C slope_by_current(const T& r, const Envelope<T>& u) const {
    C size = u.value;
    for (int i = 0; i < lane_count<T>; ++i) {
      scale_lane<T>(size, i, u.exponent[i]);
    }
    return {(u.slope / u.value).re, horizon_k() / (V(hole.delta(r)) * norm(size))};
  }

  /// Moves u from r to r + h, until the terms fall below `tolerance` relative to the sum. Lanes
  /// with h = 0 stay as they are. Returns the number of terms. This is the library's inner loop.
  ///
  /// It runs (*) on d_n = n c_n h^n, whose sum is h u', and on d_0 = c_0. A term costs 29 flops
  /// on the real axis and 42 off it.
  template <Position<T> X>
  int step(const X& r, const X& h, const V& tolerance, Envelope<T>& u) const {
    static const std::vector<Row> table = recurrence_table();
    // The coefficients of (*), each times its power of h and over -Delta.
    const X h_delta = -h * reciprocal(delta(r));
    const X h2_delta = h_delta * h;
    const X delta_slope = h_delta * (V(2) * (r - V(1)));
    const X two_k = h_delta * (V(2) * k(r));
    const X minus_lambda = -lambda * h2_delta;
    const X k_slope = h2_delta * ((V(2) * omega) * r);
    const X k_curvature = h2_delta * ((V(2) * omega) * h);
    const X inverse_h = reciprocal(h);
    const V least = tolerance * slope_size;

    C before = u.value;
    C term = h * u.slope;
    C after = add_product(plus_i(minus_lambda, V(1), k_slope) * before,
                          plus_i(delta_slope, V(1), two_k), term);
    C sum = before + term + V(ratio<T>(1, 2)) * after;
    C rate = term + after;
    constexpr int block = 6;  // A multiple of three keeps each term in its register.
    for (int n = 1; n + block + 2 <= most_terms;) {
#pragma GCC unroll 6
      for (int i = 0; i < block; ++i, ++n) {
        const Row& row = table[n];
        C next = times_i((V(row.before) * k_curvature) * before);
        next = add_product(next, plus_i(h2_delta + V(row.pair) * minus_lambda, V(row.odd), k_slope),
                           term);
        next = add_product(next, plus_i(delta_slope, V(row.after), two_k), after);
        before = term;
        term = after;
        after = next;
        sum += V(row.weight) * next;
        rate += next;
      }
      if (all(magnitude(after) + V(table[n].after) * magnitude(term) <= least * magnitude(sum))) {
        u.value = sum;
        u.slope = choose<T>(V(0) < modulus_squared(h), inverse_h * rate, u.slope);
        return n + 2;
      }
    }
    give_up("TaylorSolver step", most_terms);
  }

  /// The largest r - r+ at which horizon_series() loses no digits.
  [[nodiscard]] V horizon_reach() const {
    const V scale = V(hole.gap) + V(2) * abs(horizon_k());
    return smaller<V>(V(2 * hole.gap / 5),
                      V(2) * scale / (abs(lambda) + V(4 * hole.outer) * abs(omega) + V(1)));
  }

  /// The solution with u(r+) = 1, at r+ + x. There Delta = 0, so (*) fixes c_(n+1).
  /// It plays the part of Warburton (2014), Eq. (56), as far_series() does that of Eq. (55).
  [[nodiscard]] Envelope<T> horizon_series(const V& x) const {
    const V k2 = V(2) * horizon_k();
    const V k_slope = V(2 * hole.outer) * omega;
    Envelope<T> u;
    C before;
    C term = u.value;
    for (int n = 0; n < most_terms; ++n) {
      const C own{V(n * (n + 1)) - lambda, V(2 * n + 1) * k_slope};
      const C rate = -add_product((V(2 * n) * omega * x) * times_i(before), own, term) /
                     C{V(T(n + 1) * hole.gap), k2};
      before = term;
      term = (x * V(1 / T(n + 1))) * rate;
      u.value += term;
      u.slope += rate;
      if (n > 1 && all(V(n) * magnitude(term) + magnitude(before) <=
                       V(epsilon<T>() / 4) * slope_size * magnitude(u.value))) {
        return u;
      }
    }
    give_up("TaylorSolver horizon series", most_terms);
  }

  /// Whether far_series() reaches round-off at r, which lies on the side where Up decays.
  ///
  /// Its first terms are those of exp(z), with z = i Lambda/(2 omega r), so they cancel by
  /// exp(|z| - Re z). Near the imaginary axis that is small, and only their number limits z.
  [[nodiscard]] Mask<T> is_far(const C& r, int l) const {
    constexpr int most_z = 5;
    constexpr int most_real_z = 64;
    static const T least_radians = 6 - 3 * log(epsilon<T>()) / 5;
    const V size = modulus(r);
    const V turned = (abs(lambda) - lambda * abs(r.im) / size) * V(ratio<T>(1, 2)) +
                     abs(lambda) / V(2 * most_real_z);
    const V wave = V(least_radians) + smaller<V>(abs(lambda) / V(2 * most_z), turned) + abs(am);
    return V(8) + select(is_static(), V(l), wave / select(is_static(), V(1), abs(omega))) <= size;
  }

  /// The solution u = r^p (1 + O(1/r)), divided by r^p, where p is -1, or -l - 1 in static lanes.
  /// It is (*) about r = 0, run towards lower powers; the series is asymptotic unless static.
  [[nodiscard]] Envelope<T> far_series(const C& r, int l) const {
    const Mask<T> still = is_static();
    const C inverse = C{V(1), V(0)} / r;
    const V a2(hole.a * hole.a);
    const V k2 = V(2) * (a2 * omega - am);
    const V leading = select(still, V(-l - 1), V(-1));
    Envelope<T> u;
    u.slope = {leading, V(0)};
    std::array<C, 3> last{u.value, C{}, C{}};  // The latest terms, newest first.
    for (int count = 1; count < most_terms; ++count) {
      const V n = leading - V(count) + select(still, V(0), V(1));
      const C own{n * (n + V(1)) - lambda, V(0)};
      const C one_up = ((n + V(1)) * C{V(-2) * (n + V(1)), k2}) * inverse;
      const C two_up = (a2 * (n + V(1)) * (n + V(2))) * (inverse * inverse);
      const C static_sum = one_up * last[0] + two_up * last[1];
      const C wave_sum = (own * last[0] + one_up * last[1] + two_up * last[2]) * inverse;
      const C term =
          -choose<T>(still, static_sum, wave_sum) / choose<T>(still, own, {V(0), V(2) * omega * n});
      u.value += term;
      u.slope += (leading - V(count)) * term;
      const Mask<T> done = V(count) * magnitude(term) + magnitude(last[0]) <=
                               V(epsilon<T>() / 4) * magnitude(u.value) &&
                           V(2) < V(count);
      if (all(done)) {
        u.slope = u.slope * inverse;
        return u;
      }
      last = {choose<T>(done, C{}, term), choose<T>(done, C{}, last[0]),
              choose<T>(done, C{}, last[1])};
    }
    give_up("TaylorSolver far series", most_terms);
  }

  [[nodiscard]] Mask<T> is_static() const { return abs(omega) <= V(0); }

  /// K(r+).
  [[nodiscard]] V horizon_k() const { return V(2 * hole.outer) * omega - am; }

 private:
  /// The factors of (*) that depend on n alone.
  struct Row {
    T before;  ///< n/((n + 1)(n - 1)), or 1/2 at n = 1
    T pair;    ///< 1/(n (n + 1))
    T odd;     ///< (2n + 1)/(n (n + 1))
    T after;   ///< 1/(n + 1)
    T weight;  ///< 1/(n + 2)
  };

  static std::vector<Row> recurrence_table() {
    std::vector<Row> table(most_terms);
    for (int n = 1; n < most_terms; ++n) {
      table[n] = {ratio<T>(n, n == 1 ? 2 : n * n - 1), ratio<T>(1, n * (n + 1)),
                  ratio<T>(2 * n + 1, n * (n + 1)), ratio<T>(1, n + 1), ratio<T>(1, n + 2)};
    }
    return table;
  }
};

/// The equation of In's envelope, or of Up's.
template <Real T>
EnvelopeEquation<T> envelope_equation(Homogeneous solution, const Horizons<T>& hole,
                                      const RadialFamily<T>& family, std::size_t member) {
  using V = Lanes<T>;
  const V sign(solution == Homogeneous::in ? -1 : 1);
  return {hole, sign * family.omega, sign * V(hole.a * family.m), family.lambda[member]};
}

/// The carrier at r that gives a solution the normalisation of RadialMode, from
/// Int K/Delta dr = omega r* - m Int a/Delta dr.
template <Real T>
ComplexLanes<T> standard_carrier(Homogeneous solution, const Horizons<T>& hole,
                                 const RadialFamily<T>& family, const T& r) {
  using V = Lanes<T>;
  const V m(family.m);
  const V phase =
      family.omega * V(hole.tortoise(r)) - m * V(hole.a * hole.inverse_delta_integral(r));
  return phasor<T>(solution == Homogeneous::up ? phase : V(m * V(hole.twist_offset()) - phase));
}

}  // namespace ssf::detail
