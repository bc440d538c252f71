/// \file
/// Binds tables of the force, and inspirals.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "binder.hpp"
#include "records.hpp"

namespace ssf::python {

/// A Python function from the words of an orbit to those of its losses, or None.
using OtherLosses = std::optional<std::function<std::vector<double>(std::vector<double>)>>;
using Journal = std::optional<std::filesystem::path>;

template <Real T>
Outcome<Inspiral<T>> solve_adiabatic(const Attempt& attempt,
                                     const std::tuple<const OtherLosses&>& extra,
                                     const KerrGeodesic<T>& orbit, const T& tolerance,
                                     const T& epsilon, const InspiralLimits<T>& until,
                                     bool scalar_fluxes) {
  if (attempt.is_futile(tolerance)) {
    return std::nullopt;
  }
  AdiabaticOptions<T> options{.epsilon = epsilon,
                              .until = until,
                              .tolerance = tolerance,
                              .scalar_fluxes = scalar_fluxes,
                              .executor = &attempt.job,
                              .progress = attempt.job.reporter()};
  if (const OtherLosses& other = std::get<0>(extra)) {
    options.other_losses = [&](const KerrGeodesic<T>& now) {
      attempt.job.detail_poll();
      Results<T> state;
      state.add(now);
      const std::vector<double> words = (*other)(state.words());
      return Row<T>(words).template take<Losses<T>>();
    };
  }
  const Inspiral<T> inspiral = adiabatic_inspiral(orbit, options);
  return std::pair(inspiral, inspiral.tolerance_met());
}

template <Real T>
Outcome<Inspiral<T>> solve_local(const Attempt& attempt,
                                 const std::tuple<const ForceTable<T>&>& extra,
                                 const KerrGeodesic<T>& orbit, const T& tolerance, const T& epsilon,
                                 const InspiralLimits<T>& until, bool conservative,
                                 bool dissipative) {
  const Inspiral<T> inspiral = local_inspiral(orbit, std::get<0>(extra),
                                              {.epsilon = epsilon,
                                               .until = until,
                                               .conservative = conservative,
                                               .dissipative = dissipative,
                                               .tolerance = tolerance,
                                               .progress = attempt.job.reporter()});
  return std::pair(inspiral, inspiral.tolerance_met());
}

template <Real T>
Outcome<TableRegion<T>> solve_region(const Attempt& attempt, const std::tuple<>& /*extra*/,
                                     const KerrGeodesic<T>& orbit, const T& epsilon,
                                     const InspiralLimits<T>& until) {
  return std::pair(inspiral_region(orbit, {.epsilon = epsilon, .until = until}, attempt.job), true);
}

template <Real T>
Outcome<ForceTable<T>> solve_table(const Attempt& attempt, const std::tuple<const Journal&>& extra,
                                   const TableRegion<T>& region, const T& tolerance) {
  if (attempt.is_futile(tolerance)) {
    return std::nullopt;
  }
  const ForceTable<T> table = force_table(region, {.tolerance = tolerance,
                                                   .journal = std::get<0>(extra).value_or(""),
                                                   .executor = &attempt.job,
                                                   .progress = attempt.job.reporter()});
  return std::pair(table, table.tolerance_met());
}

/// The duration, once Python has rounded it, still means the end.
template <Real T>
InspiralPoint<T> state_at(const Inspiral<T>& inspiral, const T& t) {
  const T end = inspiral.duration();
  return inspiral.at(t > end && static_cast<double>(t) == static_cast<double>(end) ? end : t);
}

template <Real T>
void bind_inspiral(nb::module_& module) {
  using Table = ForceTable<T>;
  Class<T, Table>(module, "ForceTable")
      .template stored_as<StoredTable<T>>()
      .saved(&load_force_table<T>)
      .method("contains", &Table::contains)
      .method("at", &Table::at)
      .method("region", &Table::region)
      .method("accuracy", &Table::accuracy)
      .method("tolerance_met", &Table::tolerance_met)
      .method("orbit_count", &Table::orbit_count);
  bind_driver<T, Journal>(module, "force_table", &solve_table<T>);

  using Region = TableRegion<T>;
  Class<T, Region>(module, "TableRegion")
      .method(
          "values", +[](const Region& all) { return all; });
  bind_driver<T>(module, "inspiral_region", &solve_region<T>);

  using Track = Inspiral<T>;
  Class<T, Track>(module, "Inspiral")
      .template stored_as<StoredInspiral<T>>()
      .method("at", &state_at<T>)
      .method(
          "orbit", +[](const Track& track, const T& t) { return track.orbit(state_at(track, t)); })
      .method(
          "a", +[](const Track& track) { return track.detail_summary().a; })
      .method("duration", &Track::duration)
      .method("end", &Track::end)
      .method("accuracy", &Track::accuracy)
      .method("tolerance_met", &Track::tolerance_met);
  bind_driver<T, OtherLosses>(module, "adiabatic_inspiral", &solve_adiabatic<T>);
  bind_driver<T, Table>(module, "local_inspiral", &solve_local<T>);
  bind_function<T>(module, "element_rates", &element_rates<T>);
}

}  // namespace ssf::python
