// One equation for Q against the two for S and W.
#include <algorithm>
#include <cmath>

#include <ssf/regularization/detail/inverse_square.hpp>
#include <ssf/regularization/detail/local_expansion.hpp>

#include "support.hpp"

namespace test_inverse_square {

using namespace ssf::detail;

TaylorSeries<Pack> product(const TaylorSeries<Pack>& a, int least, const TaylorSeries<Pack>& b) {
  TaylorSeries<Pack> result;
  for (const Form<Pack>& form : a) {
    add_product(result.emplace_back(form.degree(), form.length()), a, least, b, 0);
  }
  return result;
}

TEST_CASE("Q W^2 = S, term by term in space and in time") {
  constexpr int degree = 6;
  test::Random random(170);
  for (int trial = 0; trial < 6; ++trial) {
    const ssf::KerrGeodesic<double> orbit({random.uniform(0, 0.999), random.uniform(11, 20),
                                           random.uniform(0, 0.7), random.uniform(-1, 1)});
    const ssf::Phase<double> point{random.uniform(-3, 3), random.uniform(-3, 3)};
    const ComovingChart<double> chart =
        comoving_chart(orbit.a(), orbit.x(), expand_worldline<double>(orbit, {&point, 1}, degree),
                       ssf::ThetaScheme::rotation);
    const LocalExpansion<double> expansion(chart);
    const TaylorSeries<Pack> got =
        product(product(inverse_square_field(chart, false), 2, expansion.w()), 2, expansion.w());
    REQUIRE(got.size() == degree + 3);
    double worst = 0;
    for (int d = 2; d <= degree + 2; ++d) {
      for_each_monomial(d, [&](const Monomial& m) {
        for (int k = 0; k < got[d].length(); ++k) {
          worst = std::max(worst, std::abs(lane(got[d][m][k] - expansion.s()[d][m][k], 0)));
        }
      });
    }
    CAPTURE(trial);
    CHECK(worst < 1e-13);
  }
}

}  // namespace test_inverse_square
