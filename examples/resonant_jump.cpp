// An inspiral that crosses the 2:3 resonance gains or loses Q, by the phase with which it enters.
// The jump goes as the square root of epsilon. Draw resonant_jump.csv with plot.py.
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdio>
#include <numbers>
#include <vector>

#include <ssf/ssf.hpp>

#include "figure.hpp"

namespace {

using Orbit = ssf::KerrGeodesic<double>;
constexpr double pi = std::numbers::pi;
constexpr double a = 0.9;
constexpr double epsilon = 1e-3;
constexpr ssf::Resonance resonance{.r = 2, .theta = 3};

/// Q of the momentum, without its oscillations: the mean in a smooth window of times.
double mean_carter(const ssf::Inspiral<double>& inspiral, double from, double length) {
  constexpr int samples = 500;
  double sum = 0;
  for (int i = 1; i < samples; ++i) {
    const auto now = inspiral.at(from + length * i / samples);
    sum += std::pow(std::sin(pi * i / samples), 4) * inspiral.orbit(now).carter_constant();
  }
  return sum / (samples * 3.0 / 8);
}

/// The size of the jump by the method of stationary phase, from the orbit on the resonance alone.
double stationary_phase(const Orbit& orbit) {
  const auto force = ssf::self_force(orbit, {.tolerance = 1e-4});
  const auto loss = [&](double phase) {
    return ssf::resonant_average(force, resonance, phase).total().carter_constant.value;
  };
  const double swing = std::hypot(loss(0) - loss(pi / 2), loss(pi / 4) - loss(3 * pi / 4)) / 2;
  const auto drift = ssf::adiabatic_inspiral(
      orbit, {.epsilon = epsilon, .until = {.time = 10}, .tolerance = 1e-3});
  const auto omega = drift.orbit(drift.at(10)).frequencies();
  return epsilon * swing * std::sqrt(2 * pi * 10 / std::abs(3 * omega.r - 2 * omega.theta));
}

}  // namespace

int main() {
  constexpr double e = 0.25;
  constexpr double x = 0.7;
  const ssf::OrbitParameters<double> start{a, ssf::resonant_p(a, e, x, resonance) + 0.4, e, x};
  const ssf::LocalOptions<double> options{
      .epsilon = epsilon, .until = {.p = start.p - 0.8}, .tolerance = 1e-4};
  const auto table =
      ssf::force_table(ssf::inspiral_region(Orbit(start), options), {.tolerance = 3e-2});

  constexpr std::size_t count = 8;
  std::vector<double> changes(count);
  const auto slow = ssf::adiabatic_inspiral(
      Orbit(start), {.epsilon = epsilon, .until = options.until, .tolerance = 1e-3});
  const double window = slow.duration() / 8;
  ssf::ThreadExecutor().run(
      count,
      [&](std::size_t i) {
        const auto inspiral =
            ssf::local_inspiral(Orbit(start, {.psi = 0, .chi = pi * i / count}), table, options);
        changes[i] = mean_carter(inspiral, 6.8 * window, window) - mean_carter(inspiral, 0, window);
        return ssf::Bytes();
      },
      [](std::size_t, const ssf::Bytes&) {});

  double mean = 0;
  std::complex<double> harmonic;
  for (std::size_t i = 0; i < count; ++i) {
    mean += changes[i] / count;
    harmonic += changes[i] * std::polar(2.0 / count, 2 * pi * i / count);
  }
  example::Figure figure(R"(Through the 2:3 resonance at $a = 0.9$ and $\epsilon = 10^{-3}$)");
  figure.panel(R"(polar phase at the first periapsis, $\chi/\pi$)", R"($\Delta Q$, less its mean)");
  for (std::size_t i = 0; i <= count; ++i) {
    figure.point("jump", static_cast<double>(i) / count, changes[i % count] - mean);
  }
  const auto middle = slow.at(slow.duration() / 2);
  const double p = ssf::resonant_p(a, middle.e.value, middle.x.value, resonance);
  std::printf("The jump in Q has the amplitude %.1e. Stationary phase gives %.1e.\n",
              std::abs(harmonic), stationary_phase(Orbit({a, p, middle.e.value, middle.x.value})));
  figure.save("resonant_jump.csv");
  return 0;
}
