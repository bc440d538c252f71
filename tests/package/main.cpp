// A user's program. It prints F_r on a circular orbit of radius 10 in Schwarzschild spacetime.
#include <cstdio>

#include <ssf/ssf.hpp>

int main() {
  const ssf::KerrGeodesic<double> orbit({.a = 0, .p = 10, .e = 0, .x = 1});
  const auto force = ssf::self_force(orbit, {.tolerance = 1e-8});
  const auto f = force.at({.psi = 0, .chi = 1.0});
  std::printf("%.5e\n", f.conservative.r.value);
  return 0;
}
