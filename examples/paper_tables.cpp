// The paper's three tables, with our value and error beside each printed entry.
// docs/paper.md discusses the entries that are marked.
#include <array>
#include <cmath>
#include <concepts>
#include <cstdio>
#include <numbers>
#include <string>
#include <vector>

#include <ssf/ssf.hpp>

#include "printed_tables.hpp"

namespace {

using Orbit = ssf::KerrGeodesic<double>;
using Force = ssf::SelfForce<double>;
using Estimate = ssf::Estimate<double>;

constexpr std::array names{"F_t", "F_r", "F_theta", "F_phi"};
constexpr std::array angle_names{"0", "pi/3", "pi/2"};
constexpr std::array angles{0.0, std::numbers::pi / 3, std::numbers::pi / 2};

template <std::semiregular V>
std::array<V, 4> four(const ssf::Components<V>& f) {
  return {f.t, f.r, f.theta, f.phi};
}

void heading(const char* title) {
  std::printf("\n%s\n%-5s %-5s %-8s %-17s %-19s %-8s %8s\n", title, "Lz", "chi", "", "printed",
              "ours", "error", "distance");
}

// One line. The distance between the values is in units of the paper's error.
void compare(const Orbit& orbit, std::size_t angle, std::size_t component, const std::string& entry,
             double stated_error, const Estimate& ours) {
  if (entry == "0" && std::abs(ours.value) <= ours.error) {
    return;  // It vanishes by symmetry.
  }
  const double distance = std::abs(std::stod(entry) - ours.value);
  std::printf("%-5.3g %-5s %-8s %-17s ", orbit.angular_momentum(), angle_names[angle],
              names[component], entry.c_str());
  std::printf(entry.find('e') == std::string::npos ? "%-19.10f" : "%-19.11e", ours.value);
  std::printf(" %-8.0e %8.1f%s\n", ours.error, distance / stated_error,
              distance > 3 * stated_error + ours.error ? " *" : "");
}

void table_1() {
  heading("Table 1: a = 0, r0 = 8.2");
  for (const Orbit& orbit :
       {Orbit::from_angular_momentum(0, 8.2, 0, 2.8), Orbit({.a = 0, .p = 8.2, .x = 1})}) {
    const Force force = ssf::self_force(orbit, {.l_max = 40});
    const auto ours = four(force.at({.chi = angles[2]}).total());
    for (std::size_t i = 0; i < 4; ++i) {
      const printed::SchwarzschildRow& row = printed::table_1[i];
      const std::string& entry = orbit.x() == 1 ? row.equatorial : row.inclined;
      compare(orbit, 2, i, entry, row.relative_error * std::abs(std::stod(entry)), ours[i]);
    }
  }
}

void kerr_table(const std::vector<Force>& forces, bool conservative) {
  const auto& units = conservative ? printed::table_3_units : printed::table_2_units;
  for (std::size_t n = 0; n < forces.size(); ++n) {
    const printed::KerrOrbit& paper = printed::kerr_orbits[n];
    const std::vector<printed::Row>& rows = conservative ? paper.table_3 : paper.table_2;
    for (std::size_t angle = 0; angle < rows.size(); ++angle) {
      const auto f = forces[n].at({.chi = angles[angle]});
      const auto ours = four(conservative ? f.conservative : f.dissipative);
      for (std::size_t i = 0; i < 4; ++i) {
        const std::string& entry = rows[angle][i];
        compare(forces[n].orbit(), angle, i, entry, printed::stated_error(entry),
                (1 / units[i]) * ours[i]);
      }
    }
  }
}

// Table 2's first orbit once more, with the sum stopped early. A partial sum of F_theta depends on
// how its l-modes are defined, so this takes the paper's window.
void cut_sum(const Orbit& orbit, int last_l) {
  const Force force =
      ssf::self_force(orbit, {.l_max = last_l, .theta_scheme = ssf::ThetaScheme::window});
  for (std::size_t angle = 0; angle < angles.size(); ++angle) {
    const auto modes = force.l_modes({.chi = angles[angle]});
    for (std::size_t i = 0; i < 4; ++i) {
      Estimate sum;
      for (const ssf::LMode<double>& mode : modes) {
        sum = sum + Estimate{four(mode.dissipative)[i], four(mode.error)[i]};
      }
      const std::string& entry = printed::kerr_orbits[0].table_2[angle][i];
      compare(orbit, angle, i, entry, printed::stated_error(entry),
              (1 / printed::table_2_units[i]) * sum);
    }
  }
}

}  // namespace

int main() {
  std::puts("A star marks an entry that is more than three of the paper's errors from ours.");
  table_1();

  // Each orbit is solved once, for both tables and all angles.
  std::vector<Force> forces;
  for (const printed::KerrOrbit& paper : printed::kerr_orbits) {
    const Orbit orbit = paper.lz ? Orbit::from_angular_momentum(0.998, 4, 0, *paper.lz)
                                 : Orbit({.a = 0.998, .p = 4, .x = 1});
    forces.push_back(ssf::self_force(orbit, {.l_max = orbit.x() < 0 ? 60 : 40}));
  }
  heading("Table 2, dissipative: a = 0.998, r0 = 4, in units of 1e-3, 1e-4, 1e-2, 1e-3");
  kerr_table(forces, false);
  heading("Table 3, conservative: a = 0.998, r0 = 4, in units of 1e-4, 1e-3, 1e-3, 1e-3");
  kerr_table(forces, true);
  heading("Table 2 at Lz = -0.9, with our sum cut at l = 29");
  cut_sum(forces.front().orbit(), 29);
  return 0;
}
