/// \file
/// The path of an inspiral under the local force.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include <ssf/geodesic/detail/orbital_frame.hpp>
#include <ssf/inspiral/detail/osculating.hpp>
#include <ssf/inspiral/detail/stepper.hpp>
#include <ssf/inspiral/inspiral.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// It keeps only some of its steps, and takes those in between again when it is evaluated.
template <Real T>
class LocalTrack {
  using Motion = Osculating<T>;
  using State = typename Motion::State;
  using Walker = Stepper<T, Motion::count>;

 public:
  LocalTrack() = default;
  /// `tolerance` is relative to the effect of the force. `report` receives about the share that is
  /// done.
  [[gnu::cold]] LocalTrack(Motion motion, const KerrGeodesic<T>& orbit, const T& tolerance,
                           const InspiralLimits<T>& until,
                           const std::function<void(const T&)>& report)
      : motion_(std::move(motion)),
        // In one orbit the force changes the elements by about epsilon p^(-3/2).
        step_error_(larger<T>(tolerance / (orbit.p() * sqrt(orbit.p())), epsilon<T>())),
        longest_(1 / orbit.frequencies().theta) {
    const GeodesicPoint<T> start = orbit.at_mino_time(T(0));
    const T node = start.position.phi - signed_azimuth(orbit.x(), start.phase.chi);
    const State first{T(0), T(0), T(0), T(0), T(0), start.phase.psi, start.phase.chi, node};
    kept_.push_back({{T(0), first, longest_ / 16}, {T(0), orbit.x() < 0, T(0)}, 0});
    const std::vector<EndCondition<T, Motion::count>> ends = conditions(until);
    Walker stepper = resume(kept_.back());
    Branches branches = kept_.back().branches;
    for (std::size_t index = 1; index <= most_steps; ++index) {
      stepper.step();
      if (const auto end = first_end(stepper, ends)) {
        end_ = end->first;
        duration_ = end_ == InspiralEnd::time ? until.time.value_or(T(0)) : end->second;
        return;
      }
      branches = followed(branches, stepper.now().state);
      if (index % spacing_ == 0) {
        keep({stepper.now(), branches, index});
      }
      if (index % report_spacing == 0) {
        report(share_done(stepper.now(), until));
      }
    }
    refuse("local_inspiral", "the time", stepper.now().parameter,
           "at its end after 1e9 steps: raise epsilon, or give an earlier end");
  }

  [[nodiscard]] InspiralEnd end() const { return end_; }
  [[nodiscard]] const T& duration() const { return duration_; }

  [[nodiscard]] InspiralPoint<T> at(const T& t) const {
    const Checkpoint& from =
        *(std::partition_point(kept_.begin() + 1, kept_.end(),
                               [&](const Checkpoint& one) { return one.place.parameter <= t; }) -
          1);
    Walker stepper = resume(from);
    Branches branches = from.branches;
    std::size_t steps = from.steps;
    for (; stepper.now().parameter < t; ++steps) {
      branches = followed(branches, stepper.now().state);
      stepper.step();
    }
    const State y = stepper.at(t);
    branches = followed(branches, y);
    const OrbitParameters<T> orbit = motion_.elements(y);
    const T error = T(static_cast<int>(steps)) * (step_error_ + epsilon<T>() * abs(y[Motion::chi]));
    const T phi = y[Motion::node] + signed_azimuth(orbit.x, y[Motion::chi]) + branches.azimuth;
    return {t,
            {orbit.p},
            {orbit.e},
            {orbit.x},
            {y[Motion::w] + branches.periapsis, error},
            {y[Motion::chi], error},
            {phi, error},
            motion_.rest_mass(y)};
  }

  void transfer(Archive& archive) {
    archive(motion_, step_error_, longest_, kept_, end_, duration_);
  }

 private:
  static constexpr std::size_t most_steps = 1000000000;
  static constexpr std::size_t report_spacing = 4096;

  /// What makes psi and phi continuous.
  struct Branches {
    T periapsis;  ///< psi - w.
    bool retrograde;
    T azimuth;  ///< The whole turns that phi has gained where x changed sign.
  };

  struct Checkpoint {
    typename Walker::Place place;
    Branches branches;
    std::size_t steps;

    void transfer(Archive& archive) {
      archive(place.parameter, place.state, place.length, branches.periapsis, branches.retrograde,
              branches.azimuth, steps);
    }
  };

