// The regularization parameters against reference values, closed forms and symmetries.
#include <algorithm>
#include <array>
#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/special_functions/legendre.hpp>
#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <vector>

#include <ssf/regularization/parameters.hpp>

#include "support.hpp"

namespace ssf::detail::parameters_test {
namespace {

template <Real T>
std::array<T, 5> entries(const Components<T>& c) {
  return {c.field, c.t, c.r, c.theta, c.phi};
}

/// Requires agreement to `tolerance` times the largest wanted entry.
template <Real T>
void require_alike(const Components<T>& got, const Components<T>& wanted, const T& tolerance) {
  T largest(0);
  for (const T& entry : entries(wanted)) {
    largest = std::max<T>(largest, abs(entry));
  }
  for (std::size_t c = 0; c < 5; ++c) {
    CAPTURE(c);
    REQUIRE(test::within(entries(got)[c], entries(wanted)[c], tolerance * largest));
  }
}

KerrGeodesic<double> random_orbit(test::Random& random) {
  return KerrGeodesic<double>({random.uniform(0, 0.999), random.uniform(11, 20),
                               random.uniform(0, 0.7), random.uniform(-1, 1)});
}

struct ReferencePoint {
  OrbitParameters<double> orbit;
  Phase<double> phase_over_pi;
  std::array<Components<double>, 7> parameters;  // B to D12
};

// From a separate program that expands in another chart; good to about 1e-11 of each row.
const std::vector<ReferencePoint> reference_points{
    {{0.998, 4, 0, 0.156813937376807553},
     {0, 1.0 / 3},
     {{
         {2.153265617829e-01, -1.524493180019e-04, -3.157133613803e-02, 1.642063781604e-03,
          1.118302869497e-04},
         {7.112720387894e-02, 6.524491153287e-03, 2.537065156313e-02, -1.117619693516e-02,
          -2.851965118694e-02},
         {2.207490805782e+00, 1.114986100308e+00, 2.259881855912e+00, -5.756106305777e+00,
          -3.451505928224e+00},
         {1.817650404760e+02, 2.930754078818e+02, 3.008722737046e+02, -1.698035671421e+03,
          -8.402747532271e+02},
         {2.192038710028e+04, 1.188605316407e+05, 4.344086996227e+04, -7.327927007254e+05,
          -3.234208185212e+05},
         {-3.938321751481e+06, 6.694795831895e+07, -1.770482698915e+07, -4.349442176838e+08,
          -1.759440755432e+08},
         {-1.296354831393e+10, 4.673185258233e+10, -5.209547400388e+10, -3.241118743680e+11,
          -1.196341584646e+11},
     }}},
    {{0.9, 8, 0, 0},
     {0, 0.2},
     {{
         {1.188635677419e-01, 6.871752594107e-08, -7.958989531454e-03, 1.850481223311e-04,
          3.240618369293e-07},
         {1.312231346994e-02, 8.744241367107e-05, 1.516324243970e-03, 2.428585010455e-04,
          -1.245323105742e-03},
         {8.513251753999e-02, 2.263515694627e-03, 2.632027201920e-02, -2.831070607324e-02,
          -1.743558181666e-02},
         {1.737713870527e+00, 1.236656665528e-01, 9.347090405262e-01, -1.922475502164e+00,
          -6.461954580350e-01},
         {8.539974926169e+01, 1.126030369473e+01, 6.009039180280e+01, -1.929531181214e+02,
          -4.392766341979e+01},
         {6.582085523574e+03, 1.526057632276e+03, 6.135941422149e+03, -2.795670904117e+04,
          -4.896465537100e+03},
         {8.214248953325e+05, 2.907099705576e+05, 9.011664886377e+05, -5.579818661304e+06,
          -7.967936638940e+05},
     }}},
    {{0.9, 10, 0.2, 0.5},
     {1.0 / 3, 0.25},
     {{
         {1.056611005713e-01, -1.852038546726e-04, -6.190851924210e-03, 4.500486331491e-04,
          2.112345492199e-04},
         {9.922383762481e-03, -1.438816453296e-04, 9.033306606781e-04, 2.192685737432e-03,
          2.980174320242e-04},
         {5.645250187975e-02, -2.881182593142e-03, 1.480006035021e-02, 3.674668864017e-02,
          1.810773463027e-02},
         {1.045420653682e+00, -1.153148299913e-01, 4.732963542224e-01, 1.635861787774e+00,
          9.675795026377e-01},
         {4.612141063356e+01, -8.465396464337e+00, 2.733207965698e+01, 1.268599786023e+02,
          8.189451013564e+01},
         {3.160720707759e+03, -9.619335483677e+02, 2.490689033353e+03, 1.505710897915e+04,
          1.015682003553e+04},
         {3.530466643354e+05, -1.584794851244e+05, 3.245857071415e+05, 2.550242556861e+06,
          1.777755388398e+06},
     }}},
};

TEST_CASE("B to D12 match the reference on unstable, polar and eccentric orbits", "[parameters]") {
  for (const auto& [orbit, phase, wanted] : reference_points) {
    const auto got = regularization_parameters(
        KerrGeodesic<double>(orbit), {phase.psi * pi<double>(), phase.chi * pi<double>()}, 6);
    REQUIRE(got.D.size() == wanted.size());
    for (std::size_t n = 0; n < wanted.size(); ++n) {
      CAPTURE(orbit.p, n);
      require_alike(got.D[n], wanted[n], 1e-9);
    }
  }
}

// The closed forms of Barack and Ori, with the elliptic integrals K and E over pi/2 as means.
TEMPLATE_LIST_TEST_CASE("A and B have their closed forms at a = 0", "[parameters]", test::Scalars) {
  using T = TestType;
  for (const T& p : {T(8), T(1000000)}) {
    const T e = ratio<T>(3, 10);
    const T psi(1);
    const KerrGeodesic<T> orbit({0, p, e, 1});
    const T r = orbit.radius(psi);
    const T energy = orbit.energy();
    const T lz = orbit.angular_momentum();
    const T ur = orbit.four_velocity({psi, T(2)}).r;
    const T f = 1 - 2 / r;
    const T v = 1 + square<T>(lz / r);
    T k_minus_one(0);
    T k_minus_e(0);
    constexpr int nodes = 64;
    for (int i = 0; i < nodes; ++i) {
      const T w = (lz * lz / (lz * lz + r * r)) * square<T>(sin(pi<T>() * i / nodes));
      k_minus_one += w / (sqrt(1 - w) + 1 - w) / nodes;
      k_minus_e += w / sqrt(1 - w) / nodes;
    }
    const T k = 1 + k_minus_one;
    const T big_e = k - k_minus_e;
    const T scale = 2 * r * r * v * sqrt(v);

    const auto got = regularization_parameters(orbit, {psi, T(2)}, 0);
    CAPTURE(p);
    CHECK(test::close(got.A.r, -energy / (r * r * f * v), 8));
    CHECK(test::close(got.A.t, ur / (r * r * v), 8));
    CHECK((got.A.field == 0 && got.A.theta == 0 && got.A.phi == 0));
    CHECK(test::close(got.B().field, k / (r * sqrt(v)), 8));
    // B_t is a small difference, with the round-off of u^r B_r.
    CHECK(test::within(got.B().t, energy * ur * (k - 2 * big_e) / scale,
                       test::epsilons<T>(16) * abs(ur * got.B().r)));
    CHECK(test::close(
        got.B().r, (ur * ur * (k + big_e) + energy * energy * (big_e - 2 * k)) / (f * scale), 8));
    CHECK(test::within(got.B().phi, ur * k_minus_e / (2 * lz * sqrt(v)), test::epsilons<T>(2) / r));
    CHECK(test::within(got.B().theta, 0, test::epsilons<T>(2) / r));
  }
}

TEMPLATE_LIST_TEST_CASE("At a = 0 an inclined orbit has the rotated parameters", "[parameters]",
                        test::Scalars) {
  using T = TestType;
  const T x = ratio<T>(-3, 5);
  const Phase<T> phase{T(2), T(1)};
  const auto flat = regularization_parameters(KerrGeodesic<T>({0, 9, T(1) / 4, 1}), phase, 1);
  const auto tilted = regularization_parameters(KerrGeodesic<T>({0, 9, T(1) / 4, x}), phase, 1);
  const T sin_theta = sqrt(1 - square<T>(4 * cos(phase.chi) / 5));
  for (int n = 0; n <= 1; ++n) {
    Components<T> wanted = flat.D[n];
    wanted.theta = wanted.phi * 4 * sin(phase.chi) / (5 * sin_theta);
    wanted.phi *= x;
    require_alike(tilted.D[n], wanted, test::epsilons<T>(1000));
  }
}

TEST_CASE("A and B in double are good to a few epsilons in Kerr", "[parameters]") {
  test::Random random(1);
  for (int i = 0; i < 30; ++i) {
    const OrbitParameters<double> o{random.uniform(0, 0.999), 11 * std::pow(1e5, i / 29.0),
                                    random.uniform(0, 0.5), random.uniform(-1, 1)};
    const Phase<double> phase{random.uniform(-3, 3), random.uniform(-3, 3)};
    const KerrGeodesic<double> orbit(o);
    const auto got = regularization_parameters(orbit, phase, 0);
    const auto exact = regularization_parameters(KerrGeodesic<DoubleDouble>({o.a, o.p, o.e, o.x}),
                                                 {phase.psi, phase.chi}, 0);
    const double r = orbit.radius(phase.psi);
    const auto scaled = [r](const auto& c) -> Components<double> {
      return {double(c.field), r * double(c.t), r * double(c.r), double(c.theta), double(c.phi)};
    };
    CAPTURE(o.p);
    require_alike(scaled(got.A), scaled(exact.A), test::epsilons<double>(8));
    require_alike(scaled(got.B()), scaled(exact.B()), test::epsilons<double>(8));
  }
}

TEST_CASE("The parameters are conservative, and symmetric about the equator", "[parameters]") {
  test::Random random(2);
  for (int i = 0; i < 8; ++i) {
    const KerrGeodesic<double> orbit = random_orbit(random);
    const ThetaScheme scheme = i % 2 == 0 ? ThetaScheme::rotation : ThetaScheme::window;
    const double psi = random.uniform(-3, 3);
    const double chi = random.uniform(0.5, 2.5);
    const auto here = regularization_parameters(orbit, {psi, chi}, 2, scheme);
    const auto mirrored = regularization_parameters(orbit, {-psi, -chi}, 2, scheme);
    const auto below = regularization_parameters(orbit, {psi, chi + pi<double>()}, 3, scheme);
    for (int n = 0; n <= 2; ++n) {
      const auto [field, t, r, theta, phi] = here.D[n];
      require_alike(mirrored.D[n], {field, -t, r, theta, -phi}, 1e-11);
      require_alike(below.D[n], {field, t, r, -theta, phi}, 1e-11);
    }
  }
}

TEST_CASE("At a pole the parameters are their limits from later times", "[parameters]") {
  const KerrGeodesic<double> orbit({0.9, 10, 0.5, 0});
  for (const double chi : {0.0, pi<double>()}) {
    const auto pole = regularization_parameters(orbit, {1, chi}, 2);
    const auto later = regularization_parameters(orbit, {1, chi + 1e-10}, 2);
    for (int n = 0; n <= 2; ++n) {
      require_alike(pole.D[n], later.D[n], 1e-8);
    }
    CHECK(abs(pole.B().theta) > 1e-5);
  }
}

// At p = 1e8 the field on the particle's sphere is Sum_l P_l(cos gamma)/p, to one part in p.
TEST_CASE("The window scheme gives the l-modes of f times a Coulomb field's slope",
          "[parameters]") {
  constexpr double p = 1e8;
  constexpr int l = 10;
  constexpr int nodes = 32;
  for (const auto& [x, chi] : {std::pair{0.3, 0.9}, std::pair{-0.6, -2.5}}) {
    const double z0 = std::sqrt(1 - x * x) * std::cos(chi);
    const double s0 = std::sqrt(1 - z0 * z0);
    const auto ring_mean = [&](double z) {
      const double s = std::sqrt(1 - z * z);
      const double window = (3 * s0 * s0 * s - s * s * s) / (2 * s0 * s0 * s0);
      double sum = 0;
      for (int i = 0; i < nodes; ++i) {
        const double cos_phi = std::cos(2 * pi<double>() * i / nodes);
        const double cos_gamma = z * z0 + s * s0 * cos_phi;
        for (int j = l - 3; j <= l + 3; ++j) {
          sum += boost::math::legendre_p(l, cos_gamma) * (z * s0 * cos_phi - s * z0) *
                 boost::math::legendre_p_prime(j, cos_gamma);
        }
      }
      return window * sum / nodes;
    };
    const double wanted =
        (l + 0.5) * boost::math::quadrature::gauss<double, 20>::integrate(ring_mean);
    const auto got = regularization_parameters(KerrGeodesic<double>({0.5, p, 0, x}), {0, chi}, 4,
                                               ThetaScheme::window);
    CHECK(test::within(p * got.l_mode(l, Side::mean).theta, wanted, 1e-7));
    CHECK(abs(p * got.B().theta - wanted) > 1e-4);
  }
}

TEST_CASE("Points that share the lanes do not disturb each other", "[parameters]") {
  test::Random random(3);
  const KerrGeodesic<double> orbit = random_orbit(random);
  std::vector<Phase<double>> points(11);
  for (Phase<double>& point : points) {
    point = {random.uniform(-3, 3), random.uniform(-3, 3)};
  }
  const auto batch = singular_modes(orbit, points, 1, ThetaScheme::rotation);
  REQUIRE(batch.size() == points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const OrbitalFrame<double> frame(orbit.x(), points[i].chi);
    const auto alone = regularization_parameters(orbit, points[i], 1);
    require_alike(to_components(batch[i].A, frame, ThetaScheme::rotation), alone.A, 1e-15);
    require_alike(to_components(batch[i].D[1], frame, ThetaScheme::rotation), alone.D[1], 1e-12);
  }
}

TEST_CASE("The parameters of a stationary orbit are the limit of eccentric ones", "[parameters]") {
  test::Random random(4);
  for (int draw = 0; draw < 8; ++draw) {
    OrbitParameters<double> shape{random.uniform(0, 0.99), random.uniform(9, 30), 0,
                                  draw % 2 == 0 ? 1.0 : -1.0};
    const ThetaScheme scheme = draw % 4 < 2 ? ThetaScheme::rotation : ThetaScheme::window;
    const Phase<double> point{random.uniform(-3, 3), random.uniform(-3, 3)};
    const auto circular = regularization_parameters(KerrGeodesic<double>(shape), point, 4, scheme);
    shape.e = 1e-14;
    const auto nearly = regularization_parameters(KerrGeodesic<double>(shape), point, 4, scheme);
    for (std::size_t n = 0; n < circular.D.size(); ++n) {
      require_alike(circular.D[n], nearly.D[n], 1e-11);
    }
  }
}

TEST_CASE("An l-mode is made of the parameters", "[parameters]") {
  const RegularizationParameters<double> parameters{{.r = 2}, {{.r = 3}, {.r = 42}, {.r = 189}}};
  CHECK(test::close(parameters.l_mode(2, Side::mean).r, 3 + 42.0 / 21 + 189.0 / (21 * 9)));
  CHECK(test::close(parameters.l_mode(2, Side::outer).r, 11));
  CHECK(test::close(parameters.l_mode(2, Side::inner).r, 1));
  CHECK_THROWS_AS(parameters.l_mode(-1, Side::mean), std::domain_error);
}

TEST_CASE("Bad requests for parameters are refused by name", "[parameters]") {
  const KerrGeodesic<double> orbit({0.9, 8, 0, 0});
  CHECK_THROWS_WITH(regularization_parameters(orbit, {}, max_order + 1),
                    "regularization parameters: order = 17, but it must be in [0, 16]");
  CHECK_THROWS_AS(regularization_parameters(orbit, {}, -1), std::domain_error);
  CHECK_THROWS_WITH(regularization_parameters(orbit, {0, HUGE_VAL}, 1),
                    "regularization parameters: chi = inf, but it must be finite");
  CHECK_THROWS_AS(regularization_parameters(orbit, {std::nan(""), 0}, 1), std::domain_error);
  CHECK_THROWS_AS(regularization_parameters(orbit, {}, 0, ThetaScheme::window), std::domain_error);
}

}  // namespace
}  // namespace ssf::detail::parameters_test
