/// \file
/// Lets the radial average use the solutions at the nodes of the field, in place of its own nodes.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include <ssf/modes/detail/source/orbit_nodes.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// An even periodic function f(u) with no harmonic from 2N on follows from its values and slopes at
/// the N midpoints u_i of [0, pi]. This is Hermite-Fejer interpolation in cos u, in the barycentric
/// form: see Xiang and He, arXiv:1406.1083. With S+- = sin((u +- u_i)/2),
///
///     f(u) = Sum_i [(1/S+^2 + 1/S-^2) f_i + 2 sin u_i f'_i/(S+ S-)]/Sum_i (1/S+^2 + 1/S-^2).
///
/// So a weighted sum of f over other points is one of those 2N numbers. Each has a positive share
/// of a value, so their round-off is not magnified.
template <Real T>
class HermiteTransfer {
 public:
  /// From the points `anomalies`, in [0, pi], to `count` midpoints.
  [[gnu::cold]] HermiteTransfer(std::span<const T> anomalies, int count)
      : points_(anomalies.size()), width_((2 * count + together - 1) / together * together) {
    std::vector<Complex<T>> halves;
    halves.reserve(count);
    for (int i = 0; i < count; ++i) {
      halves.push_back(unit_complex<T>(midpoint<T>(i, count, pi<T>() / 2)));
    }
    factors_.resize(points_ * width_, T(0));
    for (std::size_t s = 0; s < points_; ++s) {
      const Complex<T> own = unit_complex<T>(anomalies[s] / 2);
      T total(0);
      for (int i = 0; i < count; ++i) {
        const T sum = (own * halves[i]).im;
        const T rounded = (own * conj(halves[i])).im;
        const T difference = rounded == 0 ? square(epsilon<T>()) : rounded;
        total += factors_[place(s, 2 * i)] = 1 / square(sum) + 1 / square(difference);
        factors_[place(s, 2 * i + 1)] = 4 * halves[i].re * halves[i].im / (sum * difference);
      }
      for (int k = 0; k < 2 * count; ++k) {
        factors_[place(s, k)] /= total;
      }
    }
  }

  /// From the weights of the points, gives those of f_0, f'_0, f_1, f'_1, ... Zeros may follow.
  template <Arithmetic W>
  void apply(const std::vector<W>& weights, std::vector<W>& results) const {
    results.resize(width_);
    const T* factor = factors_.data();
    for (std::size_t first = 0; first < width_; first += together) {
      std::array<W, together> sums;
      sums.fill(W(0));
      for (const W& weight : weights) {
        for (W& sum : sums) {
          sum += W(*factor++) * weight;
        }
      }
      std::ranges::copy(sums, results.begin() + first);
    }
  }

 private:
  /// Enough sums to hide the latency, and few enough for the registers.
  static constexpr std::size_t together = 6;

  /// The factors lie in the order in which apply() reads them.
  [[nodiscard]] std::size_t place(std::size_t point, std::size_t result) const {
    return (result / together * points_ + point) * together + result % together;
  }

  std::size_t points_;
  std::size_t width_;
  std::vector<T> factors_;
};

}  // namespace ssf::detail
