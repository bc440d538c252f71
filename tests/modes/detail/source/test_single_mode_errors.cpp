// The errors of single amplitudes, where each cause prevails, against DoubleDouble.
#include <complex>

#include <ssf/modes/mode_amplitude.hpp>
#include <ssf/numerics/double_double.hpp>

#include "support.hpp"

namespace single_mode_errors_test {

using Precise = ssf::DoubleDouble;

struct Case {
  ssf::OrbitParameters<double> orbit;
  ssf::ModeIndex index;
};

TEST_CASE("The error of an amplitude holds, whatever its cause") {
  const Case mode = GENERATE(Case{{0.738, 25.66, 0, 0.986}, {30, 30, 0, -32}},  // w^m
                             Case{{0.988, 31, 0, -0.311}, {55, 10, 0, -21}},    // P_l near a pole
                             Case{{0.101, 7.753, 0.717, 1}, {10, 10, -9, 0}},   // Radial nodes
                             Case{{0.988, 1.541, 0.08, 1}, {7, 3, -2, 0}},      // Mean rates
                             Case{{0.999, 1.058, 0, 1}, {7, 5, 0, 0}},          // The horizon
                             Case{{0.99915486095478945, 1.2127323951561653, 0, 0.95165628846734762},
                                  {13, -7, 0, -4}},                          // K near 0 at r+
                             Case{{0.992, 6162, 0, 0.855}, {2, 1, 0, -1}});  // A slow mode
  const auto [a, p, e, x] = mode.orbit;
  CAPTURE(a, p, e, x);
  const auto got = ssf::scaled_mode_amplitude(ssf::KerrGeodesic<double>(mode.orbit), mode.index);
  const auto wanted =
      ssf::scaled_mode_amplitude(ssf::KerrGeodesic<Precise>({a, p, e, x}), mode.index);
  const auto distance = [](std::complex<double> z, const std::complex<Precise>& exact, int bits) {
    return std::abs(std::complex(static_cast<double>(ldexp(exact.real(), bits) - z.real()),
                                 static_cast<double>(ldexp(exact.imag(), bits) - z.imag())));
  };
  const double in = distance(got.in, wanted.in, wanted.in_exponent - got.in_exponent);
  const double up = distance(got.up, wanted.up, wanted.up_exponent - got.up_exponent);
  CHECK(in <= got.in_error);
  CHECK(up <= got.up_error);
}

}  // namespace single_mode_errors_test
