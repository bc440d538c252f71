#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <stdexcept>

#include <ssf/local_inspiral.hpp>

#include "support.hpp"

namespace local_inspiral_test {

using Orbit = ssf::KerrGeodesic<double>;
using Point = ssf::InspiralPoint<double>;
using Event = ssf::FourVector<double>;
constexpr double spin = 0.9;

/// Generic orbits on both sides of the polar one.
const ssf::ForceTable<double>& generic_table() {
  static const auto table =
      ssf::force_table<double>({spin, 14, 16, 0, 0.2, -0.3, 0.6}, {.tolerance = 1e-2});
  return table;
}

const ssf::ForceTable<double>& flat_table() {
  static const auto table = ssf::force_table<double>({spin, 8, 11, 0, 0.3}, {.tolerance = 1e-5});
  return table;
}

TEST_CASE("With no force the geodesic is kept over 1,000 orbits") {
  const Orbit orbit({spin, 15, 0.15, GENERATE(0.5, 0.0, -0.2)}, {1, 2});
  const double time = 2000 * std::numbers::pi / orbit.frequencies().r;
  const auto inspiral = ssf::local_inspiral(
      orbit, generic_table(),
      {.until = {.time = time}, .conservative = false, .dissipative = false, .tolerance = 1e-8});
  const Point got = inspiral.at(time);
  const ssf::GeodesicPoint<double> wanted = orbit.at_time(time);
  CHECK((got.p.value == 15 && got.e.value == 0.15 && got.x.value == orbit.x()));
  CHECK(test::within(got.phase_r.value, wanted.phase.psi, 1e-5));
  CHECK(test::within(got.phase_theta.value, wanted.phase.chi, 1e-5));
  CHECK(test::within(got.phase_phi.value, wanted.position.phi, 1e-4));
}

/// The position, the osculating velocity, and the momentum mu u_alpha that it has.
struct Motion {
  std::array<double, 4> position, velocity, momentum;
  ssf::Phase<double> phase;

