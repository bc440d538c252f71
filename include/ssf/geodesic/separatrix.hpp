/// \file
/// The boundary between stable bound orbits and plunging ones.
#pragma once

#include <type_traits>

#include <ssf/geodesic/constants.hpp>
#include <ssf/geodesic/orbit_parameters.hpp>
#include <ssf/numerics/roots.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf {

/// The p below which no stable orbit has this spin, eccentricity and inclination. At e = 0 it is
/// the radius of the innermost stable circular orbit.
/// \throws std::domain_error if a parameter is out of range.
template <Real T>
T separatrix(const T& a, const std::type_identity_t<T>& e, const std::type_identity_t<T>& x) {
  detail::require_shape("separatrix", a, e, x);
  const auto is_stable = [&](const T& p) {
    const auto constants = detail::constants_of<T>({a, p, e, x});
    return constants && constants->binding > 0 && constants->margin >= 0;
  };
  return detail::find_edge(is_stable, T(16), T(0));
}

}  // namespace ssf
