/// \file
/// The choices that are made for a tolerance: the order, the grid, the modes to leave out, and how
/// far l goes.
///
/// They affect only the time taken. The error bars are measured afterwards.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <optional>

#include <ssf/field/detail/channels.hpp>
#include <ssf/field/detail/phase_grid.hpp>
#include <ssf/geodesic/detail/decay_length.hpp>
#include <ssf/geodesic/detail/horizons.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/harmonics/spheroidal_harmonic.hpp>
#include <ssf/modes/detail/schedule/run_round.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/regularization/detail/tail_fit.hpp>
#include <ssf/regularization/mode_sum_regularizer.hpp>

namespace ssf::detail {

/// The tolerance of a sum whose l_max is given: every other truncation is about as small as the
/// round-off that a sum over l collects.
template <Real T>
T round_off_tolerance() {
  constexpr int epsilons = 65536;
  return epsilons * epsilon<T>();
}

/// The tolerance for which the l-modes themselves are summed and sampled. A looser one only
/// shortens the sum over l. That is then so quick that coarser terms would spoil it to save little,
/// and on few nodes the ringing of the hole can hide behind a dip in the spectrum.
template <Real T>
T tolerance_of_terms(const KerrGeodesic<T>& orbit, const T& tolerance) {
  return smaller<T>(tolerance, ratio<T>(1, orbit.e() == 0 ? 100000000 : 10000));
}

/// About the least tolerance that round-off lets an orbit meet, fitted to what double reaches. In
/// the weak field the force is p^(-3/2) of the singular field. On an eccentric orbit the force at
/// apoapsis carries the round-off of the passage through periapsis.
template <Real T>
T round_off_floor(const KerrGeodesic<T>& orbit) {
  const bool circular = orbit.e() == 0;
  const T of_tail_fit(circular ? 1000000 : 4000000);
  const T of_small_force =
      T(circular ? 1500 : 9000) * orbit.p() * sqrt(orbit.p()) / power<T>(1 - orbit.e(), 4);
  // More digits need more l, and the round-off of a sum over l grows as about its fourth power.
  const T more_l =
      power<T>(ratio<T>(std::numeric_limits<T>::digits, std::numeric_limits<double>::digits), 4);
  return epsilon<T>() * more_l * (of_tail_fit + of_small_force);
}

/// The factors of e by which a sum over l is worth converging.
template <Real T>
T reachable_depth(const KerrGeodesic<T>& orbit, const T& tolerance) {
  constexpr int below_floor = 8;  // The floor is only an order of magnitude.
  return -log(larger<T>(tolerance, round_off_floor(orbit) / below_floor));
}

/// The order of regularization. Each costs twice as much as the one before, which at a loose
/// tolerance is more than the l-modes that it saves. Those of a circular orbit are the cheapest.
template <Real T>
int plan_order(const KerrGeodesic<T>& orbit, const T& tolerance) {
  const T least_loose_tolerance = ratio<T>(1, 2000000);
  if (tolerance <= least_loose_tolerance) {
    return default_order;
  }
  if (orbit.e() == 0) {
    return default_order - 2;
  }
  return orbit.periapsis() > 5 ? default_order - 1 : default_order;
}

/// The order that a sum to a given l_max can use. Each is checked against several earlier cuts.
inline int usable_order(int order, std::optional<int> l_max) {
  constexpr int cuts = 3;
  return l_max ? std::min(order, std::max(*l_max, least_l_max) - cuts) : order;
}

/// Rounds a count of nodes of chi up, so that they fill whole lane-fulls and a period has an even
/// number.
template <Real T>
int whole_lanes(int count, bool circular) {
  const int step = circular ? lane_count<T> : std::max(lane_count<T>, 2);
  return (count + step - 1) / step * step;
}

/// The grid with two thirds more nodes along one axis.
template <Real T>
PhaseGrid<T> refined_grid(PhaseGrid<T> grid, phase_axis::Index axis) {
  if (axis == phase_axis::psi) {
    grid.psi_count = grid.psi_count * 5 / 3;
  } else {
    grid.chi_count = whole_lanes<T>(grid.chi_count * 5 / 3, grid.circular);
  }
  return grid;
}

/// A grid that resolves the force to well within the tolerance.
template <Real T>
[[gnu::cold]] PhaseGrid<T> plan_grid(const KerrGeodesic<T>& orbit, const T& tolerance) {
  const T& e = orbit.e();
  PhaseGrid<T> grid{e == 0, is_equatorial(orbit), 1, 1};
  const T depth = -log(larger<T>(tolerance_of_terms(orbit, tolerance) / 30, 16 * epsilon<T>()));
  // The force depends on the whole past orbit, so it is less smooth than the orbit itself, the more
  // so in the strong field. The rates at which its harmonics fall are fitted to measured ones.
  const T closeness = 4 / orbit.periapsis();
  const T tilt = orbit.a() * sqrt(1 - square(orbit.x())) / orbit.periapsis();
  const T polar_fall = tilt * closeness * ratio<T>(7, 5);
  if (!grid.equatorial) {
    const T fall = std::clamp<T>(polar_fall * (1 + 4 * power(e, 4)), epsilon<T>(), ratio<T>(2, 3));
    constexpr int least_harmonics = 4;
    const int harmonics = std::max(least_harmonics, ceil_to_int<T>(-depth / log(fall)));
    grid.chi_count = whole_lanes<T>(grid.circular ? harmonics : 2 * harmonics, grid.circular);
    // On fewer nodes the spin's own leading harmonic is among those that show aliasing.
    constexpr int least_period = 16;
    if (!grid.circular && orbit.a() > 0) {
      grid.chi_count = std::max(grid.chi_count, least_period);
    }
  }
  if (!grid.circular) {
    const int terms = static_cast<int>(radial_motion(orbit).delta_t.terms.size());
    const T of_orbit = T(terms) / -log(epsilon<T>());
    // The harmonics of r(psi) on a Kepler orbit fall by e/(1 + sqrt(1 - e^2)).
    const T kepler = 1 / log((1 + sqrt((1 - e) * (1 + e))) / e);
    // A close passage leaves the field ringing, and a fast hole rings until apoapsis. That is even
    // in time, so the nodes crowd towards apoapsis. The polar motion adds its own harmonics.
    const T ringing = 13 * e * sqrt(e) * closeness * (1 + 4 * power<T>(orbit.a() * e, 16));
    // On fewer nodes a spectrum that passes through zero cannot be told from one that ends.
    constexpr int least_psi_nodes = 2 * fitted::top_harmonics + fitted::least_falling_harmonic - 1;
    const T of_force = kepler * (ratio<T>(3, 2) + ringing + 4 * polar_fall * square<T>(1 - e));
    grid.psi_count =
        std::max(least_psi_nodes, 2 + ceil_to_int<T>(depth * larger(of_orbit, of_force)));
    grid.stretch.k = exp(log(pace_ratio(orbit)) / 3);
  }
  return grid;
}

/// The grid from which NodeParameters interpolates. Unlike the force, the parameters depend only on
/// the present position and velocity. So their harmonics fall as quickly as the nearest complex
/// singularity of the metric or of the orbit allows.
template <Real T>
[[gnu::cold]] PhaseGrid<T> plan_parameter_grid(const KerrGeodesic<T>& orbit, const T& tolerance,
                                               ThetaScheme scheme) {
  const T& e = orbit.e();
  PhaseGrid<T> grid{e == 0, is_equatorial(orbit), 1, 1};
  // The force at apoapsis is r^-4 of that at periapsis. The error must stay well below that of the
  // dropped modes, which is all that is left where the tail converges quickly.
  constexpr int below_tolerance = 30;
  // Even the least l_max gives about six digits, and in the weak field more.
  const T of_least_l_max = ratio<T>(1, 1000000);
  constexpr int strong_field_p = 10;
  const T wanted =
      e == 0
          ? tolerance_of_terms(orbit, tolerance)
          : T(smaller<T>(tolerance, of_least_l_max) * smaller<T>(strong_field_p / orbit.p(), T(1)));
  const T depth = 4 * log((1 + e) / (1 - e)) -
                  log(larger<T>(wanted / below_tolerance, round_off_tolerance<T>()));
  // For a singularity at this size of the cosine of the phase. The poles are of high order, which
  // the fraction allows for.
  const auto harmonics = [&](const T& cosine) {
    return ceil_to_int<T>(depth / (ratio<T>(17, 20) * log(cosine + sqrt(square(cosine) - 1))));
  };
  if (!grid.equatorial) {  // Sigma vanishes at cos theta = i r/a.
    const T height = larger<T>(orbit.a() * sqrt(1 - square(orbit.x())), epsilon<T>());
    constexpr int of_window = 3;
    const int count =
        std::max(4, harmonics(sqrt(1 + square<T>((orbit.periapsis() - 1) / height)))) +
        (scheme == ThetaScheme::window ? of_window : 0);
    grid.chi_count = grid.circular ? whole_lanes<T>((count + 1) / 2, true) : count + count % 2;
  }
  if (!grid.circular) {  // 1/r is linear in cos psi. It is singular at r+, and about r = i sqrt(p).
    const T nearest = smaller<T>(orbit.p() / Horizons<T>(orbit.a()).outer - 1, sqrt(1 + orbit.p()));
    const int terms = static_cast<int>(radial_motion(orbit).delta_q.terms.size());
    constexpr int of_powers = 1;
    grid.psi_count = of_powers + std::max(harmonics(nearest / e),
                                          ceil_to_int<T>(depth * T(terms) / -log(epsilon<T>())));
  }
  return grid;
}

/// What a round achieved.
template <Real T>
struct RoundResult {
  int l_max;
  T accuracy;
  T roundoff;  ///< The accuracy if the tail were exact.
  std::size_t mode_count;
  T at_nodes{0};  ///< The accuracy without interpolation, which can magnify their round-off.
};

/// The l_max of the first round, fitted to what orbits have needed. On a circular orbit a further
/// round repeats no work, so there it errs on the low side, and otherwise on the high.
template <Real T>
int first_l_max(const KerrGeodesic<T>& orbit, const T& tolerance) {
  constexpr int most_of_radiation = 120;
  const T depth = reachable_depth(orbit, tolerance);
  const T length = DecayLength<T>(orbit, T(0)).at_charge();
  if (orbit.e() > 0) {
    // A third above the l at which the tail met the tolerance on 800 orbits, give or take 0.3.
    const T lengths = ratio<T>(14, 3) + depth * (ratio<T>(4, 5) + depth / 200);
    return std::clamp(ceil_to_int<T>(depth / 8 + lengths * length), least_l_max, most_of_radiation);
  }
  const T per_digit = ratio<T>(3, 4) + 10 / larger<T>(orbit.periapsis(), T(3));
  // Near the light ring the radiation sets the pace instead.
  return std::max({least_l_max, ceil_to_int<T>(depth / log(T(10)) * per_digit),
                   std::min(ceil_to_int<T>(depth * length), most_of_radiation)});
}

/// The same if the caller may have given it.
template <Real T>
int plan_l_max(const KerrGeodesic<T>& orbit, const T& tolerance, std::optional<int> l_max) {
  return std::max(least_l_max, l_max.value_or(first_l_max(orbit, tolerance)));
}

/// The tolerance over the size of the modes that may be left out. Very many are near that size, and
/// the tail fit magnifies them. On an eccentric orbit the gain is fitted to keep their error near a
/// fifth of the tolerance. That grows with l_max, and is largest near a pole or the light ring.
template <Real T>
T dropped_mode_gain(const KerrGeodesic<T>& orbit, const T& tolerance, ThetaScheme scheme) {
  constexpr int of_circular = 100000;
  const int least = scheme == ThetaScheme::window ? 25000 : 6000;
  if (orbit.e() == 0) {
    return T(of_circular);
  }
  const T x2 = square(orbit.x());
  const T of_pole = 100 * (1 - x2) / (1 + 9 * x2);
  const T of_light_ring = 2 * square(DecayLength<T>(orbit, T(0)).at_charge());
  return larger<T>(T(least), square(T(first_l_max(orbit, tolerance))) * (of_pole + of_light_ring));
}

/// The size, in r^2 F, below which a mode is left out. In the weak field F is about
/// sqrt(p)/(6 r^4). The paper's window magnifies the modes, as far towards a pole as its accuracy
/// counts.
template <Real T>
T mode_floor(const KerrGeodesic<T>& orbit, const T& tolerance, ThetaScheme scheme) {
  const T sine = larger<T>(abs(orbit.x()), ratio<T>(1, window_pole_limit));
  const T force = sqrt(orbit.p()) / (6 * square(orbit.apoapsis())) *
                  (scheme == ThetaScheme::window ? square(sine) : T(1));
  const T of_terms = tolerance_of_terms(orbit, tolerance);
  return larger<T>(force * of_terms / dropped_mode_gain(orbit, of_terms, scheme), epsilon<T>() / 8);
}

/// The l_max of the next round towards a goal not yet met, or nothing if more modes would not help
/// or would take too long.
template <Real T>
[[gnu::cold]] std::optional<int> next_l_max(const T& goal, const RoundResult<T>& now,
                                            const std::optional<RoundResult<T>>& before) {
  const int l = now.l_max;
  const T gain = before ? T(log(before->accuracy / now.accuracy)) : T(0);
  const bool stalled = before && 4 * gain < 1 && now.at_nodes < 16 * now.roundoff;
  const bool floored = now.roundoff > 2 * goal && 2 * now.accuracy < 3 * now.roundoff;
  if (stalled || floored || l >= max_l || now.mode_count > most_modes) {
    return std::nullopt;
  }
  const T wanted = log(now.accuracy / larger(goal, now.roundoff));
  if (before && l >= 120 && gain * T(max_l - l) < wanted * T(l - before->l_max)) {
    return std::nullopt;  // Even an exponential fall would not get there.
  }
  const T exponent = larger<T>(T(14), before ? T(gain / log(ratio<T>(l, before->l_max))) : T(0));
  const int estimate = ceil_to_int<T>(T(l) * exp(wanted / exponent));
  return std::min({std::max(estimate, l + 2 + l / 16), l + l / 2, max_l});
}

}  // namespace ssf::detail
