// Looks for the faults of l-modes that are too rare for a Trial: those of interpolation and of
// dropped modes, at the turning points of one orbit in a few hundred.
#pragma once

#include <array>
#include <cstddef>
#include <numbers>
#include <sstream>
#include <string_view>

#include <ssf/retarded_modes.hpp>

#include "calibration/budget.hpp"
#include "calibration/readings.hpp"
#include "calibration/strata.hpp"

namespace calibration {

inline constexpr std::array<std::string_view, 2> part_names{"Conservative", "Dissipative"};
using PartTallies = std::array<Tally, part_names.size()>;

/// Judges the l-modes of one tolerance by those of a far tighter one, also in double.
inline PartTallies judge_l_modes(unsigned seed, const Parameters& parameters,
                                 ssf::RetardedModeOptions<double> options, const Points& points) {
  std::ostringstream text;
  text.precision(17);
  text << ", tolerance " << options.tolerance.value() << ", l_max " << options.l_max << ", scheme "
       << static_cast<int>(options.theta_scheme);
  const ssf::KerrGeodesic<double> orbit(parameters);
  const auto read_parts = [&] {
    const ssf::RetardedModes<double> retarded = ssf::retarded_modes(orbit, options);
    std::array<Readings, part_names.size()> parts;
    for (const ssf::Phase<double>& point : points) {
      for (const ssf::SplitForce<double>& mode : retarded.at(point, ssf::Side::mean)) {
        parts[0].add(mode.conservative);
        parts[1].add(mode.dissipative);
      }
    }
    return parts;
  };
  const auto stated = read_parts();
  options.tolerance = ssf::detail::tolerance_of_terms(orbit, *options.tolerance) / 1e4;
  const auto reference = read_parts();
  PartTallies tallies;
  for (std::size_t part = 0; part < tallies.size(); ++part) {
    compare(tallies[part], stated[part], reference[part],
            describe(part_names[part], seed, parameters) + text.str(), 1);
  }
  return tallies;
}

/// The same on a random orbit, to a random l_max within `seconds` of work_of(). Nothing is judged
/// if even the least takes longer.
inline PartTallies l_mode_trial(unsigned seed, double seconds) {
  constexpr int least_l_max = 3;
  constexpr double pi = std::numbers::pi;
  Dice dice(seed);
  const Parameters parameters = strata[stratum_of(seed)].draw(dice);
  const ssf::KerrGeodesic<double> orbit(parameters);
  ssf::RetardedModeOptions<double> options{
      .l_max = dice.integer(least_l_max, 45),
      .tolerance = parameters.e == 0 ? dice.logarithmic(1e-9, 1e-7) : dice.logarithmic(1e-7, 1e-3),
      .theta_scheme = dice.one_in(4) ? ssf::ThetaScheme::window : ssf::ThetaScheme::rotation,
      .threads = 1};
  while (work_of<double>(orbit, 0, options.l_max) > seconds) {
    if (--options.l_max < least_l_max) {
      return {};
    }
  }
  constexpr double near_pole = 0.003;
  Points points{{0, near_pole}, {0, pi / 2}, {pi, near_pole}};
  for (int i = 0; i < 2; ++i) {
    points.push_back({dice.logarithmic(0.01, 0.3), dice.logarithmic(0.01, 0.3)});
    points.push_back({dice.uniform(0, 2 * pi), dice.uniform(0, 2 * pi)});
  }
  return judge_l_modes(seed, parameters, options, points);
}

}  // namespace calibration
