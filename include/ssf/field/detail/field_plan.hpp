/// \file
/// How far the modes are solved for the field at some events. It affects only the time taken.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <ssf/field/detail/event_groups.hpp>
#include <ssf/geodesic/detail/decay_length.hpp>
#include <ssf/harmonics/indices.hpp>
#include <ssf/modes/detail/mode_store.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The last two spheroidal indices serve to judge the error of the degrees below.
constexpr int spare_indices = 2;

/// Events that stand for all beyond twice the apoapsis, and in the inner third of the way from the
/// horizon to the periapsis: beside the charge when it is nearest, and opposite to it.
template <Real T>
std::vector<FourVector<T>> distant_events(const KerrGeodesic<T>& orbit) {
  const Horizons<T> hole(orbit.a());
  std::vector<FourVector<T>> events;
  const auto add = [&](const T& psi, const T& r) {
    const FourVector<T> x =
        (orbit.e() == 0 ? orbit.at_mino_time(T(0)) : orbit.at_radial_phase(psi)).position;
    events.push_back({x.t, r, x.theta, x.phi});
    events.push_back({x.t, r, pi<T>() - x.theta, x.phi + pi<T>()});
  };
  add(pi<T>(), 2 * orbit.apoapsis());
  add(T(0), 64 * orbit.apoapsis());
  add(T(0), hole.outer + (orbit.periapsis() - hole.outer) / 3);
  return events;
}

/// A few of the events, evenly from the first to the last.
template <Real T>
std::vector<FourVector<T>> some_of(const std::vector<PlacedEvent<T>>& points) {
  constexpr std::size_t most = 16;
  const std::size_t count = std::min(points.size(), most);
  std::vector<FourVector<T>> events;
  events.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    events.push_back(points[i * (points.size() - 1) / std::max<std::size_t>(count - 1, 1)].event);
  }
  return events;
}

template <Real T>
struct FieldPlan {
  PerSolution<T> reach;
  int first = least_l_max + spare_indices;  ///< The last index of the first round.
  int most = first;                         ///< That of the last.
  std::vector<FourVector<T>> probes;        ///< Some of the events that may meet the tolerance.

  [[gnu::cold]] FieldPlan(const KerrGeodesic<T>& orbit, const std::vector<PlacedEvent<T>>& events,
                          const T& tolerance)
      : reach{orbit.periapsis(), orbit.apoapsis()} {
    const Horizons<T> hole(orbit.a());
    const T depth = 4 - log(larger<T>(tolerance, 1000 * epsilon<T>()));
    const T length = DecayLength<T>(orbit, T(0)).at_charge();
    const int of_radiation = spare_indices + ceil_to_int<T>(ratio<T>(3, 2) * length * depth);
    std::vector<PlacedEvent<T>> reachable;
    for (const PlacedEvent<T>& point : events) {
      const Homogeneous side = point.side();
      const T r = std::clamp(point.event.r, orbit.periapsis(), orbit.apoapsis());
      reach[side] = side == Homogeneous::up ? smaller(reach.up, r) : larger(reach.in, r);
      // Extended solutions magnify the round-off of a degree as quickly as the source is far.
      const T beyond = side == Homogeneous::up ? barrier_distance(hole, r, orbit.apoapsis())
                                               : barrier_distance(hole, orbit.periapsis(), r);
      const T apart = point.depth(hole) + epsilon<T>();
      const int wanted = spare_indices + ceil_to_int<T>(depth / apart);
      const int limit = std::min(
          affordable(orbit), ceil_to_int<T>(-log(epsilon<T>()) / (beyond + apart)) + spare_indices);
      first = std::max(first, std::min(wanted, limit));
      if (wanted <= limit) {
        reachable.push_back(point);
      }
    }
    first = std::min(std::max(first, of_radiation), max_l);
    most = std::min(2 * first, max_l);
    std::ranges::stable_sort(reachable, {}, [&](const auto& point) { return point.depth(hole); });
    probes = some_of(reachable);
  }

 private:
  /// Next to the charge's radius no l is enough. These take up to a minute in double.
  static int affordable(const KerrGeodesic<T>& orbit) {
    const bool flat = is_equatorial(orbit);
    return orbit.e() == 0 ? (flat ? 300 : 120) : (flat ? 80 : 36);
  }
};

}  // namespace ssf::detail
