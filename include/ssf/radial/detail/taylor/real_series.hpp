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
    const T h = to - from;
    const T h_delta = h / equation.hole.delta(from);
    const V d1(T(2 * (from - 1) * h_delta));
    const V d2(T(h * h_delta));
    const V lambda = equation.lambda * d2;
    const V k0 = equation.k(V(from)) * V(h_delta);
    const V k1 = equation.omega * d2 * V(T(2 * from));
    const V k2 = equation.omega * d2 * V(h);
    const std::array<V, lead + 1> q{k0 * k0, V(2) * k0 * k1, k1 * k1 + V(2) * k0 * k2,
                                    V(2) * k1 * k2, k2 * k2};
    from_ = from;
    inverse_h_ = 1 / h;
    values_.resize(lead + most_terms, V(0));
    rates_.resize(lead + most_terms, V(0));
    V* const c = &values_[lead];
    V* const y = &rates_[lead];
    c[0] = u.value;
    c[1] = y[0] = V(h) * u.slope;
    std::array<V, 2> v{V(0), V(0)};  // The latest first.
    V sum = c[0] + c[1];
    V rate = y[0];
    constexpr int block = 4;
    for (int n = 0; n + block + 2 <= most_terms;) {
      for (int i = 0; i < block; ++i, ++n) {
        // The newest terms come last, so that the rest need not wait for them.
        const V older = q[4] * c[n - 4] + q[3] * c[n - 3] + q[2] * c[n - 2] + q[1] * c[n - 1];
        v = {older - d2 * v[1] + q[0] * c[n] - d1 * v[0], v[0]};
        const V next = (lambda * c[n] - v[0]) * V(inverse[n + 1]) - (d2 * y[n - 1] + d1 * y[n]);
        y[n + 1] = next;
        c[n + 2] = next * V(inverse[n + 2]);
        sum += c[n + 2];
        rate += next;
      }
      // The solution can pass through zero, but not together with its slope.
      if (all(abs(y[n]) + abs(c[n]) <= tolerance * (abs(sum) + abs(rate) * V(inverse[block])))) {
        count_ = n + 1;
        return {sum, rate * V(inverse_h_)};
      }
    }
    give_up("TaylorSolver step", most_terms);
  }

  /// R at radii within the step.
  void values(std::span<const T> radii, V* results) const {
    sum(&values_[lead], T(1), radii, results);
  }
  /// R' at radii within the step.
  void slopes(std::span<const T> radii, V* results) const {
    sum(&rates_[lead], inverse_h_, radii, results);
  }

 private:
  static constexpr int most_terms = EnvelopeEquation<T>::most_terms;
  static constexpr int lead = 4;  ///< The zeros that stand for negative powers.

  static std::vector<T> reciprocals() {
    std::vector<T> table(most_terms, T(0));
    for (int n = 1; n < most_terms; ++n) {
      table[n] = ratio<T>(1, n);
    }
    return table;
  }

  /// Horner's rule, on enough radii together to hide the latency, and few enough for the registers.
  void sum(const V* terms, const T& factor, std::span<const T> radii, V* results) const {
    constexpr std::size_t together = std::same_as<V, Pack> ? 8 / pack_registers : 1;
    for (std::size_t first = 0; first < radii.size(); first += together) {
      const auto place = [&](std::size_t i) { return std::min(first + i, radii.size() - 1); };
      std::array<V, together> x;
      std::array<V, together> total;
      for (std::size_t i = 0; i < together; ++i) {
        x[i] = V(T((radii[place(i)] - from_) * inverse_h_));
        total[i] = terms[count_ - 1];
      }
      for (int n = count_ - 2; n >= 0; --n) {
        for (std::size_t i = 0; i < together; ++i) {
          total[i] = x[i] * total[i] + terms[n];
        }
      }
      for (std::size_t i = 0; i < together; ++i) {
        results[place(i)] = V(factor) * total[i];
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
