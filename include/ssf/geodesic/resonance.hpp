/// \file
/// Orbits whose radial and polar frequencies are commensurate.
#pragma once

#include <string_view>
#include <type_traits>

#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/geodesic/separatrix.hpp>
#include <ssf/numerics/errors.hpp>
#include <ssf/numerics/roots.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf {

/// The resonance Omega_r/Omega_theta = r/theta, with 0 < r < theta <= 1000.
struct Resonance {
  int r = 2;      ///< The radial periods after which the orbit closes.
  int theta = 3;  ///< The polar periods in the same time.
};

namespace detail {

inline void require_resonance(std::string_view function, const Resonance& resonance) {
  require_between(function, "the resonance's denominator", resonance.theta, 2, 1000);
  require_between(function, "the resonance's numerator", resonance.r, 1, resonance.theta - 1);
}

}  // namespace detail

/// The p of a resonance. Omega_r/Omega_theta rises from 0 on the separatrix towards 1.
/// \throws std::domain_error if a parameter is out of range, or if the resonance lies too close to
/// the separatrix for KerrGeodesic.
template <Real T>
T resonant_p(const T& a, const std::type_identity_t<T>& e, const std::type_identity_t<T>& x,
             const Resonance& resonance) {
  detail::require_resonance("resonant_p", resonance);
  detail::require_shape("resonant_p", a, e, x);
  const T wanted = detail::ratio<T>(resonance.r, resonance.theta);
  const auto excess = [&](const T& p) -> T {
    const MinoFrequencies<T> frequencies = KerrGeodesic<T>({a, p, e, x}).mino_frequencies();
    return frequencies.r / frequencies.theta - wanted;
  };
  const T edge = separatrix(a, e, x);
  constexpr int most_steps = 20;
  T gap = 16 / (1 - wanted);
  for (int step = 0; step < most_steps; ++step, gap /= 4) {
    if (excess(edge + gap / 4) <= 0) {
      return detail::find_root<T>(excess, edge + gap / 4, edge + gap, T(1));
    }
  }
  detail::refuse("resonant_p", "Omega_r/Omega_theta", wanted,
                 "larger: this resonance is too close to the separatrix");
}

}  // namespace ssf
