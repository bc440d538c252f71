// The amplitudes of single modes.
#include <array>
#include <boost/math/special_functions/factorials.hpp>
#include <cmath>
#include <complex>
#include <numbers>
#include <stdexcept>
#include <utility>
#include <vector>

#include <ssf/flux.hpp>
#include <ssf/harmonics/spheroidal_harmonic.hpp>
#include <ssf/radial/paper_solver.hpp>
#include <ssf/radial/radial_teukolsky_scalar.hpp>

#include "force_support.hpp"

namespace mode_amplitude_test {

using std::numbers::pi;
using test::Orbit;
using Complex = std::complex<double>;
using Parameters = ssf::OrbitParameters<double>;

test::Comparison near(const Complex& got, const Complex& wanted, double bound) {
  const auto real = test::within(got.real(), wanted.real(), bound);
  const auto imag = test::within(got.imag(), wanted.imag(), bound);
  return {real.holds && imag.holds, "real: " + real.text + "; imaginary: " + imag.text};
}

/// C_in and C_up from their definition, on an orbit with one period. C_in is the integral over Up.
std::array<Complex, 2> integrated(const Orbit& orbit, const ssf::ModeIndex& index) {
  constexpr int steps = 128;
  const double omega = orbit.mode_frequency(index.m, index.n, index.k);
  const double period =
      2 * pi / (orbit.e() > 0 ? orbit.frequencies().r : orbit.frequencies().theta);
  const ssf::SpheroidalHarmonic<double> harmonic(index.l, index.m, orbit.a() * omega);
  const ssf::RadialTeukolskyScalar<double> radial(orbit.a(), index.l, index.m, omega);
  // In the limit from x > 0, phi has grown by pi/2 as the orbit leaves the pole.
  const double turn = orbit.x() == 0 ? -index.m * pi / 2 : 0;
  const Complex factor = -std::polar(4 * pi / steps, turn) / radial.wronskian(orbit.p());
  std::array<Complex, 2> sums;
  for (int i = 0; i < steps; ++i) {
    const auto point = orbit.at_time(period * (i + 0.5) / steps);
    const auto& x = point.position;
    const Complex source = factor * std::conj(harmonic.value(x.theta, x.phi)) *
                           std::polar(1 / point.velocity.t, omega * x.t);
    sums[0] += source * radial.up(x.r);
    sums[1] += source * radial.in(x.r);
  }
  return sums;
}

TEST_CASE("Amplitudes agree with pybhpt in size and phase") {
  struct Row {
    Parameters orbit;
    ssf::ModeIndex index;
    Complex in;
    Complex up;
  };
  // From TeukolskyMode(0, l, m, k, n, geo) of pybhpt 0.9.11, by Z. Nasipak, with 512 samples.
  const std::vector<Row> rows{
      {{0.9, 10, 0.2, 0.5},
       {2, 2, 0, 0},
       {-3.9611202792408e-04, 2.4884801350016e-04},
       {-4.4130274071904e-02, 1.5497566061878e-02}},
      {{0.9, 10, 0.2, 0.5},
       {2, 1, 1, 1},
       {2.1987505278212e-05, -1.4334570088581e-04},
       {2.5905690117392e-02, -1.0875473960309e-02}},
      {{0.9, 10, 0.2, 0.5},
       {3, -1, -2, 2},
       {-1.6960030885687e-07, -1.1995176722109e-07},
       {7.2112835941053e-07, -5.1136067002027e-06}},
      {{0.9, 10, 0.2, 0.5},
       {5, 3, 4, -2},
       {3.4563470931687e-10, -2.3492670017240e-10},
       {-5.8935883683781e-09, -7.1659560654376e-09}},
      {{0.9, 10, 0.2, 0.5},
       {0, 0, 1, 0},
       {3.0115445577962e-02, -1.5645388889942e-03},
       {-6.2862932867367e-02, 8.0823531063507e-03}},
      {{0.9, 10, 0.2, 0.5},
       {8, -5, 3, 1},
       {1.1540751805532e-14, -2.9977376097254e-15},
       {9.8096903077455e-11, 5.0849794390073e-11}},
      {{0.7, 12, 0.5, -0.4},
       {1, 1, 0, 0},
       {-2.8387016044988e-03, -1.8308785116457e-03},
       {2.0052276079444e-02, -1.6475806275311e-01}},
      {{0.7, 12, 0.5, -0.4},
       {4, 3, -3, 3},
       {-3.7780562404584e-07, 4.1652970513262e-08},
       {2.5472086474429e-06, 6.8740004143369e-07}},
      {{0.7, 12, 0.5, -0.4},
       {3, -2, 5, -1},
       {-6.2803980412911e-07, -9.6658413125642e-07},
       {-3.6253318222177e-06, -7.8979748181215e-06}},
      {{0, 10, 0.2, 1},
       {2, 2, 1, 0},
       {5.9510986313622e-04, -1.8558459008516e-04},
       {-4.5651588817286e-02, 1.8935090834469e-02}},
      {{0.9, 6, 0, 0.3},
       {3, 2, 0, 1},
       {-1.0946710210778e-04, 5.4848940337855e-06},
       {2.1381880672065e-02, 2.3551525712514e-02}},
  };
  const ssf::PaperSolver<double> paper;
  for (const Row& row : rows) {
    const Orbit orbit(row.orbit);
    CAPTURE(test::describe(orbit), row.index.l, row.index.m, row.index.n, row.index.k);
    for (const auto& mode :
         {ssf::mode_amplitude(orbit, row.index), ssf::mode_amplitude(orbit, row.index, &paper)}) {
      CHECK(near(mode.in, row.in, mode.in_error + 1e-11 * std::abs(row.in)));
      CHECK(near(mode.up, row.up, mode.up_error + 1e-11 * std::abs(row.up)));
      CHECK(mode.up_error < 1e-7 * std::abs(row.up));
    }
  }
}

TEST_CASE("Amplitudes are the source integrals along the worldline") {
  test::Random random(20);
  for (int trial = 0; trial < 24; ++trial) {
    const bool eccentric = trial % 2 == 0;
    const double x = trial == 1 ? 0 : random.uniform(-1, 1);
    const Orbit orbit({random.uniform(0, 0.99), random.uniform(11, 15),
                       eccentric ? random.uniform(0.1, 0.4) : 0,
                       eccentric ? std::copysign(1, x) : x});
    const int l = random.integer(0, 6);
    const int k = eccentric ? 0 : random.integer(-l, l);
    const int m = random.integer(-l, l);
    const ssf::ModeIndex index{l + std::abs(l + m + k) % 2, m,
                               eccentric ? random.integer(-3, 3) : 0, k};
    CAPTURE(test::describe(orbit), index.l, m, index.n, k);
    const auto mode = ssf::mode_amplitude(orbit, index);
    const auto [in, up] = integrated(orbit, index);
    CHECK(mode.omega == orbit.mode_frequency(m, index.n, k));
    // The sum above has round-off of its own, of the same kind.
    CHECK(near(mode.in, in, 4 * mode.in_error + 1e-12 * std::abs(in)));
    CHECK(near(mode.up, up, 4 * mode.up_error + 1e-12 * std::abs(up)));
  }
}

TEST_CASE("Reversing m, n and k conjugates a mode") {
  const Orbit orbit({0.8, 12, 0.3, GENERATE(0.4, -0.7)});
  for (const ssf::ModeIndex index : {ssf::ModeIndex{3, 2, 1, -1}, {4, 1, -2, 1}, {2, 0, 1, 2}}) {
    const auto mode = ssf::mode_amplitude(orbit, index);
    const auto reversed = ssf::mode_amplitude(orbit, {index.l, -index.m, -index.n, -index.k});
    const double sign = index.m % 2 == 0 ? 1 : -1;
    CHECK(reversed.omega == -mode.omega);
    CHECK(near(reversed.in, sign * std::conj(mode.in), mode.in_error + reversed.in_error));
    CHECK(near(reversed.up, sign * std::conj(mode.up), mode.up_error + reversed.up_error));
  }
}

TEST_CASE("The initial phases play no part in an amplitude") {
  const Parameters parameters{0.8, 12, 0.3, 0.4};
  CHECK(ssf::mode_amplitude(Orbit(parameters, {1, 2}), {3, 2, 1, -1}).up ==
        ssf::mode_amplitude(Orbit(parameters), {3, 2, 1, -1}).up);
}

TEST_CASE("A static amplitude and a tiny one are right to their stated errors") {
  const Orbit orbit({0, 10, 0.2, 1});
  const ssf::KerrGeodesic<long double> precise({0, 10, 0.2, 1});
  for (const ssf::ModeIndex index : {ssf::ModeIndex{2, 0, 0, 0}, {6, 6, -9, 0}}) {
    const auto mode = ssf::mode_amplitude(orbit, index);
    const auto wanted = ssf::mode_amplitude(precise, index);
    CHECK(near(mode.in, Complex(wanted.in), mode.in_error));
    CHECK(near(mode.up, Complex(wanted.up), mode.up_error));
    const auto [in, up] = integrated(orbit, index);
    CHECK(near(mode.in, in, 4 * mode.in_error));
    CHECK(near(mode.up, up, 4 * mode.up_error));
    CHECK(mode.up_error < 1e-4 * std::abs(mode.up));
  }
}

/// z 2^exponent, in a type that can hold it.
std::complex<long double> widened(const Complex& z, int exponent) {
  return std::complex<long double>(z) * std::ldexp(1.0L, exponent);
}

/// P_l(x) from Bonnet's recurrence, which also holds for x > 1.
long double legendre(int l, long double x) {
  long double below = 0;
  long double p = 1;
  for (int n = 0; n < l; ++n) {
    below = std::exchange(p, ((2 * n + 1) * x * p - n * below) / (n + 1));
  }
  return p;
}

TEST_CASE("A scaled static amplitude has its closed form at any l") {
  // At a = 0, Up = (2l + 1)!!/l! Q_l(r - 1), In = P_l(r - 1), and W = -(2l + 1)!!/l!.
  const Orbit orbit({0, 10, 0, 1});
  for (const int l : {2, 400, ssf::max_l}) {
    const long double wanted = 4 * std::numbers::pi_v<long double> * std::sqrt(0.7L) *
                               legendre(l, 9) * legendre(l, 0) *
                               std::sqrt((2 * l + 1) / (4 * std::numbers::pi_v<long double>)) *
                               boost::math::factorial<long double>(l) /
                               boost::math::double_factorial<long double>(2 * l + 1);
    const auto mode = ssf::scaled_mode_amplitude(orbit, {l});
    CAPTURE(l);
    CHECK(near(mode.up, static_cast<double>(std::ldexp(wanted, -mode.up_exponent)), mode.up_error));
    CHECK(mode.up_error < 1e-11 * std::abs(mode.up));
  }
}

TEST_CASE("Scaled amplitudes in double are the plain ones in long double") {
  struct Row {
    Parameters orbit;
    ssf::ModeIndex index;
  };
  for (const auto& [given, index] : {Row{{0.9, 10, 0.2, 0.5}, {3, -1, -2, 2}},
                                     {{0.9, 10, 0, 0.5}, {400, 3, 0, 1}},
                                     {{0.9, 10, 0, 1}, {400, -400, 0, 0}},
                                     {{0.5, 20, 0.5, -0.5}, {400, -1, 2, 1}}}) {
    const Orbit orbit(given);
    CAPTURE(test::describe(orbit), index.l, index.m);
    const auto mode = ssf::scaled_mode_amplitude(orbit, index);
    const auto wanted = ssf::mode_amplitude(
        ssf::KerrGeodesic<long double>({given.a, given.p, given.e, given.x}), index);
    CHECK(mode.omega == orbit.mode_frequency(index.m, index.n, index.k));
    CHECK(abs(widened(mode.in, mode.in_exponent) - wanted.in) <=
          abs(widened(mode.in_error, mode.in_exponent)));
    CHECK(abs(widened(mode.up, mode.up_exponent) - wanted.up) <=
          abs(widened(mode.up_error, mode.up_exponent)));
    CHECK(mode.in_error < 1e-7 * std::abs(mode.in));
    CHECK(mode.up_error < 1e-7 * std::abs(mode.up));
  }
}

TEST_CASE("Scaled amplitudes and solutions give a field that jumps as its source demands") {
  const Orbit orbit({0.9, 10, 0, 1});
  const double r = orbit.p();
  const auto mode = ssf::scaled_mode_amplitude(orbit, {400, 2});
  const auto [in, up] = ssf::RadialTeukolskyScalar<double>(0.9, 400, 2, mode.omega).scaled(r);
  const Complex inner = std::ldexp(1.0, mode.in_exponent + in.exponent) * mode.in;
  const Complex outer = std::ldexp(1.0, mode.up_exponent + up.exponent) * mode.up;
  const double jump = -4 * pi *
                      ssf::SpheroidalHarmonic<double>(400, 2, 0.9 * mode.omega).value(pi / 2) /
                      (orbit.four_velocity({}).t * (r * r - 2 * r + 0.81));
  CHECK(mode.up_exponent < -1100);
  CHECK(test::close(inner * in.value, outer * up.value, 4000));
  CHECK(test::close(outer * up.derivative - inner * in.derivative, Complex(jump), 4000));
}

TEST_CASE("Modes that have no source are exactly zero") {
  const auto vanishes = [](const Parameters& orbit, const ssf::ModeIndex& index) {
    const auto mode = ssf::mode_amplitude(Orbit(orbit), index);
    return mode.in == 0.0 && mode.up == 0.0 && mode.in_error == 0 && mode.up_error == 0;
  };
  CHECK(vanishes({0.9, 10, 0.2, 0.5}, {3, 2, 1, 0}));  // l + m + k is odd.
  CHECK(vanishes({0.9, 10, 0, 0.5}, {2, 2, 1, 0}));    // There is no radial motion.
  CHECK(vanishes({0.9, 10, 0.2, 1}, {2, 2, 0, -2}));   // There is no polar motion.
  CHECK(vanishes({0, 10, 0.2, 0.5}, {2, 2, 0, 2}));    // At a = 0, |m + k| > l.
  CHECK(vanishes({0, 10, 0.2, -0.5}, {2, 2, 0, -2}));  // Likewise |m - k|, if retrograde.
  CHECK_FALSE(vanishes({0, 10, 0.2, -0.5}, {2, 2, 0, 2}));
  CHECK_FALSE(vanishes({0.9, 10, 0.2, 0.5}, {2, 2, 0, 2}));
}

TEST_CASE("The error of a static amplitude holds about a nearly extremal hole") {
  using Precise = ssf::DoubleDouble;
  const double a = 1 - GENERATE(1e-4, 1e-6) * GENERATE(1, 1.137, 1.411, 1.822);
  const ssf::ModeIndex index{GENERATE(4, 30), 0, 0, 0};
  const auto stated = ssf::scaled_mode_amplitude(Orbit({a, 3, 0, 0.95}), index);
  const auto precise = ssf::scaled_mode_amplitude(
      ssf::KerrGeodesic<Precise>({Precise(a), Precise(3), Precise(0), Precise(0.95)}), index);
  const Precise real = ldexp(precise.in.real(), precise.in_exponent - stated.in_exponent);
  CHECK(std::abs(static_cast<double>(real - stated.in.real())) <= stated.in_error);
  CHECK(stated.in_error < 1e-10 * std::abs(stated.in.real()));
}

TEST_CASE("The errors of both amplitudes hold just outside the horizon") {
  using Precise = ssf::DoubleDouble;
  const auto [a, p] = GENERATE(std::pair(0.99893, 1.05958), std::pair(0.999873, 1.01943),
                               std::pair(0.999982, 1.00785), std::pair(0.999964, 1.0106));
  const int l = GENERATE(6, 15);
  const ssf::ModeIndex index{l, l, 0, 0};
  const auto stated = ssf::mode_amplitude(Orbit({a, p, 0, 1}), index);
  const auto precise = ssf::mode_amplitude(ssf::KerrGeodesic<Precise>({a, p, 0, 1}), index);
  const auto distance = [](const std::complex<double>& z, const std::complex<Precise>& exact) {
    return std::hypot(static_cast<double>(exact.real() - z.real()),
                      static_cast<double>(exact.imag() - z.imag()));
  };
  CHECK(distance(stated.in, precise.in) <= stated.in_error);
  CHECK(distance(stated.up, precise.up) <= stated.up_error);
  CHECK(stated.up_error < 1e-10 * std::abs(stated.up));
}

TEST_CASE("The error of an amplitude holds where the orbit lies on a node of In") {
  using Precise = ssf::DoubleDouble;
  const double a = 0.64572590243071315;
  const double e = 7.6e-4;
  for (const double p : {38.8, 38.86, 38.865, 38.8657, 38.866, 38.87, 38.9}) {
    const ssf::ModeIndex index{1, 1, 27, 0};
    const auto stated = ssf::mode_amplitude(Orbit({a, p, e, 1}), index);
    const auto precise = ssf::mode_amplitude(ssf::KerrGeodesic<Precise>({a, p, e, 1}), index);
    CAPTURE(p);
    CHECK(std::hypot(static_cast<double>(precise.up.real() - stated.up.real()),
                     static_cast<double>(precise.up.imag() - stated.up.imag())) <= stated.up_error);
  }
}

TEST_CASE("mode_amplitude names the bad input and its range") {
  const auto refusal = [](const ssf::ModeIndex& index, double e = 0.1) {
    return test::refusal([&] { return ssf::mode_amplitude(Orbit({0.5, 20, e, 0.5}), index); });
  };
  CHECK(refusal({2, 3}) == "mode_amplitude: m = 3, but it must be in [-2, 2]");
  CHECK(refusal({-1}) == "mode_amplitude: l = -1, but it must be in [0, 1000]");
  CHECK(refusal({2, 2, 10001}) == "mode_amplitude: n = 10001, but it must be in [-10000, 10000]");
  CHECK(refusal({2, 2, 0, -10001}) ==
        "mode_amplitude: k = -10001, but it must be in [-10000, 10000]");
  CHECK(refusal({2, 2}, 0.96) == "mode_amplitude: e = 0.96, but it must be in [0, 0.95]");
  CHECK(refusal({400}).ends_with("the amplitude overflows the scalar type"));
  CHECK(test::refusal([] {
          return ssf::scaled_mode_amplitude(Orbit({0, 10, 0, 1}), {1001});
        }) == "scaled_mode_amplitude: l = 1001, but it must be in [0, 1000]");
  CHECK_THROWS_AS(ssf::scaled_mode_amplitude(Orbit({0, 20, 0.9, 1}), {400}), std::overflow_error);
}

}  // namespace mode_amplitude_test
