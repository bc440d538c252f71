// The processor time of one self-force or one set of fluxes, on one thread, as a row of CSV. It
// also compiles against release 0.1.0. The exit status is 3 if the tolerance is missed. Usage:
// one_job [A [P [E [X [TOLERANCE [1 for the fluxes]]]]]]
#include <cstdio>
#include <ctime>
#include <exception>
#include <vector>

#include <ssf/flux.hpp>
#include <ssf/self_force.hpp>

#include "arguments.hpp"

int main(int argc, char** argv) try {
  const std::vector<double> given = study::read_arguments(argc, argv,
                                                          {{"a", 0.9, 0, 1},
                                                           {"p", 10, 1, 1e8},
                                                           {"e", 0.2, 0, 0.95},
                                                           {"x", 0.5, -1, 1},
                                                           {"tolerance", 1e-8, 1e-16, 0.1},
                                                           {"fluxes", 0, 0, 1}});
  const ssf::KerrGeodesic<double> orbit({given[0], given[1], given[2], given[3]});
  const bool met =
      given[5] == 1 ? ssf::flux(orbit, {.tolerance = given[4], .threads = 1}).tolerance_met
                    : ssf::self_force(orbit, {.tolerance = given[4], .threads = 1}).tolerance_met();
  std::printf("seconds\n%.4f\n", static_cast<double>(std::clock()) / CLOCKS_PER_SEC);
  return met ? 0 : 3;
} catch (const std::exception& error) {
  std::fprintf(stderr, "one_job: %s\n", error.what());
  return 2;
}
