// Seeded random orbits that cover the library's domain, the same under every standard library.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <random>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>

#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/geodesic/separatrix.hpp>

namespace calibration {

using Parameters = ssf::OrbitParameters<double>;

class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  double uniform(double least, double most) {
    return least + (most - least) * std::ldexp(static_cast<double>(engine_()), -32);
  }
  double logarithmic(double least, double most) {
    return least * std::pow(most / least, uniform(0, 1));
  }
  int integer(int least, int most) {
    return static_cast<int>(std::floor(uniform(least, most + 1)));
  }
  bool one_in(int count) { return integer(1, count) == 1; }
  double sign() { return one_in(2) ? 1 : -1; }

 private:
  std::mt19937 engine_;
};

/// Spins crowd towards 0.999.
inline double any_spin(Dice& dice) { return 0.999 * (1 - std::pow(dice.uniform(0, 1), 2)); }

/// An orbit from `least` to `most` times as far out as the separatrix, crowding inward.
inline Parameters outside(Dice& dice, Parameters orbit, double least, double most) {
  const double factor = least * std::pow(most / least, std::pow(dice.uniform(0, 1), 2));
  orbit.p = factor * ssf::separatrix(orbit.a, orbit.e, orbit.x);
  return orbit;
}

/// The radius inside which the library finds no circular orbit.
inline double light_ring(double a, double x) {
  double inside = 1;
  double beyond = ssf::separatrix(a, 0.0, x);
  for (int step = 0; step < 30; ++step) {
    const double middle = (inside + beyond) / 2;
    try {
      beyond = ssf::KerrGeodesic<double>({a, middle, 0, x}).p();
    } catch (const std::domain_error&) {
      inside = middle;
    }
  }
  return beyond;
}

inline Parameters unstable_orbit(Dice& dice) {
  Parameters orbit{any_spin(dice), 0, 0, dice.one_in(2) ? dice.sign() : dice.uniform(-1, 1)};
  const double least = light_ring(orbit.a, orbit.x);
  orbit.p = least + dice.logarithmic(0.02, 1) * (ssf::separatrix(orbit.a, 0.0, orbit.x) - least);
  return orbit;
}

inline Parameters innermost_orbit(Dice& dice) {
  const double a = 1 - dice.logarithmic(1e-4, 0.05);
  const int kind = dice.integer(0, 2);
  const double e = kind == 1 ? dice.uniform(0, 0.1) : 0;
  return outside(dice, {a, 0, e, kind == 2 ? dice.uniform(0.5, 1) : 1}, 1.001, 1.3);
}

inline Parameters weak_field_orbit(Dice& dice) {
  return {any_spin(dice), dice.logarithmic(50, 1e4), dice.one_in(2) ? 0 : dice.uniform(0, 0.6),
          dice.one_in(4) ? dice.sign() : dice.uniform(-1, 1)};
}

struct Stratum {
  std::string_view name;
  Parameters (*draw)(Dice&);
};

inline constexpr std::array<Stratum, 10> strata{{
    {"Circular, equatorial",
     [](Dice& d) {
       return outside(d, {any_spin(d), 0, 0, d.sign()}, 1, 20);
     }},
    {"Circular, inclined",
     [](Dice& d) {
       return outside(d, {any_spin(d), 0, 0, d.uniform(-1, 1)}, 1, 20);
     }},
    {"Unstable, down to the light ring", unstable_orbit},
    {"Innermost, a up to 0.9999", innermost_orbit},
    {"At the separatrix, e up to 0.5",
     [](Dice& d) {
       return outside(d, {any_spin(d), 0, d.uniform(0, 0.5), d.sign()}, 1.001, 1.1);
     }},
    {"Polar, or nearly",
     [](Dice& d) {
       const double x = d.one_in(3) ? 0 : d.logarithmic(1e-4, 0.1);
       return outside(d, {any_spin(d), 0, d.one_in(4) ? d.uniform(0, 0.2) : 0, d.sign() * x}, 1.05,
                      10);
     }},
    {"p from 50 to 1e4", weak_field_orbit},
    {"Equatorial, e up to 0.4",
     [](Dice& d) {
       return outside(d, {any_spin(d), 0, d.uniform(0, 0.4), d.sign()}, 1.1, 10);
     }},
    {"Equatorial, e from 0.4 to 0.8",
     [](Dice& d) {
       return outside(d, {any_spin(d), 0, d.uniform(0.4, 0.8), d.sign()}, 1.1, 10);
     }},
    {"Generic, e up to 0.6",
     [](Dice& d) {
       return outside(d, {any_spin(d), 0, d.uniform(0, 0.6), d.uniform(-1, 1)}, 1.1, 10);
     }},
}};

inline std::size_t stratum_of(unsigned seed) { return seed % strata.size(); }

/// Names a quantity of one orbit, with all the digits that are needed to run it again.
inline std::string describe(std::string_view quantity, unsigned seed, const Parameters& orbit) {
  std::ostringstream text;
  text.precision(17);
  text << quantity << " of seed " << seed << " (" << orbit.a << ", " << orbit.p << ", " << orbit.e
       << ", " << orbit.x << ")";
  return text.str();
}

}  // namespace calibration
