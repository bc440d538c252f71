/// \file
/// The horizons, and the radial functions that are singular on them.
#pragma once

#include <string_view>

#include <ssf/geodesic/detail/metric_functions.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// r+- = 1 +- sqrt(1 - a^2), the zeros of Delta.
template <Real T>
struct Horizons {
  T a;
  T gap;    ///< r+ - r-
  T outer;  ///< r+
  T inner;  ///< r-

  explicit Horizons(const T& spin)
      : a(spin), gap(2 * sqrt((1 - a) * (1 + a))), outer(1 + gap / 2), inner(a * a / outer) {}

  /// Delta, which vanishes exactly at `outer`.
  [[nodiscard]] T delta(const T& r) const { return kerr_delta(r, outer, inner); }

  /// Int dr/Delta = ln((r - r+)/(r - r-))/(r+ - r-).
  [[nodiscard]] T inverse_delta_integral(const T& r) const {
    const T quotient = (r - outer) / (r - inner);
    if (2 * quotient < 1) {
      return log(quotient) / gap;
    }
    // Dividing by quotient - 1 cancels the rounding of a quotient near 1.
    return (quotient == 1 ? T(-1) : T(log(quotient) / (1 - quotient))) / (r - inner);
  }

  /// The limit on the horizon of Omega_H r* - Int a/Delta dr. That integral, the twist, is the
  /// angle through which a principal null ray turns in phi.
  [[nodiscard]] T twist_offset() const { return a / (2 * outer) * (outer + 2 * log(gap / 2)); }

  /// r* = Int (r^2 + a^2)/Delta dr, with the constant of RadialMode. The r* of Warburton (2014),
  /// Eqs. (32) and (33), has r^2 in place of r^2 + a^2.
  [[nodiscard]] T tortoise(const T& r) const {
    return r + 2 * log((r - inner) / 2) + 2 * outer * inverse_delta_integral(r);
  }
};

/// exp(y), with y = Int dr/sqrt(Delta). Under the potential barrier R_in grows as exp(l y), and
/// R_up falls as exp(-l y).
template <Real T>
T barrier_radius(const Horizons<T>& hole, const T& r) {
  return r - 1 + sqrt(hole.delta(r));
}

/// y(to) - y(from).
template <Real T>
T barrier_distance(const Horizons<T>& hole, const T& from, const T& to) {
  return log(barrier_radius(hole, to) / barrier_radius(hole, from));
}

/// Refuses a radius unless it is outside the horizon by more than so many epsilons. The default
/// keeps a radial solver's step from r longer than the spacing of T's values.
template <Real T>
void require_outside_horizon(std::string_view function, const Horizons<T>& hole, const T& r,
                             int epsilons = 4096) {
  if (!(hole.outer * (1 + T(epsilons) * epsilon<T>()) < r && isfinite(r))) {
    refuse(function, "r", r, "finite and outside the horizon, r+ = " + to_text(hole.outer));
  }
}

}  // namespace ssf::detail