  /// The azimuth of (x cos chi, sin chi), which goes smoothly through x = 0 but for whole turns.
  static T signed_azimuth(const T& x, const T& chi) {
    return frame_azimuth(x, chi) + (x < 0 ? pi<T>() : T(0));
  }

  static T whole_turns(const T& angle) {
    return 2 * pi<T>() * floor(angle / (2 * pi<T>()) + ratio<T>(1, 2));
  }

  [[nodiscard]] Branches followed(Branches branches, const State& y) const {
    const Complex<T> slow = motion_.eccentricity(y);
    const T angle = norm(slow) > 0 ? T(atan2(slow.im, slow.re)) : T(0);
    branches.periapsis = angle + whole_turns(branches.periapsis - angle);
    const T x = motion_.elements(y).x;
    if ((x < 0) != branches.retrograde) {
      const T other = x < 0 ? T(-x) : T(-x - epsilon<T>());
      branches.azimuth +=
          whole_turns(signed_azimuth(other, y[Motion::chi]) - signed_azimuth(x, y[Motion::chi]));
      branches.retrograde = x < 0;
    }
    return branches;
  }

  [[nodiscard]] Walker resume(const Checkpoint& from) const {
    constexpr int roundings = 16;  // A phase grows, and no step can be more precise than it is.
    return {[this](const State& y) { return motion_(y); }, from.place, step_error_,
            roundings * epsilon<T>(), longest_};
  }

  /// A long inspiral keeps ever fewer of its steps, so that its memory is bounded.
  void keep(const Checkpoint& checkpoint) {
    constexpr std::size_t most_kept = 1 << 17;
    kept_.push_back(checkpoint);
    if (kept_.size() == most_kept) {
      spacing_ *= 2;
      std::erase_if(kept_, [this](const Checkpoint& one) { return one.steps % spacing_ != 0; });
    }
  }

  [[nodiscard]] T height(const State& y) const {
    const OrbitParameters<T> orbit = motion_.elements(y);
    return motion_.table().axes.height(orbit.p, orbit.e, orbit.x);
  }

  /// The least distance to a face of the table's region that an orbit can cross.
  [[nodiscard]] T room(const State& y) const {
    const TableRegion<T>& region = motion_.table().axes.region();
    const auto& [a, p, e, x] = motion_.elements(y);
    const T open(1);
    return std::min<T>({p - region.p_min, region.p_max - p, height(y) - region.separatrix_gap,
                        region.e_min == 0 ? open : T(e - region.e_min), region.e_max - e,
                        region.x_min == -1 || x == 1 ? open : T(x - region.x_min),
                        region.x_max == 1 || x == -1 ? open : T(region.x_max - x)});
  }

  /// Of two ends at one time the later one counts.
  [[nodiscard]] std::vector<EndCondition<T, Motion::count>> conditions(
      const InspiralLimits<T>& until) const {
    std::vector<EndCondition<T, Motion::count>> ends{
        {InspiralEnd::table,
         [this](const T&, const State& y) -> T { return room(y) + sqrt(epsilon<T>()); }},
        {InspiralEnd::separatrix,
         [this, gap = until.separatrix_gap](const T&, const State& y) -> T {
           return height(y) - gap;
         }}};
    if (until.p) {
      ends.emplace_back(InspiralEnd::p, [this, p = *until.p](const T&, const State& y) -> T {
        return motion_.elements(y).p - p;
      });
    }
    if (until.time) {
      ends.emplace_back(InspiralEnd::time,
                        [last = *until.time](const T& t, const State&) -> T { return last - t; });
    }
    return ends;
  }

  /// By the dipole formula, the orbits that are left go as p^(3/2).
  [[nodiscard]] T share_done(const typename Walker::Place& now,
                             const InspiralLimits<T>& until) const {
    const auto orbits = [](const T& p) -> T { return p * sqrt(p); };
    const T first = motion_.elements(kept_.front().place.state).p;
    const T p = motion_.elements(now.state).p;
    const T last = larger<T>(until.p.value_or(T(0)), p - height(now.state));
    const T by_p = (orbits(first) - orbits(p)) / (orbits(first) - orbits(last));
    return std::clamp<T>(until.time ? larger<T>(by_p, now.parameter / *until.time) : by_p, T(0),
                         T(1));
  }

  Motion motion_;
  T step_error_{0};
  T longest_{0};
  std::vector<Checkpoint> kept_;
  std::size_t spacing_ = 16;
  InspiralEnd end_ = InspiralEnd::table;
  T duration_{0};
};

}  // namespace ssf::detail
