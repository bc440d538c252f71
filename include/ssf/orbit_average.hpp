/// \file
/// The averaged rates at which the local self-force changes the constants of motion.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <numeric>
#include <type_traits>

#include <ssf/field/channels.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/geodesic/resonance.hpp>
#include <ssf/numerics/errors.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/self_force.hpp>

namespace ssf {

/// Rates in coordinate time, with the sign of Fluxes: positive when the orbit loses the quantity.
/// E, Lz and Q are those of the momentum mu u, for a rest mass of 1.
template <Real T>
struct LossRates {
  Estimate<T> energy;            ///< -dE/dt = < F_t/u^t >.
  Estimate<T> angular_momentum;  ///< -dLz/dt = -< F_phi/u^t >.
  Estimate<T> carter_constant;   ///< -dQ/dt.
};

/// The rates due to each part of the force.
template <Real T>
struct OrbitAverage {
  LossRates<T> conservative;  ///< From the conservative force.
  LossRates<T> dissipative;   ///< From the dissipative force.

  /// From the whole force.
  [[nodiscard]] LossRates<T> total() const {
    return {conservative.energy + dissipative.energy,
            conservative.angular_momentum + dissipative.angular_momentum,
            conservative.carter_constant + dissipative.carter_constant};
  }
};

namespace detail {

/// The three rates of the conservative part, and then those of the dissipative part.
template <Real T>
using RateList = std::array<Estimate<T>, 6>;

/// The losses per unit of Mino time at a point, over Gamma. With z = cos theta,
///
///     dQ/dtau = 2 [u_theta F_theta + cot^2 theta Lz F_phi + a^2 z^2 (E F_t - u.F)].
///
/// In the channels of OrbitalFrame, and with s = dchi/dlambda, the first two terms are
///
///     (s (1 - x^2) + x^2 z^2 d) along + |x| sqrt(1 - x^2) sin chi (z^2 d - s) across
///
/// with d = (L - s)/sin^2 theta = -a^2 (1 - E^2)/(L + s), so nothing is singular at the poles.
template <Real T>
RateList<T> local_losses(const SelfForce<T>& force, const Phase<T>& phase) {
  const KerrGeodesic<T>& orbit = force.orbit();
  const TorusField<T>& field = force.detail_field();
  const TorusWeights<T> weights(field.grid, phase);
  const OrbitalFrame<T> frame(orbit.x(), phase.chi);
  const Rates<T> radial = orbit.detail_radial_rates(phase.psi);
  const Rates<T> polar = orbit.detail_polar_rates(phase.chi);
  const T r = orbit.radius(phase.psi);
  const T z2 = square(frame.cos_theta);
  const T az2 = square(orbit.a()) * z2;
  const T sigma = r * r + az2;
  const T& s = polar.phase;
  const T beta = square(orbit.a()) * (1 - square(orbit.energy()));
  const T d = -beta / (s + sqrt(s * s - beta * square(frame.sin_theta)));
  const T tilt = frame.z_max * frame.sin_chi;
  const T scale = 1 / (r * r * r * orbit.mino_frequencies().t);
  RateList<T> rates;
  for (std::size_t part = 0; part < part_count; ++part) {
    Channels<Estimate<T>> f{};
    for (int c = channel::t; c <= channel::across; ++c) {
      f[c] = scale * weights(field.values[c][part], Symmetry::of(c, static_cast<int>(part)));
    }
    const Estimate<T> phi =
        T(orbit.x()) * f[channel::along] + T(frame.sigma * tilt) * f[channel::across];
    const Estimate<T> work = T(radial.t + polar.t) * f[channel::t] +  // Sigma u.F
                             T(sigma * orbit.four_velocity(phase).r) * f[channel::r] +
                             s * f[channel::along] + T(radial.precession + polar.precession) * phi;
    const Estimate<T> angular =
        T(s * square(frame.z_max) + square(orbit.x()) * z2 * d) * f[channel::along] +
        T(frame.abs_x * tilt * (z2 * d - s)) * f[channel::across];
    rates[3 * part] = sigma * f[channel::t];
    rates[3 * part + 1] = T(-sigma) * phi;
    rates[3 * part + 2] =
        T(-2 * sigma) * (angular + T(az2 * orbit.energy()) * f[channel::t]) + T(2 * az2) * work;
  }
  return rates;
}

/// Refines a quadrature rule, given as mean(nodes), until it no longer adds to the errors.
template <Real T, std::invocable<int> Mean>
OrbitAverage<T> converged_average(const Mean& mean) {
  constexpr int most_refinement = 16;
  RateList<T> coarse = mean(1);
  for (int refinement = 2;; refinement *= 2) {
    RateList<T> fine = mean(refinement);
    bool settled = true;
    for (std::size_t i = 0; i < fine.size(); ++i) {
      const T change = abs(fine[i].value - coarse[i].value);
      settled = settled && change <= fine[i].error;
      coarse[i] = fine[i];
      fine[i].error += change;
    }
    if (settled || refinement == most_refinement) {
      return {{fine[0], fine[1], fine[2]}, {fine[3], fine[4], fine[5]}};
    }
  }
}

template <Real T>
void accumulate(RateList<T>& sum, const T& weight, const RateList<T>& terms) {
  for (std::size_t i = 0; i < sum.size(); ++i) {
    sum[i] = sum[i] + weight * terms[i];
  }
}

}  // namespace detail

/// The average over both phases, which is the long-time average away from a resonance. The
/// dissipative part balances the fluxes, and the conservative part vanishes.
template <Real T>
OrbitAverage<T> orbit_average(const SelfForce<T>& force) {
  using detail::pi;
  const KerrGeodesic<T>& orbit = force.orbit();
  const detail::PhaseGrid<T>& grid = force.detail_field().grid;
  return detail::converged_average<T>([&](int refinement) {
    const int rows = grid.circular ? 1 : (grid.psi_count + 4) * refinement;
    const int columns = grid.equatorial ? 1 : (grid.chi_period() / 2 + 2) * refinement;
    detail::RateList<T> sum;
    for (int i = 0; i < rows; ++i) {
      const T psi = detail::midpoint<T>(i, rows, 2 * pi<T>());
      const T radial_weight =
          grid.circular ? T(1)
                        : T(orbit.mino_frequencies().r / orbit.detail_radial_rates(psi).phase);
      for (int j = 0; j < columns; ++j) {
        const T chi = detail::midpoint<T>(j, columns, pi<T>());
        const T polar_weight = orbit.mino_frequencies().theta / orbit.detail_polar_rates(chi).phase;
        detail::accumulate<T>(sum, radial_weight * polar_weight / T(rows * columns),
                              detail::local_losses(force, {psi, chi}));
      }
    }
    return sum;
  });
}

/// The average along one closed orbit of a resonance.
/// \param force The self-force on an orbit whose p came from resonant_p().
/// \param resonance Omega_r/Omega_theta.
/// \param phase The polar Mino angle q_theta at periapsis, where q_theta = 0 at chi = 0.
/// \throws std::domain_error if the orbit's frequency ratio is not the resonance's to one part in
/// 1e6, or the phase is not finite.
template <Real T>
OrbitAverage<T> resonant_average(const SelfForce<T>& force, const Resonance& resonance,
                                 const std::type_identity_t<T>& phase) {
  using std::abs;
  const KerrGeodesic<T>& orbit = force.orbit();
  const detail::PhaseGrid<T>& grid = force.detail_field().grid;
  detail::require_resonance("resonant_average", resonance);
  detail::require(abs(phase) <= T(1000000000), "resonant_average", "phase", phase,
                  "in [-1e9, 1e9]");
  const T actual = orbit.mino_frequencies().r / orbit.mino_frequencies().theta;
  const T wanted = detail::ratio<T>(resonance.r, resonance.theta);
  detail::require(1000000 * abs(actual - wanted) <= wanted, "resonant_average",
                  "Omega_r/Omega_theta", actual,
                  detail::to_text(resonance.r) + "/" + detail::to_text(resonance.theta) +
                      ": take p from resonant_p()");
  const int common = std::gcd(resonance.r, resonance.theta);
  const int radial_turns = resonance.r / common;
  const int polar_turns = resonance.theta / common;
  return detail::converged_average<T>([&](int refinement) {
    // An odd count keeps the even harmonics of chi from aliasing early.
    const int count =
        ((grid.psi_count + 4) * radial_turns + (grid.chi_period() + 4) * polar_turns) * refinement +
        1;
    detail::RateList<T> sum;
    for (int i = 0; i < count; ++i) {
      const auto angle = [&](int turns) -> T {
        return 2 * detail::pi<T>() *
               detail::ratio<T>(static_cast<int>(static_cast<long long>(i) * turns % count), count);
      };
      const Phase<T> point{orbit.detail_radial().phase(angle(radial_turns)),
                           orbit.detail_polar().phase(phase + angle(polar_turns))};
      detail::accumulate(sum, detail::ratio<T>(1, count), detail::local_losses(force, point));
    }
    return sum;
  });
}

}  // namespace ssf
