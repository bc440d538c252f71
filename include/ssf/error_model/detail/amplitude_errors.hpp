/// \file
/// Bounds on the round-off of the amplitude of a normalised solution, by cause.
#pragma once

#include <ssf/error_model/detail/margins.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// Fitted: the squared relative error from the steps of the radial solutions. Each step changes r
/// by a bounded factor, so their number grows as the logarithm of the source's radius.
template <Real T>
T squared_path_error(const T& r) {
  return square<T>(T(fitted::path_rounding) * epsilon<T>()) * (1 + log(r));
}

/// Derived: the square of d ln R/d ln r. A radial solution changes at the rate l/sqrt(Delta) under
/// the barrier, and K/Delta outside it, with K = (r^2 + a^2) omega - a m. Both have no bound at the
/// horizon.
template <Real T, Arithmetic V>
V squared_radial_rate(int l, const T& r, const T& delta, const V& K) {
  return V(square<T>(r / delta)) * (V(T(square(T(l + 1)) * delta)) + K * K);
}

/// Derived: the squared relative error that this gives to the rounding of the source's radius.
template <Real T>
Lanes<T> squared_radius_error(const Lanes<T>& squared_rate) {
  return Lanes<T>(square<T>(T(fitted::radius_rounding) * epsilon<T>())) * squared_rate;
}

/// Fitted: the error of a frequency, which is a sum of terms whose sizes add to `terms`.
template <Real T>
Lanes<T> frequency_error(const Lanes<T>& terms) {
  return Lanes<T>(T(T(fitted::frequency_rounding) * epsilon<T>())) * terms;
}

/// Derived: the relative error that C_up takes from that. The terms cancel in a slow mode, where
/// C_up goes as omega^(l + 1).
template <Real T>
Lanes<T> slow_mode_error(int l, const Lanes<T>& omega, const Lanes<T>& omega_error) {
  using V = Lanes<T>;
  const auto is_static = abs(omega) <= V(0);
  return V(l + 1) * select(is_static, V(0), omega_error) / select(is_static, V(1), V(abs(omega)));
}

/// Derived: the relative error that C_in takes from the rounding of r+ and r-. In grows as the l-th
/// power of the distance from them, which is at least their `gap`. It starts further out if K is
/// large at r+, since it oscillates within |K|/l of the horizon.
template <Real T>
Lanes<T> horizon_gap_error(int l, const T& gap, const Lanes<T>& K) {
  using V = Lanes<T>;
  return V(T(T(fitted::horizon_rounding * (l + 1)) * epsilon<T>())) / (V(gap) + abs(K) / V(l + 1));
}

/// Derived: the relative error that C_in takes from the rounding of K at r+, which is `K_error`.
/// Under the barrier In's scale is the product of k + 2iK/gap over k = 1, ..., l. That turns
/// quickly with K about a fast hole, near the superradiant bound K = 0.
template <Real T>
Lanes<T> horizon_wave_error(int l, const T& gap, const Lanes<T>& K, const Lanes<T>& K_error) {
  using V = Lanes<T>;
  const T harmonic_sum = 1 + log(T(l + 1));
  return K_error / (V(T(gap / (2 * harmonic_sum))) + abs(K) / V(l + 1));
}

/// Fitted: the squared error of one term of a polar average, P(z) w^m. `slope` is the same with
/// z dP/dz in place of P. The nodes are rounded independently, so these squares add.
template <Real T>
T squared_polar_term_error(const T& term, const T& slope, int m) {
  const T operations = square(T(fitted::polar_node_operations)) + square(T(m));
  return square<T>(fitted::node_rounding * epsilon<T>()) *
         (operations * square(term) + square(slope));
}

/// The sizes of the terms, R exp(i Psi), of a radial average.
template <Real T>
struct RadialTermSizes {
  T sum{0};         ///< Of their sizes.
  T squares{0};     ///< Of the squares of those.
  T of_radius{0};   ///< Of the squares times squared_radial_rate().
  T neighbours{0};  ///< The change in the average if Psi gains the sine of the anomaly.

  /// Derived: the error of a standing wave is relative to its envelope, and a nearly circular orbit
  /// can lie on its node. There the envelope is the slope over the radial rate.
  void raise_to_envelope(const T& envelope) {
    const T factor = larger<T>(T(1), envelope / sum);
    sum *= factor;
    squares *= square(factor);
    of_radius *= square(factor);
  }
};

/// Fitted: the error of that average. Each node has its own rounding of r, and of Psi, whose
/// periodic parts reach `swing`. The error of a radial step is shared by the nodes beyond it. That
/// of the orbit's Fourier series is shared by all, and is relative to the mean rates, which turn
/// Psi by `drift` in a radian of the anomaly.
template <Real T>
T radial_average_error(const RadialTermSizes<T>& sizes, const T& swing, const T& drift) {
  const T of_nodes = sqrt(sizes.of_radius + square(swing) * sizes.squares);
  return epsilon<T>() * sqrt(square<T>(fitted::node_rounding * of_nodes) +
                             square<T>(T(fitted::step_rounding) * sizes.sum) +
                             square<T>(T(fitted::harmonic_rounding) * drift * sizes.neighbours));
}

}  // namespace ssf::detail
