/// \file
/// The radial and the polar motion, which are independent in Mino time.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include <ssf/geodesic/constants.hpp>
#include <ssf/geodesic/orbit_parameters.hpp>
#include <ssf/numerics/fourier.hpp>
#include <ssf/numerics/roots.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The Mino-time rates of one phase, and the parts of dt/dlambda and of the precession that depend
/// on that phase alone. The precession is dphi/dlambda less the turning of OrbitalFrame's position.
template <Real T>
struct Rates {
  T phase;
  T t;
  T precession;
};

/// r = p/(1 + e cos psi), in a form that is accurate at a distant apoapsis.
template <Real T>
T radius_at(const OrbitParameters<T>& orbit, const T& psi) {
  return orbit.p / ((1 - orbit.e) + 2 * orbit.e * square<T>(cos(psi / 2)));
}

/// With P = E (r^2 + a^2) - a Lz,
///
///     dpsi/dlambda = (p/r) sqrt(G(r)/(1 - e^2)),
///     t: E r^2 + 2 r P/Delta,    precession: a (2 E r - a Lz)/Delta.
template <Real T>
Rates<T> radial_rates(const OrbitParameters<T>& orbit, const Constants<T>& constants,
                      const T& psi) {
  const auto& [a, p, e, x] = orbit;
  const T& energy = constants.energy;
  const T a_lz = a * x * constants.total;
  const T r = radius_at(orbit, psi);
  const T rise = 2 * e * r * square<T>(sin(psi / 2)) / (1 + e);  // r - r2
  const T g = constants.margin + rise * (constants.margin_slope + constants.binding * rise);
  const T delta = square<T>(r - 1) - (1 - a) * (1 + a);
  return {g > 0 ? T(p / r * sqrt(g / ((1 - e) * (1 + e)))) : T(0),
          energy * r * r + 2 * r * (energy * (r * r + a * a) - a_lz) / delta,
          a * (2 * energy * r - a_lz) / delta};
}

/// With beta = a^2 (1 - E^2) and z = cos theta,
///
///     dchi/dlambda = s = sqrt(L^2 + beta (1 - z^2)),
///     t: a^2 E z^2,    precession: -x beta/(L + s).
template <Real T>
Rates<T> polar_rates(const OrbitParameters<T>& orbit, const Constants<T>& constants, const T& chi) {
  const T a2 = orbit.a * orbit.a;
  const T beta = a2 * constants.binding;
  const T z2 = (1 - orbit.x) * (1 + orbit.x) * square<T>(cos(chi));
  const T s = sqrt(square(constants.total) + beta * (1 - z2));
  return {s, a2 * constants.energy * z2, -orbit.x * beta / (constants.total + s)};
}

/// The integrals of a set of Rates: mean rates, and periodic parts as functions of the phase.
template <Real T>
struct Motion {
  int harmonic = 1;         ///< The series are in `harmonic` times the phase.
  Rates<T> mean;            ///< Averages over Mino time. `phase` is the frequency Upsilon.
  SineSeries<T> lag;        ///< The angle q that grows evenly in Mino time, less the phase.
  SineSeries<T> delay;      ///< The periodic part of t.
  SineSeries<T> deviation;  ///< The periodic part of the precession angle.

  [[nodiscard]] T angle(const T& phase) const { return phase + lag(T(harmonic) * phase); }
  [[nodiscard]] T t(const T& phase) const { return delay(T(harmonic) * phase); }
  [[nodiscard]] T phi(const T& phase) const { return deviation(T(harmonic) * phase); }

  /// The inverse of angle().
  [[nodiscard]] T phase(const T& q) const {
    if (lag.terms.empty()) {
      return q;
    }
    const T reach = 2 * lag.bound() + epsilon<T>();
    const auto excess = [&](const T& shift) -> T { return shift + lag(T(harmonic) * (q + shift)); };
    return q + find_root<T>(excess, -reach, reach, T(1));
  }
};

/// Integrates rates that are even in the phase and have period 2 pi/harmonic. Gives nothing if
/// they are too sharply peaked for a Fourier series.
template <Real T>
std::optional<Motion<T>> integrate_motion(int harmonic,
                                          const std::function<Rates<T>(const T&)>& rates) {
  const auto series = [&](T Rates<T>::*part) {
    return cosine_coefficients<T>([&](const T& x) -> T {
      const Rates<T> rate = rates(x / T(harmonic));
      return (part == nullptr ? T(1) : rate.*part) / rate.phase;
    });
  };
  const auto lambda = series(nullptr);
  const auto t = lambda ? series(&Rates<T>::t) : std::nullopt;
  const auto phi = t ? series(&Rates<T>::precession) : std::nullopt;
  if (!lambda || !t || !phi) {
    return std::nullopt;
  }
  const T frequency = 1 / lambda->front();
  Motion<T> motion{
      harmonic, {frequency, t->front() * frequency, phi->front() * frequency}, {}, {}, {}};
  const T step = ratio<T>(1, harmonic);
  motion.lag.add_integral(step * frequency, *lambda);
  motion.delay.add_integral(step, *t);
  motion.delay.add_integral(-step * motion.mean.t, *lambda);
  motion.deviation.add_integral(step, *phi);
  motion.deviation.add_integral(-step * motion.mean.precession, *lambda);
  return motion;
}

}  // namespace ssf::detail
