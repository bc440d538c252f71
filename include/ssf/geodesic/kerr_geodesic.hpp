/// \file
/// Bound and circular timelike geodesics of Kerr spacetime.
#pragma once

#include <optional>
#include <string>
#include <type_traits>

#include <ssf/geodesic/detail/constants.hpp>
#include <ssf/geodesic/detail/inclination.hpp>
#include <ssf/geodesic/detail/initial_state.hpp>
#include <ssf/geodesic/detail/metric_functions.hpp>
#include <ssf/geodesic/detail/motion.hpp>
#include <ssf/geodesic/detail/orbital_frame.hpp>
#include <ssf/geodesic/detail/rates.hpp>
#include <ssf/geodesic/detail/turning_points.hpp>
#include <ssf/geodesic/four_vector.hpp>
#include <ssf/geodesic/orbit_parameters.hpp>
#include <ssf/geodesic/phase.hpp>
#include <ssf/geodesic/separatrix.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/detail/roots.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf {

namespace detail {
struct GeodesicAccess;
}  // namespace detail

/// The fundamental frequencies in coordinate time.
template <Real T>
struct Frequencies {
  T r{};      ///< Omega_r. It is zero on an unstable orbit; see KerrGeodesic::instability_rate.
  T theta{};  ///< Omega_theta.
  T phi{};    ///< Omega_phi. A polar orbit has the limit from x > 0.
};

/// The fundamental frequencies in Mino time lambda, where dtau = Sigma dlambda.
template <Real T>
struct MinoFrequencies {
  T t{};      ///< Gamma, the mean of dt/dlambda.
  T r{};      ///< Upsilon_r.
  T theta{};  ///< Upsilon_theta.
  T phi{};    ///< Upsilon_phi.
};

/// An event on a worldline.
template <Real T>
struct GeodesicPoint {
  T mino_time{};           ///< lambda.
  Phase<T> phase;          ///< The phases, which grow without wrapping.
  FourVector<T> position;  ///< The coordinates. Phi does not wrap either.
  FourVector<T> velocity;  ///< dx/dtau.
};

/// A geodesic with r = p/(1 + e cos psi) and cos theta = sqrt(1 - x^2) cos chi: any stable bound
/// one, or any circular one, stable or not. At lambda = 0 it has its initial phases, and
/// t = phi = 0 unless it comes from from_state(). At a pole, angles and velocities are the limits
/// from later times.
///
/// A phase that is not finite is refused with std::domain_error. So is an event so far along the
/// worldline that T cannot resolve its phases: about 7e13 radians in double.
template <Real T>
class KerrGeodesic {
 public:
  /// \throws std::domain_error if a parameter is out of range or there is no such orbit.
  explicit KerrGeodesic(const OrbitParameters<T>& parameters, const Phase<T>& initial = {})
      : parameters_(parameters),
        constants_(checked_constants(parameters)),
        initial_{resolved("the initial psi", initial.psi, T(1)),
                 resolved("the initial chi", initial.chi, T(1))},
        radial_(detail::radial_motion(parameters_, constants_)),
        polar_(detail::polar_motion(parameters_, constants_)) {}

  /// The orbit with this Lz. Close to the hole two orbits can share it: this is the one
  /// with the larger x.
  /// \throws std::domain_error if no orbit has it; the message gives the range.
  static KerrGeodesic from_angular_momentum(const T& a, const T& p, const T& e, const T& lz,
                                            const Phase<T>& initial = {}) {
    checked_constants({a, p, e, T(1)});
    const T x = detail::find_inclination<T>(
        {a, p, e}, "Lz", lz,
        [](const T& y, const detail::Constants<T>& constants) -> T { return y * constants.L; });
    return KerrGeodesic({a, p, e, x}, initial);
  }

  /// The orbit with cos iota = Lz/sqrt(Lz^2 + Q), for iota in radians. That is not arccos x.
  /// \throws std::domain_error if no orbit has it; the message gives the range.
  static KerrGeodesic from_iota(const T& a, const T& p, const T& e, const T& iota,
                                const Phase<T>& initial = {}) {
    checked_constants({a, p, e, T(1)});
    const T x = detail::find_inclination<T>({a, p, e}, "iota in radians", iota, detail::iota_of<T>);
    return KerrGeodesic({a, p, e, x}, initial);
  }

