// Fluxes whose lines of modes end early, against a sum that leaves out next to nothing.
#include <ssf/parallel/executor.hpp>
#include <ssf/radial/taylor_solver.hpp>
#include <ssf/radiation/detail/radiation.hpp>

#include "force_support.hpp"

namespace radiation_test {

using namespace ssf::detail;
using Parameters = ssf::OrbitParameters<double>;

TEST_CASE("The errors of the fluxes cover the lines that have ended, at each boundary") {
  const test::Orbit orbit(GENERATE(Parameters{0.9, 9, 0.1, 0.5}, Parameters{0.999, 2.5, 0.3, 1},
                                   Parameters{0.5, 100, 0.4, -1}));
  constexpr int l_max = 10;
  const ssf::TaylorSolver<double> solver;
  const ssf::SerialExecutor serial;
  Radiation<double> loose(orbit, solver, 0.1);
  for (int l = 2; l <= l_max; l += 2) {
    loose.extend(l, {serial, {}});
  }
  Radiation<double> whole(orbit, solver, 1e-12);
  whole.extend(l_max, {serial, {}});  // No line can end within one round.
  CAPTURE(test::describe(orbit));
  for (const boundary::Index boundary : boundary::both) {
    for (int quantity = 0; quantity < flux_row::quantities; ++quantity) {
      ssf::Estimate<double> got;
      ssf::Estimate<double> wanted;
      for (int l = 0; l <= l_max; ++l) {
        got = got + estimate_of(loose.flux(l, quantity, boundary));
        wanted = wanted + estimate_of(whole.flux(l, quantity, boundary));
      }
      CAPTURE(boundary, quantity);
      CHECK(test::agree(got, wanted));
    }
  }
  Radiation<double> unended(orbit, solver, 0.1);
  unended.extend(l_max, {serial, {}});
  CHECK(4 * loose.mode_count() < 3 * unended.mode_count());
  CHECK(2 * loose.mode_count() < whole.mode_count());
}

TEST_CASE("The sum over n of a flux goes on past a zero, to the lobe beyond it") {
  const test::Orbit orbit({0.7, 60, 0.93, -1});  // That of l = 3 and m = 1 is at n = 42.
  const ssf::TaylorSolver<double> solver;
  const ssf::SerialExecutor serial;
  const auto octupole = [&](double tolerance) {
    Radiation<double> radiation(orbit, solver, tolerance);
    radiation.extend(2, {serial, {}});
    radiation.extend(4, {serial, {}});
    return estimate_of(radiation.flux(3, flux_row::energy, boundary::infinity));
  };
  CHECK(test::agree(octupole(1e-4), octupole(1e-8)));
}

}  // namespace radiation_test
