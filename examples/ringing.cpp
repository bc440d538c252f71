// A very eccentric orbit about a fast hole sets it ringing at each periapsis. The ringing is nearly
// the hole's own mode with l = m = 1. Draw ringing.csv with plot.py.
#include <complex>
#include <cstddef>
#include <cstdio>
#include <numbers>
#include <vector>

#include <ssf/waveform.hpp>

#include "figure.hpp"

int main() {
  const ssf::KerrGeodesic<double> orbit({.a = 0.99, .p = 8, .e = 0.8, .x = 1});
  const auto waves = ssf::waveform(orbit, {.tolerance = 1e-7, .l_max = 14});
  std::vector<double> times;
  for (int i = -200; i <= 800; ++i) {
    times.push_back(0.5 * i);
  }
  example::Figure figure("The waves at infinity from $(a, p, e, x) = (0.99, 8, 0.8, 1)$");
  figure.panel("$(t - r_*)/M$", R"($r\,\Phi$ in the plane)");
  const auto wave = waves.at(ssf::Boundary::infinity, std::numbers::pi / 2, 0, times);
  for (std::size_t i = 0; i < times.size(); ++i) {
    figure.point("wave", times[i], wave[i].value);
  }

  // Differences in time take out the slow field of the receding charge.
  figure.panel("$(t - r_*)/M$", R"($|\mathrm{Re}\;\partial_t^4\,r\,\phi_{11}|$)", "log");
  const auto mode = waves.mode(ssf::Boundary::infinity, 1, 1, times);
  std::vector<std::complex<double>> fourth(times.size());
  for (std::size_t i = 4; i + 4 < times.size(); ++i) {
    fourth[i] = mode[i - 4].value - 4.0 * mode[i - 2].value + 6.0 * mode[i].value -
                4.0 * mode[i + 2].value + mode[i + 4].value;
    figure.point("mode", times[i], std::abs(fourth[i].real()));
  }
  constexpr std::size_t first = 360;
  constexpr std::size_t last = 560;
  std::complex<double> omega;
  for (std::size_t i = first; i < last; ++i) {
    omega +=
        std::complex(0.0, 1.0) * std::log(fourth[i + 1] / fourth[i]) / (times[last] - times[first]);
  }
  std::printf("From t - r* = %g to %g the mode (1, 1) has omega = %.3f %+.3f i.\n", times[first],
              times[last], omega.real(), omega.imag());
  figure.save("ringing.csv");
  return 0;
}
