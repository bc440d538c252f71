// The values of each kind of result, as lists that can be compared across scalar types.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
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
  template <ssf::Real T>
  void add(const ssf::SplitForce<T>& f) {
    add(f.conservative);
    add(f.dissipative);
  }

  std::vector<Value> values;
};

/// `place` says where the values come from. The longer list is cut.
inline void compare(Tally& tally, const Readings& stated, const Readings& reference,
                    const std::string& place, double bar_factor) {
  for (std::size_t i = 0; i < std::min(stated.values.size(), reference.values.size()); ++i) {
    tally.add({stated.values[i].value, bar_factor * stated.values[i].error}, reference.values[i],
              place + ", value " + std::to_string(i));
  }
}

struct ForceReadings {
  Readings force;
  Readings l_modes;       ///< At the last point, by rising l: the inner limit, then the outer.
  Readings l_mode_parts;  ///< At the first and the last point, by rising l.
  Readings regularized;   ///< At the last point, by rising l.
  Readings averages;
  int order = 0;
  double accuracy = 0;
};

template <ssf::Real T>
ForceReadings read(const ssf::SelfForce<T>& force, const Points& points) {
  ForceReadings all;
  for (const auto& [psi, chi] : points) {
    all.force.add<T>(force.at({psi, chi}));
  }
  const ssf::Phase<T> last{points.back().psi, points.back().chi};
  for (const ssf::LMode<T>& mode : force.l_modes(last)) {
    all.regularized.add(mode.regularized, mode.error);
  }
  const auto first =
      force.retarded().at({points.front().psi, points.front().chi}, ssf::Side::outer);
  const auto inner = force.retarded().at(last, ssf::Side::inner);
  const auto outer = force.retarded().at(last, ssf::Side::outer);
  for (std::size_t l = 0; l < first.size(); ++l) {
    all.l_modes.add(inner[l].total());
    all.l_modes.add(outer[l].total());
    all.l_mode_parts.add(first[l]);
    all.l_mode_parts.add(outer[l]);
  }
  const ssf::OrbitAverage<T> average = ssf::orbit_average(force);
  for (const ssf::LossRates<T>& rates : {average.conservative, average.dissipative}) {
    all.averages.add(rates.energy, rates.angular_momentum, rates.carter_constant);
  }
  all.order = force.order();
  all.accuracy = static_cast<double>(force.accuracy());
  return all;
}

/// What the l_modes of a force leave if these parameters are taken from them.
inline Readings regularize(const ForceReadings& force,
                           const ssf::RegularizationParameters<Precise>& parameters) {
  constexpr auto members = ssf::detail::component_members<Precise>;
  Readings all;
  auto inner = force.l_modes.values.begin();
  for (int l = 0; inner != force.l_modes.values.end(); ++l, inner += 2 * members.size()) {
    const ssf::Components<Precise> singular = parameters.l_mode(l, ssf::Side::inner);
    // It matters only where a component vanishes, as F_theta does on the equator.
    const Precise rounding =
        ssf::detail::rounding_of<Precise>(abs(singular.field) + parameters.B().field);
    for (std::size_t i = 0; i < members.size(); ++i) {
      all.add(inner[i] + Value{-(singular.*members[i]), rounding});
    }
  }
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
