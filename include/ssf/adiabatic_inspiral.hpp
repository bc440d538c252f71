/// \file
/// The inspiral that the fluxes drive.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>

#include <ssf/flux.hpp>
#include <ssf/inspiral/detail/adiabatic_track.hpp>
#include <ssf/inspiral/element_rates.hpp>
#include <ssf/inspiral/inspiral.hpp>

namespace ssf {

/// How adiabatic_inspiral() works.
template <Real T>
struct AdiabaticOptions {
  /// q^2/(mu M), in (0, 1]. The time taken does not depend on it.
  T epsilon = detail::ratio<T>(1, 1000);
  /// Where to stop.
  InspiralLimits<T> until{};
  /// The relative accuracy wanted of the rates, in (0, 1).
  T tolerance = detail::ratio<T>(1, 100000000);
  /// If given, its losses are added to the scalar fluxes, and count as exact. Like them they are
  /// multiplied by epsilon. They must be smooth, and keep a circular orbit circular.
  std::function<Losses<T>(const KerrGeodesic<T>&)> other_losses{};
  /// Whether the scalar fluxes act at all.
  bool scalar_fluxes = true;
  /// The number of threads, or 0 for all cores. The result does not depend on it.
  int threads = 0;
  /// If given, it runs the tasks of the fluxes in place of the threads.
  const Executor* executor = nullptr;
  /// If given, it is called after each step, on the root process, with Progress::fraction.
  std::function<void(const Progress&)> progress{};
};

/// Evolves p, e and x by the fluxes, with dE/dt = -epsilon Edot, and integrates the frequencies.
/// That is the leading order in epsilon: the phases lack terms of order 1, and of order
/// epsilon^(-1/2) after a resonance. It starts at t = 0 with zero phases, whatever the orbit's own.
/// \throws std::domain_error if an option is out of range, e exceeds 0.95, or the orbit starts at
/// its end.
template <Real T>
Inspiral<T> adiabatic_inspiral(const KerrGeodesic<T>& orbit,
                               const std::type_identity_t<AdiabaticOptions<T>>& options = {}) {
  detail::require_inspiral("adiabatic_inspiral", orbit, options.epsilon, options.tolerance,
                           options.until);
  const T reachable = std::max<T>(options.tolerance, 1000 * detail::epsilon<T>());
  bool met = reachable == options.tolerance;
  T accuracy(0);
  const auto losses = [&](const KerrGeodesic<T>& now) {
    using std::abs;
    Losses<T> sum = options.other_losses ? options.other_losses(now) : Losses<T>{};
    if (options.scalar_fluxes) {
      const Fluxes<T> fluxes = flux(
          now,
          {.tolerance = reachable / 2, .threads = options.threads, .executor = options.executor});
      const Estimate<T> energy = fluxes.energy.total();
      met = met && fluxes.tolerance_met;
      accuracy = std::max<T>({accuracy, reachable / 2, energy.error / abs(energy.value)});
      sum = {sum.energy + energy.value,
             sum.angular_momentum + fluxes.angular_momentum.total().value,
             sum.carter_constant + fluxes.carter_constant.total().value};
    }
    return sum;
  };
  std::size_t steps = 0;
  const auto step_done = [&](const T& share) {
    if (options.progress && (options.executor == nullptr || options.executor->is_root())) {
      ++steps;
      options.progress({0, steps, steps, static_cast<double>(std::clamp(share, T(0), T(1)))});
    }
  };
  const auto track = std::make_shared<const detail::AdiabaticTrack<T>>(
      orbit, losses, options.epsilon, reachable / 2, options.until, step_done);
  return {{orbit.a(), track->duration(), track->end(), accuracy + reachable / 2, met},
          detail::SharedTrack<T, detail::AdiabaticTrack<T>>{track}};
}

}  // namespace ssf
