// Adiabatic inspirals in the (p, e) plane, down to the separatrix. Draw inspiral_tracks.csv with
// plot.py.
#include <cmath>
#include <cstdio>

#include <ssf/adiabatic_inspiral.hpp>

#include "figure.hpp"

int main() {
  constexpr double a = 0.5;
  example::Figure figure("Prograde equatorial inspirals at $a = 0.5$");
  figure.panel("$p/M$", "$e$");
  for (const double e : {0.15, 0.3, 0.45}) {
    const auto inspiral = ssf::adiabatic_inspiral(ssf::KerrGeodesic<double>({a, 10, e, 1}),
                                                  {.epsilon = 1e-4, .tolerance = 1e-3});
    for (int i = 0; i <= 100; ++i) {  // The end is quick, so the times crowd towards it.
      const auto now = inspiral.at(inspiral.duration() * (1 - std::pow(i / 100.0, 3)));
      figure.point(example::label("$e_0 = ", e, "$"), now.p.value, now.e.value);
    }
    const auto last = inspiral.at(inspiral.duration());
    std::printf("From e = %.2f it takes t = %.3e to reach p = %.3f and e = %.3f.\n", e, last.t,
                last.p.value, last.e.value);
  }
  for (int i = 0; i <= 45; ++i) {
    figure.point("separatrix", ssf::separatrix(a, i / 100.0, 1.0), i / 100.0);
  }
  figure.save("inspiral_tracks.csv");
  return 0;
}
