/// \file
/// The rows of `ssf field`.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include <ssf/geodesic/kerr_spacetime.hpp>
#include <ssf/retarded_field.hpp>
#include <ssf/waveform.hpp>

#include "commands/calculator.hpp"
#include "commands/orbit_rows.hpp"
#include "commands/scalar_text.hpp"
#include "settings.hpp"

namespace ssf::cli {

template <Real T>
class FieldRows {
 public:
  /// The settings and the orbit must outlive it.
  FieldRows(const Settings& settings, const KerrGeodesic<T>& orbit, const T& tolerance)
      : settings_(settings),
        input_(settings.field),
        orbit_(orbit),
        horizon_(KerrSpacetime<T>(orbit.a()).outer_horizon()),
        tolerance_(tolerance) {
    if (input_.slice) {
      add_slice(*input_.slice);
    }
    for (const EventInput& event : input_.events) {
      add_series(event);
    }
  }

  /// Every process computes all the results.
  Solution solve(const Job& job) {
    solve_radii(job);
    solve_boundaries(job);
    const auto rows = std::make_shared<std::vector<Row>>();
    bool met = true;
    for (const Point& point : points_) {
      const bool is_met = settings_.l_max || point.accuracy <= tolerance_;
      met = met && is_met;
      rows->push_back(row_of(point, is_met));
    }
    return {[met] { return met; },
            [rows](const Job& output) {
              if (output.executor.is_root()) {
                std::ranges::for_each(*rows, output.emit);
              }
            }};
  }

 private:
  struct Point {
    Place place;
    FourVector<T> event;
    std::vector<ComplexEstimate<T>> values{};
    T accuracy{};
    int l_max = 0;
    std::size_t mode_count = 0;
  };

  // The points lie in the middle of their cells, so that none is on the horizon.
  void add_slice(const RangeInput& slice) {
    const T t = to_scalar<T>(slice.first, "--slice");
    const T outermost = to_scalar<T>(slice.last, "--slice");
    if (!(outermost > horizon_)) {
      throw std::invalid_argument(
          "--slice has R = " + slice.last.text() +
          ", but it must be outside the horizon, r+ = " + to_parameter_cell(horizon_));
    }
    const T& pi = boost::math::constants::pi<T>();
    for (int i = 0; i < slice.count; ++i) {
      const T r = horizon_ + (outermost - horizon_) * T(2 * i + 1) / T(2 * slice.count);
      for (int j = 0; j < 2 * slice.count; ++j) {
        points_.push_back(
            {Place::radius, {t, r, pi / T(2), pi * T(2 * j + 1) / T(2 * slice.count)}});
      }
    }
  }

  void add_series(const EventInput& given) {
    const FourVector<T> event{to_scalar<T>(given.t, "T"), to_scalar<T>(given.r, "R"),
                              to_scalar<T>(given.theta, "THETA"), to_scalar<T>(given.phi, "PHI")};
    const RangeInput times = input_.times.value_or(RangeInput{});
    const T first = to_scalar<T>(times.first, "--times");
    const T span = to_scalar<T>(times.last, "--times") - first;
    for (int i = 0; i < times.count; ++i) {
      points_.push_back({given.place, event});
      points_.back().event.t += first + span * T(i) / T(std::max(times.count - 1, 1));
    }
  }

  /// With --lmax, all else is near round-off.
  template <std::semiregular Options>
  [[nodiscard]] Options options_for(const Job& job) const {
    Options options;
    options.tolerance = settings_.l_max ? std::numeric_limits<T>::epsilon() : tolerance_;
    options.l_max = settings_.l_max;
    options.executor = &job.executor;
    options.progress = [&job](const Progress& now) {
      job.progress(Bar::counting("of the modes up to l = " + std::to_string(now.l_max), now.done,
                                 now.total));
    };
    return options;
  }

