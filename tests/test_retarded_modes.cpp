// The retarded l-modes, alone and with the regularizer.
#include <cmath>
#include <cstddef>
#include <limits>
#include <numbers>
#include <stdexcept>
#include <utility>
#include <vector>

#include <ssf/numerics/double_double.hpp>
#include <ssf/regularization/mode_sum_regularizer.hpp>
#include <ssf/retarded_modes.hpp>
#include <ssf/self_force.hpp>

#include "force_support.hpp"
#include "reference_forces.hpp"

namespace retarded_modes_test {

using ssf::Side;
using std::numbers::pi;
using test::agree;
using test::listed;
using test::Orbit;
using test::Value;
using Parameters = ssf::OrbitParameters<double>;
using Regularizer = ssf::ModeSumRegularizer<double>;

TEST_CASE("The retarded monopole of a circular orbit at a = 0 has its closed form") {
  // Phi = -ln(1 - 2/r)/(2 u^t) outside the orbit, and is constant inside.
  const auto retarded = ssf::retarded_modes(Orbit({0, 10, 0, 0.6}), {.l_max = 0});
  const double redshift = std::sqrt(0.7);
  for (const auto& [side, share] :
       {std::pair{Side::inner, 0.0}, {Side::mean, 0.5}, {Side::outer, 1.0}}) {
    const auto modes = retarded.at({0, 1}, side);
    REQUIRE(modes.size() == 1);
    const ssf::Components<Value> wanted{.field = {-std::log(0.8) * redshift / 2, 0},
                                        .r = {-share * redshift / 80, 0}};
    CHECK(agree(modes[0], {wanted, {}}));
    CHECK(modes[0].total().r.error < 1e-13);
  }
}

TEST_CASE("Retarded l-modes and the regularizer give the reference forces") {
  int orbits = 0;
  for (const test::ReferenceOrbit& reference : test::reference_forces()) {
    const Orbit orbit(reference.parameters);
    if (orbit.e() > 0.2 || orbit.p() < 6) {
      continue;
    }
    ++orbits;
    const auto retarded = ssf::retarded_modes(orbit, {.l_max = 14, .tolerance = 1e-7});
    for (const auto& point : reference.points) {
      CAPTURE(test::describe(orbit), point.psi, point.chi);
      const ssf::Phase<double> phase{pi * point.psi, pi * point.chi};
      const auto force =
          Regularizer(orbit, phase).sum(retarded.at(phase, Side::inner), Side::inner);
      CHECK(agree(listed(force.conservative), point.conservative));
      CHECK(agree(listed(force.dissipative), point.dissipative));
    }
  }
  CHECK(orbits >= 4);
}

TEST_CASE("Retarded l-modes and the regularizer are self_force, and as sharp") {
  const Orbit orbit(GENERATE(Parameters{0.9, 6, 0, 0.3}, Parameters{0, 10, 0, 1},
                             Parameters{0.5, 10, 0.2, -1}, Parameters{0.9, 10, 0.1, 0.5}));
  const auto scheme = GENERATE(ssf::ThetaScheme::rotation, ssf::ThetaScheme::window);
  const auto force = ssf::self_force(orbit, {.l_max = 12, .theta_scheme = scheme});
  const auto retarded = ssf::retarded_modes(orbit, {.l_max = 12, .theta_scheme = scheme});
  CHECK(retarded.l_max() == 12);
  CHECK(retarded.theta_scheme() == scheme);
  CHECK(retarded.mode_count() == force.mode_count());
  test::Random random(60);
  for (const Side side : {Side::inner, Side::outer, Side::mean}) {
    const auto phase = test::random_phase(random);
    CAPTURE(test::describe(orbit), scheme, side, phase.psi, phase.chi);
    const auto ours =
        Regularizer(orbit, phase, force.order(), scheme).sum(retarded.at(phase, side), side);
    const auto driver = force.at(phase);
    CHECK(agree(ours, driver));
    CHECK(ssf::detail::accuracy_of(ours.total(), orbit.radius(phase.psi)) <= 2 * driver.accuracy);
  }
}

TEST_CASE("The modes that a force keeps sum to it, down to round-off") {
  const Orbit orbit({0.9, 6, 0, 0.3});
  const double tolerance = GENERATE(1e-5, 1e-8, 1e-11);
  const auto force = ssf::self_force(orbit, {.tolerance = tolerance});
  const ssf::Phase<double> phase{0, 1};
  const auto ours = Regularizer(orbit, phase, force.order())
                        .sum(force.retarded().at(phase, Side::outer), Side::outer);
  CAPTURE(tolerance);
  CHECK(agree(ours, force.at(phase)));
  CHECK(ssf::detail::accuracy_of(ours.total(), orbit.p()) <= 2 * force.at(phase).accuracy);
}

TEST_CASE(
    "The error of a mode sum holds at every cut and order, where the modes are slow to fall") {
  // The tails of these pass through zero or stand still, so that the sum looks settled.
  const Orbit orbit(GENERATE(Parameters{0.99, 2.713, 0, 0.624}, Parameters{0.967, 2.9, 0, 0.16},
                             Parameters{0.938, 6.34, 0, -0.11}));
  const auto retarded = ssf::retarded_modes(orbit, {.l_max = 48});
  for (const double chi : {0.1, 1.28}) {
    const auto modes = retarded.at({0, chi}, Side::mean);
    const auto wanted = Regularizer(orbit, {0, chi}, 6).sum(modes, Side::mean);
    for (const int order : {0, 1, 5}) {
      const Regularizer regularizer(orbit, {0, chi}, order);
      for (int count = 7; count <= 24; ++count) {
        CAPTURE(test::describe(orbit), chi, order, count);
        const std::vector first(modes.begin(), modes.begin() + count);
        CHECK(agree(regularizer.sum(first, Side::mean), wanted));
      }
    }
  }
}

TEST_CASE("In the weak field the errors of the dissipative l-modes hold on their own") {
  // They lie far below the round-off of the conservative ones, which hides them in a total.
  using Precise = ssf::DoubleDouble;
  const auto [a, p, e, x] = GENERATE(Parameters{0.600101, 52.9671, 0, 0.811227},
                                     Parameters{0.175697, 23.5465, 0, -0.6289},
                                     Parameters{0.85244, 100.394, 0, -0.685277});
  constexpr int l_max = 9;
  const auto retarded = ssf::retarded_modes(Orbit({a, p, e, x}), {.l_max = l_max});
  const auto precise = ssf::retarded_modes(ssf::KerrGeodesic<Precise>({a, p, e, x}),
                                           {.l_max = l_max, .tolerance = Precise(1e-14)});
  for (const double chi : {0.2, 0.7, 1.3, 1.76, 2.13}) {
    const auto got = retarded.at({0, chi}, Side::mean);
    const auto wanted = precise.at({0, chi}, Side::mean);
    for (int l = 0; l <= l_max; ++l) {
      CAPTURE(p, chi, l);
      const auto& [own, other] = std::pair(got[l].dissipative, wanted[l].dissipative);
      CHECK(abs(own.t.value - other.t.value) <= own.t.error + other.t.error);
      CHECK(abs(own.r.value - other.r.value) <= own.r.error + other.r.error);
    }
  }
}

TEST_CASE("A tolerance saves modes, and the errors of the l-modes still hold") {
  const Orbit orbit({0.7, 9, 0.1, -0.6});
  const auto fine = ssf::retarded_modes(orbit, {.l_max = 8});
  const auto coarse = ssf::retarded_modes(orbit, {.l_max = 8, .tolerance = 1e-3});
  CHECK(coarse.mode_count() < fine.mode_count());
  test::Random random(61);
  for (int trial = 0; trial < 10; ++trial) {
    const auto phase = test::random_phase(random);
    const auto got = coarse.at(phase, Side::outer);
    const auto wanted = fine.at(phase, Side::outer);
    for (std::size_t l = 0; l < got.size(); ++l) {
      CAPTURE(phase.psi, phase.chi, l);
      CHECK(agree(got[l], wanted.at(l)));
    }
  }
}

TEST_CASE("retarded_modes names the bad input and its range") {
  using test::refusal;
  const Orbit orbit({0.5, 10, 0, 0});
  CHECK(refusal([&] { return ssf::retarded_modes(orbit, {.l_max = -1}); }) ==
        "retarded_modes: l_max = -1, but it must be in [0, 1000]");
  CHECK(refusal([&] { return ssf::retarded_modes(orbit, {.tolerance = 0}); }) ==
        "retarded_modes: tolerance = 0, but it must be in (0, 1)");
  CHECK(refusal([] {
          return ssf::retarded_modes(Orbit({0.5, 20, 0.96, 1}));
        }) == "retarded_modes: e = 0.96, but it must be in [0, 0.95]");
  const auto window =
      ssf::retarded_modes(orbit, {.l_max = 2, .theta_scheme = ssf::ThetaScheme::window});
  CHECK(refusal([&] {
          return window.at({std::numeric_limits<double>::infinity(), 1}, Side::mean);
        }).starts_with("RetardedModes: psi = inf"));
  CHECK(window.at({0, pi / 2}, Side::mean).size() == 3);
  CHECK_THROWS_AS(window.at({0, 0}, Side::mean), std::domain_error);  // The pole.
}

TEST_CASE("The last l-mode holds where a window magnifies the indices beyond it") {
  // Next to the separatrix of a fast hole, those indices also mix strongly with lower degrees.
  const ssf::KerrGeodesic<double> orbit({0.9673, 2.2786, 0.4814, 1});
  const auto loose = ssf::retarded_modes(orbit, {.l_max = 8, .tolerance = 0.07});
  const auto sharp = ssf::retarded_modes(orbit, {.l_max = 8, .tolerance = 1e-6});
  for (const double psi : {1.26, 1.96, 2.0}) {
    const auto got = loose.at({psi, 0}, ssf::Side::mean).back().total().field;
    const auto wanted = sharp.at({psi, 0}, ssf::Side::mean).back().total().field;
    CHECK(test::within(got.value, wanted.value, got.error));
  }
}

TEST_CASE("The round-off of l-modes holds on an orbit that whirls 19 times in a radial period") {
  using Precise = ssf::DoubleDouble;
  constexpr double p = 6.0604999999999993;
  constexpr double e = 0.03;
  const auto plain = ssf::retarded_modes(Orbit({0, p, e, 1}), {.l_max = 12});
  const auto precise = ssf::retarded_modes(ssf::KerrGeodesic<Precise>({0, p, e, 1}),
                                           {.l_max = 12, .tolerance = Precise(1e-14)});
  for (const double psi : {0.5, 1.5, 2.5}) {
    const auto got = plain.at({psi, 0}, Side::outer).back().conservative;
    const auto wanted = precise.at({psi, 0}, Side::outer).back().conservative;
    CAPTURE(psi);
    CHECK(test::within(got.t.value, static_cast<double>(wanted.t.value), got.t.error));
    CHECK(test::within(got.phi.value, static_cast<double>(wanted.phi.value), got.phi.error));
  }
}

TEST_CASE("Loose l-modes hold where what is left out adds up over m, or aliases") {
  struct Case {
    ssf::OrbitParameters<double> orbit;
    double tolerance;
    int l_max;
  };
  const auto [parameters, tolerance, l_max] = GENERATE(values<Case>({
      {{0.0882, 3.64, 0, 0.0712}, 7.42e-5, 21},        // Small spheroidal coefficients.
      {{0.00396, 23.7, 0, -0.628}, 0.0121, 37},        // Small polar averages.
      {{0.356, 7.9, 0, -0.342}, 2.79e-4, 49},          // Small couplings.
      {{0.6335, 16.485, 0.014742, -1}, 0.037816, 31},  // The same, summed over n.
      {{0.785, 3.77, 0, -0.196}, 0.00274, 46},         // Ringing beyond the grid.
      {{0.95773, 3.2911, 0, 0.36712}, 0.061416, 35},
      {{0.89124, 3.4934, 0, -0.002}, 0.035583, 49},
      {{0.94781, 1.8189, 0, 0.46962}, 0.067715, 59},
  }));
  const Orbit orbit(parameters);
  const auto loose = ssf::retarded_modes(orbit, {.l_max = l_max, .tolerance = tolerance});
  const auto sharp = ssf::retarded_modes(orbit, {.l_max = l_max, .tolerance = tolerance / 1e4});
  for (const double angle : {0.19, 0.33, 0.74, 0.88, 1.16, 1.3}) {
    const auto got = loose.at({angle, angle}, Side::mean);
    const auto wanted = sharp.at({angle, angle}, Side::mean);
    for (std::size_t l = 0; l < got.size(); ++l) {
      CAPTURE(parameters.a, angle, l);
      CHECK(agree(got[l], wanted.at(l)));
    }
  }
}

}  // namespace retarded_modes_test
