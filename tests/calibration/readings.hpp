// The values of each kind of result, as lists that can be compared across scalar types.
#pragma once

#include <cstddef>
#include <vector>

#include <ssf/flux.hpp>
#include <ssf/orbit_average.hpp>
#include <ssf/self_force.hpp>

#include "calibration/tally.hpp"

namespace calibration {

using Points = std::vector<ssf::Phase<double>>;

class Readings {
 public:
  template <ssf::Real... T>
  void add(const ssf::Estimate<T>&... x) {
    (values.push_back({Precise(x.value), Precise(x.error)}), ...);
  }
  template <ssf::Real... T>
  void add(const ssf::ComplexEstimate<T>&... z) {
    (add(ssf::Estimate<T>{z.value.real(), z.error}, ssf::Estimate<T>{z.value.imag(), z.error}),
     ...);
  }
  template <ssf::Real T>
  void add(const ssf::Components<ssf::Estimate<T>>& f) {
    add(f.field, f.t, f.r, f.theta, f.phi);
  }
  template <ssf::Real T>
  void add(const ssf::Components<T>& f, const ssf::Components<T>& error) {
    add(ssf::Components<ssf::Estimate<T>>{{f.field, error.field},
                                          {f.t, error.t},
                                          {f.r, error.r},
                                          {f.theta, error.theta},
                                          {f.phi, error.phi}});
  }

  std::vector<Value> values;
};

struct ForceReadings {
  Readings force;
  Readings l_modes;       ///< At the last point, by rising l.
  Readings l_mode_parts;  ///< At the first and the last point, by rising l.
  Readings averages;
  double accuracy = 0;
};

template <ssf::Real T>
ForceReadings read(const ssf::SelfForce<T>& force, const Points& points) {
  ForceReadings all;
  for (const auto& [psi, chi] : points) {
    const ssf::ForceAtPoint<T> at = force.at({psi, chi});
    all.force.add(at.conservative);
    all.force.add(at.dissipative);
  }
  for (const ssf::LMode<T>& mode : force.l_modes({points.back().psi, points.back().chi})) {
    all.l_modes.add(mode.inner, mode.error);
    all.l_modes.add(mode.outer, mode.error);
  }
  const auto parts_at = [&](const ssf::Phase<double>& point) {
    return force.retarded().at({point.psi, point.chi}, ssf::Side::outer);
  };
  const auto first = parts_at(points.front());
  const auto last = parts_at(points.back());
  for (std::size_t l = 0; l < first.size(); ++l) {
    for (const ssf::SplitForce<T>& mode : {first[l], last[l]}) {
      all.l_mode_parts.add(mode.conservative);
      all.l_mode_parts.add(mode.dissipative);
    }
  }
  const ssf::OrbitAverage<T> average = ssf::orbit_average(force);
  for (const ssf::LossRates<T>& rates : {average.conservative, average.dissipative}) {
    all.averages.add(rates.energy, rates.angular_momentum, rates.carter_constant);
  }
  all.accuracy = static_cast<double>(force.accuracy());
  return all;
}

template <ssf::Real T>
Readings read(const ssf::Fluxes<T>& fluxes) {
  Readings all;
  for (const auto& flux : {fluxes.energy, fluxes.angular_momentum, fluxes.carter_constant}) {
    all.add(flux.infinity, flux.horizon);
  }
  return all;
}

}  // namespace calibration
