/// \file
/// The Calculator for one scalar type: the one place that calls the library's drivers.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <ssf/force/detail/headroom.hpp>
#include <ssf/radial/paper_solver.hpp>

#include "commands/field_rows.hpp"
#include "commands/fixed_calculator.hpp"
#include "commands/flux_rows.hpp"
#include "commands/force_rows.hpp"
#include "commands/inspiral_rows.hpp"
#include "commands/orbit_rows.hpp"
#include "commands/scalar_text.hpp"

namespace ssf::cli {

template <Real T>
class TypedCalculator final : public FixedCalculator {
  static_assert(l_limit == max_l && order_limit == max_order);

 public:
  /// Refuses here what is wrong for every orbit, so that a sweep says it once.
  explicit TypedCalculator(const Settings& settings)
      : settings_(settings), tolerance_(to_scalar<T>(settings.tolerance, "--tol")) {
    for (const auto& [psi, chi] : settings.points) {
      points_.push_back({to_scalar<T>(psi, "psi"), to_scalar<T>(chi, "chi")});
    }
    for (const Number& phase : settings.resonant_phases) {
      resonant_phases_.push_back(to_scalar<T>(phase, "--phase"));
    }
    if (tolerance_ >= T(1)) {
      throw std::invalid_argument("--tol is " + settings.tolerance.text() +
                                  ", but it must be less than 1");
    }
    if (settings.solver == "paper") {
      solver_ = std::make_unique<PaperSolver<T>>();
    }
  }

  [[nodiscard]] int digits() const override { return std::numeric_limits<T>::max_digits10; }

  [[nodiscard]] int bits() const override { return std::numeric_limits<T>::digits; }

  // The drivers refuse their input before they start a task, so they are stopped at the first.
  [[nodiscard]] Outlook check(const OrbitInput& input) const override {
    const KerrGeodesic<T> orbit = orbit_of(input);
    if (settings_.sums_modes()) {
      run_until_first_task([&](const Job& job) { solve_orbit(orbit, input, job); });
    }
    return {forecast(orbit), {orbit_cells(orbit)}};
  }

  [[nodiscard]] Row parameters(const OrbitInput& input) const override {
    return orbit_cells(orbit_of(input));
  }

  [[nodiscard]] double headroom(const OrbitInput& input) const override {
    return headroom_on(orbit_of(input));
  }

  [[nodiscard]] Solution solve(const OrbitInput& input, const Job& job) const override {
    return solve_orbit(orbit_of(input), input, job);
  }

 private:
  using SharedForce = std::shared_ptr<const SelfForce<T>>;

  [[nodiscard]] KerrGeodesic<T> orbit_of(const OrbitInput& input) const {
    return make_orbit<T>(input, settings_.signed_spin);
  }

  [[nodiscard]] double headroom_on(const KerrGeodesic<T>& orbit) const {
    if (settings_.l_max) {
      return std::numeric_limits<double>::infinity();
    }
    const T reachable = settings_.regularizes()
                            ? reachable_tolerance(orbit)
                            : T(detail::lost_epsilons * std::numeric_limits<T>::epsilon());
    return static_cast<double>(T(tolerance_ / reachable));
  }

  [[nodiscard]] Forecast forecast(const KerrGeodesic<T>& orbit) const {
    if (!settings_.regularizes()) {
      return {};
    }
    return {expected_seconds(orbit, {.tolerance = tolerance_, .l_max = settings_.l_max}),
            headroom_on(orbit)};
  }

  Solution solve_orbit(const KerrGeodesic<T>& orbit, const OrbitInput& input,
                       const Job& job) const {
    switch (settings_.command) {
      case Command::force:
      case Command::modes:
        return solve_points(orbit, job);
      case Command::average:
        return solve_average(orbit, input, job);
      case Command::flux:
        return solve_flux(orbit, job);
      case Command::field:
        return FieldRows<T>(settings_, orbit, tolerance_).solve(job);
      case Command::inspiral:
        return InspiralRows<T>(settings_.inspiral, orbit, tolerance_).solve(job);
      case Command::amplitudes:
        return one_batch(true, [this, orbit] { return amplitude_rows(orbit); });
      case Command::orbit:
        break;
    }
    return one_batch(headroom_on(orbit) >= 1,
                     [orbit] { return std::vector<Row>{orbit_row(orbit)}; });
  }

  static Solution one_batch(bool meets_tolerance, const std::function<std::vector<Row>()>& rows) {
    return {[meets_tolerance] { return meets_tolerance; },
            [rows](const Job& job) { job.emit_each(1, [&](std::size_t) { return rows(); }); }};
  }

  /// The options that the two drivers have in common.
  template <std::semiregular Options>
  [[nodiscard]] Options options_for(const Job& job) const {
    Options options;
    options.tolerance = tolerance_;
    options.l_max = settings_.l_max;
    options.executor = &job.executor;
    options.solver = solver_.get();
    options.progress = [this, &job](const Progress& now) {
      const std::string reach = "up to l = " + std::to_string(now.l_max);
      job.progress(now.fraction ? Bar{"in " + precision_name(bits()) + ", " + reach, *now.fraction,
                                      now.seconds_left}
                                : Bar::counting("of the modes " + reach, now.done, now.total));
    };
    return options;
  }

  static void explain(const SelfForce<T>& force, const Job& job) {
    if (job.explain && job.executor.is_root() && !force.tolerance_met()) {
      const ErrorBudget<T> budget = force.error_budget();
      job.explain({static_cast<double>(budget.tail), static_cast<double>(budget.round_off),
                   static_cast<double>(budget.dropped_modes),
                   static_cast<double>(budget.interpolation)});
    }
  }