  /// The orbit with these E, Lz and Q. Constants that are within round-off of those of a circular
  /// orbit, stable or not, give that orbit; so an e below about 1e-7 sqrt(p) in double becomes 0.
  /// \throws std::domain_error if the orbit is unbound or plunging, or Q is negative.
  static KerrGeodesic from_constants(const T& a, const T& energy, const T& lz, const T& carter,
                                     const Phase<T>& initial = {}) {
    return KerrGeodesic(detail::orbit_with_constants(a, energy, lz, carter), initial);
  }

  /// The geodesic that has this position and contravariant four-velocity at lambda = 0. It keeps
  /// the position's t and phi. If e = 0 then psi starts from 0, and on the equator chi does.
  /// \throws std::domain_error if the orbit is unbound or plunging, if the position is not outside
  /// the horizon, or if u.u differs from -1 by more than the square root of T's epsilon.
  static KerrGeodesic from_state(const T& a, const FourVector<T>& position,
                                 const FourVector<T>& velocity) {
    const detail::InitialState<T> state(a, position, velocity);
    const OrbitParameters<T> parameters = state.orbit();
    KerrGeodesic orbit(parameters, state.phase(parameters, checked_constants(parameters)));
    orbit.initial_t_ = position.t;
    orbit.initial_phi_ = state.phi();
    return orbit;
  }

  /// The black hole's spin.
  [[nodiscard]] T a() const { return parameters_.a; }
  /// The semi-latus rectum.
  [[nodiscard]] T p() const { return parameters_.p; }
  /// The eccentricity.
  [[nodiscard]] T e() const { return parameters_.e; }
  /// The cosine of the inclination.
  [[nodiscard]] T x() const { return parameters_.x; }
  /// The least radius.
  [[nodiscard]] T periapsis() const { return p() / (1 + e()); }
  /// The greatest radius.
  [[nodiscard]] T apoapsis() const { return p() / (1 - e()); }

  /// E = -u_t.
  [[nodiscard]] T energy() const { return constants_.energy; }
  /// Lz = u_phi.
  [[nodiscard]] T angular_momentum() const { return x() * constants_.L; }
  /// Carter's Q, which vanishes on the equator.
  [[nodiscard]] T carter_constant() const { return constants_.Q; }
  /// The angle with cos iota = Lz/sqrt(Lz^2 + Q), in radians: Warburton (2014), Eq. (6).
  [[nodiscard]] T iota() const { return detail::iota_of(x(), constants_); }

  /// Whether small radial perturbations stay small. The marginal orbit counts as stable.
  [[nodiscard]] bool is_stable() const { return constants_.G_periapsis >= 0; }
  /// The imaginary part of Omega_r: the growth rate in t of a perturbation. Zero if stable.
  [[nodiscard]] T instability_rate() const {
    using std::sqrt;
    return is_stable() ? T(0) : T(sqrt(-constants_.G_periapsis) / gamma());
  }

  /// Gamma, Upsilon_r, Upsilon_theta and Upsilon_phi.
  [[nodiscard]] MinoFrequencies<T> mino_frequencies() const {
    const T& theta = polar_.mean.phase;
    return {gamma(), radial_.mean.phase, theta, precession() + T(sign_x()) * theta};
  }
  /// Omega_r, Omega_theta and Omega_phi. At e = 0 the last two are Warburton (2014), Eq. (17).
  [[nodiscard]] Frequencies<T> frequencies() const {
    const MinoFrequencies<T> mino = mino_frequencies();
    return {mino.r / mino.t, mino.theta / mino.t, mino.phi / mino.t};
  }
  /// omega = m Omega_phi + n Omega_r + k Omega_theta, which for n = 0 is Warburton (2014),
  /// Eq. (25). It is summed so that Omega_phi and Omega_theta cancel exactly at a = 0.
  [[nodiscard]] T mode_frequency(int m, int n, int k) const {
    return (T(m) * precession() + (T(k) + T(sign_x()) * T(m)) * polar_.mean.phase +
            T(n) * radial_.mean.phase) /
           gamma();
  }

  /// r at a radial phase.
  [[nodiscard]] T radius(const T& psi) const {
    return detail::radius_at(parameters_, checked({psi, T(0)}).psi);
  }
  /// theta at a polar phase.
  [[nodiscard]] T polar_angle(const T& chi) const {
    using std::atan2;
    const detail::OrbitalFrame<T> frame(x(), checked({T(0), chi}).chi);
    return atan2(frame.sin_theta, frame.cos_theta);
  }

