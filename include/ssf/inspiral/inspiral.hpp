/// \file
/// An orbit that evolves under its self-force.
#pragma once

#include <algorithm>
#include <concepts>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf {

/// Where an inspiral is to end: at the first of these that it meets.
template <Real T>
struct InspiralLimits {
  std::optional<T> p{};     ///< Below that of the start.
  std::optional<T> time{};  ///< Positive.
  /// The least distance in p from the separatrix, in [0.001, 1]. Closer in, the orbit changes too
  /// quickly for a geodesic to stand for it.
  T separatrix_gap = detail::ratio<T>(1, 20);
};

/// Why an inspiral ended.
enum class InspiralEnd {
  p,           ///< It reached InspiralLimits::p.
  time,        ///< It reached InspiralLimits::time.
  separatrix,  ///< It came within InspiralLimits::separatrix_gap.
  table        ///< It reached the edge of its ForceTable.
};

/// The state of an inspiral at one time.
template <Real T>
struct InspiralPoint {
  T t{};                    ///< The time since the start.
  Estimate<T> p;            ///< The semi-latus rectum.
  Estimate<T> e;            ///< The eccentricity.
  Estimate<T> x;            ///< The cosine of the inclination.
  Estimate<T> phase_r;      ///< The integral of Omega_r, or under the local force psi.
  Estimate<T> phase_theta;  ///< The integral of Omega_theta, or chi.
  Estimate<T> phase_phi;    ///< The integral of Omega_phi, or phi.
  T mass{1};  ///< The rest mass over that at the start. Only the local force changes it.
};

namespace detail {

/// The state of an Inspiral as a function of time. Its type says which kind of track it holds.
template <Real T, std::semiregular Track>
struct SharedTrack {
  std::shared_ptr<const Track> track;

  InspiralPoint<T> operator()(const T& t) const { return track->at(t); }
};

}  // namespace detail

/// An inspiral, as adiabatic_inspiral() and local_inspiral() return it. It is safe from several
/// threads.
template <Real T>
class Inspiral {
 public:
  /// \cond
  struct Summary {
    T a;
    T duration;
    InspiralEnd end;
    T accuracy;
    bool tolerance_met;
  };
  // The errors that `state` gives are those of the integration alone.
  Inspiral(Summary summary, std::function<InspiralPoint<T>(const T&)> state)
      : summary_(std::move(summary)), state_(std::move(state)), start_(state_(T(0))) {}
  [[nodiscard]] const Summary& detail_summary() const { return summary_; }
  [[nodiscard]] const std::function<InspiralPoint<T>(const T&)>& detail_state() const {
    return state_;
  }
  /// \endcond

  /// The state at any time up to the end. The errors are those of the calculation, not of its order
  /// in epsilon. If the rates are off by a fraction, the state is that of a time that is off by it.
  /// So the errors follow from an earlier state, and from the whole change since the start.
  /// \throws std::domain_error unless 0 <= t <= duration().
  [[nodiscard]] InspiralPoint<T> at(const T& t) const {
    using std::abs;
    using Point = InspiralPoint<T>;
    if (!(t >= 0 && t <= duration())) {
      detail::refuse("Inspiral", "t", t, "in [0, " + detail::to_text(duration()) + "]");
    }
    const T slip = 2 * accuracy() / (1 + 2 * accuracy());
    const Point earlier = state_(t * (1 - slip));
    Point now = state_(t);
    for (const auto element : {&Point::p, &Point::e, &Point::x}) {
      const T& value = (now.*element).value;
      (now.*element).error +=
          abs(value - (earlier.*element).value) + slip * abs(value - (start_.*element).value);
    }
    // A frequency can rise and then fall, so each phase takes the largest of the three errors.
    T drift(0);
    for (const auto phase : {&Point::phase_r, &Point::phase_theta, &Point::phase_phi}) {
      const auto turned = [&](const Point& point) -> T {
        return (point.*phase).value - (start_.*phase).value;
      };
      drift = std::max<T>(drift, abs(turned(now) - turned(earlier) / (1 - slip)));
    }
    for (const auto phase : {&Point::phase_r, &Point::phase_theta, &Point::phase_phi}) {
      (now.*phase).error += drift;
    }
    return now;
  }

  /// The geodesic that has the p, e and x of that time.
  [[nodiscard]] KerrGeodesic<T> orbit(const InspiralPoint<T>& point) const {
    return KerrGeodesic<T>({summary_.a, point.p.value, point.e.value, point.x.value});
  }

  /// The time at which it ends.
  [[nodiscard]] T duration() const { return summary_.duration; }
  /// Why it ends there.
  [[nodiscard]] InspiralEnd end() const { return summary_.end; }
  /// The relative error of the fluxes or of the force, together with that of the integration.
  [[nodiscard]] T accuracy() const { return summary_.accuracy; }
  /// Whether the fluxes or the table met their tolerance.
  [[nodiscard]] bool tolerance_met() const { return summary_.tolerance_met; }

 private:
  Summary summary_;
  std::function<InspiralPoint<T>(const T&)> state_;
  InspiralPoint<T> start_;
};

}  // namespace ssf
