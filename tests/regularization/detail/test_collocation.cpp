// Derivatives across the lanes, against known functions and against the series in time.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <ssf/field/detail/phase_grid.hpp>
#include <ssf/regularization/detail/collocation.hpp>
#include <ssf/regularization/detail/singular_modes.hpp>

#include "support.hpp"

namespace test_collocation {

using namespace ssf::detail;

constexpr PhaseGrid<double> grid{true, false, 1, lane_count<double>};

TEST_CASE("Collocation differentiates each harmonic that its nodes resolve") {
  const int parity = GENERATE(0, 1);
  const Pack rate = make_lanes<double>([](int i) { return 1 + i; });
  const Collocation<double> collocation(rate);
  for (int harmonic = 0; harmonic < 2 * grid.chi_count - 1; harmonic += 2) {
    const auto wave = [&](const Monomial& m, int derivative, int i) {
      const int n = harmonic + m.z % 2;
      const int quarters = derivative - (m.y + parity) % 2;  // A sine where it is odd.
      return std::pow(n, derivative) * std::cos(n * grid.chi(i) + quarters * pi<double>() / 2);
    };
    Form<Pack> f(2, 1);
    for_each_monomial(2, [&](const Monomial& m) {
      f[m][0] = make_lanes<double>([&](int i) { return wave(m, 0, i); });
    });
    Form<Pack> got(2, 1);
    collocation.add_rate(got, f, parity);
    for_each_monomial(2, [&](const Monomial& m) {
      for (int i = 0; i < grid.chi_count; ++i) {
        CAPTURE(parity, harmonic, m.y, m.z, i);
        CHECK(test::within(lane(got[m][0], i), lane(rate, i) * wave(m, 1, i), 1e-12));
      }
    });
  }
}

TEST_CASE("The collocated parameters are those of the series in time") {
  constexpr int order = 5;
  test::Random random(171);
  for (int trial = 0; trial < 6; ++trial) {
    const ssf::KerrGeodesic<double> orbit({random.uniform(0.5, 0.999), random.uniform(10, 20), 0,
                                           trial == 0 ? 0 : random.uniform(-1, 1)});
    const auto scheme = trial % 2 == 0 ? ssf::ThetaScheme::rotation : ssf::ThetaScheme::window;
    const auto got = collocated_modes(orbit, grid.points(), order, scheme);
    const auto wanted = singular_modes(orbit, grid.points(), order, scheme);
    for (int n = 0; n <= order; ++n) {
      double size = 0;
      double worst = 0;
      for (std::size_t node = 0; node < grid.size(); ++node) {
        for (int c = 0; c < channels_used(scheme); ++c) {
          size = std::max(size, std::abs(wanted[node].D[n][c]));
          worst = std::max(worst, std::abs(got[node].D.at(n)[c] - wanted[node].D[n][c]));
        }
      }
      CAPTURE(trial, n);
      CHECK(worst < 1e-8 * size);
    }
  }
}

}  // namespace test_collocation
