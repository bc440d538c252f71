/// \file
/// How long the self-force is likely to take. No result depends on it.
///
/// The formulas are fitted to measured times, on one core of a server.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>

#include <ssf/field/detail/phase_grid.hpp>
#include <ssf/force/detail/plan.hpp>
#include <ssf/geodesic/detail/decay_length.hpp>
#include <ssf/geodesic/detail/horizons.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The likely processor seconds of one round.
struct RoundCost {
  std::size_t parameter_tasks = 0;  ///< The first tasks, which give the regularization parameters.
  double parameters = 0;
  double modes = 0;
  double later_rounds = 0;  ///< Those that follow it, on average.
  /// The costliest tasks start first. A part u of them does 1 - (1 - u)^front_load of the work.
  double front_load = 1;

  [[nodiscard]] double with_later_rounds() const { return parameters + modes + later_rounds; }

  /// The share of the first `done` tasks of `total`.
  [[nodiscard]] double spent(std::size_t done, std::size_t total) const {
    const auto part = [](std::size_t a, std::size_t b) {
      return static_cast<double>(a) / static_cast<double>(b);
    };
    if (done <= parameter_tasks) {
      return parameters * part(done, parameter_tasks);
    }
    const double undone = part(total - done, total - parameter_tasks);
    return parameters + modes * (1 - std::pow(undone, front_load));
  }
};

/// The time of a mode in T over that in double with eight lanes. A product costs the square of the
/// digits, and the series and the quadratures each grow in proportion to them.
template <Real T>
double slowness() {
  constexpr double without_lanes = 8;
  const double digits = std::numeric_limits<T>::digits / 53.0;
  return std::pow(digits, 4) *
         (lane_count<T> == 1 ? without_lanes : std::sqrt(8.0 / lane_count<double>));
}

/// About where the rounds of a circular orbit end, if its radiation sets the pace.
template <Real T>
int radiating_l_max(const KerrGeodesic<T>& orbit, const T& tolerance) {
  const T lengths = ratio<T>(4, 3) * reachable_depth(orbit, tolerance);
  return ceil_to_int<T>(smaller<T>(lengths * DecayLength<T>(orbit, T(0)).at_charge(), T(max_l)));
}

/// The likely processor seconds of the modes up to l_max.
template <Real T>
[[gnu::cold]] double mode_seconds(const KerrGeodesic<T>& orbit, int l_max) {
  const auto e = static_cast<double>(orbit.e());
  const double l = l_max + 4;
  // There are l^2 pairs (l, m). The ranges of k and n each grow nearly in proportion to l, and the
  // latter and the nodes of the source also with the duration of a passage through periapsis.
  const double k_range = is_equatorial(orbit) ? 1 : std::pow(l, 0.8) * (e == 0 ? 0.5 : 2.6);
  // A circular orbit has one n. Its time goes into In and Up, the more so the lower the barrier.
  const double radial =
      e == 0 ? 2.2 * std::sqrt(static_cast<double>(DecayLength<T>(orbit, T(0)).at_charge()))
             : 4.5 * std::pow(l, 0.8) * std::pow(e + 0.01, 0.3) / std::pow(1 - e, 2.4);
  // Next to the horizon of a fast hole the radial solutions turn quickly, and take more steps.
  const auto height = static_cast<double>(orbit.periapsis() - Horizons<T>(orbit.a()).outer);
  const double turning =
      1 + 4 * static_cast<double>(square(orbit.a())) / (height * (1 + height * height));
  return slowness<T>() * 0.72e-6 * l * l * k_range * radial * std::pow(turning, 0.25);
}

/// The cost of a round up to l_max, which others may follow if there is a tolerance. One that is
/// not the first on its grid keeps the parameters and most of the lower modes.
template <Real T>
[[gnu::cold]] RoundCost round_cost(const KerrGeodesic<T>& orbit, const PhaseGrid<T>& grid,
                                   int l_max, bool is_first, const std::optional<T>& tolerance) {
  constexpr double per_parameter_task = 1e-3;
  constexpr double top_orders = 1e-3;  // The least that those of the coarse grid add.
  const double whole = mode_seconds(orbit, l_max);
  RoundCost cost;
  cost.modes = whole * (is_first ? 1 : (grid.circular ? 0.3 : 0.6));
  if (is_first) {
    const std::size_t lanes = lane_count<T>;
    const std::size_t filled = (grid.size() + lanes - 1) / lanes * lanes;
    cost.parameters =
        slowness<T>() * (top_orders + per_parameter_task * static_cast<double>(filled) / 8);
  }
  if (tolerance) {
    cost.later_rounds = std::max(
        cost.modes * (0.1 + static_cast<double>(orbit.e()) / 4),
        grid.circular ? mode_seconds(orbit, radiating_l_max(orbit, *tolerance)) - whole : 0);
  }
  cost.front_load = grid.equatorial ? 1.4 : (grid.circular ? 2 : 2.4);
  return cost;
}

/// The likely processor seconds of all rounds.
template <Real T>
double force_seconds(const KerrGeodesic<T>& orbit, const T& tolerance, std::optional<int> l_max) {
  return round_cost(orbit, plan_grid(orbit, tolerance), plan_l_max(orbit, tolerance, l_max), true,
                    l_max ? std::nullopt : std::optional(tolerance))
      .with_later_rounds();
}

}  // namespace ssf::detail
