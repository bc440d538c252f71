/// \file
/// Binds the self-force, its l-modes and averages, and the fluxes.
#pragma once

#include <optional>
#include <tuple>
#include <utility>

#include "binder.hpp"

namespace ssf::python {

template <Real T>
Outcome<SelfForce<T>> solve_force(const Attempt& attempt, const std::tuple<>& /*extra*/,
                                  const KerrGeodesic<T>& orbit, const T& tolerance,
                                  std::optional<int> l_max, std::optional<int> order,
                                  ThetaScheme scheme, const RadialSolver<T>* solver) {
  if (!l_max && attempt.is_futile(tolerance, reachable_tolerance(orbit))) {
    return std::nullopt;
  }
  SelfForce<T> force = self_force(orbit, {.tolerance = tolerance,
                                          .l_max = l_max,
                                          .order = order,
                                          .theta_scheme = scheme,
                                          .executor = &attempt.job,
                                          .solver = solver,
                                          .progress = attempt.job.reporter()});
  const bool met = force.tolerance_met();
  return std::pair(std::move(force), met);
}

/// Nothing is measured here, so the forecast of round-off stands for the verdict.
template <Real T>
Outcome<RetardedModes<T>> solve_modes(const Attempt& attempt, const std::tuple<>& /*extra*/,
                                      const KerrGeodesic<T>& orbit,
                                      const std::optional<T>& tolerance, int l_max,
                                      ThetaScheme scheme, const RadialSolver<T>* solver) {
  if (attempt.is_tentative && tolerance && *tolerance < reachable_tolerance(orbit)) {
    return std::nullopt;
  }
  return std::pair(retarded_modes(orbit, {.l_max = l_max,
                                          .tolerance = tolerance,
                                          .theta_scheme = scheme,
                                          .executor = &attempt.job,
                                          .solver = solver,
                                          .progress = attempt.job.reporter()}),
                   true);
}

template <Real T>
Outcome<Fluxes<T>> solve_fluxes(const Attempt& attempt, const std::tuple<>& /*extra*/,
                                const KerrGeodesic<T>& orbit, const T& tolerance,
                                std::optional<int> l_max, const RadialSolver<T>* solver) {
  if (!l_max && attempt.is_futile(tolerance)) {
    return std::nullopt;
  }
  const Fluxes<T> fluxes = flux(orbit, {.tolerance = tolerance,
                                        .l_max = l_max,
                                        .executor = &attempt.job,
                                        .solver = solver,
                                        .progress = attempt.job.reporter()});
  return std::pair(fluxes, fluxes.tolerance_met);
}

template <Real T>
void bind_force(nb::module_& module) {
  using Modes = RetardedModes<T>;
  Class<T, Modes>(module, "RetardedModes")
      .template stored_as<detail::StoredModes<T>>()
      .method("at", &Modes::at)
      .method("l_max", &Modes::l_max)
      .method("theta_scheme", &Modes::theta_scheme)
      .method("mode_count", &Modes::mode_count)
      .method("orbit", &Modes::orbit);
  bind_driver<T>(module, "retarded_modes", &solve_modes<T>);

  using Force = SelfForce<T>;
  Class<T, Force>(module, "SelfForce")
      .template stored_as<detail::StoredForce<T>>()
      .saved(&load_self_force<T>)
      .method("at", &Force::at)
      .method("at_time", &Force::at_time)
      .method("rest_mass_change", &Force::rest_mass_change)
      .method("l_modes", &Force::l_modes)
      .method("tolerance_met", &Force::tolerance_met)
      .method("accuracy", &Force::accuracy)
      .method("error_budget", &Force::error_budget)
      .method("l_max", &Force::l_max)
      .method("order", &Force::order)
      .method("mode_count", &Force::mode_count)
      .method("orbit", &Force::orbit)
      .method("orbit_average", &orbit_average<T>)
      .method("resonant_average", &resonant_average<T>);
  module.def("retarded", [](const Force& force) -> Modes { return force.retarded(); });
  bind_driver<T>(module, "self_force", &solve_force<T>);
  bind_function<T>(module, "reachable_tolerance", &reachable_tolerance<T>);
  bind_function<T>(
      module, "expected_seconds",
      +[](const KerrGeodesic<T>& orbit, const T& tolerance, std::optional<int> l_max) {
        return T(expected_seconds(orbit, {.tolerance = tolerance, .l_max = l_max}));
      });

  Class<T, Fluxes<T>>(module, "Fluxes")
      .method(
          "values", +[](const Fluxes<T>& all) { return all; });
  bind_driver<T>(module, "flux", &solve_fluxes<T>);
}

}  // namespace ssf::python
