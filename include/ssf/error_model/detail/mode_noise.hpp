/// \file
/// The round-off of one mode. Noise is the typical size of a random error.
#pragma once

#include <algorithm>
#include <cstddef>

#include <ssf/error_model/detail/margins.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// Fitted: the noise of a polar average over `nodes` points, whose phases reach `phase` radians.
template <Real T>
T polar_average_noise(int phase, std::size_t nodes) {
  return fitted::polar_noise *
         T(epsilon<T>() * T(fitted::polar_operations + phase) / sqrt(T(static_cast<int>(nodes))));
}

/// Fitted: that of a radial average, relative to the mean size of its terms.
template <Real T>
T radial_average_noise(const T& phase, std::size_t nodes) {
  const T operations(fitted::radial_average_operations);
  return fitted::radial_average_noise *
         T(epsilon<T>() * (operations + phase / sqrt(T(static_cast<int>(nodes)))));
}

/// Fitted: the relative noise from the phase of a mode where it is evaluated.
template <Real T>
Lanes<T> phase_noise(const Lanes<T>& kappa, const Lanes<T>& n) {
  using V = Lanes<T>;
  return V(fitted::phase_noise * epsilon<T>()) *
         (V(fitted::phase_operations) + abs(kappa) + V(2) * abs(n));
}

/// Fitted: the relative noise of a radial solution.
template <Real T>
T radial_solution_noise(int j, const T& r) {
  return epsilon<T>() * ratio<T>(fitted::coherent_degree + j, fitted::coherent_degree) *
         (1 + fitted::strong_field_radius / r);
}

/// Fitted: the error in an l-mode over that of one radial step. Those of the steps add up, and so
/// do those of the modes of one degree, of which there are about j^2.
template <Real T>
T solver_error_gain(int j) {
  return T(std::max(fitted::least_solver_gain, fitted::radial_steps * j * j));
}

/// Fitted: the factor from the noise of an eccentric source to that of the conservative or the
/// dissipative part. That of the radial average has any phase, so half its variance goes to each.
/// The rounding of the source's nodes is common to all m, and prevails at high degrees.
template <Real T>
T eccentric_share(int j) {
  return sqrt(ratio<T>(std::max(j, fitted::coherent_degree), 2 * fitted::coherent_degree));
}

/// Fitted: a bound on the error of the amplitude of a normalised solution.
template <Real T>
Lanes<T> amplitude_error(const Lanes<T>& size, const Lanes<T>& noise, int j) {
  const T relative =
      T(fitted::amplitude_rounding * (fitted::amplitude_operations + j)) * epsilon<T>();
  return Lanes<T>(fitted::clear_of_noise) * noise + Lanes<T>(relative) * size;
}

/// Fitted: the logarithm of the epsilons that each step of a radial solution may lose, if it is to
/// reach the orbit with this relative error.
template <Real T>
T path_log_tolerance(const T& path_error) {
  return log(larger<T>(path_error / (T(fitted::path_gain) * epsilon<T>()), T(1)));
}

/// Derived: the relative error that an amplitude takes from the rounding of the source's radius r.
/// A radial solution changes at the rate l/sqrt(Delta) under the barrier, and K/Delta outside it,
/// with K = (r^2 + a^2) omega - a m. Both have no bound at the horizon.
template <Real T>
Lanes<T> source_radius_error(int l, const T& r, const T& delta, const Lanes<T>& K) {
  using V = Lanes<T>;
  return V(T(T(fitted::radius_rounding) * epsilon<T>() * r / delta)) *
         (V(T(T(l + 1) * sqrt(delta))) + abs(K));
}

/// Fitted: the error of a frequency, which is a sum of terms whose sizes add to `terms`.
template <Real T>
Lanes<T> frequency_error(const Lanes<T>& terms) {
  return Lanes<T>(T(T(fitted::frequency_rounding) * epsilon<T>())) * terms;
}

/// Derived: the relative error that C_up takes from that. The terms cancel in a slow mode, where
/// C_up goes as omega^(l + 1).
template <Real T>
Lanes<T> slow_mode_error(int l, const Lanes<T>& omega, const Lanes<T>& terms) {
  using V = Lanes<T>;
  const auto is_static = abs(omega) <= V(0);
  return V(l + 1) * select(is_static, V(0), frequency_error<T>(terms)) /
         select(is_static, V(1), V(abs(omega)));
}

/// Derived: the relative error that C_in takes from the rounding of r+ and r-. In grows as the l-th
/// power of the distance from them, which is at least their `gap`. It starts further out if K is
/// large at r+, since it oscillates within |K|/l of the horizon.
template <Real T>
Lanes<T> horizon_gap_error(int l, const T& gap, const Lanes<T>& K) {
  using V = Lanes<T>;
  return V(T(T(fitted::horizon_rounding * (l + 1)) * epsilon<T>())) / (V(gap) + abs(K) / V(l + 1));
}

}  // namespace ssf::detail
