#include <concepts>
#include <vector>

#include <ssf/flux.hpp>
#include <ssf/force_table.hpp>
#include <ssf/parallel/detail/bytes.hpp>
#include <ssf/parallel/mpi.hpp>
#include <ssf/retarded_field.hpp>
#include <ssf/self_force.hpp>
#include <ssf/waveform.hpp>

#include "mpi_support.hpp"
#include "support.hpp"

namespace mpi_drivers {

template <ssf::Real T>
std::vector<T> numbers(const ssf::SelfForce<T>& force) {
  const ssf::ForceAtPoint<T> point = force.at({.psi = T(1), .chi = T(2)});
  std::vector<T> all{force.accuracy(), T(force.l_max()), T(static_cast<int>(force.mode_count()))};
  all.push_back(force.l_modes({}).back().outer.r);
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

std::vector<double> numbers(const std::vector<ssf::Estimate<double>>& estimates) {
  std::vector<double> all;
  for (const ssf::Estimate<double>& x : estimates) {
    all.insert(all.end(), {x.value, x.error});
  }
  return all;
}

/// `solve` takes an executor. Each rank compares what all found together with what the root finds
/// alone.
template <std::invocable<const ssf::Executor*> Solve>
void check_against_serial(int threads, const Solve& solve) {
  const ssf::MpiExecutor executor(test::world(), threads);
  auto together = numbers(solve(&executor));
  ssf::Bytes alone;
  if (executor.is_root()) {
    const ssf::SerialExecutor serial;
    ssf::detail::append(alone, numbers(solve(&serial)));
  }
  executor.share(alone);
  CHECK(together == ssf::detail::ByteReader(alone).read<decltype(together)>());
}

TEST_CASE("Ranks give the serial result on a generic orbit, to the last bit", "[mpi]") {
  const ssf::KerrGeodesic<double> orbit({.a = 0.9, .p = 10, .e = 0.1, .x = 0.5});
  check_against_serial(2, [&](const ssf::Executor* executor) {
    bool reported = false;
    const auto report = [&](const ssf::Progress&) { reported = true; };
    auto force =
        ssf::self_force(orbit, {.tolerance = 1e-3, .executor = executor, .progress = report});
    CHECK(reported == executor->is_root());
    return force;
  });
  check_against_serial(2, [&](const ssf::Executor* executor) {
    return ssf::flux(orbit, {.tolerance = 1e-4, .executor = executor});
  });
}

TEMPLATE_LIST_TEST_CASE("Ranks give the serial result in any scalar type", "[mpi]", test::Scalars) {
  using T = TestType;
  const ssf::KerrGeodesic<T> orbit({.a = T(1) / 2, .p = T(10), .e = T(0), .x = T(1)});
  check_against_serial(1, [&](const ssf::Executor* executor) {
    return ssf::self_force(orbit, {.tolerance = T(1) / 100, .order = 1, .executor = executor});
  });
  check_against_serial(1, [&](const ssf::Executor* executor) {
    return ssf::flux(orbit, {.tolerance = T(1) / 100, .executor = executor});
  });
}

TEST_CASE("Ranks give the serial field, waveform and table", "[mpi]") {
  const ssf::KerrGeodesic<double> orbit({.a = 0.5, .p = 12, .e = 0.1, .x = 1});
  const std::vector<ssf::FourVector<double>> events{{0, 4, 1, 2}, {5, 40, 2, 1}};
  check_against_serial(2, [&](const ssf::Executor* executor) {
    const auto values =
        ssf::retarded_field(orbit, {.tolerance = 1e-3, .events = events, .executor = executor})
            .at(events);
    return std::vector{values[0].field, values[0].r, values[1].field, values[1].theta};
  });
  check_against_serial(2, [&](const ssf::Executor* executor) {
    return ssf::waveform(orbit, {.tolerance = 1e-3, .executor = executor})
        .at(ssf::Boundary::infinity, 1, 0, {0, 50, 100});
  });
  check_against_serial(1, [&](const ssf::Executor* executor) {
    const auto table =
        ssf::force_table<double>({0.3, 15, 20, 0, 0}, {.tolerance = 1e-2, .executor = executor});
    const auto force = table.at(17, 0, 1, {}).total();
    return std::vector{force.t, force.r, force.phi};
  });
}

}  // namespace mpi_drivers
