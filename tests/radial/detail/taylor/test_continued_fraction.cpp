#include <cmath>
#include <optional>

#include <ssf/radial/detail/taylor/continued_fraction.hpp>
#include <ssf/radial/taylor_solver.hpp>

#include "radial/radial_support.hpp"

namespace test_continued_fraction {

using namespace ssf::detail;

/// The solution that is 1 at r, if the fraction gives it.
template <ssf::Real T>
std::optional<ssf::ScaledSolution<T>> by_fraction(const ssf::RadialMode<T>& mode, const T& r,
                                                  Homogeneous side, const T& tolerance) {
  const RadialFamily<T> family{mode.m,   Lanes<T>(mode.omega),       1, Normalization::arbitrary,
                               {mode.l}, {Lanes<T>(mode.eigenvalue)}};
  const EnvelopeEquation<T> equation = envelope_equation(side, Horizons<T>(mode.a), family, 0);
  const std::optional<Envelope<T>> u = minimal_envelope(equation, side, r, Lanes<T>(tolerance));
  if (!u) {
    return std::nullopt;
  }
  return ssf::ScaledSolution<T>{
      T(1), complex_lane<T>(equation.slope_with_carrier(r, u->value, u->slope), 0), 0};
}

/// Its distance from the solution that steps from the boundary, or nothing.
template <ssf::Real T>
std::optional<T> error_of(const ssf::RadialMode<T>& mode, const T& r, Homogeneous side,
                          const T& tolerance) {
  const std::optional<ssf::ScaledSolution<T>> got = by_fraction(mode, r, side, tolerance);
  if (!got) {
    return std::nullopt;
  }
  const ssf::RadialSolutions<T> both = test::solve_at(ssf::TaylorSolver<T>(), mode, r);
  const ssf::ScaledSolution<T>& own = side == Homogeneous::in ? both.in : both.up;
  return test::distance<T>(mode, r, *got, {T(1), own.derivative / own.value, 0});
}

TEST_CASE("The fraction of a static mode in Schwarzschild is that of Legendre's polynomial") {
  const int l = GENERATE(1, 8, 40);
  const double r = 7.5;
  const auto in = by_fraction(test::radial_mode(0.0, l, 0, 0.0), r, Homogeneous::in, 2e-16);
  REQUIRE(in);
  CHECK(test::close(in->derivative.real(), test::legendre_slope(l, r), 16));
}

TEMPLATE_LIST_TEST_CASE("The fraction reaches the round-off of every type", "", test::Scalars) {
  using T = TestType;
  const auto mode = test::radial_mode(T(9) / 10, 30, 11, T(7) / 10);
  for (const Homogeneous side : {Homogeneous::in, Homogeneous::up}) {
    const std::optional<T> error = error_of(mode, T(10), side, test::epsilons<T>(1));
    REQUIRE(error);
    CHECK(test::within(*error, T(0), test::epsilons<T>(16)));
  }
}

TEST_CASE("On random modes the fraction meets its tolerance or gives nothing") {
  test::Random random(7);
  int answers = 0;
  constexpr int draws = 1000;
  for (int draw = 0; draw < draws; ++draw) {
    const double a = draw % 3 == 0 ? 1 - std::exp(random.uniform(-14, 0)) : random.uniform(0, 1);
    const double r = Horizons<double>(a).outer + std::exp(random.uniform(-2, 5));
    const int l = random.integer(0, draw % 2 == 0 ? 12 : 120);
    const int m = random.integer(0, l);
    const double omega = (draw % 5 == 0 ? 1e-4 : 1.5) * random.uniform(-1, 1) * (l + 1) / (r + 2);
    const double tolerance = draw % 4 == 0 ? std::exp(random.uniform(-30, -7)) : 2e-16;
    for (const Homogeneous side : {Homogeneous::in, Homogeneous::up}) {
      if (const auto error = error_of(test::radial_mode(a, l, m, omega), r, side, tolerance)) {
        CAPTURE(a, r, l, m, omega, tolerance, side);
        CHECK(*error <= 2 * tolerance + test::epsilons<double>(32));
        ++answers;
      }
    }
  }
  CHECK(answers > draws);
}

TEST_CASE("The fraction does not pass off one running wave for a standing one") {
  CHECK(!by_fraction(test::radial_mode(0.9, 30, 5, 8.0), 10.0, Homogeneous::in, 2e-16));
  CHECK(!by_fraction(test::radial_mode(0.5, 40, 5, 6.0), 2.0, Homogeneous::up, 2e-16));
}

}  // namespace test_continued_fraction
