// How much work a run is, for deciding which runs a trial affords.
#pragma once

#include <cmath>
#include <cstddef>
#include <optional>

#include <ssf/force/detail/cost.hpp>

namespace calibration {

/// Roughly seconds. It is not expected_seconds(), so that a seed keeps its runs when that is fitted
/// again. It rates circular orbits as cheap, since they give the most precise references.
template <ssf::Real T>
double work_of(const ssf::KerrGeodesic<T>& orbit, T tolerance, std::optional<int> l_max) {
  using namespace ssf::detail;
  tolerance = l_max ? round_off_tolerance<T>() : tolerance;
  const PhaseGrid<T> grid = plan_grid(orbit, tolerance);
  const auto e = static_cast<double>(orbit.e());
  const double l = plan_l_max(orbit, tolerance, l_max) + 4;
  const double k_range = grid.equatorial ? 1 : std::pow(l, 0.8) * (grid.circular ? 0.2 : 2.6);
  const double n_range =
      grid.circular ? 1 : 4.5 * std::pow(l, 0.8) * std::pow(e + 0.01, 0.3) / std::pow(1 - e, 2.4);
  const auto height = static_cast<double>(orbit.periapsis() - Horizons<T>(orbit.a()).outer);
  const double steps =
      1 + 4 * static_cast<double>(square(orbit.a())) / (height * (1 + height * height));
  const double modes =
      0.72e-6 * l * l * k_range * n_range * (grid.circular ? std::sqrt(steps) : steps);
  const std::size_t lanes = lane_count<T>;
  const std::size_t nodes = (grid.size() + lanes - 1) / lanes * lanes;
  return slowness<T>() *
         (1.5e-3 * static_cast<double>(nodes) / 8 + modes * (l_max ? 1 : 1.1 + e / 4));
}

}  // namespace calibration
