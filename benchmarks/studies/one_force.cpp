// Times one self-force in double on one thread, and prints the seconds and the count of modes.
// It is much quicker to build for another instruction set than the whole program.
// Usage: one_force [E [X [TOLERANCE [L_MAX]]]], with a = 0.9 and p = 10. An L_MAX of 0 is none.
#include <cstdio>
#include <exception>
#include <vector>

#include <ssf/self_force.hpp>

#include "arguments.hpp"
#include "stopwatch.hpp"

int main(int argc, char** argv) try {
  const std::vector<double> given = study::read_arguments(argc, argv,
                                                          {{"e", 0, 0, 0.95},
                                                           {"x", 0.2, -1, 1},
                                                           {"tolerance", 1e-8, 1e-16, 0.1},
                                                           {"l_max", 0, 0, ssf::max_l}});
  ssf::SelfForceOptions<double> options{.tolerance = given[2], .threads = 1};
  if (given[3] > 0) {
    options.l_max = static_cast<int>(given[3]);
  }
  study::Stopwatch watch;
  const ssf::KerrGeodesic<double> orbit({.a = 0.9, .p = 10, .e = given[0], .x = given[1]});
  const ssf::SelfForce<double> force = ssf::self_force(orbit, options);
  std::printf("%.6f %zu\n", watch.lap(), force.mode_count());
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "one_force: %s\n", error.what());
  return 2;
}
