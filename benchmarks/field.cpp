// The puncture at each point of a grid, and a waveform against the fluxes.
#include <benchmark/benchmark.h>

#include <cmath>
#include <vector>

#include <ssf/flux.hpp>
#include <ssf/regularization/puncture.hpp>
#include <ssf/waveform.hpp>

namespace {

ssf::KerrGeodesic<double> generic_orbit() { return ssf::KerrGeodesic<double>({0.9, 10, 0.2, 0.5}); }

void puncture_slice(benchmark::State& state) {
  const auto orbit = generic_orbit();
  for ([[maybe_unused]] auto iteration : state) {
    const ssf::Puncture<double> puncture(orbit, 30, static_cast<int>(state.range(0)));
    benchmark::DoNotOptimize(&puncture);
  }
}
BENCHMARK(puncture_slice)->Arg(4)->Arg(8)->Unit(benchmark::kMicrosecond);

template <bool source>
void puncture_point(benchmark::State& state) {
  const ssf::Puncture<double> puncture(generic_orbit(), 30, static_cast<int>(state.range(0)));
  const ssf::FourVector<double> x = puncture.particle();
  double step = 0.01;
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(step);
    if constexpr (source) {
      benchmark::DoNotOptimize(puncture.effective_source(x.r + step, x.theta + step, x.phi - step));
    } else {
      benchmark::DoNotOptimize(puncture.at(x.r + step, x.theta + step, x.phi - step));
    }
  }
}
BENCHMARK(puncture_point<false>)
    ->Name("puncture_gradient")
    ->Arg(4)
    ->Arg(8)
    ->Unit(benchmark::kMicrosecond);
BENCHMARK(puncture_point<true>)
    ->Name("puncture_source")
    ->Arg(4)
    ->Arg(8)
    ->Unit(benchmark::kMicrosecond);

double tolerance_of(const benchmark::State& state) {
  return std::pow(10.0, -static_cast<double>(state.range(0)));
}

void fluxes(benchmark::State& state) {
  const auto orbit = generic_orbit();
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(ssf::flux(orbit, {.tolerance = tolerance_of(state), .threads = 1}));
  }
}
BENCHMARK(fluxes)->Arg(4)->Arg(8)->Unit(benchmark::kMillisecond);

void waveform(benchmark::State& state) {
  const auto orbit = generic_orbit();
  std::vector<double> times;
  times.reserve(10000);
  while (times.size() < 10000) {
    times.push_back(static_cast<double>(times.size()));
  }
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(ssf::waveform(orbit, {.tolerance = tolerance_of(state), .threads = 1})
                                 .at(ssf::Boundary::infinity, 1, 0, times, ssf::SerialExecutor()));
  }
}
BENCHMARK(waveform)->Arg(4)->Arg(8)->Unit(benchmark::kMillisecond);

}  // namespace
