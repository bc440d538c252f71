#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <vector>

#include <ssf/error_model/detail/margins.hpp>
#include <ssf/radial/detail/taylor/sweep.hpp>
#include <ssf/radial/taylor_solver.hpp>

#include "radial/radial_support.hpp"

namespace test_sweep {

using namespace ssf::detail;

/// The shape of one lane at a radius.
ssf::ScaledSolution<double> shape(const RadialColumn<double>& column, std::size_t place, int i) {
  const auto number = [i](const ComplexLanes<double>& z) {
    return std::complex<double>(lane(z.re, i), lane(z.im, i));
  };
  return {1.0, number(column.slope[place]) / number(column.value[place]), 0};
}

ssf::ScaledSolution<double> shape(const ssf::ScaledSolution<double>& solution) {
  return {1.0, solution.derivative / solution.value, 0};
}

TEST_CASE("Each lane of a sweep meets its own tolerance, however loose the others are") {
  test::Random random(71);
  TaylorSweep<double> sweep;
  for (int draw = 0; draw < 200; ++draw) {
    const double a = random.uniform(0, 0.99);
    const double inner = std::exp(random.uniform(1.1, 3.7));
    const double outer = inner * (draw % 2 == 0 ? 1 : random.uniform(1, 2));
    const RadialGrid<double> grid(a, {inner, outer}, {0, 1});
    const int l = random.integer(2, 40);
    RadialFamily<double> family{.m = random.integer(0, l), .l = {l}, .lambda = {0.0}};
    family.tolerance = {0.0};
    std::vector<ssf::RadialMode<double>> modes;
    for (int i = 0; i < lane_count<double>; ++i) {
      const double omega = random.uniform(-0.5, 0.5) * l / (outer + 2);
      modes.push_back(test::radial_mode(a, l, family.m, omega));
      set_lane(family.omega, i, omega);
      set_lane(family.lambda[0], i, modes.back().eigenvalue);
      set_lane(family.tolerance[0], i, std::exp(random.uniform(-32, -7)));
    }
    sweep.start(family, grid);
    const RadialTable<double>& table = sweep.solve(0);
    for (int i = 0; i < lane_count<double>; ++i) {
      for (const std::size_t place : grid.slopes) {
        const double r = grid.radii[place];
        const auto [in, up] = test::solve_at(ssf::TaylorSolver<double>(), modes[i], r);
        CAPTURE(a, inner, outer, l, family.m, modes[i].omega, r);
        CHECK(std::max(test::distance(modes[i], r, shape(table.in, place, i), shape(in)),
                       test::distance(modes[i], r, shape(table.up, place, i), shape(up))) <=
              fitted::radial_steps * lane(family.tolerance[0], i));
      }
    }
  }
}

}  // namespace test_sweep
