#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>
#include <stdexcept>
#include <vector>

#include <ssf/flux.hpp>
#include <ssf/geodesic/kerr_spacetime.hpp>
#include <ssf/harmonics/spherical_harmonic.hpp>
#include <ssf/retarded_field.hpp>
#include <ssf/waveform.hpp>

#include "support.hpp"

namespace waveform_test {

using Orbit = ssf::KerrGeodesic<double>;
using ssf::Boundary;
constexpr double pi = std::numbers::pi;

TEST_CASE("The mean power of the waveform is the flux") {
  // The power is Sum_lm |d(r phi_lm)/du|^2/(4 pi), and repeats with the radial period.
  const Orbit orbit({0.9, 9, 0.3, 1});
  const auto waves = ssf::waveform(orbit, {.tolerance = 1e-6});
  constexpr int count = 64;
  constexpr double step = 1e-3;
  std::vector<double> times;
  for (int i = 0; i < count; ++i) {
    const double t = 2 * pi / orbit.frequencies().r * i / count;
    times.insert(times.end(), {t - step, t + step});
  }
  double power = 0;
  for (int l = 0; l <= 16; ++l) {
    for (int m = -l; m <= l; m += 2) {
      const auto mode = waves.mode(Boundary::infinity, l, m, times);
      for (std::size_t i = 0; i < mode.size(); i += 2) {
        power += std::norm((mode[i + 1].value - mode[i].value) / (2 * step)) / (4 * pi * count);
      }
    }
  }
  CHECK(waves.accuracy() < 1e-6);
  CHECK(test::within(power / ssf::flux(orbit).energy.infinity.value, 1.0, 1e-6));
}

TEST_CASE("The waveforms are the limits of the field, in their own coordinates") {
  const Orbit orbit({0.8, 9, 0.1, 0.4}, {1, 0.5});
  const ssf::KerrSpacetime<double> hole(0.8);
  const auto waves = ssf::waveform(orbit, {.tolerance = 1e-5});
  const auto field = ssf::retarded_field(orbit, {.tolerance = 1e-5});
  constexpr double far = 1e7;
  const auto outgoing = waves.at(Boundary::infinity, 1, 2, {17})[0];
  const auto outside = field.at({{17 + hole.tortoise(far), far, 1, 2}})[0].field;
  CHECK(test::within(outgoing.value, far * outside.value, outgoing.error + far * outside.error));
  const double near = hole.outer_horizon() + 1e-7;
  const double twist = 0.8 * std::log(1e-7 / (near - hole.inner_horizon())) /
                       (hole.outer_horizon() - hole.inner_horizon());
  const auto ingoing = waves.at(Boundary::horizon, 1, 2, {17})[0];
  const auto inside = field.at({{17 - hole.tortoise(near), near, 1, 2 - twist}})[0].field;
  CHECK(test::within(ingoing.value, inside.value, ingoing.error + inside.error));
  CHECK(ingoing.error + inside.error + outgoing.error + far * outside.error < 1e-4);
}

TEST_CASE("The modes of a waveform sum to it") {
  const auto waves = ssf::waveform(Orbit({0.9, 12, 0, -0.3}), {.tolerance = 1e-6});
  const Boundary boundary = GENERATE(Boundary::infinity, Boundary::horizon);
  const auto wanted = waves.at(boundary, 0.7, 2, {55})[0];
  std::complex<double> by_m;
  std::complex<double> by_l;
  for (int m = -waves.l_max(); m <= waves.l_max(); ++m) {
    by_m += waves.m_mode(boundary, m, 0.7, {55})[0].value * std::polar(1.0, 2.0 * m);
    for (int l = std::abs(m); l <= waves.l_max(); ++l) {
      by_l += waves.mode(boundary, l, m, {55})[0].value *
              ssf::SphericalHarmonic<double>(l, m).value(0.7, 2);
    }
  }
  CHECK(std::abs(by_m - wanted.value) < 1e-14);
  CHECK(std::abs(by_l - wanted.value) < wanted.error);
}

TEST_CASE("A very eccentric orbit meets a tolerance, and its errors hold at periapsis") {
  const Orbit orbit({0.355, 2673, 0.948, 1});
  const auto loose = ssf::waveform(orbit, {.tolerance = 0.66, .l_max = 6});
  const auto sharp = ssf::waveform(orbit, {.tolerance = 1e-3});
  CHECK(sharp.accuracy() <= 1e-3);
  for (const Boundary boundary : {Boundary::infinity, Boundary::horizon}) {
    for (const int l : {0, 1}) {
      const auto got = loose.mode(boundary, l, l, {0}).front();
      const auto wanted = sharp.mode(boundary, l, l, {0}).front();
      CAPTURE(l);
      CHECK(std::abs(got.value - wanted.value) + wanted.error <= got.error);
    }
  }
}

TEST_CASE("A waveform meets its tolerance, and its errors hold, on random orbits") {
  test::Random random(163);
  for (int trial = 0; trial < 6; ++trial) {
    const Orbit orbit({random.uniform(0, 0.99), random.uniform(10, 30),
                       trial % 3 == 0 ? 0 : random.uniform(0, trial % 3 == 1 ? 0.6 : 0.2),
                       trial % 3 == 1 ? -1 : random.uniform(-1, 1)});
    const auto loose = ssf::waveform(orbit, {.tolerance = 1e-3});
    const auto sharp = ssf::waveform(orbit, {.tolerance = 1e-7});
    CHECK(loose.accuracy() <= 1e-3);
    CHECK(sharp.accuracy() <= 1e-7);
    const std::vector<double> times{0, 20, 40, random.uniform(0, 1e4)};
    const double theta = random.uniform(0, pi);
    for (const Boundary boundary : {Boundary::infinity, Boundary::horizon}) {
      const auto got = loose.at(boundary, theta, 1, times);
      const auto wanted = sharp.at(boundary, theta, 1, times);
      for (std::size_t i = 0; i < times.size(); ++i) {
        CHECK(test::within(got[i].value, wanted[i].value, got[i].error));
      }
    }
  }
}

TEST_CASE("A waveform refuses bad angles and times") {
  const auto waves = ssf::waveform(Orbit({0, 10, 0, 1}), {.tolerance = 1e-2});
  CHECK(test::refusal([&] { return waves.at(Boundary::infinity, -1, 0, {0}); }) ==
        "Waveform: theta = -1, but it must be in [0, pi]");
  CHECK_THROWS_AS(waves.at(Boundary::horizon, 1, 0, {1e10}), std::domain_error);
  CHECK_THROWS_AS(waves.mode(Boundary::horizon, 1, 2, {0}), std::domain_error);
}

}  // namespace waveform_test
