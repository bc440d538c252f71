// The conservative force moves the innermost stable circular orbit of a Schwarzschild hole. This
// finds the shift by two routes, per unit of epsilon. Diaz-Rivera, Messaritaki, Whiting and
// Detweiler, gr-qc/0410011, give -0.122701 in r and 0.0291657 in Omega relatively.
#include <Eigen/Core>
#include <Eigen/LU>

#include <cmath>
#include <cstdio>
#include <functional>
#include <numbers>

#include <ssf/ssf.hpp>

namespace {

using Orbit = ssf::KerrGeodesic<double>;
constexpr double pi = std::numbers::pi;
constexpr double e = 5e-5;

/// The limit of a function of p at the innermost orbit. The monopole's frequency vanishes there,
/// which leaves terms in h ln h, for h = p - 6.
double at_six(const std::function<double(double)>& f) {
  Eigen::Matrix<double, 5, 5> terms;
  Eigen::Matrix<double, 5, 1> values;
  for (int i = 0; i < values.size(); ++i) {
    const double h = std::ldexp(0.04, i);
    terms.row(i) << 1, h, h * std::log(h), h * h, h * h * std::log(h);
    values(i) = f(6 + h);
  }
  return (terms.inverse() * values)(0);
}

/// Near a circular orbit the acceleration has a^r = A + B (r - p) and a_phi = K dr/dtau. In the
/// radial equation, d2r/dtau2 = -1/r^2 + L^2 (r - 3)/r^4 + a^r, the frequency of small oscillations
/// then vanishes at r = 6 + 216 A + 648 B + 6 sqrt(3) K. The acceleration is F_alpha + u_alpha u.F.
double radial_shift(double p) {
  const Orbit orbit({0, p, e, 1});
  const auto force = ssf::self_force(orbit, {.tolerance = 1e-9});
  const auto radial = [&](double psi) {
    return (1 - 2 / orbit.radius(psi)) * force.at({psi, 0}).conservative.r.value;
  };
  const auto f = force.at({pi / 2, 0}).conservative;
  const auto u = orbit.four_velocity({pi / 2, 0});
  const double work = u.t * f.t.value + u.r * f.r.value + u.phi * f.phi.value;
  return 216 * radial(pi / 2) +
         648 * (radial(pi) - radial(0)) / (orbit.apoapsis() - orbit.periapsis()) +
         6 * std::sqrt(3) * (f.phi.value + orbit.angular_momentum() * work) / u.r;
}

/// (Omega_r/Omega_phi)^2 + 6 Omega_phi^(2/3), over one radial period. It is 1 on a circular
/// geodesic.
double invariant(const Orbit& orbit, const ssf::ForceTable<double>& table, double epsilon) {
  const double period = 2 * pi / orbit.frequencies().r;
  const auto motion = ssf::local_inspiral(orbit, table,
                                          {.epsilon = epsilon,
                                           .until = {.time = 2 * period, .separatrix_gap = 0.01},
                                           .dissipative = false,
                                           .tolerance = 1e-12});
  double t = period;
  for (int step = 0; step < 12; ++step) {
    t -= (motion.at(t).phase_r.value - motion.at(0).phase_r.value - 2 * pi) * period / (2 * pi);
  }
  const double phi = motion.at(t).phase_phi.value;
  return std::pow(2 * pi / phi, 2) + 6 * std::pow(phi / t, 2.0 / 3);
}

}  // namespace

int main() {
  // The force also changes the frequency at a fixed radius.
  const double radial = ssf::self_force(Orbit({0, 6, 0, 1})).at({}).conservative.r.value;
  std::printf("%-40s %10s %12s\n", "", "r", "Omega");
  const double moved = at_six(radial_shift);
  std::printf("%-40s %10.6f %12.7f\n", "From the force on nearly circular orbits", moved,
              -moved / 4 - 9 * radial);

  // The invariant's change, where Omega_r = 0, is 2/3 of the relative shift of Omega. Starting from
  // both turning points cancels the change that the force makes to the orbit's amplitude.
  const auto table =
      ssf::force_table<double>({0, 6.03, 6.65, 0, 2 * e, 1, 1, 0.01}, {.tolerance = 1e-8});
  const double shift = at_six([&](double p) {
    constexpr double epsilon = 4e-6;
    double sum = 0;
    for (const double psi : {0.0, pi}) {
      const Orbit orbit({0, p, e, 1}, {psi, 0});
      const auto at = [&](int n) { return invariant(orbit, table, n * epsilon); };
      sum += (8 * at(2) - 5 * at(1) - 3 * at(3)) / 2;  // The slope at epsilon = 0.
    }
    return 1.5 * sum / (2 * epsilon);
  });
  std::printf("%-40s %10.6f %12.7f\n", "From the motion under that force",
              -4 * (shift + 9 * radial), shift);
  return 0;
}
