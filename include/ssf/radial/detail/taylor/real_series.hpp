/// \file
/// The Taylor series of a real solution of the radial equation, and its values along one step.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/detail/simd/pack.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/radial/detail/radial_family.hpp>
#include <ssf/radial/detail/taylor/envelope_equation.hpp>

namespace ssf::detail {

/// With x = (r' - r)/h and D = Delta(r')/Delta(r) = 1 + d_1 x + d_2 x^2, the radial equation,
/// Warburton (2014), Eq. (29), is
///
///     d/dx (D dR/dx) = lambda R - v,    D v = q R,
///
/// where lambda = Lambda h^2/Delta(r), and q = (K h/Delta(r))^2 is a quartic in x. So each term of
/// v, of dR/dx and of R follows from a few earlier ones. A real solution costs half as much to
/// evaluate as an Envelope does, and needs no carrier.
template <Real T>
class RealSeries {
  using V = Lanes<T>;

 public:
  /// Expands the solution that is u at `from`, until the terms fall below `tolerance` of their sum,
  /// and returns it at `to`.
  ValueAndSlope<V> expand(const EnvelopeEquation<T>& equation, const T& from, const T& to,
                          const V& tolerance, const ValueAndSlope<V>& u) {
    static const std::vector<T> inverse = reciprocals();
    if (values_.empty()) {
      values_ = rates_ = std::vector<V>(most_terms, V(0));
    }
    const T h = to - from;
    const T h_delta = h / equation.hole.delta(from);
    const V d1(T(2 * (from - 1) * h_delta));
    const V d2(T(h * h_delta));
    const V lambda = equation.lambda * d2;
    const V k0 = equation.k(V(from)) * V(h_delta);
    const V k1 = equation.omega * d2 * V(T(2 * from));
    const V k2 = equation.omega * d2 * V(h);
    const std::array<V, 5> q{k0 * k0, V(2) * k0 * k1, k1 * k1 + V(2) * k0 * k2, V(2) * k1 * k2,
                             k2 * k2};
    const V barrier = lambda - q[0];  // The factor of the newest term of R in lambda R - v.
    from_ = from;
    inverse_h_ = 1 / h;
    // The latest terms of R, of dR/dx and of v, newest first. They stay in registers.
    std::array<V, 6> c{V(h) * u.slope, u.value, V(0), V(0), V(0), V(0)};
    std::array<V, 2> y{c[0], V(0)};
    std::array<V, 2> v{V(0), V(0)};
    V* const values = values_.data();
    V* const rates = rates_.data();
    values[0] = c[1];
    values[1] = rates[0] = y[0];
    V sum = c[0] + c[1];
    V rate = y[0];
    constexpr int block = 4;
    for (int n = 0; n + block + 2 <= most_terms;) {
#pragma GCC unroll 4
      for (int i = 0; i < block; ++i, ++n) {
        // The newest terms come last, so that the rest need not wait for them.
        const V older =
            q[4] * c[5] + q[3] * c[4] + q[2] * c[3] - d2 * v[1] + q[1] * c[2] - d1 * v[0];
        v = {older + q[0] * c[1], v[0]};
        y = {(barrier * c[1] - older) * V(inverse[n + 1]) - d2 * y[1] - d1 * y[0], y[0]};
        c = {y[0] * V(inverse[n + 2]), c[0], c[1], c[2], c[3], c[4]};
        rates[n + 1] = y[0];
        values[n + 2] = c[0];
        sum += c[0];
        rate += y[0];
      }
      // The solution can pass through zero, but not together with its slope.
      if (all(abs(y[0]) + abs(c[1]) <= tolerance * (abs(sum) + abs(rate) * V(inverse[block])))) {
        count_ = n;  // The newest terms are below the tolerance.
        return {sum, rate * V(inverse_h_)};
      }
    }
    give_up("TaylorSolver step", most_terms);
  }

  /// R at radii within the step, and R' at some of those.
  void evaluate(std::span<const T> radii, V* values, std::span<const T> sloped, V* slopes) const {
    if (sloped.size() == radii.size()) {
      sum_with_slopes(radii, values, slopes);
    } else {
      sum(values_, T(1), radii, values);
      sum(rates_, inverse_h_, sloped, slopes);
    }
  }

 private:
  static constexpr int most_terms = EnvelopeEquation<T>::most_terms;

  static std::vector<T> reciprocals() {
    std::vector<T> table(most_terms, T(0));
    for (int n = 1; n < most_terms; ++n) {
      table[n] = ratio<T>(1, n);
    }
    return table;
  }

  /// How many radii to take together: enough to hide the latency, and few enough for the registers.
  static constexpr std::size_t together(std::size_t registers) {
    return std::same_as<V, Pack> ? registers / pack_registers : 1;
  }

  /// The x of some radii from `first` on. Beyond the last it repeats.
  template <std::size_t count>
  [[nodiscard]] std::array<V, count> places(std::span<const T> radii, std::size_t first) const {
    std::array<V, count> x;
    for (std::size_t i = 0; i < count; ++i) {
      x[i] = V(T((radii[std::min(first + i, radii.size() - 1)] - from_) * inverse_h_));
    }
    return x;
  }

  /// Horner's rule, times a factor.
  void sum(const std::vector<V>& terms, const T& factor, std::span<const T> radii,
           V* results) const {
    constexpr std::size_t count = together(8);
    for (std::size_t first = 0; first < radii.size(); first += count) {
      const std::array<V, count> x = places<count>(radii, first);
      std::array<V, count> total;
      total.fill(terms[count_ - 1]);
      for (int n = count_ - 2; n >= 0; --n) {
        for (std::size_t i = 0; i < count; ++i) {
          total[i] = x[i] * total[i] + terms[n];
        }
      }
      for (std::size_t i = 0; i < count; ++i) {
        results[std::min(first + i, radii.size() - 1)] = V(factor) * total[i];
      }
    }
  }

  /// Horner's rule for R and its derivative at once.
  void sum_with_slopes(std::span<const T> radii, V* values, V* slopes) const {
    constexpr std::size_t count = together(6);
    for (std::size_t first = 0; first < radii.size(); first += count) {
      const std::array<V, count> x = places<count>(radii, first);
      std::array<V, count> value;
      std::array<V, count> rate;
      for (std::size_t i = 0; i < count; ++i) {
        rate[i] = values_[count_];
        value[i] = x[i] * rate[i] + values_[count_ - 1];
      }
      for (int n = count_ - 2; n >= 0; --n) {
        for (std::size_t i = 0; i < count; ++i) {
          rate[i] = x[i] * rate[i] + value[i];
          value[i] = x[i] * value[i] + values_[n];
        }
      }
      for (std::size_t i = 0; i < count; ++i) {
        const std::size_t place = std::min(first + i, radii.size() - 1);
        values[place] = value[i];
        slopes[place] = V(inverse_h_) * rate[i];
      }
    }
  }

  std::vector<V> values_;  ///< The terms of R.
  std::vector<V> rates_;   ///< Those of dR/dx.
  int count_ = 0;
  T from_{0};
  T inverse_h_{0};
};

}  // namespace ssf::detail
