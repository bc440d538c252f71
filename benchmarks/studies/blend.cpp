// The true error of an l-mode of F_r in double, by extended homogeneous solutions and by the blend
// of Green functions. It writes blend.csv, which examples/plot.py draws.
// Usage: blend [E [L_MAX]], on the orbit (0.9, 10, E, 1).
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <exception>
#include <vector>

#include <ssf/field/detail/l_mode_solver.hpp>
#include <ssf/numerics/double_double.hpp>
#include <ssf/parallel/threads.hpp>
#include <ssf/radial/taylor_solver.hpp>
#include <ssf/regularization/parameters.hpp>

#include "../../examples/figure.hpp"
#include "arguments.hpp"

namespace {

using Precise = ssf::DoubleDouble;
using Modes = std::vector<std::vector<Precise>>;  // By l and node.
constexpr int nodes = 12;

/// The conservative l-modes of F_r, as the mean of the two limits.
template <ssf::Real T>
Modes solve(double e, int l_max, const T& floor, const ssf::detail::BlendShape<T>& shape) {
  namespace detail = ssf::detail;
  const ssf::KerrGeodesic<T> orbit({0.9, 10, e, 1});
  const ssf::TaylorSolver<T> solver;
  const ssf::ThreadExecutor threads;
  detail::LModeSolver<T> field(orbit, solver, {false, true, nodes, 1}, ssf::ThetaScheme::rotation,
                               floor, shape);
  field.extend(l_max, {threads, {}}, true);
  Modes modes(l_max + 1);
  for (std::size_t node = 0; node < nodes; ++node) {
    const T jump = ssf::regularization_parameters(orbit, field.table()->grid.point(node), 0).A.r;
    for (int l = 0; l <= l_max; ++l) {
      modes[l].emplace_back(
          field.table()->mode(l, detail::channel::r, detail::part::conservative, node) -
          field.table()->side(l, node) * (l + 0.5) * jump);
    }
  }
  return modes;
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<double> given =
      study::read_arguments(argc, argv, {{"e", 0.6, 0.01, 0.9}, {"l_max", 28, 6, 60}});
  const double e = given[0];
  const int l_max = static_cast<int>(given[1]);
  const Modes exact = solve<Precise>(e, l_max, 1e-21, {});
  const Modes blended = solve<double>(e, l_max, 1e-17, {});
  const Modes inner = solve<double>(e, l_max, 1e-17, {.level = 0.0});
  const Modes outer = solve<double>(e, l_max, 1e-17, {.level = 1.0});

  example::Figure figure("The worst error of an l-mode along the orbit, in double");
  figure.panel("$l$", "Error of $F_r^l$", "log");
  for (int l = 0; l <= l_max; ++l) {
    double one_side = 0;
    double blend = 0;
    for (std::size_t node = 0; node < nodes; ++node) {
      const auto error = [&](const Modes& modes) {
        return std::abs(static_cast<double>(modes[l][node] - exact[l][node]));
      };
      one_side = std::max(one_side, std::min(error(inner), error(outer)));
      blend = std::max(blend, error(blended));
    }
    figure.point("One side", l, one_side);
    figure.point("Blended", l, blend);
  }
  figure.save("blend.csv");
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "blend: %s\n", error.what());
  return 2;
}
