// An eccentric, inclined orbit fills a torus of radial and polar phases. This maps the force on it.
// Draw torus.csv with plot.py.
#include <array>
#include <cstdio>
#include <numbers>

#include <ssf/ssf.hpp>

#include "figure.hpp"

int main() {
  const ssf::KerrGeodesic<double> orbit({.a = 0.9, .p = 10, .e = 0.2, .x = 0.5});
  const auto force = ssf::self_force(orbit, {.tolerance = 1e-4});
  std::printf("%zu modes up to l = %d give an accuracy of %.0e.\n", force.mode_count(),
              force.l_max(), force.accuracy());

  // Once the modes are solved, points are cheap: by phase, as below, or by time.
  const auto later = force.at_time(100);
  std::printf("At t = 100: psi = %.4f, chi = %.4f, F_t = %.5e +- %.0e\n", later.phase.psi,
              later.phase.chi, later.total().t.value, later.total().t.error);

  constexpr std::array names{"$F_t$", "$F_r$", R"($F_\theta$)", R"($F_\varphi$)"};
  example::Figure figure("The self-force at $(a, p, e, x) = (0.9, 10, 0.2, 0.5)$");
  for (std::size_t i = 0; i < names.size(); ++i) {
    figure.panel(R"($\psi/\pi$)", R"($\chi/\pi$)", "map");
    for (const double psi : example::full_turn(40)) {
      for (const double chi : example::full_turn(40)) {
        const auto f = force.at({.psi = psi, .chi = chi}).total();
        figure.point(names[i], psi / std::numbers::pi, chi / std::numbers::pi,
                     std::array{f.t, f.r, f.theta, f.phi}[i].value);
      }
    }
  }
  figure.save("torus.csv");
  return 0;
}