  void solve_radii(const Job& job) {
    auto options = options_for<FieldOptions<T>>(job);
    options.l = input_.l;
    options.m = input_.m;
    std::vector<Point*> own;
    for (Point& point : points_) {
      if (point.place == Place::radius) {
        own.push_back(&point);
        options.events.push_back(point.event);
      }
    }
    if (own.empty()) {
      return;
    }
    const RetardedField<T> field = retarded_field(orbit_, options);
    const auto keep = [&](const auto& results) {
      for (std::size_t i = 0; i < own.size(); ++i) {
        const auto& f = results[i];
        for (const auto* x : {&f.field, &f.t, &f.r, &f.theta, &f.phi}) {
          own[i]->values.push_back({x->value, x->error});
        }
        own[i]->values.resize(input_.gradient ? own[i]->values.size() : 1);
        own[i]->accuracy = f.accuracy;
        own[i]->l_max = field.l_max();
        own[i]->mode_count = field.mode_count();
      }
    };
    if (!input_.m) {
      keep(field.at(options.events, job.executor));
    } else {
      keep(input_.l ? field.mode(*input_.l, *input_.m, options.events, job.executor)
                    : field.m_mode(*input_.m, options.events, job.executor));
    }
  }

  // The times of one --point lie together.
  void solve_boundaries(const Job& job) {
    std::optional<Waveform<T>> waves;
    const std::size_t count = input_.times.value_or(RangeInput{}).count;
    for (std::size_t first = 0; first < points_.size(); first += count) {
      if (points_[first].place == Place::radius) {
        continue;
      }
      if (!waves) {
        waves = waveform(orbit_, options_for<WaveformOptions<T>>(job));
      }
      const Boundary boundary =
          points_[first].place == Place::infinity ? Boundary::infinity : Boundary::horizon;
      std::vector<T> times(count);
      for (std::size_t i = 0; i < count; ++i) {
        times[i] = points_[first + i].event.t;
      }
      Point* point = &points_[first];
      for (const ComplexEstimate<T>& value : series(*waves, boundary, point->event, times, job)) {
        point->values = {value};
        point->accuracy = value.error / waves->monopole(boundary);
        point->l_max = waves->l_max();
        point->mode_count = waves->mode_count();
        ++point;
      }
    }
  }

  [[nodiscard]] std::vector<ComplexEstimate<T>> series(const Waveform<T>& waves, Boundary boundary,
                                                       const FourVector<T>& x,
                                                       const std::vector<T>& times,
                                                       const Job& job) const {
    if (input_.m) {
      return input_.l ? waves.mode(boundary, *input_.l, *input_.m, times, job.executor)
                      : waves.m_mode(boundary, *input_.m, x.theta, times, job.executor);
    }
    std::vector<ComplexEstimate<T>> values;
    for (const auto& [value, error] : waves.at(boundary, x.theta, x.phi, times, job.executor)) {
      values.push_back({value, error});
    }
    return values;
  }

  [[nodiscard]] Row row_of(const Point& point, bool is_met) const {
    const FourVector<T>& x = point.event;
    Row row = orbit_cells_;
    const std::string r = point.place == Place::infinity
                              ? "inf"
                              : to_parameter_cell(point.place == Place::horizon ? horizon_ : x.r);
    row.insert(row.end(),
               {to_parameter_cell(x.t), r, to_parameter_cell(x.theta), to_parameter_cell(x.phi)});
    for (const auto& [value, error] : point.values) {
      row.push_back(to_cell(value.real()));
      if (input_.m) {
        row.push_back(to_cell(value.imag()));
      }
      row.push_back(to_error_cell(error));
    }
    row.insert(row.end(), {to_error_cell(point.accuracy), std::to_string(point.l_max),
                           std::to_string(point.mode_count), to_flag(is_met)});
    return row;
  }

  const Settings& settings_;
  const FieldInput& input_;
  const KerrGeodesic<T>& orbit_;
  Row orbit_cells_ = orbit_cells(orbit_);
  T horizon_;
  T tolerance_;
  std::vector<Point> points_;
};

}  // namespace ssf::cli
