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

/// Fitted: the logarithm of the epsilons that each step of a radial solution may lose, if it is to
/// reach the orbit with this relative error.
template <Real T>
T path_log_tolerance(const T& path_error) {
  return log(larger<T>(path_error / (T(fitted::path_gain) * epsilon<T>()), T(1)));
}

}  // namespace ssf::detail
