// The round-off of the singular l-modes, against DoubleDouble.
#include <cmath>

#include <ssf/numerics/double_double.hpp>
#include <ssf/regularization/detail/regularizer.hpp>
#include <ssf/regularization/parameters.hpp>

#include "calibration/strata.hpp"
#include "support.hpp"

namespace regularizer_test {

using Precise = ssf::DoubleDouble;

TEST_CASE("The round-off of A and B is bounded, down to the light ring of a fast hole") {
  for (unsigned seed = 0; seed < 300; ++seed) {
    calibration::Dice dice(seed);
    const calibration::Parameters drawn =
        calibration::strata[calibration::stratum_of(seed)].draw(dice);
    const ssf::Phase<double> phase{dice.uniform(0, 6), dice.uniform(0, 6)};
    const ssf::KerrGeodesic<double> orbit(drawn);
    const auto got = ssf::regularization_parameters(orbit, phase, 0);
    const auto wanted = ssf::regularization_parameters(
        ssf::KerrGeodesic<Precise>({drawn.a, drawn.p, drawn.e, drawn.x}), {phase.psi, phase.chi},
        0);
    const ssf::detail::ParameterRounding<double> rounding(orbit, phase.psi, got.B());
    const auto bound = rounding(got.B());
    CAPTURE(seed);
    CHECK(abs(wanted.A.r - got.A.r) <= rounding.of_jump(got.A.r));
    CHECK(abs(wanted.B().field - got.B().field) <= bound.field);
    CHECK(abs(wanted.B().t - got.B().t) <= bound.t);
    CHECK(abs(wanted.B().r - got.B().r) <= bound.r);
    CHECK(abs(wanted.B().phi - got.B().phi) <= bound.phi);
  }
}

}  // namespace regularizer_test
