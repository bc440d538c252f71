#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>
#include <stdexcept>
#include <string>
#include <vector>

#include <ssf/harmonics/spherical_harmonic.hpp>
#include <ssf/regularization/puncture.hpp>
#include <ssf/retarded_field.hpp>
#include <ssf/self_force.hpp>

#include "wave_operator.hpp"

namespace retarded_field_test {

using Orbit = ssf::KerrGeodesic<double>;
using Event = ssf::FourVector<double>;
using Events = std::vector<Event>;
using Value = ssf::Estimate<double>;
constexpr double pi = std::numbers::pi;
constexpr auto components = ssf::detail::component_members<Value>;

TEST_CASE("The monopole at a = 0 is the closed form, on both sides") {
  // Phi_00 Y_00 = -ln(1 - 2/r>)/(2 u^t), where u^t = 1/sqrt(1 - 3/p).
  const Events events{{0, 2.001, 0, 0}, {5, 7, 0, 0}, {9, 10.5, 0, 0}, {-3, 1e6, 0, 0}};
  const auto field =
      ssf::retarded_field(Orbit({0, 10, 0, 0.4}), {.events = events, .l = 0, .m = 0});
  const auto modes = field.mode(0, 0, events);
  for (std::size_t i = 0; i < events.size(); ++i) {
    const double wanted = -std::log1p(-2 / std::fmax(events[i].r, 10)) * std::sqrt(0.7 * pi);
    CHECK(test::within(modes[i].field.value.real(), wanted, modes[i].field.error));
    CHECK(modes[i].accuracy < 1e-8);
  }
}

TEST_CASE("The field solves the wave equation, and its gradient is that of its differences") {
  const Orbit orbit({0.9, 7, 0.15, 0.6}, {1, 2});
  const double r = GENERATE(2.5, 25.0);
  const test::Stencil<double> stencil({13, r, 1.1, 0.4}, 1e-3);
  const auto results =
      ssf::retarded_field(orbit, {.tolerance = 1e-3, .l_max = 12}).at(stencil.events());
  std::vector<double> values;
  values.reserve(results.size());
  for (const auto& result : results) {
    values.push_back(result.field.value);
  }
  CHECK(std::abs(stencil.second(values, 1)) > 1e-5);
  CHECK(test::within(stencil.box(values, orbit.a()), 0.0, 2e-8));
  for (std::size_t axis = 0; axis < 4; ++axis) {
    const Value& slope = results[0].*components[axis + 1];
    CHECK(test::within(slope.value, stencil.derivative(values, axis), 1e-7 + slope.error));
  }
}

TEST_CASE("The (l, m) modes at the particle sum to the l-modes, wherever the orbit starts") {
  const Orbit reference({0.8, 9, 0.2, GENERATE(0.0, -0.6)}, {0.7, 2.2});
  const ssf::GeodesicPoint<double> start = reference.at_time(31);
  const Orbit orbit = Orbit::from_state(0.8, start.position, start.velocity);
  const ssf::GeodesicPoint<double> now = orbit.at_time(140);
  constexpr int l = 3;
  const auto wanted = ssf::retarded_modes(orbit, {.l_max = l, .tolerance = 1e-6});
  const auto field = ssf::retarded_field(
      orbit, {.tolerance = 1e-9,
              .events = {{140, now.position.r, 0, 0}, {140, 0.99 * now.position.r, 0, 0}},
              .l_max = 8});
  for (const ssf::Side side : {ssf::Side::inner, ssf::Side::outer}) {
    Event event = now.position;
    event.r = side == ssf::Side::outer ? event.r : std::nextafter(event.r, 0.0);
    std::array<std::complex<double>, 3> sums{};
    for (int m = -l; m <= l; ++m) {
      const auto mode = field.mode(l, m, {event}).front();
      const auto y = ssf::SphericalHarmonic<double>(l, m).value(event.theta, event.phi);
      sums = {sums[0] + y * mode.field.value, sums[1] + y * mode.t.value,
              sums[2] + y * mode.r.value};
    }
    const auto total = wanted.at(now.phase, side)[l].total();
    for (std::size_t c = 0; c < sums.size(); ++c) {
      CHECK(test::within(sums[c].real(), (total.*components[c]).value, 1e-9));
      CHECK(test::within(sums[c].imag(), 0.0, 1e-15));
    }
  }
}

TEST_CASE("The m-modes sum to the field, and one can be solved alone") {
  const Orbit orbit({0.7, 8, 0, 0.5});
  const Events events{{4, 30, 0.9, 2.0}};
  const auto field = ssf::retarded_field(orbit, {.events = events, .l_max = 26});
  std::complex<double> sum;
  for (int m = -20; m <= 20; ++m) {
    sum += field.m_mode(m, events)[0].field.value * std::polar(1.0, m * events[0].phi);
  }
  CHECK(test::within(sum.real(), field.at(events)[0].field.value, 1e-9));
  const auto alone = ssf::retarded_field(orbit, {.events = events, .m = -3});
  const auto got = alone.m_mode(-3, events)[0];
  CHECK(got.accuracy < 1e-8);
  CHECK(std::abs(got.field.value - field.m_mode(-3, events)[0].field.value) < got.field.error);
  CHECK(4 * alone.mode_count() < field.mode_count());
  CHECK_THROWS_AS(alone.at(events), std::domain_error);
  CHECK_THROWS_AS(alone.m_mode(2, events), std::domain_error);
}

/// The value at zero of the polynomial through the points.
double extrapolated(const std::vector<double>& x, std::vector<double> y) {
  for (std::size_t gap = 1; gap < x.size(); ++gap) {
    for (std::size_t i = 0; i + gap < x.size(); ++i) {
      y[i] = (x[i + gap] * y[i] - x[i] * y[i + 1]) / (x[i + gap] - x[i]);
    }
  }
  return y[0];
}

TEST_CASE("The field less the puncture tends to the regular field and the self-force") {
  const Orbit orbit = GENERATE(Orbit({0.9, 8, 0, 0.5}), Orbit({0.5, 10, 0.05, 1}));
  const ssf::GeodesicPoint<double> now = orbit.at_time(40);
  const ssf::Puncture<double> puncture(orbit, 40, 12);
  const std::vector<double> steps{-0.3, -0.26, -0.22, -0.18, 0.22, 0.27, 0.32, 0.37};
  Events events;
  for (const double step : steps) {
    events.emplace_back(now.position).r *= 1 + step;
  }
  const auto retarded =
      ssf::retarded_field(orbit, {.tolerance = 1e-8, .events = events}).at(events);
  const auto force = ssf::self_force(orbit).at(now.phase).total();
  for (std::size_t c = 0; c < components.size(); ++c) {
    std::vector<double> residual;
    for (std::size_t i = 0; i < events.size(); ++i) {
      const auto singular = puncture.at(events[i].r, events[i].theta, events[i].phi);
      residual.push_back((retarded[i].*components[c]).value -
                         singular.*ssf::detail::component_members<double>[c]);
    }
    const double size = std::abs(force.phi.value) / (c == 1 || c == 2 ? now.position.r : 1);
    CAPTURE(orbit.e(), c);
    CHECK(test::within(extrapolated(steps, residual), (force.*components[c]).value, 1e-3 * size));
  }
}

TEST_CASE("The field's errors hold at random events, near the charge's radius too") {
  test::Random random(162);
  for (int trial = 0; trial < 6; ++trial) {
    const Orbit orbit({random.uniform(0, 0.95), random.uniform(10, 20),
                       trial % 3 == 0 ? 0 : random.uniform(0, trial % 3 == 1 ? 0.4 : 0.1),
                       trial % 3 == 1 ? 1 : random.uniform(-1, 1)});
    Events events;
    for (int i = 0; i < 24; ++i) {
      const double r = 2.01 + orbit.p() * std::exp(random.uniform(-4, 3));
      events.push_back({random.uniform(-500, 500), r, random.uniform(0, pi), random.uniform(0, 7)});
    }
    const auto loose = ssf::retarded_field(orbit, {.tolerance = 1e-3}).at(events);
    const auto sharp =
        ssf::retarded_field(orbit, {.tolerance = 1e-8, .events = events, .l_max = 22}).at(events);
    for (std::size_t i = 0; i < events.size(); ++i) {
      CAPTURE(trial, i, loose[i].accuracy, events[i].r);
      for (const auto member : components) {
        const Value& got = loose[i].*member;
        CHECK(test::within(got.value, (sharp[i].*member).value,
                           got.error + (sharp[i].*member).error));
      }
      CHECK((loose[i].accuracy < 1e-3 || events[i].r < 2 * orbit.apoapsis()));
    }
  }
}

TEST_CASE("The field does not depend on the threads") {
  const Orbit orbit({0.5, 12, 0.1, 1});
  Events events;
  for (int i = 0; i < 100; ++i) {
    events.push_back({1.0 * i, 30.0 + i, 1, 2});
  }
  const auto one = ssf::retarded_field(orbit, {.tolerance = 1e-4, .threads = 1})
                       .at(events, ssf::SerialExecutor());
  const auto three = ssf::retarded_field(orbit, {.tolerance = 1e-4, .threads = 3})
                         .at(events, ssf::ThreadExecutor(3));
  for (std::size_t i = 0; i < events.size(); ++i) {
    CHECK(one[i].r.value == three[i].r.value);
  }
}

TEST_CASE("The field refuses the hole, the charge and bad angles") {
  const Orbit orbit({0.6, 10, 0, 0.5});
  const auto field = ssf::retarded_field(orbit, {.tolerance = 1e-2});
  const auto refusal = [&](const Event& event) {
    return test::refusal([&] { return field.at({event}); });
  };
  CHECK(refusal({0, 1.7, 1, 0}) ==
        "RetardedField: r = 1.7, but it must be finite and outside the horizon, r+ = 1.8");
  CHECK(refusal(orbit.at_time(5).position).find("off the charge") != std::string::npos);
  CHECK(refusal({0, 20, 4, 0}).find("theta = 4") != std::string::npos);
  CHECK(refusal({std::nan(""), 20, 1, 0}).find("t = ") != std::string::npos);
  CHECK(field.at({{0, 10, 0, 0}})[0].accuracy > 1e-2);
  CHECK(field.at({}).empty());
  CHECK_THROWS_AS(field.mode(field.l_max() + 1, 0, {}), std::domain_error);
  CHECK_THROWS_AS(ssf::retarded_field(orbit, {.l = 2}), std::domain_error);
}

}  // namespace retarded_field_test
