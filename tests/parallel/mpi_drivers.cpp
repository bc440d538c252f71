#include <cstddef>
#include <stdexcept>
#include <vector>

#include <ssf/flux.hpp>
#include <ssf/parallel/mpi.hpp>
#include <ssf/self_force.hpp>

#include "mpi_support.hpp"
#include "support.hpp"

namespace mpi_drivers {

template <ssf::Real T>
std::vector<T> numbers(const ssf::SelfForce<T>& force) {
  const ssf::ForceAtPoint<T> point = force.at({.psi = T(1), .chi = T(2)});
  std::vector<T> all{force.accuracy(), T(force.l_max()), T(static_cast<int>(force.mode_count()))};
  for (const auto& part : {point.conservative, point.dissipative}) {
    for (const ssf::Estimate<T>& x : {part.field, part.t, part.r, part.theta, part.phi}) {
      all.insert(all.end(), {x.value, x.error});
    }
  }
  return all;
}

template <ssf::Real T>
std::vector<T> numbers(const ssf::Fluxes<T>& fluxes) {
  std::vector<T> all{T(fluxes.l_max), T(static_cast<int>(fluxes.mode_count))};
  for (const auto& flux : {fluxes.energy, fluxes.angular_momentum, fluxes.carter_constant}) {
    all.insert(all.end(),
               {flux.infinity.value, flux.infinity.error, flux.horizon.value, flux.horizon.error});
  }
  return all;
}

// Each rank compares what the ranks found together with what it finds alone.

TEST_CASE("Ranks give the serial result on a generic orbit, to the last bit", "[mpi]") {
  const ssf::MpiExecutor executor(test::world(), 2);
  const ssf::KerrGeodesic<double> orbit({.a = 0.9, .p = 10, .e = 0.1, .x = 0.5});
  bool reported = false;
  const auto together = ssf::self_force(
      orbit, {.tolerance = 1e-4, .executor = &executor, .progress = [&](const ssf::Progress&) {
                reported = true;
              }});
  const auto alone = ssf::self_force(orbit, {.tolerance = 1e-4, .threads = 1});
  CHECK(numbers(together) == numbers(alone));
  CHECK(together.l_modes({}).back().outer.r == alone.l_modes({}).back().outer.r);
  CHECK(reported == executor.is_root());
  CHECK(numbers(ssf::flux(orbit, {.tolerance = 1e-5, .executor = &executor})) ==
        numbers(ssf::flux(orbit, {.tolerance = 1e-5, .threads = 1})));
}

TEMPLATE_LIST_TEST_CASE("Ranks give the serial result in any scalar type", "[mpi]", test::Scalars) {
  using T = TestType;
  const ssf::MpiExecutor executor(test::world(), 1);
  const ssf::KerrGeodesic<T> orbit({.a = T(1) / 2, .p = T(10), .e = T(0), .x = T(1)});
  CHECK(numbers(ssf::self_force(orbit, {.l_max = 6, .order = 1, .executor = &executor})) ==
        numbers(ssf::self_force(orbit, {.l_max = 6, .order = 1, .threads = 1})));
  CHECK(numbers(ssf::flux(orbit, {.l_max = 2, .executor = &executor})) ==
        numbers(ssf::flux(orbit, {.l_max = 2, .threads = 1})));
}

}  // namespace mpi_drivers
