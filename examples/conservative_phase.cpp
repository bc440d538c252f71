// The phase that the conservative force adds to an inspiral. It does not shrink with epsilon: the
// force is smaller, but acts for longer. Draw conservative_phase.csv with plot.py.
#include <algorithm>
#include <cstdio>

#include <ssf/local_inspiral.hpp>

#include "figure.hpp"

int main() {
  const ssf::KerrGeodesic<double> orbit({.a = 0.9, .p = 10, .e = 0.3, .x = 1});
  ssf::LocalOptions<double> options{.epsilon = 1e-2, .until = {.p = 6}};
  const auto table = ssf::force_table(ssf::inspiral_region(orbit, options), {.tolerance = 1e-4});
  std::printf("%zu orbits give the force to %.0e.\n", table.orbit_count(), table.accuracy());

  example::Figure figure("From $(a, p, e, x) = (0.9, 10, 0.3, 1)$ to $p = 6$");
  figure.panel(R"($\epsilon\,t/M$)", R"($\varphi$, less that without the conservative force)");
  for (const double epsilon : {1e-2, 2e-3}) {
    options.epsilon = epsilon;
    options.conservative = true;
    const auto whole = ssf::local_inspiral(orbit, table, options);
    options.conservative = false;
    const auto dissipative = ssf::local_inspiral(orbit, table, options);
    const double end = std::min(whole.duration(), dissipative.duration());
    double shift = 0;
    for (int i = 0; i <= 400; ++i) {
      const double t = end * (i / 400.0);
      shift = whole.at(t).phase_phi.value - dissipative.at(t).phase_phi.value;
      figure.point(example::label(R"($\epsilon = )", epsilon, "$"), epsilon * t, shift);
    }
    std::printf("epsilon = %g: it adds %.2f to %.0f radians.\n", epsilon, shift,
                whole.at(end).phase_phi.value);
  }
  figure.save("conservative_phase.csv");
  return 0;
}
