/// \file
/// The rates of p, e and x that follow from losses of E, Lz and Q.
#pragma once

#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/inspiral/detail/element_changes.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf {

/// Averaged losses per unit of time and of epsilon, with the sign of Fluxes.
template <Real T>
struct Losses {
  T energy{};            ///< -dE/dt.
  T angular_momentum{};  ///< -dLz/dt.
  T carter_constant{};   ///< -dQ/dt.
};

/// Rates per unit of time and of epsilon.
template <Real T>
struct ElementRates {
  T p{};  ///< dp/dt.
  T e{};  ///< de/dt.
  T x{};  ///< dx/dt.
};

/// The rates of an orbit that has these losses. They are regular at x = 0 and |x| = 1. A circular
/// orbit stays circular; on a nearly circular one, de/dt has the losses' round-off over e.
/// \throws std::domain_error if the orbit is not stable, or a loss is not finite.
template <Real T>
ElementRates<T> element_rates(const KerrGeodesic<T>& orbit,
                              const std::type_identity_t<Losses<T>>& losses) {
  constexpr const char* name = "element_rates";
  const detail::Constants<T>& constants = detail::GeodesicAccess::constants(orbit);
  const OrbitParameters<T>& parameters = detail::GeodesicAccess::parameters(orbit);
  detail::require(constants.G_periapsis > 0, name, "p", orbit.p(), "above the separatrix");
  const detail::ConstantChanges<T> changes = detail::constant_changes<T>(
      parameters, constants, -detail::require_finite(name, "the loss of E", losses.energy),
      -detail::require_finite(name, "the loss of Lz", losses.angular_momentum),
      -detail::require_finite(name, "the loss of Q", losses.carter_constant));
  const detail::ElementChanges<T> rates(parameters, constants, changes);
  return {rates.p(), orbit.e() == 0 ? T(0) : T(rates.e_squared() / (2 * orbit.e())), changes.x};
}

}  // namespace ssf
