/// \file
/// A place on an orbit.
#pragma once

#include <ssf/numerics/scalar.hpp>

namespace ssf {

/// The two phases that fix a place on an orbit, in radians:
/// r = p/(1 + e cos psi) and cos theta = sqrt(1 - x^2) cos chi. Both grow with time.
template <Real T>
struct Phase {
  T psi{};  ///< The radial phase: 0 at periapsis, pi at apoapsis.
  T chi{};  ///< The polar phase: 0 nearest the north pole, pi/2 on the equator.
};

}  // namespace ssf
