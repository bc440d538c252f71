// The batches that the drivers use. Covers envelope_equation.hpp, path.hpp,
// position.hpp, radial_family.hpp and radial_solver.hpp too.
#include <array>
#include <cmath>
#include <complex>
#include <concepts>
#include <cstddef>
#include <numeric>
#include <stdexcept>
#include <vector>

#include <ssf/radial/paper_solver.hpp>
#include <ssf/radial/taylor_solver.hpp>

#include "radial/radial_support.hpp"

namespace test_taylor_solver {

using namespace ssf::detail;
using ssf::RadialMode;
using ssf::ScaledSolution;
using ssf::TaylorSolver;

/// Lanes of one (l, m), on radii that rise geometrically from `first` to `last`.
struct Batch {
  double a;
  int l;
  int m;
  std::array<double, 8> omega;
  double first;
  double last;
};

template <ssf::Real T>
ScaledSolution<T> entry(const RadialColumn<T>& column, std::size_t node, int i) {
  return {complex_lane<T>(column.value[node], i), complex_lane<T>(column.slope[node], i),
          column.exponent[i]};
}

/// Checks each lane of a family against single solves with the standard normalisation, at the
/// ends and the middle of the grid. An arbitrary normalisation is fixed at the first radius.
template <ssf::Real T>
void check_batch(const ssf::RadialSolver<T>& solver, const Batch& batch,
                 Normalization normalization, const T& bound) {
  const std::size_t count = batch.first == batch.last ? 1 : 15;
  std::vector<T> radii(count);
  for (std::size_t i = 0; i < count; ++i) {
    radii[i] = batch.first * std::pow(batch.last / batch.first, static_cast<double>(i) / 14);
  }
  std::vector<std::size_t> slopes(count);
  std::iota(slopes.begin(), slopes.end(), 0);
  const auto mode = [&](int i) {
    return test::radial_mode(T(batch.a), batch.l, batch.m, T(batch.omega[i]));
  };
  const RadialFamily<T> family{
      batch.m,       make_lanes<T>([&](int i) { return batch.omega[i]; }),
      lane_count<T>, normalization,
      {batch.l},     {make_lanes<T>([&](int i) { return mode(i).eigenvalue; })}};
  int calls = 0;
  TaylorSweep<T> sweep;
  ssf::detail::solve_family(
      solver, family, {T(batch.a), radii, slopes}, sweep,
      [&](std::size_t, const RadialTable<T>& table) {
        ++calls;
        // Two lanes are enough for a slow type.
        for (int i = 0; i < lane_count<T>; i += std::same_as<T, double> ? 1 : 4) {
          const RadialMode<T> own = mode(i);
          const auto first = test::solve_at(TaylorSolver<T>(), own, radii[0]);
          const auto scaled = [&](const RadialColumn<T>& column, std::size_t node,
                                  const ScaledSolution<T>& at_first) {
            const ScaledSolution<T> got = entry(column, node, i);
            if (normalization == Normalization::standard) {
              return got;
            }
            const std::complex<T> factor = at_first.value / entry(column, 0, i).value;
            return ScaledSolution<T>{factor * got.value, factor * got.derivative,
                                     at_first.exponent};
          };
          for (std::size_t node = 0; node < count; node += 7) {
            CHECK(test::agree(
                own, radii[node],
                {scaled(table.in, node, first.in), scaled(table.up, node, first.up)},
                node == 0 ? first : test::solve_at(TaylorSolver<T>(), own, radii[node]), bound));
          }
        }
      });
  CHECK(calls == 1);
}

TEMPLATE_LIST_TEST_CASE("A batch agrees with single solves in every precision", "[radial]",
                        test::Scalars) {
  using T = TestType;
  const std::array<double, 8> omega{0.25, -0.1, 0, 1e-12, -1e-5, 0.02, 0.6, -0.4};
  const T bound = test::epsilons<T>(500);
  check_batch(TaylorSolver<T>(), {0.5, 3, 2, omega, 6, 9}, Normalization::arbitrary, bound);
  check_batch(TaylorSolver<T>(), {0.5, 12, 2, omega, 8, 8}, Normalization::arbitrary, bound);
}

TEST_CASE("Hard batches agree with single solves", "[radial]") {
  const std::array<double, 8> low{0, 1e-12, -1e-12, 1e-6, -1e-3, 0.03, -0.1, 0.3};
  const std::array<double, 8> superradiant{0, 0.5, 2, 2.4, 2.46, 2.5, 3, -1};
  const std::array<double, 8> far{0, 1e-24, 1e-12, -1e-12, 2e-12, 5e-12, -8e-12, 1e-11};
  const std::array<double, 8> high{0, 1, -5, 10, -15, 19.3, -21, 21};
  for (const Batch& batch :
       {Batch{0, 0, 0, low, 10, 10}, Batch{0.9, 0, 0, low, 3, 27}, Batch{0.9, 1, 1, low, 3, 27},
        Batch{0.9999, 5, 5, superradiant, 1.2, 1.2}, Batch{0.9999, 5, 5, superradiant, 1.2, 5},
        Batch{0.9, 8, 3, far, 5e7, 1e8}, Batch{0.5, 200, 150, low, 10, 15},
        Batch{0, 100, 60, high, 2.15, 2.15}}) {
    check_batch(TaylorSolver<double>(), batch, Normalization::arbitrary, 1e-12);
  }
  check_batch(TaylorSolver<double>(), {0.9, 3, 1, low, 3, 27}, Normalization::standard, 1e-12);
}

TEST_CASE("Random batches agree with single solves", "[radial]") {
  test::Random random(2);
  for (int trial = 0; trial < 20; ++trial) {
    const int l = random.integer(0, 40);
    const double r = random.uniform(2.2, 20);
    Batch batch{random.uniform(0, 0.99),   l, random.integer(0, l), {}, r,
                trial % 2 == 0 ? r : 2 * r};
    for (double& omega : batch.omega) {
      omega = random.uniform(-1, 1) * (l + 2) * std::pow(r, -1.5);
    }
    check_batch(TaylorSolver<double>(), batch, Normalization::arbitrary, 2e-13);
  }
}

TEST_CASE("Up's path through the complex plane agrees with the real axis at high l", "[radial]") {
  test::Random random(26);
  for (int draw = 0; draw < 12; ++draw) {
    const int l = random.integer(40, 300);
    const double omega = (draw % 2 == 0 ? 1 : -1) * random.uniform(0.01, 0.1) * l;
    const auto mode = test::radial_mode(random.uniform(0, 0.99), l, random.integer(0, l), omega);
    // Radii this close are joined by real steps, from one at which the series at infinity serves.
    const double spacing = 30 / std::abs(omega);
    std::vector<double> radii{random.uniform(5, 100)};
    while (std::abs(omega) * radii.back() < mode.eigenvalue) {
      radii.push_back(radii.back() + spacing);
    }
    const TaylorSolver<double> solver;
    CAPTURE(mode.a, l, mode.m, omega, radii.front());
    // Each of the real steps rounds, and there are about as many as radians.
    CHECK(test::distance(mode, radii.front(), test::solve_at(solver, mode, radii.front()).up,
                         solver.solve(mode, radii).front().up) < test::epsilons<double>(l * l));
  }
}

TEST_CASE("A grid too wide for the scalar type is an error", "[radial]") {
  const RadialFamily<double> family{0, 0.0, 1, Normalization::arbitrary, {200}, {200.0 * 201}};
  TaylorSweep<double> sweep;
  CHECK_THROWS_AS(
      ssf::detail::solve_family(TaylorSolver<double>(), family, {0.5, {10.0, 1000.0}, {}}, sweep,
                                [](std::size_t, const RadialTable<double>&) {}),
      std::overflow_error);
}

TEST_CASE("A solver that offers only solve() serves the drivers", "[radial]") {
  const Batch batch{0.9, 3, 2, {0.25, -0.1, 0, 1e-3, -1e-2, 0.02, 0.6, -0.4}, 6, 9};
  check_batch(ssf::PaperSolver<double>(), batch, Normalization::standard, 2e-12);
}

TEST_CASE("Each member of a family has a constant Wronskian across the grid", "[radial]") {
  const double a = 0.9;
  const int m = 3;
  std::vector<double> radii;
  std::vector<std::size_t> slopes;
  for (std::size_t i = 0; i <= 60; ++i) {
    radii.push_back(10 / (1 + 0.7 * std::cos(pi<double>() * static_cast<double>(i) / 60)));
    if (i % 4 == 0) {
      slopes.push_back(i);
    }
  }
  const auto omega = [](int i) { return 0.11 * (i - 2); };
  RadialFamily<double> family{m, make_lanes<double>(omega), 8, Normalization::arbitrary, {}, {}};
  for (int l = m; l < 60; l += 2) {
    family.l.push_back(l);
    family.lambda.push_back(
        make_lanes<double>([&](int i) { return test::radial_mode(a, l, m, omega(i)).eigenvalue; }));
  }
  const RadialGrid<double> grid(a, radii, slopes);
  std::size_t members = 0;
  TaylorSweep<double> sweep;
  ssf::detail::solve_family(TaylorSolver<double>(), family, grid, sweep,
                            [&](std::size_t member, const RadialTable<double>& table) {
                              CAPTURE(member);
                              CHECK(member == members++);
                              const auto at = [&](std::size_t s) {
                                return wronskian(Lanes<double>(grid.hole.delta(radii[slopes[s]])),
                                                 table.in.value[slopes[s]], table.in.slope[s],
                                                 table.up.value[slopes[s]], table.up.slope[s]);
                              };
                              for (std::size_t s = 1; s < slopes.size(); ++s) {
                                CHECK(all(magnitude(at(s) - at(0)) <= 5e-14 * magnitude(at(0))));
                              }
                            });
  CHECK(members == family.l.size());
}

}  // namespace test_taylor_solver
