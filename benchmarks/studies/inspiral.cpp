// The time of an inspiral under the local force, with its table, against that of the self-force on
// its costliest orbit. Both are on one thread, at a = 0.9, p = 10, epsilon = 1e-3 and a tolerance
// of 1e-4. Usage: inspiral [E [X [LAST_P]]]
#include <sys/resource.h>

#include <algorithm>
#include <cstdio>
#include <exception>
#include <vector>

#include <ssf/local_inspiral.hpp>

#include "arguments.hpp"
#include "stopwatch.hpp"

int main(int argc, char** argv) try {
  constexpr double tolerance = 1e-4;
  const std::vector<double> given = study::read_arguments(
      argc, argv, {{"e", 0.3, 0, 0.9}, {"x", 1, -1, 1}, {"last p", 5, 1, 9.99}});
  const ssf::KerrGeodesic<double> orbit({.a = 0.9, .p = 10, .e = given[0], .x = given[1]});
  const ssf::LocalOptions<double> options{.epsilon = 1e-3, .until = {.p = given[2]}};
  study::Stopwatch watch;
  const auto table = ssf::force_table(ssf::inspiral_region(orbit, options, ssf::SerialExecutor()),
                                      {.tolerance = tolerance, .threads = 1});
  const double of_table = watch.lap();
  const auto inspiral = ssf::local_inspiral(orbit, table, options);
  const double of_motion = watch.lap();
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);

  constexpr int points = 10000;
  double sum = 0;
  for (int i = 0; i < points; ++i) {
    sum += table.at(orbit.p(), orbit.e(), orbit.x(), {0.1 * i, 0.2 * i}).total().t.value;
  }
  const double of_point = watch.lap() / points;
  double of_force = 0;
  for (const double share : {0.0, 0.5, 0.9, 1.0}) {
    const auto geodesic = inspiral.orbit(inspiral.at(share * inspiral.duration()));
    static_cast<void>(watch.lap());
    sum += ssf::self_force(geodesic, {.tolerance = tolerance, .threads = 1}).accuracy();
    of_force = std::max(of_force, watch.lap());
  }
  std::puts(
      "| Start | Last p | Orbits | Accuracy | Table (s) | Motion (s) | One force (s) | Ratio | "
      "Point (µs) | Memory (MB) |");
  std::puts("|---|---|---|---|---|---|---|---|---|---|");
  std::printf(
      "| (0.9, 10, %g, %g) | %.4g | %zu | %.0e | %.2f | %.2f | %.3f | %.0f | %.1f | %.0f |\n",
      given[0], given[1], inspiral.at(inspiral.duration()).p.value, table.orbit_count(),
      table.accuracy(), of_table, of_motion, of_force, (of_table + of_motion) / of_force,
      1e6 * of_point, static_cast<double>(usage.ru_maxrss) / 1e3);
  return sum > 0 && table.tolerance_met() ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "inspiral: %s\n", error.what());
  return 2;
}
