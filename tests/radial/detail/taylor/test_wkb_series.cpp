#include <cmath>
#include <optional>

#include <ssf/radial/detail/taylor/wkb_series.hpp>
#include <ssf/radial/taylor_solver.hpp>

#include "radial/radial_support.hpp"

namespace test_wkb_series {

using namespace ssf::detail;

template <ssf::Real T>
std::optional<RealSlopes<T>> by_series(WkbSeries<T>& series, const ssf::RadialMode<T>& mode,
                                       const T& r, const T& tolerance) {
  using V = Lanes<T>;
  return series.slopes(
      {Horizons<T>(mode.a), V(mode.omega), V(T(mode.a * mode.m)), V(mode.eigenvalue)}, r,
      V(tolerance));
}

/// The larger distance from the two solutions that step from their boundaries, or nothing.
template <ssf::Real T>
std::optional<T> error_of(WkbSeries<T>& series, const ssf::RadialMode<T>& mode, const T& r,
                          const T& tolerance) {
  const std::optional<RealSlopes<T>> got = by_series(series, mode, r, tolerance);
  if (!got) {
    return std::nullopt;
  }
  const auto [in, up] = test::solve_at(ssf::TaylorSolver<T>(), mode, r);
  const auto distance = [&](const Lanes<T>& slope, const ssf::ScaledSolution<T>& own) {
    return test::distance<T>(mode, r, {T(1), T(lane(slope, 0)), 0},
                             {T(1), own.derivative / own.value, 0});
  };
  return larger(distance(got->in, in), distance(got->up, up));
}

TEST_CASE("The WKB series of a static mode in Schwarzschild gives Legendre's polynomial") {
  const int l = GENERATE(12, 40, 150);
  const double r = 7.5;
  WkbSeries<double> series;
  const auto slopes = by_series(series, test::radial_mode(0.0, l, 0, 0.0), r, 2e-16);
  REQUIRE(slopes);
  CHECK(test::close(lane(slopes->in, 0), test::legendre_slope(l, r), 8));
}

TEMPLATE_LIST_TEST_CASE("The WKB series reaches the round-off of every type", "", test::Scalars) {
  using T = TestType;
  WkbSeries<T> series;
  const std::optional<T> error = error_of(series, test::radial_mode(T(9) / 10, 90, 31, T(11) / 10),
                                          T(10), test::epsilons<T>(1));
  REQUIRE(error);
  CHECK(test::within(*error, T(0), test::epsilons<T>(16)));
}

TEST_CASE("On random modes the WKB series meets its tolerance or gives nothing") {
  test::Random random(8);
  WkbSeries<double> series;  // One for all radii and spins.
  int answers = 0;
  constexpr int draws = 1000;
  for (int draw = 0; draw < draws; ++draw) {
    const double a = draw % 3 == 0 ? 1 - std::exp(random.uniform(-14, 0)) : random.uniform(0, 1);
    const double r = Horizons<double>(a).outer + std::exp(random.uniform(-2, 6));
    const int l = random.integer(4, draw % 2 == 0 ? 30 : 200);
    const int m = random.integer(0, l);
    const double omega = (draw % 5 == 0 ? 1e-4 : 0.7) * random.uniform(-1, 1) * (l + 1) / (r + 2);
    const double tolerance = draw % 4 < 2 ? std::exp(random.uniform(-30, -7)) : 2e-16;
    if (const auto error = error_of(series, test::radial_mode(a, l, m, omega), r, tolerance)) {
      CAPTURE(a, r, l, m, omega, tolerance);
      CHECK(*error <= 2 * tolerance + test::epsilons<double>(32));
      ++answers;
    }
  }
  CHECK(2 * answers > draws);
}

TEST_CASE("The WKB series gives nothing where radiation tunnels through") {
  WkbSeries<double> series;
  const auto mode = test::radial_mode(0.9, 12, 5, 0.4);
  const ssf::ScaledSolution<double> up = test::solve_at(ssf::TaylorSolver<double>(), mode, 10.0).up;
  const double tunnelling = std::abs((up.derivative / up.value).imag());
  REQUIRE(tunnelling > 1e-12);
  CHECK(!by_series(series, mode, 10.0, tunnelling / 4));
  CHECK(by_series(series, mode, 10.0, 1e4 * tunnelling));
}

}  // namespace test_wkb_series
