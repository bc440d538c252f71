// The data of the paper's five figures, and the rest mass along its orbits. Draw with plot.py.
#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include <ssf/ssf.hpp>

#include "figure.hpp"

namespace {

using example::Figure, example::full_turn, example::label;
using Orbit = ssf::KerrGeodesic<double>;
using Force = ssf::SelfForce<double>;

constexpr double pi = std::numbers::pi;
constexpr double degree = pi / 180;
constexpr double tolerance = 1e-5;  // Finer than the width of a line.
constexpr const char* chi_label = R"($\chi/\pi$)";
constexpr std::array names{"$F_t$", "$F_r$", R"($F_\theta$)", R"($F_\varphi$)"};

// The whole force: F_t, F_r, F_theta and F_phi.
std::array<double, 4> total(const Force& force, double chi) {
  const auto f = force.at({.chi = chi}).total();
  return {f.t.value, f.r.value, f.theta.value, f.phi.value};
}

// dY_lm/dtheta is spread over all spherical harmonics of the other parity. That is why the l-modes
// of F_theta need care.
void figure_1() {
  constexpr int source_l = 44;
  constexpr int nodes = 128;  // The midpoint rule is exact for l + source_l + 1 < 2 nodes.
  Figure figure(R"(Projection of $\partial_\theta Y_{44,m}$ on the spherical harmonics)");
  figure.panel("$l$", R"($|\oint Y^*_{lm}\,\partial_\theta Y_{44,m}\,d\Omega|$)", "loglog");
  for (const int m : {0, 2, 10}) {
    const ssf::SpheroidalHarmonic<double> source(source_l, m, 0);  // Spherical, as gamma = 0.
    for (int l = m + 1; l < 150; l += 2) {
      const ssf::SpheroidalHarmonic<double> target(l, m, 0);
      double sum = 0;
      for (int i = 0; i < nodes; ++i) {
        const double theta = pi * (i + 0.5) / nodes;
        sum += source.derivative(theta) * target.value(theta) * std::sin(theta);
      }
      figure.point(label("$m = ", m, "$"), l, std::abs(2 * pi * sum * pi / nodes));
    }
  }
  figure.save("figure-1.csv");
}

// With the paper's window and only A and B subtracted, the conservative l-modes fall as l^-2.
// The dissipative ones fall exponentially.
void figure_2() {
  const Orbit orbit = Orbit::from_iota(0.998, 3, 0, 27.5573 * degree);
  const Force force =
      ssf::self_force(orbit, {.l_max = 30, .order = 0, .theta_scheme = ssf::ThetaScheme::window});
  const auto modes = force.l_modes({.chi = 0.816814});
  Figure figure(R"($a = 0.998$, $r_0 = 3$, $\iota = 27.5573^\circ$, at $\chi = 0.816814$)");

  figure.panel("$l$", R"(conservative $|F_\theta^l|$)", "loglog");
  const auto conservative = [&](int l) { return std::abs(modes.at(l).conservative.theta); };
  for (int l = 1; l <= 30; ++l) {
    figure.point("$l$-modes", l, conservative(l));
  }
  for (const int l : {5, 30}) {  // A line to compare with, drawn a little higher.
    figure.point(R"($\propto l^{-2}$)", l, 2 * conservative(30) * std::pow(30.0 / l, 2));
  }

  figure.panel("$l$", R"(dissipative $|F_\theta^l|$)", "log");
  const auto dissipative = [&](int l) { return std::abs(modes.at(l).dissipative.theta); };
  for (int l = 1; l <= 30; ++l) {
    figure.point("$l$-modes", l, dissipative(l));
  }
  const double rate = std::round(10 * std::log(dissipative(15) / dissipative(25))) / 100;
  for (const int l : {10, 30}) {
    figure.point(label(R"($\propto e^{-)", rate, R"(\,l}$)"), l,
                 10 * dissipative(25) * std::exp(rate * (25 - l)));
  }
  figure.save("figure-2.csv");
}

// From prograde to retrograde, through the polar orbit.
void figure_3() {
  Figure figure("$a = 0.998$, $r_0 = 9$");
  figure.panel(chi_label, "$F_r$");
  for (int iota = 0; iota <= 180; iota += 30) {
    const Orbit orbit = Orbit::from_iota(0.998, 9, 0, iota * degree);
    const Force force = ssf::self_force(orbit, {.tolerance = tolerance});
    for (const double chi : full_turn()) {
      figure.point(label(R"($\iota = )", iota, R"(^\circ$)"), chi / pi, total(force, chi)[1]);
    }
  }
  figure.save("figure-3.csv");
}

// Each component is shifted and scaled to run from -1 to 1, to show how their phases differ.
void figure_4() {
  const Orbit orbit = Orbit::from_angular_momentum(0.998, 4, 0, -0.9);
  const Force force = ssf::self_force(orbit, {.tolerance = tolerance});
  const std::vector<double> angles = full_turn();
  Figure figure("$a = 0.998$, $r_0 = 4$, $L_z = -0.9$");
  figure.panel(chi_label, "shifted and scaled force");
  for (std::size_t i = 0; i < names.size(); ++i) {
    std::vector<double> values(angles.size());
    std::ranges::transform(angles, values.begin(),
                           [&](double chi) { return total(force, chi)[i]; });
    const auto [low, high] = std::ranges::minmax(values);
    for (std::size_t j = 0; j < angles.size(); ++j) {
      figure.point(names[i], angles[j] / pi, (2 * values[j] - low - high) / (high - low));
    }
  }
  figure.save("figure-4.csv");
}

std::string name_of(const Force& force) {
  return label("$L_z = ", force.orbit().angular_momentum(), "$");
}

void figure_5(const std::vector<Force>& forces) {
  Figure figure("The self-force on inclined circular orbits at $a = 0.998$, $r_0 = 4$");
  for (std::size_t i = 0; i < names.size(); ++i) {
    figure.panel(chi_label, names[i]);
    for (const Force& force : forces) {
      for (const double chi : full_turn()) {
        figure.point(name_of(force), chi / pi, total(force, chi)[i]);
      }
    }
  }
  figure.save("figure-5.csv");
}

// The force has a part along the four-velocity, so the rest mass varies: mu = mu_0 - Phi.
void rest_mass(const std::vector<Force>& forces) {
  Figure figure("The rest mass at $a = 0.998$, $r_0 = 4$");
  figure.panel(chi_label, R"($\mu(\chi) - \mu(0)$)");
  for (const Force& force : forces) {
    for (const double chi : full_turn()) {
      figure.point(name_of(force), chi / pi, force.rest_mass_change({.chi = chi}).value);
    }
  }
  figure.save("rest-mass.csv");
}

}  // namespace

int main() {
  figure_1();
  figure_2();
  figure_3();
  figure_4();
  std::vector<Force> forces;
  for (const double lz : {0.5, 0.7, 1.0, 1.5, 2.0}) {
    const Orbit orbit = Orbit::from_angular_momentum(0.998, 4, 0, lz);
    forces.push_back(ssf::self_force(orbit, {.tolerance = tolerance}));
  }
  figure_5(forces);
  rest_mass(forces);
  return 0;
}
