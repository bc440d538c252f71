#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include <ssf/field/detail/round_sums.hpp>
#include <ssf/force/detail/node_errors.hpp>
#include <ssf/regularization/detail/singular_modes.hpp>
#include <ssf/retarded_modes.hpp>

#include "calibration/strata.hpp"
#include "support.hpp"

namespace test_round_sums {

using namespace ssf::detail;

TEST_CASE("The singular l-modes keep well within the bounds of the sums, on any eccentric orbit") {
  double largest = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    calibration::Dice dice(seed);
    const double x = dice.one_in(2) ? 1 : dice.uniform(-1, 1);
    const ssf::KerrGeodesic<double> orbit(calibration::outside(
        dice, {1 - dice.logarithmic(1e-4, 1), 0, dice.uniform(0.001, 0.95), x}, 1.001, 1000));
    std::vector<ssf::Phase<double>> points(8);
    std::ranges::generate(points, [&] {
      return ssf::Phase<double>{dice.logarithmic(0.01, 3), dice.uniform(0, 3)};
    });
    const int l = dice.integer(0, 100);
    const Channels<double> bounds = l_mode_bounds(orbit, l);
    for (const auto& [A, D] : singular_modes(orbit, points, 0, ssf::ThetaScheme::window)) {
      for (std::size_t c = 0; c < bounds.size(); ++c) {
        largest = std::max(largest, ((l + 0.5) * std::abs(A[c]) + std::abs(D[0][c])) / bounds[c]);
      }
    }
  }
  CHECK(largest < 0.3);
  CHECK(largest > 0.2);
}

TEST_CASE("Retarded l-modes keep within them too, and their sums add little to their round-off") {
  constexpr int l_max = 8;
  const ssf::KerrGeodesic<double> orbit(GENERATE(values<ssf::OrbitParameters<double>>(
      {{0.999, 1.4, 0.1, 1}, {0.9, 6, 0.7, 1}, {0.5, 300, 0.3, 0.2}})));
  const auto modes =
      ssf::retarded_modes(orbit, {.l_max = l_max, .theta_scheme = ssf::ThetaScheme::window});
  const NodeModes<double>& nodes = modes.detail_nodes();
  const auto sites = error_sites(orbit, nodes.grid(), nodes.parameters());
  double largest = 0;
  double added = 0;
  for (int l = 1; l <= l_max; ++l) {
    const Channels<double> bounds = l_mode_bounds(orbit, l);
    const double terms = (l + 1) * (orbit.x() == 1 ? 1 : 2 * l + 1);  // One for each m and kappa.
    const double rounding = std::ldexp(std::numeric_limits<double>::epsilon(), -11);
    for (std::size_t node = 0; node < sites.size(); ++node) {
      for (int c = 0; c < channel::count; ++c) {
        for (const Term<double>& mode : mode_with_errors(nodes.table(), sites[node], l, c, node)) {
          largest = std::max(largest, std::abs(mode.value) / bounds[c]);
          added = std::max(added, rounding * bounds[c] * std::sqrt(terms / 3) / mode.noise);
        }
      }
    }
  }
  CHECK(largest < 0.3);
  CHECK(added < 0.1);
}

}  // namespace test_round_sums
