// The round-off of the singular l-modes, against DoubleDouble.
#include <algorithm>
#include <cmath>
#include <cstddef>

#include <ssf/numerics/double_double.hpp>
#include <ssf/regularization/detail/parameter_rounding.hpp>
#include <ssf/regularization/parameters.hpp>

#include "calibration/strata.hpp"
#include "support.hpp"

namespace parameter_rounding_test {

using Precise = ssf::DoubleDouble;
using ssf::detail::component_members;

/// The parameters at a random point of a random orbit, in both precisions.
struct Sample {
  calibration::Dice dice;
  calibration::Parameters drawn;
  ssf::KerrGeodesic<double> orbit;
  ssf::Phase<double> phase;
  ssf::ThetaScheme scheme;
  ssf::RegularizationParameters<double> got;
  ssf::RegularizationParameters<Precise> wanted;
  ssf::detail::ParameterRounding<double> rounding;

  /// A circular equatorial orbit affords a far higher order than the others.
  Sample(unsigned seed, int order, int stationary_order)
      : dice(seed),
        drawn(calibration::strata[calibration::stratum_of(seed)].draw(dice)),
        orbit(drawn),
        phase{dice.uniform(0, 6), dice.one_in(4) ? dice.logarithmic(1e-3, 1) : dice.uniform(0, 6)},
        scheme(dice.one_in(2) ? ssf::ThetaScheme::window : ssf::ThetaScheme::rotation),
        got(ssf::regularization_parameters(
            orbit, phase, drawn.e == 0 && std::abs(drawn.x) == 1 ? stationary_order : order,
            scheme)),
        wanted(ssf::regularization_parameters(
            ssf::KerrGeodesic<Precise>({drawn.a, drawn.p, drawn.e, drawn.x}),
            {phase.psi, phase.chi}, static_cast<int>(got.D.size()) - 1, scheme)),
        rounding(orbit, phase, got.D, scheme) {}
};

TEST_CASE("The round-off of A and B is bounded, down to the light ring of a fast hole") {
  constexpr double of_reference = 1e-33;  // It leaves a trace of B_theta on the equator.
  for (unsigned seed = 0; seed < 300; ++seed) {
    const Sample sample(seed, 0, 0);
    const auto bound = sample.rounding(sample.got.B());
    CAPTURE(seed);
    CHECK(abs(sample.wanted.A.r - sample.got.A.r) <= sample.rounding.of_jump(sample.got.A.r));
    for (std::size_t i = 0; i < component_members<double>.size(); ++i) {
      CAPTURE(i);
      const auto member = component_members<double>[i];
      CHECK(abs(sample.wanted.B().*component_members<Precise>[i] - sample.got.B().*member) <=
            bound.*member + of_reference);
    }
  }
}

TEST_CASE("The round-off of the higher orders is bounded in every l-mode, and not vastly") {
  double sharpest = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    Sample sample(seed, 4, 10);
    sample.got.D.front() = {};
    sample.wanted.D.front() = {};
    for (int l = 0; l < 16; ++l) {
      const auto got = sample.got.l_mode(l, ssf::Side::mean);
      const auto wanted = sample.wanted.l_mode(l, ssf::Side::mean);
      const auto bound = sample.rounding.of_higher_orders(l);
      for (std::size_t i = 0; i < component_members<double>.size(); ++i) {
        CAPTURE(seed, l, i);
        const auto member = component_members<double>[i];
        const auto error =
            static_cast<double>(abs(wanted.*component_members<Precise>[i] - got.*member));
        CHECK(error <= bound.*member);
        sharpest = error > 0 ? std::max(sharpest, error / bound.*member) : sharpest;
      }
    }
  }
  CHECK(sharpest > 0.05);
}

}  // namespace parameter_rounding_test
