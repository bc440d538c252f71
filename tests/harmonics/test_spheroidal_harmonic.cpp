#include <cmath>
#include <complex>
#include <limits>
#include <stdexcept>

#include <ssf/harmonics/spheroidal_harmonic.hpp>

#include "support.hpp"

namespace test_spheroidal_harmonic {

using ssf::SpheroidalHarmonic;
using ssf::detail::pi;
using Harmonic = SpheroidalHarmonic<double>;

/// The integral of S1 S2 sin theta, by Boole's rule.
double overlap(const Harmonic& first, const Harmonic& second) {
  const int count = 1200;
  double sum = 0;
  for (int i = 1; i < count; ++i) {
    const double theta = pi<double>() * i / count;
    sum += (i % 2 == 1 ? 32 : (i % 4 == 2 ? 12 : 14)) * first.value(theta) * second.value(theta) *
           std::sin(theta);
  }
  return sum * 2 * pi<double>() / (45 * count);
}

TEMPLATE_LIST_TEST_CASE("Spheroidal harmonics take the known values", "[harmonics]",
                        test::Scalars) {
  using T = TestType;
  using test::number;
  const T round_off = test::epsilons<T>(100);
  const std::complex<T> high =
      SpheroidalHarmonic<T>(30, 2, T(1) / 10).value(pi<T>() / 3, pi<T>() / 4);
  CHECK(test::within(high.real(), T(0), round_off));
  CHECK(test::within(high.imag(), number<T>("-0.33377762330017136822"), round_off + T(1e-20)));
  CHECK(test::within(SpheroidalHarmonic<T>(7, 2, T(20)).value(pi<T>() / 4),
                     number<T>("-0.526441169303621589"), round_off + T(1e-18)));
  CHECK(test::within(SpheroidalHarmonic<T>(1, 0, T(1) / 100).value(T(0)),
                     number<T>("0.488604466311770943060324087911"), round_off + T(1e-30)));
  CHECK(test::within(SpheroidalHarmonic<T>(2, 1, T(1) / 2).value(pi<T>() / 2), T(0), round_off));
}

TEST_CASE("Spheroidal harmonics agree with pybhpt 0.9.11", "[harmonics]") {
  struct Row {
    int l, m;
    double gamma, eigenvalue, value;
  };
  for (const Row& row : {Row{2, 2, 0.5, 4.21416367140575, 0.16158206},
                         Row{5, -3, 2.5, 49.04314871668023, 0.40671042},
                         Row{10, 1, -4, 126.1252813947861, -0.19401465}}) {
    const Harmonic harmonic(row.l, row.m, row.gamma);
    CHECK(test::close(harmonic.eigenvalue(), row.eigenvalue));
    CHECK(test::within(harmonic.value(0.7), row.value, 1e-8));
  }
}

TEMPLATE_LIST_TEST_CASE("At gamma = 0 the harmonic is spherical", "[harmonics]", test::Scalars) {
  using T = TestType;
  using std::cos, std::sin, std::sqrt;
  const T theta = T(7) / 10;
  const T size = sqrt(15 / (8 * pi<T>()));
  for (const int m : {1, -1}) {
    const SpheroidalHarmonic<T> harmonic(2, m, T(0));
    CHECK(harmonic.eigenvalue() == 6);
    CHECK(harmonic.coupling(2) == 1);
    CHECK(harmonic.coupling(4) == 0);
    CHECK(test::close(harmonic.value(theta), -T(m) * size * sin(theta) * cos(theta)));
    CHECK(test::close(harmonic.derivative(theta), -T(m) * size * cos(2 * theta)));
    CHECK(test::close(harmonic.derivative(T(0)), -T(m) * size));
  }
}

TEST_CASE("Random harmonics obey their equation and their symmetries", "[harmonics]") {
  test::Random random(5);
  for (int trial = 0; trial < 60; ++trial) {
    const int l = random.integer(0, 40);
    const int m = random.integer(-l, l);
    const double gamma = random.uniform(-1, 1) * (trial % 3 == 0 ? 60 : 6);
    const double theta = random.uniform(0.3, 2.8);
    CAPTURE(l, m, gamma, theta);
    const Harmonic s(l, m, gamma);
    const double wave = l + std::abs(gamma) + 3;
    const double h = 1e-3 / wave;
    const auto slope = [&](const auto& f) {
      return (8 * (f(theta + h) - f(theta - h)) - f(theta + 2 * h) + f(theta - 2 * h)) / (12 * h);
    };
    CHECK(test::within(s.derivative(theta), slope([&](double x) { return s.value(x); }),
                       1e-10 * wave));
    const double sine = std::sin(theta);
    const double potential =
        s.eigenvalue() + 2 * m * gamma - std::pow(gamma * sine, 2) - std::pow(m / sine, 2);
    CHECK(test::within(slope([&](double x) { return std::sin(x) * s.derivative(x); }) / sine,
                       -potential * s.value(theta), 1e-10 * wave * wave));

    const Harmonic mirror(l, -m, -gamma);
    CHECK(mirror.eigenvalue() == s.eigenvalue());
    CHECK(mirror.value(theta, 0.4) == (m % 2 == 0 ? 1.0 : -1.0) * std::conj(s.value(theta, 0.4)));
    CHECK(test::within(s.value(pi<double>() - theta), ((l + m) % 2 == 0 ? 1 : -1) * s.value(theta),
                       1e-13));
    CHECK(s.coupling(l) > 0);
    CHECK(s.coupling(l + 1) == 0);
    CHECK(s.coupling(std::abs(m) - 2) == 0);
  }
}

TEST_CASE("Harmonics are orthonormal, and have l - |m| zeros", "[harmonics]") {
  for (const double gamma : {0.3, 20.0}) {
    const Harmonic s(7, -2, gamma);
    CHECK(test::within(overlap(s, s), 1 / (2 * pi<double>()), 1e-11));
    CHECK(test::within(overlap(s, Harmonic(9, -2, gamma)), 0.0, 1e-11));
    int zeros = 0;
    for (int i = 1; i < 313; ++i) {
      zeros += s.value(0.01 * i) * s.value(0.01 * (i + 1)) < 0 ? 1 : 0;
    }
    CHECK(zeros == 5);
  }
}

TEST_CASE("Harmonics hold at the ends of their range", "[harmonics]") {
  // For large gamma, A = -gamma^2 + 2 q gamma - (q^2 - m^2 + 1)/2 + O(1/gamma); here q = 1.
  CHECK(test::within(Harmonic(0, 0, 200).eigenvalue(), 399.0, 0.01));
  const Harmonic high(1000, 450, 5);
  CHECK(high.value(0) == 0);
  CHECK(high.derivative(0) == 0);
  CHECK(test::within(high.value(1),
                     static_cast<double>(SpheroidalHarmonic<long double>(1000, 450, 5).value(1)),
                     1e-12));
  CHECK(test::close(Harmonic(3, 1, 1e-200).value(1), Harmonic(3, 1, 0).value(1)));
}

TEST_CASE("Bad harmonics are refused", "[harmonics]") {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  CHECK_THROWS_WITH(Harmonic(2, 3, 0.1),
                    "SpheroidalHarmonic: m = 3, but it must be in [-2, 2]: |m| exceeds l");
  CHECK_THROWS_AS(Harmonic(2, std::numeric_limits<int>::min(), 0.1), std::domain_error);
  CHECK_THROWS_AS(Harmonic(-1, 0, 0.1), std::domain_error);
  CHECK_THROWS_AS(Harmonic(1001, 0, 0.1), std::domain_error);
  CHECK_THROWS_AS(Harmonic(2, 0, 1001), std::domain_error);
  CHECK_THROWS_AS(Harmonic(2, 0, nan), std::domain_error);
  CHECK_THROWS_AS(Harmonic(2, 0, 1).value(nan), std::domain_error);
  CHECK_THROWS_AS(Harmonic(2, 0, 1).value(1, nan), std::domain_error);
  CHECK_THROWS_AS(Harmonic(2, 0, 1).derivative(nan), std::domain_error);
}

}  // namespace test_spheroidal_harmonic
