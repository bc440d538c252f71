// On a resonance the orbit closes instead of filling the torus. Its averaged losses then depend on
// the polar phase at periapsis. Draw resonance.csv with plot.py.
#include <cstdio>
#include <numbers>

#include <ssf/ssf.hpp>

#include "figure.hpp"

int main() {
  const double a = 0.9;
  const double e = 0.2;
  const double x = 0.7;
  const ssf::Resonance resonance{.r = 2, .theta = 3};  // Omega_r/Omega_theta
  const ssf::KerrGeodesic<double> orbit({a, ssf::resonant_p(a, e, x, resonance), e, x});
  const auto force = ssf::self_force(orbit, {.tolerance = 1e-5});

  const auto mean = ssf::orbit_average(force).total().carter_constant;
  std::printf("p = %.10f. Over all phases, -dQ/dt = %.8e +- %.0e\n", orbit.p(), mean.value,
              mean.error);

  example::Figure figure(
      example::label("The 2:3 resonance at $(a, p, e, x) = (0.9, ", orbit.p(), ", 0.2, 0.7)$"));
  figure.panel(R"(polar phase at periapsis, $q_\theta/\pi$)", "$-dQ/dt$, less its mean");
  std::printf("%8s %22s %25s\n", "phase/pi", "conservative", "dissipative");
  constexpr int steps = 48;
  for (int i = 0; i <= steps; ++i) {
    const double turn = double(i) / steps;
    const auto average = ssf::resonant_average(force, resonance, turn * std::numbers::pi);
    const ssf::Estimate<double> cons = average.conservative.carter_constant;
    const ssf::Estimate<double> diss = average.dissipative.carter_constant;
    figure.point("dissipative", turn, diss.value - mean.value);
    figure.point("conservative", turn, cons.value);
    if (i % 6 == 0 && turn <= 0.5) {
      std::printf("%8.3f %13.4e +- %.0e %16.8e +- %.0e\n", turn, cons.value, cons.error, diss.value,
                  diss.error);
    }
  }
  figure.save("resonance.csv");
  return 0;
}
