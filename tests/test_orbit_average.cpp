// Orbit averages, and the self-force on and near a resonance.
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <limits>
#include <numbers>

#include <ssf/flux.hpp>
#include <ssf/orbit_average.hpp>
#include <ssf/radial/radial_teukolsky_scalar.hpp>

#include "force_support.hpp"

namespace orbit_average_test {

using std::numbers::pi;
using test::agree;
using test::Orbit;
using test::Value;
using Rates = std::array<Value, 3>;

constexpr ssf::Resonance two_thirds{2, 3};

/// The orbit whose p is that of the resonance times 1 + offset.
Orbit near_resonance(double offset, const ssf::Phase<double>& initial = {}) {
  return Orbit({0.9, ssf::resonant_p(0.9, 0.2, -0.4, two_thirds) * (1 + offset), 0.2, -0.4},
               initial);
}

const ssf::SelfForce<double>& resonant_force() {
  static const auto force = ssf::self_force(near_resonance(0), {.tolerance = 1e-5});
  return force;
}

Rates listed(const ssf::LossRates<double>& rates) {
  return {rates.energy, rates.angular_momentum, rates.carter_constant};
}

/// -d(E, Lz, Q)/dtau from the radial form of the Killing tensor, which the library does not use:
/// K = Q + (Lz - a E)^2 = P^2/Delta - Delta p_r^2 - r^2 mu^2, with P = E (r^2 + a^2) - a Lz.
Rates losses(const Orbit& orbit, const ssf::GeodesicPoint<double>& point,
             const ssf::Components<Value>& f) {
  const double a = orbit.a();
  const double r = point.position.r;
  const auto& u = point.velocity;
  const double sigma = r * r + std::pow(a * std::cos(point.position.theta), 2);
  const double ratio =
      (orbit.energy() * (r * r + a * a) - a * orbit.angular_momentum()) / (r * r - 2 * r + a * a);
  const double lever = orbit.angular_momentum() - a * orbit.energy();
  const Value carter = (ratio * (r * r + a * a) + a * lever - r * r * u.t) * f.t +
                       (sigma - r * r) * u.r * f.r + -r * r * u.theta * f.theta +
                       (a * ratio + lever - r * r * u.phi) * f.phi;
  return {f.t, -1.0 * f.phi, 2.0 * carter};
}

TEST_CASE("The resonant average is the time average along the closed orbit") {
  const Orbit orbit = near_resonance(0, {0, GENERATE(0.6, 2.0)});
  const auto frequencies = orbit.mino_frequencies();
  const double phase = -frequencies.theta * orbit.at_polar_phase(0).mino_time;
  constexpr int steps = 201;
  std::array<Rates, 2> sums;
  for (int i = 0; i < steps; ++i) {
    const auto point = orbit.at_time(i * 2 * pi * two_thirds.r / orbit.frequencies().r / steps);
    const auto f = resonant_force().at(point.phase);
    const std::array rates{losses(orbit, point, f.conservative),
                           losses(orbit, point, f.dissipative)};
    for (std::size_t j = 0; j < 6; ++j) {
      sums[j / 3][j % 3] =
          sums[j / 3][j % 3] + 1 / (point.velocity.t * steps) * rates[j / 3][j % 3];
    }
  }
  // Both integrate the same force, so they agree far within its error.
  const auto average = ssf::resonant_average(resonant_force(), two_thirds, phase);
  for (std::size_t j = 0; j < 3; ++j) {
    const double bound = 1e-9 * std::abs(sums[1][j].value);
    CHECK(test::within(listed(average.conservative)[j].value, sums[0][j].value, bound));
    CHECK(test::within(listed(average.dissipative)[j].value, sums[1][j].value, bound));
  }
}

TEST_CASE("The mean of the resonant averages is the orbit average") {
  constexpr int count = 5;
  Rates mean;
  for (int i = 0; i < count; ++i) {
    const auto average = ssf::resonant_average(resonant_force(), two_thirds, 0.3 + i * pi / count);
    for (std::size_t j = 0; j < 3; ++j) {
      mean[j] = mean[j] + 1.0 / count * listed(average.total())[j];
    }
  }
  const Rates wanted = listed(ssf::orbit_average(resonant_force()).total());
  const auto fluxes = ssf::flux(resonant_force().orbit());
  const Rates radiated{fluxes.energy.total(), fluxes.angular_momentum.total(),
                       fluxes.carter_constant.total()};
  for (std::size_t j = 0; j < 3; ++j) {
    CHECK(test::within(mean[j].value, wanted[j].value, 1e-9 * std::abs(wanted[j].value)));
    CHECK(agree(mean[j], radiated[j]));
  }
}

TEST_CASE("The resonant loss of energy swings as the interference of equal frequencies") {
  // The modes (n, k) and (n - 3, k + 2) share a frequency, and their relative phase is 2 q_theta.
  const Orbit& orbit = resonant_force().orbit();
  const double horizon = 1 + std::sqrt(1 - orbit.a() * orbit.a());
  double swing = 0;
  for (int l = 0; l <= 7; ++l) {
    for (int m = 0; m <= l; ++m) {
      for (int k = m - l - 2; k <= m + l; k += 2) {
        for (int n = -6; n <= 10; ++n) {
          const auto first = ssf::mode_amplitude(orbit, {l, m, n, k});
          const auto second = ssf::mode_amplitude(orbit, {l, m, n - 3, k + 2});
          const double omega = first.omega;
          if (m != 0 || 2 * n + 3 * k != 0) {  // Static modes carry nothing.
            swing +=
                (m == 0 ? 4 : 8) * omega / (4 * pi) *
                std::real(omega * first.up * std::conj(second.up) +
                          (2 * horizon * omega - m * orbit.a()) * first.in * std::conj(second.in));
          }
        }
      }
    }
  }
  const auto loss = [](double phase) {
    return ssf::resonant_average(resonant_force(), two_thirds, phase).dissipative.energy.value;
  };
  CHECK(test::within(loss(0) - loss(pi / 2), swing, 0.01 * std::abs(swing)));
}

TEST_CASE("The force is continuous through a resonance") {
  const double offset = GENERATE(-1e-7, 1e-13);
  const auto force = ssf::self_force(near_resonance(offset), {.tolerance = 1e-2});
  CHECK(force.tolerance_met());
  CHECK(agree(force.at({1, 2}), resonant_force().at({1, 2})));
  // An l-mode has no tail, so it makes a sharper test.
  const auto mode = force.l_modes({1, 2})[2];
  const auto wanted = resonant_force().l_modes({1, 2})[2];
  CHECK(test::within(mode.outer.r, wanted.outer.r,
                     mode.error.r + wanted.error.r + 4 * std::abs(offset * wanted.outer.r)));
}

TEST_CASE("A mode is continuous where its frequency passes through zero") {
  const int l = GENERATE(2, 4);
  const auto fields = [&](double offset) {
    const auto mode = ssf::mode_amplitude(near_resonance(offset), {l, 0, -3, 2});
    CHECK((offset == 0 ? std::abs(mode.omega) < 1e-15 : mode.omega * offset < 0));
    const ssf::RadialTeukolskyScalar<double> radial(0.9, l, 0, mode.omega);
    return std::array{mode.in * radial.in(4), mode.up * radial.up(20)};
  };
  const auto wanted = fields(0);
  for (const double offset : {-1e-6, -1e-11, 1e-11, 1e-6}) {
    const auto got = fields(offset);
    for (std::size_t side = 0; side < 2; ++side) {
      CAPTURE(l, offset, side, got[side], wanted[side]);
      CHECK(std::abs(got[side] / wanted[side] - 1.0) < 1e-8 + 1000 * std::abs(offset));
    }
  }
}

TEST_CASE("resonant_average names the bad input") {
  const auto refusal = [](const ssf::Resonance& resonance, double phase) {
    return test::refusal([&] { return ssf::resonant_average(resonant_force(), resonance, phase); });
  };
  CHECK(refusal({1, 2}, 0).ends_with("but it must be 1/2: take p from resonant_p()"));
  CHECK(refusal({3, 2}, 0) ==
        "resonant_average: the resonance's numerator = 3, but it must be in [1, 1]");
  CHECK(refusal({2, 3}, std::numeric_limits<double>::infinity()) ==
        "resonant_average: phase = inf, but it must be in [-1e9, 1e9]");
  CHECK(refusal({4, 6}, 0) == "no refusal");
}

}  // namespace orbit_average_test