  Motion(const ssf::Inspiral<double>& inspiral, double t) {
    const Point point = inspiral.at(t);
    const Orbit orbit = inspiral.orbit(point);
    phase = {point.phase_r.value, point.phase_theta.value};
    const Event u = orbit.four_velocity(phase);
    position = {t, orbit.radius(phase.psi), orbit.polar_angle(phase.chi), point.phase_phi.value};
    velocity = {u.t, u.r, u.theta, u.phi};
    const double r = position[1];
    const double sigma = r * r + std::pow(spin * std::cos(position[2]), 2);
    momentum = {-orbit.energy(), sigma * u.r / (r * r - 2 * r + spin * spin), sigma * u.theta,
                orbit.angular_momentum()};
    for (double& component : momentum) {
      component *= point.mass;
    }
  }
};

TEST_CASE("The osculating elements obey the law of motion") {
  // d(mu u_alpha)/dtau exceeds that of the geodesic by epsilon F_alpha.
  constexpr double epsilon = 0.5;
  constexpr double step = 1e-2;
  const Orbit orbit({spin, 15, GENERATE(0.1, 0.0), GENERATE(0.5, -0.2, 0.0)}, {1, 2});
  const ssf::LocalOptions<double> options{
      .epsilon = epsilon, .until = {.time = 400}, .tolerance = 1e-11};
  const auto inspiral = ssf::local_inspiral(orbit, generic_table(), options);
  const Point point = inspiral.at(300);
  const Motion now(inspiral, 300);
  const auto free = ssf::local_inspiral(
      Orbit({spin, point.p.value, point.e.value, point.x.value}, now.phase), generic_table(),
      {.until = {.time = 1}, .conservative = false, .dissipative = false, .tolerance = 1e-11});
  const auto f = generic_table().at(point.p.value, point.e.value, point.x.value, now.phase).total();
  const std::array force{f.t.value, f.r.value, f.theta.value, f.phi.value};
  const auto slope = [&](const ssf::Inspiral<double>& path, double t, auto member, std::size_t i) {
    const auto at = [&](int n) { return (Motion(path, t + n * step).*member)[i]; };
    return now.velocity[0] * (4 * at(1) - 3 * at(0) - at(2)) / (2 * step);
  };
  for (std::size_t i = 0; i < force.size(); ++i) {
    CAPTURE(orbit.e(), orbit.x(), i);
    CHECK(test::within(slope(inspiral, 300, &Motion::position, i), now.velocity[i], 1e-6));
    const double kick = slope(inspiral, 300, &Motion::momentum, i) -
                        point.mass * slope(free, 0, &Motion::momentum, i);
    CHECK(test::within(kick, epsilon * force[i], 1e-10 + 1e-4 * std::abs(force[i])));
  }
}

TEST_CASE("The local inspiral tends to the adiabatic one in proportion to epsilon") {
  const Orbit orbit({spin, 10.5, 0.25, 1});
  const auto miss = [&](double epsilon) {
    const ssf::InspiralLimits<double> until{.time = 60 / epsilon};
    const auto local =
        ssf::local_inspiral(orbit, flat_table(), {.epsilon = epsilon, .until = until});
    const auto slow =
        ssf::adiabatic_inspiral(orbit, {.epsilon = epsilon, .until = until, .tolerance = 1e-6});
    double sum = 0;
    for (int i = 1; i <= 200; ++i) {
      const double t = local.duration() * i / 200;
      sum += std::pow(local.at(t).p.value - slow.at(t).p.value, 2);
    }
    return std::sqrt(sum / 200);
  };
  const double coarse = miss(1e-2);
  CHECK(coarse < 1e-2);
  CHECK(test::within(coarse / miss(1e-3), 10.0, 2.0));
}

TEST_CASE("The conservative force alone causes no drift") {
  const Orbit orbit({spin, 15, 0.15, 0.5}, {0.3, 1});
  const auto inspiral = ssf::local_inspiral(
      orbit, generic_table(), {.epsilon = 0.1, .until = {.time = 2e5}, .dissipative = false});
  const auto largest_change = [&](double from) {
    double most = 0;
    for (int i = 0; i < 200; ++i) {
      most = std::fmax(most, std::abs(inspiral.at(from + 37.0 * i).p.value - 15));
    }
    return most;
  };
  CHECK(largest_change(0) > 1e-5);
  CHECK(largest_change(1.9e5) < 1.1 * largest_change(0));
}

TEST_CASE("A circular orbit stays circular, to the order of epsilon, and ends where it is told") {
  const auto inspiral = ssf::local_inspiral(Orbit({spin, 10.5, 0, 1}), flat_table(),
                                            {.epsilon = 1e-2, .until = {.p = 9}});
  const Point last = inspiral.at(inspiral.duration());
  CHECK(inspiral.end() == ssf::InspiralEnd::p);
  CHECK(test::within(last.p.value, 9.0, 1e-9));
  CHECK(last.e.value < 1e-3);
  CHECK(last.x.value == 1);
  CHECK(ssf::local_inspiral(Orbit({spin, 8.5, 0, 1}), flat_table(), {.epsilon = 0.1}).end() ==
        ssf::InspiralEnd::table);
}

TEST_CASE("At a = 0 the local force keeps the plane, down to the separatrix") {
  const Orbit orbit({0, 7, 0, 0.6});
  const ssf::LocalOptions<double> options{.epsilon = 1e-2, .until = {.separatrix_gap = 0.2}};
  const auto table = ssf::force_table(ssf::inspiral_region(orbit, options), {.tolerance = 1e-2});
  const auto inspiral = ssf::local_inspiral(orbit, table, options);
  CHECK(inspiral.end() == ssf::InspiralEnd::separatrix);
  CHECK(test::within(inspiral.at(inspiral.duration()).x.value, 0.6, 1e-7));
}

TEST_CASE("A local inspiral refuses another table, and an orbit that would never end") {
  const Orbit orbit({spin, 10, 0.1, 1});
  CHECK_THROWS_AS(ssf::local_inspiral(Orbit({0.8, 10, 0.1, 1}), flat_table()), std::domain_error);
  CHECK_THROWS_AS(ssf::local_inspiral(Orbit({spin, 12, 0.1, 1}), flat_table()), std::domain_error);
  CHECK_THROWS_AS(ssf::local_inspiral(orbit, flat_table(), {.dissipative = false}),
                  std::domain_error);
}

}  // namespace local_inspiral_test
