// The retarded field in the equatorial plane: the charge's own peak, and its spiral of waves.
// Draw field_slice.csv with plot.py.
#include <cstddef>
#include <cstdio>
#include <numbers>
#include <vector>

#include <ssf/retarded_field.hpp>

#include "figure.hpp"

int main() {
  constexpr double pi = std::numbers::pi;
  const ssf::KerrGeodesic<double> orbit({.a = 0.9, .p = 4, .e = 0, .x = 1});
  std::vector<ssf::FourVector<double>> events;  // Those of one radius share their radial solutions.
  for (int i = 0; i < 100; ++i) {
    for (int j = 0; j < 180; ++j) {
      events.push_back({.t = 0, .r = 1.5 + i, .theta = pi / 2, .phi = 2 * pi * j / 180});
    }
  }
  const auto field = ssf::retarded_field(orbit, {.tolerance = 1e-3, .events = events});
  const auto values = field.at(events);
  std::printf("%zu modes up to l = %d. At r = %g, Phi = %.6f +- %.0e.\n", field.mode_count(),
              field.l_max(), events.back().r, values.back().field.value, values.back().field.error);

  example::Figure figure("The equatorial plane at $(a, p, e, x) = (0.9, 4, 0, 1)$");
  figure.panel("$x/M$", "$y/M$", "plane");
  for (std::size_t i = 0; i < events.size(); ++i) {
    figure.point(R"($r\,\Phi$)", events[i].r, events[i].phi, events[i].r * values[i].field.value);
  }
  figure.save("field_slice.csv");
  return 0;
}
