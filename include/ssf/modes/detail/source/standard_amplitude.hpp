/// \file
/// Amplitudes in the normalisation of RadialMode.
#pragma once

#include <ssf/error_model/detail/mode_noise.hpp>
#include <ssf/geodesic/detail/horizons.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/modes/detail/source/mode_batch.hpp>
#include <ssf/modes/detail/source/sourced_modes.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/radial/detail/radial_family.hpp>

namespace ssf::detail {

/// Where a mode is wanted. At a finite radius, what rounding does to the normalisation of a radial
/// solution cancels between the solution and its amplitude.
enum class Observer { finite_radius, boundary };

/// The sum of the sizes of the terms of each frequency.
template <Real T>
Lanes<T> frequency_terms(const KerrGeodesic<T>& orbit, const ModeBatch<T>& batch) {
  using V = Lanes<T>;
  const T precession = orbit.mode_frequency(batch.m, 0, orbit.x() < 0 ? batch.m : -batch.m);
  const Frequencies<T> omega = orbit.frequencies();
  return V(T(abs(precession))) + abs(batch.kappa) * V(omega.theta) + abs(batch.n) * V(omega.r);
}

/// A bound on the error of the amplitude of one solution, in the units of that amplitude.
template <Real T>
Lanes<T> sourced_error(const KerrGeodesic<T>& orbit, const ModeBatch<T>& batch,
                       const SourcedModes<T>& modes, Homogeneous side, Observer observer) {
  using V = Lanes<T>;
  const int j = modes.harmonic.j();
  const Horizons<T>& hole = modes.grid.hole;
  const auto K = [&](const T& r) -> V {
    return V(T(square(r) + square(hole.a))) * batch.omega - V(T(hole.a * T(batch.m)));
  };
  const T periapsis = orbit.periapsis();
  V relative = source_radius_error<T>(j, periapsis, hole.delta(periapsis), K(periapsis));
  if (observer == Observer::boundary && side == Homogeneous::in) {
    relative += horizon_gap_error<T>(j, hole.gap, K(hole.outer));
  } else if (observer == Observer::boundary) {
    relative += slow_mode_error<T>(j, batch.omega, frequency_terms(orbit, batch));
  }
  const Amplitude<T>& raw = modes.amplitude(side);
  return amplitude_error<T>(magnitude(raw.value), raw.noise, j) + relative * magnitude(raw.value);
}

/// Derived: the error of an amplitude, over the relative error with which In reaches periapsis and
/// Up apoapsis. Part of that is one of scale. The rest is a multiple of the other solution, whose
/// average is the other amplitude. So neither spoils the cancellation in the average.
template <Real T>
Lanes<T> path_error_gain(const SourcedModes<T>& modes, Homogeneous side) {
  const Homogeneous other = side == Homogeneous::in ? Homogeneous::up : Homogeneous::in;
  const std::size_t start = side == Homogeneous::in ? modes.grid.radii.size() - 1 : 0;
  return magnitude(modes.amplitude(side).value) + magnitude(modes.amplitude(other).value) *
                                                      magnitude(modes.column(other).value[start]) /
                                                      magnitude(modes.column(side).value[start]);
}

/// An amplitude of a normalised solution, and bounds on its errors.
template <Real T>
struct StandardAmplitude {
  ComplexLanes<T> value;
  Lanes<T> error;     ///< That of round-off.
  Lanes<T> of_paths;  ///< That of the ModeSolver's `path_error`.

  StandardAmplitude(const KerrGeodesic<T>& orbit, const ModeBatch<T>& batch,
                    const SourcedModes<T>& modes, Homogeneous side, const T& path_error)
      : value(modes.amplitude(side).value),
        error(sourced_error(orbit, batch, modes, side, Observer::boundary)),
        of_paths(path_error > 0 ? Lanes<T>(path_error) * path_error_gain(modes, side)
                                : Lanes<T>(0)) {
    const RadialColumn<T>& column = modes.column(side);
    for (int i = 0; i < lane_count<T>; ++i) {
      if (const int exponent = -column.exponent[i]; exponent != 0) {
        scale_lane<T>(value, i, exponent);
        set_lane(error, i, T(ldexp(lane(error, i), exponent)));
        set_lane(of_paths, i, T(ldexp(lane(of_paths, i), exponent)));
      }
    }
  }
};

}  // namespace ssf::detail
