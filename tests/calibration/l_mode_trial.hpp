// Looks for the faults of l-modes that are too rare for a Trial: at the turning points of one orbit
// in a few hundred. It sums no force, and so affords far more orbits.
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

struct LModeRun {
  Parameters orbit;
  double tolerance;
  int l_max;
  Points points;
  ssf::ThetaScheme scheme = ssf::ThetaScheme::rotation;

  template <ssf::Real T>
  [[nodiscard]] ssf::KerrGeodesic<T> geodesic() const {
    return ssf::KerrGeodesic<T>({orbit.a, orbit.p, orbit.e, orbit.x});
  }

  template <ssf::Real T>
  [[nodiscard]] std::array<Readings, part_names.size()> read(double own_tolerance) const {
    const ssf::RetardedModes<T> retarded = ssf::retarded_modes(
        geodesic<T>(),
        {.l_max = l_max, .tolerance = T(own_tolerance), .theta_scheme = scheme, .threads = 1});
    std::array<Readings, part_names.size()> parts;
    for (const auto& [psi, chi] : points) {
      for (const ssf::SplitForce<T>& mode : retarded.at({psi, chi}, ssf::Side::outer)) {
        parts[0].add(mode.conservative);
        parts[1].add(mode.dissipative);
      }
    }
    return parts;
  }

  /// Judges the modes in double by those in T at a far tighter tolerance.
  template <ssf::Real T>
  [[nodiscard]] PartTallies judge(unsigned seed) const {
    std::ostringstream text;
    text.precision(17);
    text << ", tolerance " << tolerance << ", l_max " << l_max << ", scheme "
         << static_cast<int>(scheme);
    const auto stated = read<double>(tolerance);
    const auto reference =
        read<T>(ssf::detail::tolerance_of_terms(geodesic<double>(), tolerance) / 1e4);
    PartTallies tallies;
    for (std::size_t part = 0; part < tallies.size(); ++part) {
      compare(tallies[part], stated[part], reference[part],
              describe(part_names[part], seed, orbit) + text.str(), 1);
    }
    return tallies;
  }

  /// Lowers l_max to `seconds` of work_of() in T. False if that leaves too few modes.
  template <ssf::Real T>
  bool shorten_to(double seconds) {
    constexpr int least_l_max = 3;
    const ssf::KerrGeodesic<T> precise = geodesic<T>();
    while (l_max >= least_l_max && work_of<T>(precise, 0, l_max) > seconds) {
      l_max -= 1 + l_max / 16;
    }
    return l_max >= least_l_max;
  }
};

/// Judges a random run of at most `seconds`, or nothing if the orbit takes longer. Half of those
/// that afford DoubleDouble test round-off, and the others interpolation and the modes left out.
inline PartTallies l_mode_trial(unsigned seed, double seconds) {
  constexpr double pi = std::numbers::pi;
  constexpr double off = 0.003;  // From a pole, or from the zero that a symmetry gives a part.
  Dice dice(seed);
  LModeRun run{strata[stratum_of(seed)].draw(dice),
               0,
               dice.integer(3, 45),
               {{0, off}, {0, pi / 2 - off}, {pi - off, off}}};
  run.tolerance = run.orbit.e == 0 ? dice.logarithmic(1e-9, 1e-7) : dice.logarithmic(1e-7, 1e-3);
  run.scheme = dice.one_in(4) ? ssf::ThetaScheme::window : ssf::ThetaScheme::rotation;
  for (int i = 0; i < 2; ++i) {
    run.points.push_back({dice.logarithmic(0.01, 0.3), dice.logarithmic(0.01, 0.3)});
    run.points.push_back({dice.uniform(0, 2 * pi), dice.uniform(0, 2 * pi)});
  }
  if (LModeRun precise = run; dice.one_in(2) && precise.shorten_to<Precise>(seconds)) {
    precise.tolerance = dice.logarithmic(1e-12, 1e-8);
    return precise.judge<Precise>(seed);
  }
  return run.shorten_to<double>(seconds) ? run.judge<double>(seed) : PartTallies{};
}

}  // namespace calibration