  /// The contravariant four-velocity at any pair of phases: Warburton (2014), Eqs. (1) to (4).
  [[nodiscard]] FourVector<T> four_velocity(const Phase<T>& phase) const {
    using std::sin;
    const detail::OrbitalFrame<T> frame(x(), checked(phase).chi);
    const detail::Rates<T> radial = detail::radial_rates(parameters_, constants_, phase.psi);
    const detail::Rates<T> polar = detail::polar_rates(parameters_, constants_, phase.chi);
    const T r = radius(phase.psi);
    const T sigma = detail::kerr_sigma(r, a(), detail::square(frame.cos_theta));
    const T lz_over_sin2 =
        x() == 0 ? T(0) : T(angular_momentum() / frame.sin_theta / frame.sin_theta);
    return {(radial.t + polar.t) / sigma, e() * sin(phase.psi) * r * r / p() * radial.phase / sigma,
            frame.c * polar.phase / sigma, (radial.precession + lz_over_sin2) / sigma};
  }

  /// The event at a Mino time.
  [[nodiscard]] GeodesicPoint<T> at_mino_time(const T& lambda) const {
    return event(lambda, phase_at(resolved("lambda", lambda, polar_.mean.phase)));
  }

  /// The event at a coordinate time.
  [[nodiscard]] GeodesicPoint<T> at_time(const T& t) const {
    using std::abs;
    const T elapsed = resolved("t", t - initial_t_, polar_.mean.phase / gamma());
    const T mean = elapsed / gamma();
    const T reach = 3 * (radial_.t_bound() + polar_.t_bound()) / gamma() +
                    8 * detail::epsilon<T>() * (abs(mean) + 1 / polar_.mean.phase);
    const auto excess = [&](const T& lambda) -> T {
      return advance(lambda, phase_at(lambda)).t - elapsed;
    };
    const T lambda = elapsed == 0
                         ? elapsed
                         : detail::find_root<T>(excess, mean - reach, mean + reach, reach / 8);
    GeodesicPoint<T> point = event(lambda, phase_at(lambda));
    point.position.t = t;
    return point;
  }

  /// The event at which the polar phase is chi.
  [[nodiscard]] GeodesicPoint<T> at_polar_phase(const T& chi) const {
    const T lambda =
        (polar_.angle(resolved("chi", chi, T(1))) - polar_.angle(initial_.chi)) / polar_.mean.phase;
    return event(lambda, {phase_at(lambda).psi, chi});
  }

  /// The event at which the radial phase is psi.
  /// \throws std::domain_error on an orbit with Omega_r = 0, where psi stands still.
  [[nodiscard]] GeodesicPoint<T> at_radial_phase(const T& psi) const {
    detail::require(radial_.mean.phase > 0, "KerrGeodesic::at_radial_phase", "Upsilon_r",
                    radial_.mean.phase, "positive: psi stands still on this orbit");
    const T lambda = (radial_.angle(resolved("psi", psi, polar_.mean.phase / radial_.mean.phase)) -
                      radial_.angle(initial_.psi)) /
                     radial_.mean.phase;
    return event(lambda, {psi, phase_at(lambda).chi});
  }

 private:
  friend struct detail::GeodesicAccess;

  static T finite(const char* name, const T& value) {
    return detail::require_finite("KerrGeodesic", name, value);
  }

  /// A place along the worldline, checked. The phases advance by about `rate` times it.
  static T resolved(const char* name, const T& value, const T& rate) {
    using std::abs;
    const T limit = 1 / (64 * detail::epsilon<T>() * rate);
    if (abs(finite(name, value)) > limit) {
      detail::refuse("KerrGeodesic", name, value,
                     "at most " + detail::to_text(limit) +
                         " in size: beyond that, round-off hides the phases");
    }
    return value;
  }

  static Phase<T> checked(const Phase<T>& phase) {
    return {finite("psi", phase.psi), finite("chi", phase.chi)};
  }

  [[gnu::cold]] static detail::Constants<T> checked_constants(const OrbitParameters<T>& orbit) {
    using detail::to_text;
    detail::require_ranges("KerrGeodesic", orbit);
    if (const std::optional<detail::Constants<T>> constants = detail::offered_constants(orbit)) {
      return *constants;
    }
    const std::string others = " for a = " + to_text(orbit.a) + ", e = " + to_text(orbit.e) +
                               " and x = " + to_text(orbit.x);
    if (orbit.e > 0) {
      detail::refuse("KerrGeodesic", "p", orbit.p,
                     "above the separatrix, " + to_text(separatrix(orbit.a, orbit.e, orbit.x)) +
                         "," + others + ": the orbit is plunging");
    }
    const auto exists = [&](const T& p) {
      return detail::constants_of<T>({orbit.a, p, orbit.e, orbit.x}).has_value();
    };
    detail::refuse("KerrGeodesic", "p", orbit.p,
                   "above the light ring, " + to_text(detail::find_edge(exists, T(8), T(0))) + "," +
                       others + ": there is no timelike orbit");
  }

