// Each regularization parameter D_2n makes the l-modes fall faster by two powers of l.
// The orbit is the paper's hardest. Draw convergence.csv with plot.py.
#include <cmath>
#include <cstdio>
#include <numbers>
#include <string>

#include <ssf/ssf.hpp>

#include "figure.hpp"

int main() {
  const auto orbit = ssf::KerrGeodesic<double>::from_angular_momentum(0.998, 4, 0, 0.5);
  const ssf::Phase<double> point{.psi = 0, .chi = std::numbers::pi / 3};

  // The retarded l-modes do not depend on the order, so one solution serves for all.
  const auto force = ssf::self_force(orbit, {.l_max = 50});
  const auto modes = force.l_modes(point);
  const ssf::Estimate<double> best = force.at(point).total().r;

  example::Figure figure(R"($a = 0.998$, $r_0 = 4$, $L_z = 0.5$, at $\chi = \pi/3$)");
  figure.panel("$l$", "conservative $|F_r^l|$, regularized", "loglog");
  std::printf("F_r = %.12e +- %.0e. The plain sum, with no tail, misses it by:\n", best.value,
              best.error);
  std::printf("%-8s %9s %9s %9s %9s %9s\n", "through", "l <= 10", "20", "30", "40", "50");
  for (int order = 0; order <= 6; ++order) {
    const ssf::ModeSumRegularizer<double> regularizer(orbit, point, order);
    const std::string index = std::to_string(2 * order);
    std::printf("%-8s", (order == 0 ? "B" : "D" + index).c_str());
    double sum = 0;
    for (const ssf::LMode<double>& mode : modes) {
      const double term = regularizer.regularize(mode.l, mode.outer, ssf::Side::outer).r;
      sum += term;
      if (mode.l >= 8) {
        figure.point(order == 0 ? "$A$ and $B$" : "through $D_{" + index + "}$", mode.l,
                     std::abs(term - mode.dissipative.r));
      }
      if (mode.l > 0 && mode.l % 10 == 0) {
        std::printf(" %9.0e", std::abs(sum - best.value));
      }
    }
    std::printf("\n");
  }
  figure.save("convergence.csv");
  return 0;
}
