// The fluxes, against the reference force, closed forms and sums of single modes.
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <limits>
#include <numbers>

#include <ssf/flux.hpp>

#include "force_support.hpp"
#include "reference_forces.hpp"

namespace flux_test {

using std::numbers::pi;
using test::agree;
using test::Orbit;
using test::Value;
using Parameters = ssf::OrbitParameters<double>;

std::array<ssf::Flux<double>, 3> listed(const ssf::Fluxes<double>& fluxes) {
  return {fluxes.energy, fluxes.angular_momentum, fluxes.carter_constant};
}

void check_agreement(const ssf::Fluxes<double>& got, const ssf::Fluxes<double>& wanted) {
  for (std::size_t i = 0; i < 3; ++i) {
    CAPTURE(i);
    CHECK(agree(listed(got)[i].infinity, listed(wanted)[i].infinity));
    CHECK(agree(listed(got)[i].horizon, listed(wanted)[i].horizon));
  }
}

TEST_CASE("Fluxes from circular equatorial orbits balance the reference force") {
  const double tolerance = GENERATE(1e-3, 1e-8, 1e-12);
  for (const test::ReferenceOrbit& reference : test::reference_forces()) {
    const Orbit orbit(reference.parameters);
    if (orbit.e() == 0 && std::abs(orbit.x()) == 1) {
      CAPTURE(test::describe(orbit), tolerance);
      const auto fluxes = ssf::flux(orbit, {.tolerance = tolerance});
      const double redshift = 1 / orbit.four_velocity({}).t;
      const auto& force = reference.points[0].dissipative;
      CHECK(fluxes.tolerance_met);
      CHECK(agree(fluxes.energy.total(), redshift * force[1]));
      CHECK(agree(fluxes.angular_momentum.total(), -redshift * force[4]));
      CHECK(agree(fluxes.carter_constant.total(), Value{}));
      CHECK(fluxes.energy.total().error <= tolerance * fluxes.energy.total().value);
    }
  }
}

TEST_CASE("Far out the fluxes are those of a Keplerian dipole") {
  const double e = GENERATE(0.0, 0.4, 0.8);
  const double p = 1e7;
  const double x = 0.6;
  const auto fluxes = ssf::flux(Orbit({0.9, p, e, x}));
  const double factor = std::pow(1 - e * e, 1.5) / 3;
  CHECK(fluxes.tolerance_met);
  CHECK(
      test::within(fluxes.energy.total().value * std::pow(p, 4), factor * (1 + e * e / 2), 10 / p));
  CHECK(test::within(fluxes.angular_momentum.total().value * std::pow(p, 2.5), factor * x, 10 / p));
  CHECK(
      test::within(fluxes.carter_constant.total().value * p * p, 2 * factor * (1 - x * x), 10 / p));
}

TEST_CASE("Far out the fluxes are those of the post-Newtonian series, to 27 digits") {
  // Castillo et al., arXiv:2507.07303, with the size of the last term as the error.
  using T = ssf::DoubleDouble;
  const ssf::KerrGeodesic<T> orbit({T(1) / 2, T(1000), T(0), T(1) / 5});
  const auto fluxes = ssf::flux(orbit, {.tolerance = T(1e-27)});
  CHECK(fluxes.tolerance_met);
  CHECK(agree(fluxes.energy.total(),
              {test::number<T>("3.3272419241698921425774273198924e-13"), T(1.2e-41)}));
  CHECK(agree(fluxes.angular_momentum.total(),
              {test::number<T>("2.1047370704328376480476315982280e-9"), T(6.4e-38)}));
}

TEST_CASE("At a = 0 the fluxes turn with the orbit") {
  const double e = GENERATE(0.0, 0.1);
  const Orbit flat({0, 10, e, 1});
  const auto plain = ssf::flux(flat);
  for (const double x : {0.8, 0.0, -0.3}) {
    CAPTURE(e, x);
    const auto scaled = [&](double factor) {
      return ssf::Flux<double>{factor * plain.angular_momentum.infinity,
                               factor * plain.angular_momentum.horizon};
    };
    const auto fluxes = ssf::flux(Orbit({0, 10, e, x}));
    CHECK(fluxes.tolerance_met);
    check_agreement(fluxes,
                    {plain.energy, scaled(x), scaled(2 * flat.angular_momentum() * (1 - x * x))});
  }
}

TEST_CASE("The fluxes to a fixed l_max are the sums over single modes") {
  const Orbit orbit({0.9, 10, 0.1, GENERATE(0.5, -0.8)});
  const double horizon = 1 + std::sqrt(1 - orbit.a() * orbit.a());
  std::array<double, 4> sums{};
  for (int l = 0; l <= 2; ++l) {
    for (int m = -l; m <= l; ++m) {
      for (int k = -8; k <= 8; ++k) {
        for (int n = -14; n <= 14; ++n) {
          const auto mode = ssf::mode_amplitude(orbit, {l, m, n, k});
          const double outward = mode.omega * std::norm(mode.up) / (4 * pi);
          const double inward =
              (2 * horizon * mode.omega - m * orbit.a()) * std::norm(mode.in) / (4 * pi);
          sums = {sums[0] + mode.omega * outward, sums[1] + mode.omega * inward,
                  sums[2] + m * outward, sums[3] + m * inward};
        }
      }
    }
  }
  const auto fluxes = ssf::flux(orbit, {.l_max = 2});
  CHECK(fluxes.l_max == 2);
  CHECK(fluxes.tolerance_met);
  CHECK(test::close(fluxes.energy.infinity.value, sums[0], 1e4));
  CHECK(test::close(fluxes.energy.horizon.value, sums[1], 1e4));
  CHECK(test::close(fluxes.angular_momentum.infinity.value, sums[2], 1e4));
  CHECK(test::close(fluxes.angular_momentum.horizon.value, sums[3], 1e4));
  check_agreement(fluxes, ssf::flux(orbit));  // The errors cover the rest of the sum.
}

TEST_CASE("Flux errors hold on random orbits") {
  test::Random random(30);
  for (int trial = 0; trial < 5; ++trial) {
    const Orbit orbit = test::random_orbit(random, 0, trial < 3 ? 0 : 0.4);
    const auto fine = ssf::flux(orbit, {.tolerance = 1e-9});
    for (const double tolerance : {1e-2, 1e-5}) {
      CAPTURE(test::describe(orbit), tolerance);
      const auto coarse = ssf::flux(orbit, {.tolerance = tolerance});
      check_agreement(coarse, fine);
      CHECK(coarse.tolerance_met);
      CHECK(coarse.mode_count < fine.mode_count);
      for (const ssf::Flux<double>& f : listed(coarse)) {
        CHECK(f.total().error <= tolerance * std::abs(f.total().value));
      }
    }
  }
}

TEST_CASE("A small horizon flux is not charged with what is left out at infinity") {
  const Orbit orbit({0.5, 1000, 0, 0.5});
  const auto coarse = ssf::flux(orbit, {.tolerance = 1e-2});
  check_agreement(coarse, ssf::flux(orbit, {.tolerance = 1e-12}));
  CHECK(coarse.energy.horizon.error < 1e-6 * std::abs(coarse.energy.horizon.value));
}

TEST_CASE("Static modes beyond the range of the scalar type carry no flux") {
  const Orbit orbit(GENERATE(Parameters{0.5, 100, 0, 1}, Parameters{0.5, 1e8, 0, 1}));
  check_agreement(ssf::flux(orbit, {.l_max = 90}), ssf::flux(orbit, {.tolerance = 1e-12}));
}

TEST_CASE("Fluxes meet the default tolerance on hard orbits") {
  const Orbit orbit(GENERATE(Parameters{0.9, 12, 0.8, 1}, Parameters{0.9, 8, 0, 0},
                             Parameters{0, 3.5, 0, 1},
                             Parameters{0.998, 4, 0, 0.156813937376807553},
                             Parameters{0, 8.96454698988499, 0.5121320343559642, 1}));
  CAPTURE(test::describe(orbit));
  const auto fluxes = ssf::flux(orbit);
  CHECK(fluxes.tolerance_met);
  check_agreement(ssf::flux(orbit, {.tolerance = 1e-3}), fluxes);
}

TEST_CASE("A total that nearly cancels still meets the tolerance") {
  const Orbit orbit({0.9506, 24.36, 0.784, -0.0284});
  const auto fluxes = ssf::flux(orbit, {.tolerance = 1e-3});
  const Value total = fluxes.angular_momentum.total();
  CHECK(100 * total.value < fluxes.angular_momentum.infinity.value);
  CHECK(fluxes.tolerance_met);
  CHECK(total.error <= 1e-3 * total.value);
  CHECK(agree(total, Value{1.1189247e-9, 1e-16}));  // From a run at the limit of double.
}

TEST_CASE("Fluxes meet the tolerance however near the equator") {
  const auto [e, sign] = GENERATE(table<double, double>({{0, 1}, {0, -1}, {0.2, 1}}));
  const auto carter_over_tilt = [e = e, sign = sign](double x) {
    const auto fluxes = ssf::flux(Orbit({0.95, 13.65013008611062, e, sign * x}));
    CHECK(fluxes.tolerance_met);
    return 1 / ((1 - x) * (1 + x)) * fluxes.carter_constant.total();
  };
  const Value limit = carter_over_tilt(1 - 1e-7);
  for (const double x : {1 - 1e-13, 0.9999999999999999}) {
    CAPTURE(e, sign, x);
    const Value got = carter_over_tilt(x);
    CHECK(agree(got, limit + Value{0, 1e-7 * limit.value}));
    CHECK(got.error < 1e-5 * got.value);
  }
}

TEST_CASE("Fluxes meet the tolerance all the way to the zero of Ldot") {
  const auto total_at = [](double x) {
    const auto fluxes = ssf::flux(Orbit({0.9, 10, 0, x}));
    const ssf::Flux<double>& flux = fluxes.angular_momentum;
    CAPTURE(x, flux.total().value, flux.total().error);
    CHECK(fluxes.tolerance_met);
    // A total that can be told from zero gets all the digits that round-off leaves.
    const double size = std::abs(flux.total().value);
    CHECK((size <= flux.total().error ||
           flux.total().error <= 1e-8 * size + 1e-11 * std::abs(flux.infinity.value)));
    return flux.total().value;
  };
  double zero = -0.057;
  const double slope = (total_at(-0.056) - total_at(-0.058)) / 0.002;
  for (int step = 0; step < 4; ++step) {
    zero -= total_at(zero) / slope;
  }
  for (const double distance : {1e-5, -1e-7, 1e-8, -1e-9, 1e-11}) {
    CHECK(std::abs(total_at(zero + distance)) < 2 * slope * (std::abs(distance) + 1e-9));
  }
}

TEST_CASE("The fluxes are continuous as a, e or the inclination vanish") {
  const double small = GENERATE(1e-14, 1e-8, 1e-4);
  const auto check = [&](const Parameters& near, const Parameters& limit) {
    const auto fluxes = ssf::flux(Orbit(near));
    const Value wanted = ssf::flux(Orbit(limit)).energy.total();
    CAPTURE(test::describe(Orbit(near)));
    CHECK(fluxes.energy.total().error <= 1e-8 * wanted.value);
    CHECK(agree(fluxes.energy.total(), wanted + Value{0, small * wanted.value}));
  };
  check({small, 10, 0, 0.5}, {0, 10, 0, 0.5});
  check({0.9, 10, small, 0.5}, {0.9, 10, 0, 0.5});
  check({0.9, 10, 0, std::sqrt(1 - small)}, {0.9, 10, 0, 1});
}

TEST_CASE("A flux tolerance out of reach gives the best result, and says so") {
  const Orbit orbit({0, 10, 0, 1});
  const auto fluxes = ssf::flux(orbit, {.tolerance = 1e-30});
  CHECK_FALSE(fluxes.tolerance_met);
  CHECK(fluxes.l_max < 60);
  CHECK(fluxes.energy.total().error < 1e-12 * fluxes.energy.total().value);
  CHECK(agree(fluxes.energy.total(), Value{3.75022727456970917858e-5 * std::sqrt(0.7), 0}));
}

TEST_CASE("flux reports its progress") {
  ssf::Progress last;
  const auto fluxes = ssf::flux(Orbit({0.5, 8, 0, 0.5}),
                                {.progress = [&](const ssf::Progress& now) { last = now; }});
  CHECK(last.l_max == fluxes.l_max);
  CHECK(last.done == last.total);
}

TEST_CASE("flux names the bad input and its range") {
  const auto refusal = [](const ssf::FluxOptions<double>& options, double e = 0) {
    return test::refusal([&] { return ssf::flux(Orbit({0, 20, e, 1}), options); });
  };
  CHECK(refusal({.tolerance = -1}) == "flux: tolerance = -1, but it must be in (0, 1)");
  CHECK(refusal({.tolerance = std::numeric_limits<double>::infinity()}) ==
        "flux: tolerance = inf, but it must be in (0, 1)");
  CHECK(refusal({.l_max = 1001}) == "flux: l_max = 1001, but it must be in [0, 1000]");
  CHECK(refusal({}, 0.99) == "flux: e = 0.99, but it must be in [0, 0.95]");
}

}  // namespace flux_test
