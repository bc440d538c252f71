// The drivers in every scalar type.
#include <boost/math/constants/constants.hpp>
#include <cmath>
#include <limits>
#include <tuple>

#include <ssf/flux.hpp>
#include <ssf/orbit_average.hpp>
#include <ssf/self_force.hpp>

#include "force_support.hpp"

namespace precisions_test {

using test::agree;
using test::number;

/// Fifty digits are too slow for a sum over an inclined orbit's modes.
using QuickScalars = std::tuple<double, long double,
#ifdef SSF_HAS_FLOAT128
                                boost::multiprecision::float128,
#endif
                                ssf::DoubleDouble>;

TEMPLATE_LIST_TEST_CASE("The force on (0, 10, 0, 1) in each type", "", test::Scalars) {
  using T = TestType;
  constexpr int digits = std::numeric_limits<T>::digits10;
  const T tolerance =
      number<T>(digits < 18 || digits > 40 ? "1e-9" : (digits < 30 ? "1e-12" : "1e-17"));
  const auto force = ssf::self_force(ssf::KerrGeodesic<T>({0, 10, 0, 1}), {.tolerance = tolerance});
  CHECK(force.tolerance_met());
  const auto f = force.at({}).total();
  const auto reference = [](const char* text) {
    return ssf::Estimate<T>{number<T>(text), number<T>("1e-23")};
  };
  CHECK(agree(f.field, reference("-1.0497931653214230304121e-3")));
  CHECK(agree(f.t, reference("3.75022727456970917858178e-5")));
  CHECK(agree(f.r, reference("1.37844825756680543144e-5")));
  CHECK(agree(f.phi, reference("-1.1859259930925938211462184e-3")));
  CHECK(f.r.error <= tolerance * number<T>("1.2e-4"));
}

TEMPLATE_LIST_TEST_CASE("The marginally stable orbit in each type", "", test::Scalars) {
  using T = TestType;
  using std::log;
  using std::sqrt;
  const auto force = ssf::self_force(ssf::KerrGeodesic<T>({0, 6, 0, 1}), {.l_max = 6, .order = 2});
  CHECK(agree(force.at({}).total().r, ssf::Estimate<T>{number<T>("1.67728340233073353271e-4"), 0}));
  // The monopole is -ln(1 - 2/r)/(2 u^t), and the field turns rigidly with the orbit.
  const auto modes = force.l_modes({});
  CHECK(test::close(modes[0].outer.field, log(T(3) / 2) / sqrt(T(8))));
  CHECK(test::close(modes[3].outer.phi, -sqrt(T(216)) * modes[3].outer.t, 1000));
}

TEMPLATE_LIST_TEST_CASE("The l-modes of an inclined orbit keep the type's precision", "",
                        QuickScalars) {
  using T = TestType;
  using std::abs;
  using std::sin;
  const T x = T(3) / 5;
  const ssf::KerrGeodesic<T> tilted({0, 9, 0, x});
  const ssf::SelfForceOptions<T> options{.l_max = 6, .order = 0};
  const auto flat = ssf::self_force(ssf::KerrGeodesic<T>({0, 9, 0, 1}), options).l_modes({})[2];
  const auto mode = ssf::self_force(tilted, options).l_modes({0, 1})[2];
  const T slope = 4 * sin(T(1)) / (5 * sin(tilted.polar_angle(1)));
  CHECK(test::close(mode.outer.r, flat.outer.r));
  CHECK(test::within(mode.outer.phi, x * flat.outer.phi, test::epsilons<T>(20)));
  CHECK(test::within(mode.outer.theta, slope * flat.outer.phi, test::epsilons<T>(20)));
}

TEMPLATE_LIST_TEST_CASE("Fluxes and the averaged force balance in each type", "", test::Scalars) {
  using T = TestType;
  const bool is_slow = std::numeric_limits<T>::digits10 > 32;
  const ssf::KerrGeodesic<T> orbit({T(9) / 10, 20, T(is_slow ? 0 : 1) / 100, 1});
  const auto fluxes = ssf::flux(orbit, {.tolerance = number<T>("1e-5")});
  const auto force = ssf::self_force(orbit, {.tolerance = number<T>("1e-3"), .order = 2});
  CHECK(fluxes.tolerance_met);
  CHECK(force.tolerance_met());
  CHECK(agree(ssf::orbit_average(force).total().energy, fluxes.energy.total()));
}

TEMPLATE_LIST_TEST_CASE("A static amplitude has its closed form in each type", "", test::Scalars) {
  // The monopole outside a charge at a = 0 is < dtau/dt >/r.
  using T = TestType;
  using std::sqrt;
  const auto mode = ssf::mode_amplitude(ssf::KerrGeodesic<T>({0, 7, 0, T(1) / 3}), {});
  const T wanted = sqrt(4 * boost::math::constants::pi<T>() * T(4) / 7);
  CHECK(test::within(mode.up.real(), wanted, mode.up_error));
  CHECK(mode.up_error < test::epsilons<T>(1000));
}

#ifdef SSF_HAS_FLOAT128
TEST_CASE("Quad precision reaches p = 1e6") {
  using T = boost::multiprecision::float128;
  const T p(1000000);
  const auto force = ssf::self_force(ssf::KerrGeodesic<T>({T(9) / 10, p, 0, 1}), {.order = 3});
  CHECK(force.tolerance_met());
  // The dipole formula, whose corrections are of relative order 1/p.
  CHECK(test::within(force.at({0, 1}).total().t.value * 3 * p * p * p * p, T(1), 3 / p));
}
#endif

}  // namespace precisions_test
