// Compares the error bars of the field and the waves of one random orbit with their true errors.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <exception>
#include <numbers>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include <ssf/retarded_field.hpp>
#include <ssf/waveform.hpp>

#include "calibration/budget.hpp"
#include "calibration/readings.hpp"
#include "calibration/strata.hpp"

namespace calibration {

namespace field_quantity {
enum Index : std::size_t { field, field_m_mode, field_mode, wave, wave_m_mode, wave_mode, count };
inline constexpr std::array<std::string_view, count> names{
    "Field", "Its m-modes", "Its (l, m) modes", "Waves", "Their m-modes", "Their (l, m) modes"};
}  // namespace field_quantity

using FieldTallies = std::array<Tally, field_quantity::count>;

/// The reference has the highest l_max that `seconds` of work_of() afford, and is in DoubleDouble
/// on half of the orbits that afford that. The runs that it judges have random tolerances, and a
/// lower l_max or none.
class FieldTrial {
 public:
  /// `bar_factor` is a mutation of the runs in double, which shows that the comparison can fail.
  FieldTrial(unsigned seed, double seconds, double bar_factor = 1)
      : seconds_(seconds),
        bar_factor_(bar_factor),
        seed_(seed),
        dice_(seed),
        parameters_(strata[stratum_of(seed)].draw(dice_)),
        start_{dice_.uniform(0, turn), dice_.uniform(0, turn)} {
    const ssf::KerrGeodesic<double> geodesic = orbit<double>();
    std::ranges::generate(events_, [&] { return any_event(geodesic); });
  }

  FieldTallies run() {
    if (dice_.one_in(2) && affordable_l_max<Precise>() > least_l_max) {
      judge_by<Precise>(1e-19);
    } else {
      judge_by<double>(1e-12);
    }
    return tallies_;
  }

 private:
  static constexpr double turn = 2 * std::numbers::pi;
  static constexpr int least_l_max = 12;
  static constexpr int most_l_max = 60;
  using AllReadings = std::array<Readings, field_quantity::count>;
  struct TooLong : std::exception {};

  struct Run {
    double tolerance;
    int l_max;
    bool may_end_sooner = false;  ///< Whether the tolerance chooses l_max, up to this one.
    std::size_t aims = 0;         ///< At how many of the events the tolerance is wanted.
  };

  template <ssf::Real T>
  [[nodiscard]] ssf::KerrGeodesic<T> orbit() const {
    return ssf::KerrGeodesic<T>({parameters_.a, parameters_.p, parameters_.e, parameters_.x},
                                {start_.psi, start_.chi});
  }

  /// Some are at periapsis, where the modes of all n are in phase.
  double any_time(const ssf::KerrGeodesic<double>& geodesic) {
    if (parameters_.e > 0 && dice_.one_in(3)) {
      return geodesic.at_radial_phase(turn * dice_.integer(0, 1)).position.t;
    }
    const double periods = dice_.logarithmic(0.01, 100);
    return dice_.sign() * std::min(1e9, periods * turn * std::pow(geodesic.apoapsis(), 1.5));
  }

  /// From the horizon to the wave zone, crowding towards the charge's radius. Some are beside the
  /// charge, and some near a pole.
  ssf::FourVector<double> any_event(const ssf::KerrGeodesic<double>& geodesic) {
    const double t = any_time(geodesic);
    const ssf::FourVector<double> charge = geodesic.at_time(t).position;
    const double horizon = 1 + std::sqrt(1 - parameters_.a * parameters_.a);
    const double depth = dice_.logarithmic(0.05, 10);
    const double r = horizon + (charge.r - horizon) * std::exp(dice_.sign() * depth);
    if (dice_.one_in(3)) {
      return {t, r, charge.theta, charge.phi + dice_.logarithmic(1e-3, 1)};
    }
    return {t, r, dice_.one_in(4) ? dice_.logarithmic(1e-3, 0.3) : dice_.uniform(0, turn / 2),
            dice_.uniform(0, turn)};
  }

  template <ssf::Real T>
  [[nodiscard]] std::vector<ssf::FourVector<T>> first_events(std::size_t count) const {
    std::vector<ssf::FourVector<T>> events(count);
    for (std::size_t i = 0; i < count; ++i) {
      events[i] = {events_[i].t, events_[i].r, events_[i].theta, events_[i].phi};
    }
    return events;
  }

  template <ssf::Real T>
  [[nodiscard]] int affordable_l_max() const {
    const ssf::KerrGeodesic<T> geodesic = orbit<T>();
    int l_max = least_l_max;
    while (l_max < most_l_max && work_of<T>(geodesic, 0, l_max) <= seconds_) {
      l_max += 2;
    }
    return l_max;
  }