  [[nodiscard]] int sign_x() const { return x() < 0 ? -1 : 1; }
  [[nodiscard]] T gamma() const { return radial_.mean.t + polar_.mean.t; }
  [[nodiscard]] T precession() const { return radial_.mean.precession + polar_.mean.precession; }

  [[nodiscard]] Phase<T> phase_at(const T& lambda) const {
    if (lambda == 0) {
      return initial_;
    }
    return {radial_.phase(radial_.angle(initial_.psi) + radial_.mean.phase * lambda),
            polar_.phase(polar_.angle(initial_.chi) + polar_.mean.phase * lambda)};
  }

  /// The time that has passed since lambda = 0, and the precession in it.
  [[nodiscard]] detail::Rates<T> advance(const T& lambda, const Phase<T>& phase) const {
    const detail::Rates<T> radial = radial_.advance(initial_.psi, phase.psi, lambda);
    const detail::Rates<T> polar = polar_.advance(initial_.chi, phase.chi, lambda);
    return {polar.phase, radial.t + polar.t, radial.precession + polar.precession};
  }

  [[nodiscard]] GeodesicPoint<T> event(const T& lambda, const Phase<T>& phase) const {
    const detail::Rates<T> change = advance(lambda, phase);
    return {lambda,
            phase,
            {initial_t_ + change.t, radius(phase.psi), polar_angle(phase.chi),
             initial_phi_ + (change.precession + (detail::frame_azimuth(x(), phase.chi) -
                                                  detail::frame_azimuth(x(), initial_.chi)))},
            four_velocity(phase)};
  }

  OrbitParameters<T> parameters_;
  detail::Constants<T> constants_;
  Phase<T> initial_;
  T initial_t_{0};
  T initial_phi_{0};
  detail::Motion<T> radial_;
  detail::Motion<T> polar_;
};

namespace detail {

/// The parts of a geodesic that sources are integrated over.
struct GeodesicAccess {
  template <Real T>
  static const Constants<T>& constants(const KerrGeodesic<T>& orbit) {
    return orbit.constants_;
  }
  template <Real T>
  static const OrbitParameters<T>& parameters(const KerrGeodesic<T>& orbit) {
    return orbit.parameters_;
  }
  template <Real T>
  static const Motion<T>& radial(const KerrGeodesic<T>& orbit) {
    return orbit.radial_;
  }
  template <Real T>
  static const Motion<T>& polar(const KerrGeodesic<T>& orbit) {
    return orbit.polar_;
  }
  /// The geodesic that is at this event at lambda = 0.
  template <Real T>
  static KerrGeodesic<T> through(const OrbitParameters<T>& parameters,
                                 const GeodesicPoint<T>& start) {
    KerrGeodesic<T> orbit(parameters, start.phase);
    orbit.initial_t_ = start.position.t;
    orbit.initial_phi_ = start.position.phi;
    return orbit;
  }
};

/// The radial motion as Fourier series. An orbit too sharply peaked to have them is refused.
template <Real T>
const Motion<T>& radial_motion(const KerrGeodesic<T>& orbit) {
  const Motion<T>& motion = GeodesicAccess::radial(orbit);
  if (motion.sharp) {
    require(orbit.e() <= max_fourier_eccentricity<T>(), "KerrGeodesic", "e", orbit.e(),
            "at most 0.99 for a sum over modes");
    refuse("KerrGeodesic", "p", orbit.p(),
           "further from the separatrix, " + to_text(separatrix(orbit.a(), orbit.e(), orbit.x())) +
               ", for a sum over modes");
  }
  return motion;
}

template <Real T>
const Motion<T>& polar_motion(const KerrGeodesic<T>& orbit) {
  return GeodesicAccess::polar(orbit);
}

template <Real T>
bool is_equatorial(const KerrGeodesic<T>& orbit) {
  return abs(orbit.x()) == 1;
}

template <Real T>
Rates<T> radial_rates(const KerrGeodesic<T>& orbit, const std::type_identity_t<T>& psi) {
  return radial_rates(GeodesicAccess::parameters(orbit), GeodesicAccess::constants(orbit), psi);
}

template <Real T>
Rates<T> polar_rates(const KerrGeodesic<T>& orbit, const std::type_identity_t<T>& chi) {
  return polar_rates(GeodesicAccess::parameters(orbit), GeodesicAccess::constants(orbit), chi);
}

}  // namespace detail

}  // namespace ssf
