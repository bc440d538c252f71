/// \file
/// Sorts events into groups that share their radial solutions, and runs a task for each.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>
#include <numeric>
#include <string_view>
#include <tuple>
#include <vector>

#include <ssf/field/detail/shell_modes.hpp>
#include <ssf/geodesic/four_vector.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/detail/runner.hpp>

namespace ssf::detail {

/// An event, and where the charge is at its time.
template <Real T>
struct PlacedEvent {
  FourVector<T> event;
  FourVector<T> charge;

  [[nodiscard]] Homogeneous side() const {
    return event.r < charge.r ? Homogeneous::in : Homogeneous::up;
  }

  /// How far it is from the charge's radius, in y.
  [[nodiscard]] T depth(const Horizons<T>& hole) const {
    return abs(barrier_distance(hole, event.r, charge.r));
  }

  /// The chord to the charge on the unit sphere, or else to the ring of its latitude.
  [[nodiscard]] T chord(bool to_ring) const {
    const T turn = to_ring ? T(0) : T(sin((event.phi - charge.phi) / 2));
    return 2 * sqrt(square<T>(sin((event.theta - charge.theta) / 2)) +
                    sin(event.theta) * sin(charge.theta) * square(turn));
  }
};

/// Refuses an event that is not outside the hole.
template <Real T>
std::vector<PlacedEvent<T>> placed(std::string_view function, const KerrGeodesic<T>& orbit,
                                   const std::vector<FourVector<T>>& events) {
  const Horizons<T> hole(orbit.a());
  std::map<T, FourVector<T>> charges;
  std::vector<PlacedEvent<T>> all;
  for (const FourVector<T>& event : events) {
    require_outside_horizon(function, hole, event.r);
    require(event.r <= power(T(10), 12), function, "r", event.r, "at most 1e12");
    require_angles(function, event.theta, event.phi);
    const auto [entry, is_new] = charges.try_emplace(require_time(function, event.t));
    if (is_new) {
      entry->second = orbit.at_time(event.t).position;
    }
    all.push_back({event, entry->second});
  }
  return all;
}

/// Refuses an event on the charge, or on its ring, as nearly as T can tell.
template <Real T>
void require_apart(std::string_view function, const std::vector<PlacedEvent<T>>& points,
                   bool from_ring) {
  for (const PlacedEvent<T>& point : points) {
    const T rounding = rounding_of<T>(1 + abs(point.charge.phi));
    if (abs(point.event.r - point.charge.r) <= rounding_of(point.charge.r) &&
        point.chord(from_ring) <= rounding) {
      refuse(function, "r", point.event.r,
             "off the charge, which is there at t = " + to_text(point.event.t));
    }
  }
}

/// Events on one side of the charge.
template <Real T>
struct EventGroup {
  Homogeneous side;
  std::vector<Shell<T>> shells{};
  std::vector<PlacedEvent<T>> events{};
  std::vector<std::size_t> shell_of{};  ///< By event.
};

/// Calls `work` on groups of the events, as tasks. It gives a row of numbers for each event of its
/// group. Returns all rows in the order of the events, on every process.
template <Real T>
std::vector<std::vector<T>> rows_by_event(
    const Executor& executor, const std::vector<PlacedEvent<T>>& events,
    const std::function<std::vector<std::vector<T>>(const EventGroup<T>&)>& work) {
  // Enough to repay each mode's path from its boundary, and few enough for the cache.
  constexpr std::size_t most_radii = 32;
  constexpr std::size_t most_shells = 128;
  constexpr std::size_t most_events = 4096;
  std::vector<std::size_t> order(events.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) {
    const FourVector<T>& x = events[i].event;
    return std::tuple(events[i].side(), x.r, x.t, x.theta, i);
  });
  std::vector<EventGroup<T>> groups;
  std::size_t radii = 0;
  for (const std::size_t i : order) {
    const FourVector<T>& x = events[i].event;
    const auto is_new = [&](T Shell<T>::*part, const T& value) {
      return groups.back().shells.empty() || groups.back().shells.back().*part != value;
    };
    if (groups.empty() || groups.back().side != events[i].side() ||
        (radii == most_radii && is_new(&Shell<T>::r, x.r)) ||
        groups.back().shells.size() == most_shells || groups.back().events.size() == most_events) {
      groups.push_back({events[i].side()});
      radii = 0;
    }
    radii += is_new(&Shell<T>::r, x.r) ? 1 : 0;
    EventGroup<T>& group = groups.back();
    if (is_new(&Shell<T>::r, x.r) || is_new(&Shell<T>::t, x.t)) {
      group.shells.push_back({x.t, x.r});
    }
    group.events.push_back(events[i]);
    group.shell_of.push_back(group.shells.size() - 1);
  }
  const Bytes bytes = joined_results(executor, groups.size(), [&](std::size_t task) {
    Bytes own;
    for (const std::vector<T>& row : work(groups[task])) {
      append(own, row);
    }
    return own;
  });
  ByteReader reader(bytes);
  std::vector<std::vector<T>> rows(events.size());
  for (const std::size_t i : order) {
    rows[i] = reader.read<std::vector<T>>();
  }
  return rows;
}

}  // namespace ssf::detail
