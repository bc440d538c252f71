/// \file
/// The integrator of an inspiral, and where it stops.
#pragma once

#include <ssf/numerics/detail/warnings.hpp>

// GCC 12 warns when Odeint copies a stepper whose scratch arrays are not yet set.
SSF_BEGIN_FOREIGN_HEADERS
#include <boost/numeric/odeint/algebra/array_algebra.hpp>
#include <boost/numeric/odeint/stepper/controlled_runge_kutta.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>
SSF_END_FOREIGN_HEADERS

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include <ssf/geodesic/separatrix.hpp>
#include <ssf/inspiral/inspiral.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/detail/roots.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// Boost.Odeint's Dormand-Prince method, one step at a time, for an equation that does not depend
/// on its parameter. A copy goes on exactly as the original does.
template <Real T, std::size_t size>
class Stepper {
 public:
  using State = std::array<T, size>;
  using Equation = std::function<State(const State&)>;

  /// Where a step starts, and how long it is first tried.
  struct Place {
    T parameter;
    State state;
    T length;
  };

  Stepper(Equation equation, const Place& start, const T& absolute, const T& relative,
          const T& longest)
      : equation_(std::move(equation)),
        controlled_(Checker{absolute, relative}, Adjuster(longest)),
        before_(start),
        now_(start),
        rate_(equation_(start.state)),
        rate_before_(rate_) {}

  void step() {
    constexpr int most_tries = 100;
    before_ = now_;
    rate_before_ = rate_;
    const auto system = [this](const State& y, State& rate, const T& /*parameter*/) {
      rate = equation_(y);
    };
    for (int count = 0; count < most_tries; ++count) {
      if (controlled_.try_step(system, before_.state, rate_before_, now_.parameter, now_.state,
                               rate_, now_.length) == boost::numeric::odeint::success) {
        return;
      }
    }
    give_up("the step of an inspiral", most_tries);
  }

  [[nodiscard]] const Place& before() const { return before_; }
  [[nodiscard]] const Place& now() const { return now_; }

  /// The dense output, within the last step.
  [[nodiscard]] State at(const T& parameter) const {
    State state = now_.state;
    if (parameter != now_.parameter) {
      controlled_.stepper().calc_state(parameter, state, before_.state, rate_before_,
                                       before_.parameter, now_.state, rate_, now_.parameter);
    }
    return state;
  }

 private:
  using Algebra = boost::numeric::odeint::array_algebra;
  using Method = boost::numeric::odeint::runge_kutta_dopri5<State, T, State, T, Algebra>;

  /// A step's error over the most allowed. Odeint's own checker does not take every scalar type.
  struct Checker {
    T absolute;
    T relative;

    T error(const Algebra& /*algebra*/, const State& y, const State& rate, const State& error,
            const T& step) const {
      T worst(0);
      for (std::size_t i = 0; i < size; ++i) {
        worst = std::max<T>(
            worst, abs(error[i]) / (absolute + relative * (abs(y[i]) + abs(step * rate[i]))));
      }
      return worst;
    }
  };
  using Adjuster = boost::numeric::odeint::default_step_adjuster<T, T>;

  Equation equation_;
  boost::numeric::odeint::controlled_runge_kutta<Method, Checker, Adjuster> controlled_;
  Place before_;
  Place now_;
  State rate_;
  State rate_before_;
};

/// The dense output of a Stepper's last step, apart from the Stepper. It is a polynomial of degree
/// 5, so six samples hold it.
template <Real T, std::size_t size>
struct DenseStep {
  static constexpr int degree = 5;
  using State = std::array<T, size>;

  T from{0};
  T to{0};
  std::array<State, degree + 1> samples{};  ///< Evenly spaced.

  static DenseStep of(const Stepper<T, size>& stepper) {
    DenseStep step{stepper.before().parameter, stepper.now().parameter};
    step.samples.front() = stepper.before().state;
    step.samples.back() = stepper.now().state;
    for (int i = 1; i < degree; ++i) {
      step.samples[i] = stepper.at(step.from + ratio<T>(i, degree) * (step.to - step.from));
    }
    return step;
  }

  /// Lagrange's formula, for the change since the start.
  [[nodiscard]] State at(const T& parameter) const {
    const T place = T(degree) * ((parameter - from) / (to - from));
    State state = samples.front();
    for (int i = 1; i <= degree; ++i) {
      T weight(1);
      for (int j = 0; j <= degree; ++j) {
        weight *= j == i ? T(1) : T((place - T(j)) / T(i - j));
      }
      for (std::size_t k = 0; k < size; ++k) {
        state[k] += weight * (samples[i][k] - samples.front()[k]);
      }
    }
    return state;
  }

  void transfer(auto& archive) { archive(from, to, samples); }
};

/// A function of the state that falls through zero where an inspiral ends.
template <Real T, std::size_t size>
using EndCondition = std::pair<InspiralEnd, std::function<T(const T&, const std::array<T, size>&)>>;

/// The first end that lies in the last step, and its parameter.
template <Real T, std::size_t size>
std::optional<std::pair<InspiralEnd, T>> first_end(const Stepper<T, size>& stepper,
                                                   const std::vector<EndCondition<T, size>>& ends) {
  std::optional<std::pair<InspiralEnd, T>> first;
  for (const EndCondition<T, size>& end : ends) {
    const T last = first ? first->second : stepper.now().parameter;
    const auto margin = [&](const T& parameter) {
      return end.second(parameter, stepper.at(parameter));
    };
    if (margin(last) <= 0) {
      const T& start = stepper.before().parameter;
      first = {end.first, margin(start) <= 0 ? start : find_root<T>(margin, start, last, T(0))};
    }
  }
  return first;
}

/// Refuses an inspiral that cannot start.
template <Real T>
void require_inspiral(std::string_view function, const KerrGeodesic<T>& orbit, const T& strength,
                      const T& tolerance, const InspiralLimits<T>& until) {
  require(strength > 0 && strength <= 1, function, "epsilon", strength, "in (0, 1]");
  require(tolerance > 0 && tolerance < 1, function, "tolerance", tolerance, "in (0, 1)");
  const T& gap = until.separatrix_gap;
  require(gap >= ratio<T>(1, 1000) && gap <= 1, function, "separatrix_gap", gap, "in [0.001, 1]");
  const T least = separatrix(orbit.a(), orbit.e(), orbit.x()) + gap;
  require(orbit.p() > least, function, "p", orbit.p(),
          "above " + to_text(least) + ", which is just outside the separatrix");
  if (until.p) {
    require(*until.p > 0 && *until.p < orbit.p(), function, "the last p", *until.p,
            "in (0, " + to_text(orbit.p()) + ")");
  }
  if (until.time) {
    require(*until.time > 0 && isfinite(*until.time), function, "the last time", *until.time,
            "positive and finite");
  }
}

}  // namespace ssf::detail
