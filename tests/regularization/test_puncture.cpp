#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <stdexcept>
#include <string>
#include <vector>

#include <ssf/regularization/puncture.hpp>

#include "wave_operator.hpp"

namespace puncture_test {

using Precise = ssf::DoubleDouble;

template <ssf::Real T>
ssf::KerrGeodesic<T> any_orbit(test::Random& random) {
  const double x = std::array{0.0, 1.0, random.uniform(-1, 1), random.uniform(-1, 1)}.at(
      static_cast<std::size_t>(random.integer(0, 3)));
  return ssf::KerrGeodesic<T>(
      {random.uniform(0, 0.99), random.uniform(12, 20), random.uniform(0, 0.6), x},
      {random.uniform(0, 6), random.uniform(0.3, 2.8)});
}

/// The event at a distance of about s r from the particle, in a direction with no symmetry.
template <ssf::Real T>
ssf::FourVector<T> beside(const ssf::Puncture<T>& puncture, double s) {
  const ssf::FourVector<T>& x = puncture.particle();
  return {x.t, x.r * (1 + 0.5 * s), x.theta - 0.6 * s, x.phi + 0.7 * s};
}

TEST_CASE("The gradient and the effective source are those of the puncture, by differences") {
  test::Random random(160);
  for (int trial = 0; trial < 5; ++trial) {
    const auto orbit = any_orbit<Precise>(random);
    const int order = 1 + trial;
    const ssf::Puncture<Precise> puncture(orbit, Precise(random.uniform(-50, 50)), order);
    const ssf::FourVector<Precise> x = beside(puncture, 0.1);
    const test::Stencil<Precise> stencil(x, Precise(1e-7));
    std::vector<Precise> values;
    for (const auto& y : stencil.events()) {
      values.push_back(ssf::Puncture<Precise>(orbit, y.t, order).at(y.r, y.theta, y.phi).field);
    }
    CAPTURE(trial);
    const auto f = puncture.at(x.r, x.theta, x.phi);
    const std::array gradient{f.t, f.r, f.theta, f.phi};
    for (std::size_t i = 0; i < gradient.size(); ++i) {
      CHECK(test::within(gradient[i], stencil.derivative(values, i), Precise(1e-10)));
    }
    CHECK(test::within(puncture.effective_source(x.r, x.theta, x.phi),
                       -stencil.box(values, orbit.a()), Precise(1e-11)));
  }
}

TEST_CASE("The effective source falls at its order's rate, however close the point") {
  test::Random random(161);
  for (const int order : {1, 2, 3, 4, 5, 8, 11}) {
    const ssf::Puncture<double> puncture(any_orbit<double>(random), 7, order);
    const auto source = [&](double s) {
      const ssf::FourVector<double> x = beside(puncture, s);
      return puncture.effective_source(x.r, x.theta, x.phi);
    };
    CAPTURE(order);
    CHECK(test::within(std::log10(source(1e-7) / source(1e-8)), order - 3, 1e-3));
  }
}

TEST_CASE("The effective source in double keeps its digits near the particle") {
  const ssf::KerrGeodesic<double> orbit({0.75, 6, 0.25, 0.5});
  const ssf::Puncture<double> plain(orbit, 0, 6);
  const ssf::Puncture<Precise> precise(ssf::KerrGeodesic<Precise>({0.75, 6, 0.25, 0.5}), 0, 6);
  for (const double s : {0.2, 1e-2, 1e-4}) {
    const ssf::FourVector<double> x = beside(plain, s);
    const auto wanted = static_cast<double>(precise.effective_source(x.r, x.theta, x.phi));
    // Rounding the particle's position moves the point by epsilon/s of its distance.
    CHECK(test::close(plain.effective_source(x.r, x.theta, x.phi), wanted, 1000 / s));
  }
}

TEST_CASE("The puncture works at a pole") {
  const ssf::Puncture<double> puncture(ssf::KerrGeodesic<double>({0.9, 8, 0.2, 0}), 0, 5);
  const double r = puncture.particle().r;
  CHECK(test::within(
      std::log10(puncture.effective_source(r, 1e-5, 1) / puncture.effective_source(r, 1e-6, 1)),
      2.0, 1e-2));
}

TEST_CASE("The puncture refuses the particle, the hole and bad orders") {
  const ssf::KerrGeodesic<double> orbit({0.9, 8, 0.2, 0.5});
  const ssf::Puncture<double> puncture(orbit, 3);
  const ssf::FourVector<double> x = puncture.particle();
  CHECK(!puncture.contains(x.r, x.theta, x.phi));
  CHECK(puncture.contains(x.r + 0.5, x.theta, x.phi));
  CHECK(puncture.effective_source(x.r, x.theta, x.phi) == 0);
  CHECK(test::refusal([&] { return puncture.at(x.r, x.theta, x.phi); }).find("on the particle") !=
        std::string::npos);
  CHECK_THROWS_AS(ssf::Puncture<double>(orbit, 3, 3).effective_source(x.r, x.theta, x.phi),
                  std::domain_error);
  CHECK_THROWS_AS(puncture.at(1, 1, 1), std::domain_error);
  CHECK_THROWS_AS(puncture.at(9, std::numeric_limits<double>::quiet_NaN(), 1), std::domain_error);
  CHECK(test::refusal([&] { return ssf::Puncture<double>(orbit, 0, 0); }) ==
        "Puncture: order = 0, but it must be in [1, 32]");
}

}  // namespace puncture_test