  /// What `driver` gives for these options, once they are those of the run.
  static auto solve(const Run& run, auto options, const auto& driver) {
    options.tolerance = run.tolerance;
    options.threads = 1;
    if (run.may_end_sooner) {
      options.progress = [&](const ssf::Progress& now) {
        if (now.l_max > run.l_max) {
          throw TooLong();
        }
      };
      try {
        return driver(options);
      } catch (const TooLong&) {
        options.progress = nullptr;
      }
    }
    options.l_max = run.l_max;
    return driver(options);
  }

  template <ssf::Real T>
  void read_field(const Run& run, AllReadings& all) const {
    const ssf::SerialExecutor serial;
    const auto events = first_events<T>(events_.size());
    const auto field = [&](std::optional<int> l, std::optional<int> m) {
      return solve(run, ssf::FieldOptions<T>{.events = first_events<T>(run.aims), .l = l, .m = m},
                   [&](const auto& options) { return ssf::retarded_field(orbit<T>(), options); });
    };
    for (const ssf::FieldAtEvent<T>& f : field({}, {}).at(events, serial)) {
      all[field_quantity::field].add<T>(f);
    }
    for (const ssf::ModeAtEvent<T>& f : field({}, m_).m_mode(m_, events, serial)) {
      all[field_quantity::field_m_mode].add(f.field, f.t, f.r, f.theta);
    }
    for (const ssf::ModeAtEvent<T>& f : field(l_, m_).mode(l_, m_, events, serial)) {
      all[field_quantity::field_mode].add(f.field, f.t, f.r);
    }
  }

  template <ssf::Real T>
  void read_waves(const Run& run, AllReadings& all) const {
    const ssf::SerialExecutor serial;
    const ssf::Waveform<T> waves = solve(run, ssf::WaveformOptions<T>{}, [&](const auto& options) {
      return ssf::waveform(orbit<T>(), options);
    });
    std::vector<T> times(events_.size());
    std::ranges::transform(events_, times.begin(), &ssf::FourVector<double>::t);
    const auto keep = [&](field_quantity::Index kind, const auto& values) {
      std::ranges::for_each(values, [&](const auto& value) { all[kind].add(value); });
    };
    for (const ssf::Boundary side : {ssf::Boundary::infinity, ssf::Boundary::horizon}) {
      for (const auto& [t, r, theta, phi] : first_events<T>(2)) {
        keep(field_quantity::wave, waves.at(side, theta, phi, times, serial));
        keep(field_quantity::wave_m_mode, waves.m_mode(side, m_, theta, times, serial));
      }
      keep(field_quantity::wave_mode, waves.mode(side, l_, m_, times, serial));
    }
  }

  template <ssf::Real T>
  [[nodiscard]] AllReadings read(const Run& run) const {
    AllReadings all;
    read_field<T>(run, all);
    read_waves<T>(run, all);
    return all;
  }

  template <ssf::Real T>
  void judge_by(double reference_tolerance) {
    const int most = affordable_l_max<T>();
    const int lower = 3 * most / 4;
    l_ = static_cast<int>(dice_.logarithmic(1, lower)) - 1;
    m_ = dice_.integer(-l_, l_);
    const AllReadings reference = read<T>({reference_tolerance, most, false, events_.size()});
    for (int i = 0; i < 4; ++i) {
      Run run{dice_.logarithmic(1000 * reference_tolerance, 0.1), lower, dice_.one_in(2),
              static_cast<std::size_t>(dice_.integer(0, 2))};
      if (!run.may_end_sooner) {
        run.l_max = static_cast<int>(dice_.logarithmic(6, lower));
      }
      compare(run, reference);
    }
  }

  void compare(const Run& run, const AllReadings& reference) {
    const AllReadings stated = read<double>(run);
    std::ostringstream text;
    text.precision(17);
    text << ", tolerance " << run.tolerance << (run.may_end_sooner ? ", l_max up to " : ", l_max ")
         << run.l_max << ", mode " << l_ << "," << m_;
    for (std::size_t kind = 0; kind < field_quantity::count; ++kind) {
      calibration::compare(tallies_[kind], stated[kind], reference[kind],
                           describe(field_quantity::names[kind], seed_, parameters_) + text.str(),
                           bar_factor_);
    }
  }

  double seconds_;
  double bar_factor_;
  unsigned seed_;
  Dice dice_;
  Parameters parameters_;
  ssf::Phase<double> start_;
  std::array<ssf::FourVector<double>, 8> events_{};
  int l_ = 0;  ///< The mode that is read, with m_.
  int m_ = 0;
  FieldTallies tallies_;
};

}  // namespace calibration
