// The radial solver's inner loop against the core's peak, and its rate on a real set of modes.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/harmonics/detail/spheroidal_lanes.hpp>
#include <ssf/radial/taylor_solver.hpp>

namespace {

using namespace ssf::detail;
using V = Lanes<double>;
constexpr int lanes = lane_count<double>;

benchmark::Counter rate(double per_iteration) {
  return {per_iteration, benchmark::Counter::kIsIterationInvariantRate};
}

/// Independent chains of multiply-adds in registers, enough to hide their latency.
void fma_peak(benchmark::State& state) {
  constexpr int chains = 12;
  constexpr int rounds = 1000;
  std::array<Register, chains> sums{};
  Register factor = 0.5 - Register{};
  Register addend = 1.0 - Register{};
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(&factor);
    benchmark::DoNotOptimize(&addend);
    benchmark::DoNotOptimize(sums.data());
    std::array<Register, chains> x = sums;
    for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
      for (Register& chain : x) {
        chain = chain * factor + addend;
      }
    }
    sums = x;
    benchmark::ClobberMemory();
  }
  state.counters["flops"] = rate(2.0 * register_width * chains * rounds);
}
BENCHMARK(fma_peak);

/// The modes of the orbit (0.9, 10, e, 0.2) with m >= 0, n = 0, l <= 40, |m + k| <= l and
/// l + m + k even. Lanes hold every second k, and the members of a family every second l.
struct Modes {
  std::vector<RadialFamily<double>> families;
  int count = 0;  ///< Lanes that only fill up a batch are solved, but not counted.

  Modes(double e, Normalization normalization) {
    constexpr int l_max = 40;
    const ssf::KerrGeodesic<double> orbit({.a = 0.9, .p = 10, .e = e, .x = 0.2});
    SpheroidalLanes<double> harmonic;
    for (int m = 0; m <= l_max; ++m) {
      SpheroidalMatrix<double> matrix(m);
      for (const int top : {l_max - 1, l_max}) {
        for (int first = -top; first <= top && m <= top; first += 2 * lanes) {
          const auto kappa = [&](int i) { return std::min(first + 2 * i, top); };
          RadialFamily<double> family;
          family.m = m;
          family.omega =
              make_lanes<double>([&](int i) { return orbit.mode_frequency(m, 0, kappa(i) - m); });
          family.used_lanes = std::min(lanes, (top - first) / 2 + 1);
          family.normalization = normalization;
          for (int l = m + (top - m) % 2; l <= top; l += 2) {
            int sourced = 0;
            for (int i = 0; i < family.used_lanes; ++i) {
              sourced += std::abs(kappa(i)) <= l ? 1 : 0;
            }
            if (sourced > 0) {
              harmonic.solve(matrix, l, orbit.a() * family.omega, epsilon<double>());
              family.l.push_back(l);
              family.lambda.push_back(harmonic.eigenvalue());
              count += sourced;
            }
          }
          families.push_back(family);
        }
      }
    }
  }
};

/// EnvelopeEquation::step on those modes: In from r = 8 to 10 along the real axis, and Up to
/// r = 10 from off the axis. The time includes each step's set-up and convergence tests, but only
/// the recurrence's own flops are counted.
void radial_kernel(benchmark::State& state) {
  using C = ComplexLanes<double>;
  struct Case {
    EnvelopeEquation<double> in_equation;
    EnvelopeEquation<double> up_equation;
    Envelope<double> in;
    Envelope<double> up;
    C offset;
  };
  const V tolerance(epsilon<double>());
  const C orbit{V(10), V(0)};
  const Horizons<double> hole(0.9);
  TaylorPath<double> path;
  path.aim(Normalization::arbitrary, 0);
  std::vector<Case> cases;
  const Modes modes(0, Normalization::arbitrary);
  for (const RadialFamily<double>& family : modes.families) {
    const std::size_t member = family.l.size() / 2;
    const V am(hole.a * family.m);
    Case one{{hole, -family.omega, -am, family.lambda[member]},
             {hole, family.omega, am, family.lambda[member]},
             {},
             {},
             {V(0.9), select(family.omega < V(0), V(-1.2), V(1.2))}};
    one.in = path.from_horizon(one.in_equation, 8);
    one.up = path.from_infinity(one.up_equation, family.l[member], 10);
    one.up_equation.step(orbit, one.offset, tolerance, one.up);
    cases.push_back(one);
  }
  constexpr int set_up_terms = 3;
  double flops = 0;
  for ([[maybe_unused]] auto iteration : state) {
    flops = 0;
    for (const Case& one : cases) {
      Envelope<double> in = one.in;
      Envelope<double> up = one.up;
      const int real_terms = one.in_equation.step(V(8), V(2), tolerance, in);
      const int complex_terms =
          one.up_equation.step(orbit + one.offset, -one.offset, tolerance, up);
      flops += lanes * (29 * (real_terms - set_up_terms) + 42 * (complex_terms - set_up_terms));
      benchmark::DoNotOptimize(&in);
      benchmark::DoNotOptimize(&up);
    }
  }
  state.counters["flops"] = rate(flops);
}
BENCHMARK(radial_kernel);

void solve_modes(benchmark::State& state, const Modes& modes, const RadialGrid<double>& grid) {
  const ssf::TaylorSolver<double> solver;
  TaylorSweep<double> sweep;
  for ([[maybe_unused]] auto iteration : state) {
    for (const RadialFamily<double>& family : modes.families) {
      ssf::detail::solve_family(
          solver, family, grid, sweep,
          [](std::size_t, const RadialTable<double>& table) { benchmark::DoNotOptimize(&table); });
    }
  }
  state.counters["modes"] = rate(modes.count);
  state.counters["count"] = modes.count;
}

/// In and Up at one radius, each up to a constant factor, as the self-force needs them.
void radial_batch(benchmark::State& state) {
  solve_modes(state, {0, Normalization::arbitrary}, {0.9, {10.0}, {0}});
}
BENCHMARK(radial_batch)->Unit(benchmark::kMillisecond);

/// The same, normalised at the horizon and at infinity.
void radial_normalized(benchmark::State& state) {
  solve_modes(state, {0, Normalization::standard}, {0.9, {10.0}, {0}});
}
BENCHMARK(radial_normalized)->Unit(benchmark::kMillisecond);

/// In and Up at 64 radii across an orbit with e = 0.2, and their derivatives at 16 of them.
void radial_dense(benchmark::State& state) {
  constexpr std::size_t count = 64;
  std::vector<double> radii;
  std::vector<std::size_t> slopes;
  for (std::size_t i = 0; i < count; ++i) {
    radii.push_back(10 / (1 + 0.2 * std::cos(pi<double>() * static_cast<double>(i) / (count - 1))));
    if (i % 4 == 0) {
      slopes.push_back(i);
    }
  }
  solve_modes(state, {0.2, Normalization::arbitrary}, {0.9, radii, slopes});
}
BENCHMARK(radial_dense)->Unit(benchmark::kMillisecond);

}  // namespace
