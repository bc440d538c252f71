/// \file
/// The inspiral that the whole local self-force drives.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>

#include <ssf/adiabatic_inspiral.hpp>
#include <ssf/force_table.hpp>
#include <ssf/inspiral/detail/local_track.hpp>
#include <ssf/inspiral/inspiral.hpp>

namespace ssf {

/// How local_inspiral() works.
template <Real T>
struct LocalOptions {
  /// q^2/(mu M) at the start, in (0, 1]. The time taken goes as its inverse.
  T epsilon = detail::ratio<T>(1, 1000);
  /// Where to stop. Without the dissipative force it needs a time.
  InspiralLimits<T> until{};
  /// Whether the conservative force acts.
  bool conservative = true;
  /// Whether the dissipative force acts.
  bool dissipative = true;
  /// The accuracy of the integration, relative to the effect of the force, in (0, 1).
  T tolerance = detail::ratio<T>(1, 100000);
  /// If given, it is called now and then, with Progress::fraction.
  std::function<void(const Progress&)> progress{};
};

/// Evolves an orbit from its initial phases, at t = 0. At each instant the force is that of the
/// geodesic which has the particle's position and velocity, as if it had always been on it. That
/// leaves out a force of second order in epsilon, and so terms of order 1 in the phases at the end.
/// \throws std::domain_error if an option is out of range, or the table does not contain the orbit.
template <Real T>
Inspiral<T> local_inspiral(const KerrGeodesic<T>& orbit, const ForceTable<T>& table,
                           const std::type_identity_t<LocalOptions<T>>& options = {}) {
  constexpr const char* name = "local_inspiral";
  detail::require_inspiral(name, orbit, options.epsilon, options.tolerance, options.until);
  detail::require(orbit.a() == table.region().a, name, "a", orbit.a(),
                  "that of the table, " + detail::to_text(table.region().a));
  detail::require(options.dissipative || options.until.time, name, "dissipative", 0,
                  "true unless a last time is given");
  static_cast<void>(table.at(orbit.p(), orbit.e(), orbit.x(), {}));
  std::size_t reports = 0;
  const auto report = [&](const T& share) {
    if (options.progress) {
      ++reports;
      options.progress({0, reports, reports, static_cast<double>(share)});
    }
  };
  const auto track = std::make_shared<const detail::LocalTrack<T>>(
      detail::Osculating<T>(table.detail_table(), detail::GeodesicAccess::parameters(orbit),
                            options.epsilon,
                            {options.conservative ? 1 : 0, options.dissipative ? 1 : 0}),
      orbit, options.tolerance, options.until, report);
  return {{orbit.a(), track->duration(), track->end(), table.accuracy() + options.tolerance,
           table.tolerance_met()},
          detail::SharedTrack<T, detail::LocalTrack<T>>{track}};
}

/// The region that a table must cover for local_inspiral(): that which a rough adiabatic inspiral
/// passes through, with room for the oscillations of the elements and their jumps at resonances.
/// \param orbit The start.
/// \param options Those of the inspiral.
/// \param executor It runs the tasks of the fluxes.
/// \throws std::domain_error as local_inspiral() does.
template <Real T>
TableRegion<T> inspiral_region(const KerrGeodesic<T>& orbit,
                               const std::type_identity_t<LocalOptions<T>>& options,
                               const Executor& executor = ThreadExecutor()) {
  using detail::ratio;
  using std::abs, std::ceil, std::floor, std::sqrt;
  constexpr int samples = 32;
  // The faces are rounded outward, so that they are the same everywhere.
  constexpr int grain = 1024;
  const Inspiral<T> rough = adiabatic_inspiral(orbit, {.epsilon = options.epsilon,
                                                       .until = options.until,
                                                       .tolerance = ratio<T>(1, 1000),
                                                       .executor = &executor});
  TableRegion<T> region{
      orbit.a(), orbit.p(), orbit.p(), orbit.e(),
      orbit.e(), orbit.x(), orbit.x(), options.until.separatrix_gap * ratio<T>(3, 4)};
  T least_gap = orbit.p();
  for (int i = 0; i <= samples; ++i) {
    const InspiralPoint<T> now =
        rough.at(rough.duration() * (1 - detail::power(ratio<T>(i, samples), 4)));
    const auto cover = [](T& least, T& most, const T& value) {
      least = std::min(least, value);
      most = std::max(most, value);
    };
    cover(region.p_min, region.p_max, now.p.value);
    cover(region.e_min, region.e_max, now.e.value);
    cover(region.x_min, region.x_max, now.x.value);
    least_gap =
        std::min<T>(least_gap, now.p.value - separatrix(orbit.a(), now.e.value, now.x.value));
  }
  // The elements oscillate by about epsilon, and by more towards the separatrix.
  const T room = ratio<T>(1, 200) + options.epsilon * (1 + 1 / sqrt(least_gap));
  const auto widen = [&](T& least, T& most, const T& margin, const T& lowest, const T& highest) {
    least = std::max<T>(floor((least - margin) * grain) / grain, lowest);
    most = std::min<T>(ceil((most + margin) * grain) / grain, highest);
  };
  widen(region.p_min, region.p_max, room * region.p_min, T(0), T(detail::max_p));
  widen(region.e_min, region.e_max, room, T(0), detail::max_summable_e<T>());
  if (!detail::is_equatorial(orbit)) {
    widen(region.x_min, region.x_max, room / 2, T(-1), T(1));
  }
  return region;
}

}  // namespace ssf
