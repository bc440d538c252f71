/// \file
/// Amplitudes in the normalisation of RadialMode.
#pragma once

#include <cstddef>

#include <ssf/error_model/detail/amplitude_errors.hpp>
#include <ssf/geodesic/detail/horizons.hpp>
#include <ssf/geodesic/detail/metric_functions.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/modes/detail/source/blend.hpp>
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

/// The round-off that rescales the amplitudes of a batch, however much their averages cancel.
template <Real T>
class ScaleRounding {
  using V = Lanes<T>;

 public:
  explicit ScaleRounding(const KerrGeodesic<T>& orbit)
      : hole_(orbit.a()),
        periapsis_(orbit.periapsis()),
        precession_(abs(orbit.mode_frequency(1, 0, orbit.x() < 0 ? 1 : -1))),
        frequencies_(orbit.frequencies()),
        of_paths_(squared_path_error(periapsis_)) {}

  /// A bound on the error of each frequency.
  [[nodiscard]] V of_frequency(const ModeBatch<T>& batch) const {
    return frequency_error<T>(V(T(T(batch.m) * precession_)) +
                              abs(batch.kappa) * V(frequencies_.theta) +
                              abs(batch.n) * V(frequencies_.r));
  }

  /// Bounds on the relative errors of both amplitudes of index j, given of_frequency().
  [[nodiscard]] PerSolution<V> relative(const ModeBatch<T>& batch, int j, const V& omega_error,
                                        Observer observer) const {
    const T am = hole_.a * T(batch.m);
    const auto K = [&](const T& r) { return kerr_k(V(r), V(hole_.a), batch.omega, V(am)); };
    const V shared = V(of_paths_) + squared_radius_error<T>(squared_radial_rate(
                                        j, periapsis_, hole_.delta(periapsis_), K(periapsis_)));
    if (observer == Observer::finite_radius) {
      return {sqrt(shared), sqrt(shared)};
    }
    const V at_horizon = K(hole_.outer);
    const V K_error = V(T(2 * hole_.outer)) * omega_error + V(T(epsilon<T>() * am / 2));
    const V in = horizon_gap_error<T>(j, hole_.gap, at_horizon);
    const V wave = horizon_wave_error<T>(j, hole_.gap, at_horizon, K_error);
    const V up = slow_mode_error<T>(j, batch.omega, omega_error);
    return {sqrt(shared + in * in + wave * wave), sqrt(shared + up * up)};
  }

 private:
  Horizons<T> hole_;
  T periapsis_;
  T precession_;  ///< |Omega_phi - sgn(x) Omega_theta|
  Frequencies<T> frequencies_;
  T of_paths_;
};

/// Derived: the error of an amplitude, over the relative error with which In reaches periapsis and
/// Up apoapsis. Part of that is one of scale. The rest is a multiple of the other solution, whose
/// average is the other amplitude. So neither spoils the cancellation in the average.
template <Real T>
Lanes<T> path_error_gain(const SourcedModes<T>& modes, Homogeneous side) {
  const Homogeneous other = side == Homogeneous::in ? Homogeneous::up : Homogeneous::in;
  const std::size_t start = side == Homogeneous::in ? modes.rule.grid.radii.size() - 1 : 0;
  return magnitude(modes.amplitude(side).value) + magnitude(modes.amplitude(other).value) *
                                                      magnitude(modes.column(other).value[start]) /
                                                      magnitude(modes.column(side).value[start]);
}

/// An amplitude of a normalised solution, and its errors.
template <Real T>
struct StandardAmplitude {
  ComplexLanes<T> value;
  Lanes<T> size{0};   ///< |value|
  Lanes<T> noise;     ///< The typical round-off of its averages.
  Lanes<T> bias;      ///< A bound on the errors that other modes may share.
  Lanes<T> of_paths;  ///< A bound on that of the ModeSolver's `path_error`.

  /// `relative` is that of ScaleRounding.
  StandardAmplitude(const SourcedModes<T>& modes, Homogeneous side, const Lanes<T>& relative,
                    const T& path_error)
      : value(modes.amplitude(side).value),
        noise(modes.amplitude(side).noise),
        bias(modes.amplitude(side).solver_error),
        of_paths(path_error > 0 ? Lanes<T>(path_error) * path_error_gain(modes, side)
                                : Lanes<T>(0)) {
    const RadialColumn<T>& column = modes.column(side);
    for (int i = 0; i < lane_count<T>; ++i) {
      if (const int exponent = -column.exponent[i]; exponent != 0) {
        scale_lane<T>(value, i, exponent);
        for (Lanes<T>* const error : {&noise, &bias, &of_paths}) {
          set_lane(*error, i, T(ldexp(lane(*error, i), exponent)));
        }
      }
    }
    size = sqrt(norm(value));
    bias += relative * size;
  }

  /// Makes some lanes exactly zero.
  void clear(const Mask<T>& lanes) {
    for (Lanes<T>* const x : {&value.re, &value.im, &size, &noise, &bias, &of_paths}) {
      *x = select(lanes, Lanes<T>(0), *x);
    }
  }

  /// A bound on its error, but for that of the paths.
  [[nodiscard]] Lanes<T> error() const { return Lanes<T>(fitted::clear_of_noise) * noise + bias; }
};

}  // namespace ssf::detail
