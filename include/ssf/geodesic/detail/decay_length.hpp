/// \file
/// How slowly the l-modes of the radiation of a charge fall.
#pragma once

#include <ssf/error_model/detail/truncation.hpp>
#include <ssf/geodesic/detail/horizons.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// At large l the radiation of a charge tunnels through the barrier of null geodesics, so it falls
/// as exp(-l/length), with
///
///     1/length = 2 Int sqrt(-R)/Delta dr,
///     R = (omega (r^2 + a^2) - a m)^2 - Delta (1 - 2 a m omega + a^2 omega^2),
///
/// from the charge to a zero of R. Here omega and m, in units of l, are those of the wave that runs
/// along the orbit's great circle and keeps in phase with the charge as it crosses the equator. The
/// length grows without bound towards the light ring, where the radiation is synchrotron-like.
template <Real T>
class DecayLength {
 public:
  /// At the radius of the phase psi.
  [[gnu::cold]] DecayLength(const KerrGeodesic<T>& orbit, const T& psi)
      : hole_(orbit.a()), r_(orbit.radius(psi)), m_(orbit.x()) {
    const Rates<T> radial = radial_rates(orbit, psi);
    const Rates<T> polar = polar_rates(orbit, pi<T>() / 2);
    omega_ = (polar.phase + m_ * (radial.precession + polar.precession)) / (radial.t + polar.t);
    const T outward = length(1);
    const T inward = length(-1);
    const T longer = larger(outward, inward);
    const T tilt = orbit.a() * sqrt((1 - m_) * (1 + m_)) / r_;
    to_infinity_ = smaller(T(longest), tilted_length(outward, longer, tilt));
    to_horizon_ = smaller(T(longest), tilted_length(inward, longer, tilt));
  }

  [[nodiscard]] T to_infinity() const { return to_infinity_; }
  [[nodiscard]] T to_horizon() const { return to_horizon_; }
  /// That of the field at the charge, which feels both.
  [[nodiscard]] T at_charge() const { return larger(to_infinity(), to_horizon()); }

 private:
  static constexpr int longest = 1000;  ///< No sum over l goes further.

  /// The midpoint rule in y = ln(r - r+), on steps that grow, since a barrier may be thin or thick.
  [[nodiscard, gnu::cold]] T length(int direction) const {
    constexpr int widest = 32;  // In y. The barrier of p = 1e8 is 18 wide.
    const T& a = hole_.a;
    T exponent(0);
    for (T y(0), step = ratio<T>(1, 4096); y < widest; y += step, step += y / 256 + step / 16) {
      const T height = (r_ - hole_.outer) * exp(T(direction) * (y + step / 2));
      const T r = hole_.outer + height;
      const T delta = kerr_delta(height, T(0), T(-hole_.gap));
      const T barrier = delta * (1 - 2 * a * m_ * omega_ + square<T>(a * omega_)) -
                        square<T>(omega_ * (r * r + a * a) - a * m_);
      if (!(barrier > 0)) {
        break;
      }
      exponent += 2 * sqrt(barrier) / delta * height * step;
    }
    return 1 / larger(exponent, ratio<T>(1, longest));
  }

  Horizons<T> hole_;
  T r_;
  T m_;
  T omega_;
  T to_infinity_;
  T to_horizon_;
};

/// The decay length of the l-modes at the charge, along an orbit that must outlive it.
template <Real T>
class LModeDecayLength {
 public:
  explicit LModeDecayLength(const KerrGeodesic<T>& orbit)
      : orbit_(orbit), at_periapsis_(DecayLength<T>(orbit, T(0)).at_charge()) {}

  T operator()(const T& psi) const {
    return orbit_.e() == 0
               ? at_periapsis_
               : remembered_length(DecayLength<T>(orbit_, psi).at_charge(), at_periapsis_);
  }

 private:
  const KerrGeodesic<T>& orbit_;
  T at_periapsis_;
};

}  // namespace ssf::detail
