/// \file
/// The path of an adiabatic inspiral, which epsilon only scales.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/geodesic/separatrix.hpp>
#include <ssf/inspiral/detail/stepper.hpp>
#include <ssf/inspiral/element_rates.hpp>
#include <ssf/inspiral/inspiral.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// Integrates p, ln e and x, and epsilon times the time and the phases. The parameter is the length
/// of the path in units of its distance from the separatrix, in which the approach to that is
/// smooth.
template <Real T>
class AdiabaticTrack {
 public:
  using Drive = std::function<Losses<T>(const KerrGeodesic<T>&)>;

  AdiabaticTrack() = default;
  /// `step_done` receives about the share of the way that is done.
  [[gnu::cold]] AdiabaticTrack(const KerrGeodesic<T>& start, const Drive& losses, const T& strength,
                               const T& tolerance, const InspiralLimits<T>& until,
                               const std::function<void(const T&)>& step_done)
      : start_(GeodesicAccess::parameters(start)), strength_(strength), tolerance_(tolerance) {
    constexpr int most_steps = 10000;
    const Equation equation = [&](const State& y) { return rates(y, losses); };
    std::vector<EndCondition<T, count>> ends{
        {InspiralEnd::separatrix,
         [&](const T&, const State& y) -> T { return height(y) - until.separatrix_gap; }}};
    if (until.p) {
      ends.emplace_back(InspiralEnd::p,
                        [&](const T&, const State& y) -> T { return y[p] - *until.p; });
    }
    if (until.time) {
      ends.emplace_back(InspiralEnd::time, [&](const T&, const State& y) -> T {
        return strength * *until.time - y[time];
      });
    }
    const State first{T(0), start_.p, T(0), start_.x, T(0), T(0), T(0)};
    const T first_height = height(first);
    const T last_height =
        larger<T>(until.separatrix_gap, first_height + until.p.value_or(T(0)) - start_.p);
    // The error of a step goes as its fifth power.
    Walker stepper(equation, {T(0), first, T(exp(log(tolerance) / 5))}, tolerance, tolerance,
                   ratio<T>(1, 2));
    for (int index = 0; index < most_steps; ++index) {
      stepper.step();
      steps_.push_back(Step::of(stepper));
      const auto end = first_end(stepper, ends);
      last_ = end ? end->second : stepper.now().parameter;
      record_crossing();
      const State y = stepper.at(last_);
      step_done(end ? T(1) : T(log(first_height / height(y)) / log(first_height / last_height)));
      if (end) {
        end_ = end->first;
        duration_ = end_ == InspiralEnd::time ? until.time.value_or(T(0)) : T(y[time] / strength);
        return;
      }
    }
    give_up("adiabatic_inspiral", most_steps);
  }

  [[nodiscard]] InspiralEnd end() const { return end_; }
  [[nodiscard]] const T& duration() const { return duration_; }

  [[nodiscard]] InspiralPoint<T> at(const T& t) const {
    const T slow = strength_ * t;
    const auto step = std::partition_point(steps_.begin(), steps_.end() - 1, [&](const Step& one) {
      return one.samples.back()[time] < slow;
    });
    const T from = step->from;
    const T to = smaller(step->to, last_);
    const auto excess = [&](const T& parameter) -> T { return step->at(parameter)[time] - slow; };
    const T parameter =
        excess(from) >= 0 ? from : (excess(to) <= 0 ? to : find_root<T>(excess, from, to, T(0)));
    const State y = step->at(parameter);
    T turned = y[precession] + T(start_.x < 0 ? -1 : 1) * y[theta];
    for (const Crossing& crossing : crossings_) {
      turned +=
          y[theta] > crossing.phase ? T(T(2 * crossing.sign) * (y[theta] - crossing.phase)) : T(0);
    }
    const OrbitParameters<T> orbit = elements(y);
    const T share = t > 0 ? tolerance_ : T(0);
    const auto phase = [&](const T& value) -> Estimate<T> {
      return {value / strength_, share * larger<T>(abs(value), y[theta]) / strength_};
    };
    return {t,
            {orbit.p, share * orbit.p},
            {orbit.e, share * orbit.e},
            {orbit.x, share * (1 - square(orbit.x))},
            phase(y[r]),
            phase(y[theta]),
            phase(turned)};
  }

  /// To or from an Archive.
  void transfer(auto& archive) {
    archive(start_.a, start_.p, start_.e, start_.x, strength_, tolerance_, steps_, crossings_,
            last_, end_, duration_);
  }

 private:
  /// The precession is the phase of phi less that of theta with the sign of x. Unlike Omega_phi,
  /// its rate does not jump at x = 0.
  enum Index : std::size_t { time, p, log_e, x, r, theta, precession, count };
  using Walker = Stepper<T, count>;
  using Step = DenseStep<T, count>;
  using State = typename Walker::State;
  using Equation = typename Walker::Equation;

  /// Where x takes this sign, by the polar phase.
  struct Crossing {
    T phase{0};
    int sign = 0;

    void transfer(auto& archive) { archive(phase, sign); }
  };

  [[nodiscard]] OrbitParameters<T> elements(const State& y) const {
    return {start_.a, y[p], start_.e * exp(y[log_e]),
            abs(start_.x) == 1 ? start_.x : std::clamp(y[x], T(-1), T(1))};
  }

  /// p less that of the separatrix.
  [[nodiscard]] T height(const State& y) const {
    const OrbitParameters<T> orbit = elements(y);
    return orbit.e < 1 ? T(orbit.p - separatrix(orbit.a, orbit.e, orbit.x)) : T(0);
  }

  [[nodiscard]] State rates(const State& y, const Drive& losses) const {
    const T gap = height(y);
    if (!(gap > 0)) {
      return {};  // The error of the step is then large, and it is tried again.
    }
    // The rate of ln e has the round-off of the losses over e^2, and itself changes only by e^2.
    OrbitParameters<T> parameters = elements(y);
    parameters.e = parameters.e == 0 ? T(0) : larger<T>(parameters.e, sqrt(sqrt(epsilon<T>())));
    const KerrGeodesic<T> orbit(parameters);
    const ElementRates<T> rate = element_rates(orbit, losses(orbit));
    const T speed = sqrt(square(rate.p) + square(orbit.p()) * (square(rate.e) + square(rate.x)));
    require(speed > 0, "adiabatic_inspiral", "dp/dt", rate.p, "nonzero: the orbit has no losses");
    const T pace = gap / speed;
    const Frequencies<T> omega = orbit.frequencies();
    return {pace,
            pace * rate.p,
            orbit.e() == 0 ? T(0) : T(pace * rate.e / orbit.e()),
            pace * rate.x,
            pace * omega.r,
            pace * omega.theta,
            pace * orbit.mode_frequency(1, 0, orbit.x() < 0 ? 1 : -1)};
  }

  void record_crossing() {
    const Step& step = steps_.back();
    const auto inclination = [&](const T& parameter) { return step.at(parameter)[x]; };
    const T& from = step.from;
    if ((inclination(from) < 0) != (inclination(last_) < 0)) {
      const T zero = inclination(from) == 0 ? from : find_root<T>(inclination, from, last_, T(0));
      crossings_.push_back({step.at(zero)[theta], inclination(last_) < 0 ? -1 : 1});
    }
  }

  OrbitParameters<T> start_;
  T strength_{0};
  T tolerance_{0};
  std::vector<Step> steps_;
  std::vector<Crossing> crossings_;
  T last_{0};
  InspiralEnd end_ = InspiralEnd::separatrix;
  T duration_{0};
};

}  // namespace ssf::detail
