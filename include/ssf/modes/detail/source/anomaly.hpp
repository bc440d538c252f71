/// \file
/// The variable in which the radial average is taken.
#pragma once

#include <optional>

#include <ssf/geodesic/detail/motion.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/detail/fourier.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The variable u with tan(psi/2) = k tan(u/2). For k > 1, even steps in u crowd towards apoapsis.
template <Real T>
struct Stretch {
  T k{1};

  /// For u in (-2 pi, 2 pi).
  [[nodiscard]] T psi(const T& u) const {
    return k == 1 ? u : T(2 * atan2(T(k * sin(u / 2)), T(cos(u / 2))));
  }
  /// The inverse, up to whole turns.
  [[nodiscard]] T anomaly(const T& psi) const {
    return k == 1 ? psi : T(2 * atan2(T(sin(psi / 2)), T(k * cos(psi / 2))));
  }
  /// du/dpsi.
  [[nodiscard]] T slope(const T& u) const {
    return square<T>(cos(u / 2)) / k + k * square<T>(sin(u / 2));
  }
};

/// dt/dpsi at apoapsis over that at periapsis, or 1 if that is larger.
template <Real T>
T pace_ratio(const KerrGeodesic<T>& orbit) {
  const auto pace = [&](const T& psi) { return per_phase(radial_rates(orbit, psi), &Rates<T>::t); };
  return orbit.e() == 0 ? T(1) : larger<T>(T(1), pace(pi<T>()) / pace(T(0)));
}

/// A mode oscillates evenly in time, so in psi it is far too quick near apoapsis. The Stretch with
/// k^4 = pace_ratio() evens that out, and so needs fewer nodes. In the weak field it is Kepler's
/// eccentric anomaly. Near the separatrix, where the orbit lingers at periapsis, it is psi. The
/// orbit must outlive it.
template <Real T>
class Anomaly {
 public:
  [[gnu::cold]] explicit Anomaly(const KerrGeodesic<T>& orbit)
      : orbit_(orbit), motion_(radial_motion(orbit)), stretch_{sqrt(sqrt(pace_ratio(orbit)))} {
    if (orbit.e() == 0) {
      return;
    }
    const std::optional<Motion<T>> motion = fourier_motion<T>(1, [this](T Rates<T>::*part) {
      return cosine_coefficients<T>([&](const T& u) { return per_phase(rates(u), part); });
    });
    if (!motion) {
      give_up("Anomaly", most_fourier_nodes);
    }
    motion_ = *motion;
  }

  [[nodiscard]] const KerrGeodesic<T>& orbit() const { return orbit_; }

  [[nodiscard]] const Stretch<T>& stretch() const { return stretch_; }

  /// The radial motion, with u for its phase.
  [[nodiscard]] const Motion<T>& motion() const { return motion_; }

  [[nodiscard]] T radius(const T& u) const { return orbit_.radius(stretch_.psi(u)); }

  /// The radial rates, with du/dlambda for that of the phase.
  [[nodiscard]] Rates<T> rates(const T& u) const {
    Rates<T> rates = radial_rates(orbit_, stretch_.psi(u));
    rates.phase *= stretch_.slope(u);
    return rates;
  }

 private:
  const KerrGeodesic<T>& orbit_;
  Motion<T> motion_;
  Stretch<T> stretch_;
};

}  // namespace ssf::detail