  // `solution_of` makes rows of a force.
  Solution solve_force(const KerrGeodesic<T>& orbit, const Job& job,
                       const std::function<Solution(const SharedForce&)>& solution_of) const {
    const auto solution = [&](SelfForce<T> force) {
      const auto shared = std::make_shared<const SelfForce<T>>(std::move(force));
      Solution made = solution_of(shared);
      made.accuracy = static_cast<double>(shared->accuracy());
      made.emit = [shared, emit = made.emit](const Job& output) {
        explain(*shared, output);
        emit(output);
      };
      return made;
    };
    auto options = options_for<SelfForceOptions<T>>(job);
    options.order = settings_.order;
    options.theta_scheme =
        settings_.theta_scheme == "window" ? ThetaScheme::window : ThetaScheme::rotation;
    const Forecast expected = forecast(orbit);
    if (job.announce && job.executor.is_root()) {
      job.announce(expected, bits());
    }
    if (job.keep) {
      options.interim = [&](const SelfForce<T>& force) { job.keep(solution(force)); };
      if (const auto rough = rough_options(orbit, options, expected)) {
        job.keep(solution(self_force(orbit, *rough)));
      }
    }
    return solution(self_force(orbit, options));
  }

  // Most of a long run is often its first round. A rough one before it leaves something to write.
  static std::optional<SelfForceOptions<T>> rough_options(const KerrGeodesic<T>& orbit,
                                                          SelfForceOptions<T> options,
                                                          const Forecast& whole) {
    constexpr double largest_share = 1.0 / 30;
    const double budget = std::min(largest_share * whole.seconds, Forecast::long_run);
    constexpr int least_gain = 100;
    options.l_max.reset();
    options.progress = nullptr;
    options.tolerance = std::max<T>(options.tolerance, reachable_tolerance(orbit)) * least_gain;
    for (; whole.is_long() && options.tolerance < T(1) / T(2); options.tolerance *= T(10)) {
      if (expected_seconds(orbit, options) <= budget) {
        return options;
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] ForceRows<T> rows_of(const SelfForce<T>& force) const {
    return {force, settings_.has_tolerance() ? std::optional(tolerance_) : std::nullopt};
  }

  // The points that are asked for may meet a tolerance that the orbit as a whole misses.
  Solution solve_points(const KerrGeodesic<T>& orbit, const Job& job) const {
    const auto points = std::make_shared<const std::vector<Phase<T>>>(
        settings_.samples ? sampled_phases(orbit, *settings_.samples) : points_);
    return solve_force(orbit, job, [&](const SharedForce& force) -> Solution {
      const auto meets_tolerance = [this, points, force] {
        return !settings_.has_tolerance() || (settings_.samples && force->tolerance_met()) ||
               std::ranges::all_of(*points, [&](const Phase<T>& point) {
                 return force->at(point).accuracy <= tolerance_;
               });
      };
      return {meets_tolerance,
              [this, points, force](const Job& output) { emit_points(*force, *points, output); }};
    });
  }

  // The points of --at make one batch, so that a bad one is refused before anything is printed.
  void emit_points(const SelfForce<T>& force, const std::vector<Phase<T>>& points,
                   const Job& job) const {
    const ForceRows<T> maker = rows_of(force);
    const std::size_t batch_size = settings_.samples ? 1 : points.size();
    job.emit_each(points.size() / batch_size, [&](std::size_t batch) {
      std::vector<Row> rows;
      for (const Phase<T>& point : std::span(points).subspan(batch * batch_size, batch_size)) {
        if (settings_.command == Command::modes) {
          const std::vector<Row> modes = maker.modes(point);
          rows.insert(rows.end(), modes.begin(), modes.end());
        } else {
          rows.push_back(maker.force(point));
        }
      }
      return rows;
    });
  }

  Solution solve_average(const KerrGeodesic<T>& orbit, const OrbitInput& input,
                         const Job& job) const {
    return solve_force(orbit, job, [&](const SharedForce& force) -> Solution {
      return {[force] { return force->tolerance_met(); },
              [this, input, force](const Job& output) { emit_average(*force, input, output); }};
    });
  }

  void emit_average(const SelfForce<T>& force, const OrbitInput& input, const Job& job) const {
    const ForceRows<T> rows = rows_of(force);
    if (!settings_.is_resonant_average() || !input.resonance) {
      return job.emit_each(1, [&](std::size_t) { return std::vector<Row>{rows.average()}; });
    }
    const Resonance resonance{(*input.resonance)[0], (*input.resonance)[1]};
    const std::vector<T> phases =
        settings_.samples ? even_angles<T>(*settings_.samples) : resonant_phases_;
    job.emit_each(phases.size(), [&](std::size_t i) {
      return std::vector<Row>{rows.average(resonance, phases[i])};
    });
  }

  Solution solve_flux(const KerrGeodesic<T>& orbit, const Job& job) const {
    const Fluxes<T> fluxes = flux(orbit, options_for<FluxOptions<T>>(job));
    return one_batch(fluxes.tolerance_met,
                     [orbit, fluxes] { return std::vector<Row>{flux_row(orbit, fluxes)}; });
  }

  // The modes make one batch, so that a bad one is refused before anything is printed.
  [[nodiscard]] std::vector<Row> amplitude_rows(const KerrGeodesic<T>& orbit) const {
    std::vector<Row> rows;
    for (const auto& [l, m, n, k] : settings_.modes) {
      const ModeIndex index{l, m, n, k};
      rows.push_back(amplitude_row(orbit, index, mode_amplitude(orbit, index, solver_.get())));
    }
    return rows;
  }

  const Settings& settings_;
  T tolerance_;
  std::vector<Phase<T>> points_;
  std::vector<T> resonant_phases_;
  std::unique_ptr<const RadialSolver<T>> solver_;  ///< Null for the library's default.
};

}  // namespace ssf::cli
