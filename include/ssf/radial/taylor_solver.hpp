/// \file
/// The default radial solver: Taylor steps, a lane-full of modes at a time.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <ssf/geodesic/detail/horizons.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/radial/detail/radial_family.hpp>
#include <ssf/radial/detail/taylor/envelope_equation.hpp>
#include <ssf/radial/detail/taylor/path.hpp>
#include <ssf/radial/detail/taylor/sweep.hpp>
#include <ssf/radial/radial_mode.hpp>
#include <ssf/radial/radial_solver.hpp>

namespace ssf {
/// Solves the radial equation by Taylor steps, to round-off in any precision. Static and nearly
/// static modes are no special case. In the drivers it fills the SIMD lanes with modes.
template <Real T>
class TaylorSolver final : public RadialSolver<T> {
 public:
  [[nodiscard]] std::vector<RadialSolutions<T>> solve(const RadialMode<T>& mode,
                                                      std::span<const T> radii) const override {
    using V = detail::Lanes<T>;
    detail::require_radial_problem("TaylorSolver", mode, radii);
    const detail::RadialFamily<T> family{
        mode.m, V(mode.omega), 1, detail::Normalization::standard, {mode.l}, {V(mode.eigenvalue)}};
    std::vector<RadialSolutions<T>> solutions(radii.size());
    carry(detail::Homogeneous::in, mode, family, radii, solutions);
    carry(detail::Homogeneous::up, mode, family, radii, solutions);
    return solutions;
  }

  /// \cond
  [[nodiscard]] bool detail_is_exact() const override { return true; }
  /// \endcond

 private:
  /// Carries one solution from its boundary through all the radii. Each takes the exponent that the
  /// envelope has there.
  static void carry(detail::Homogeneous solution, const RadialMode<T>& mode,
                    const detail::RadialFamily<T>& family, std::span<const T> radii,
                    std::vector<RadialSolutions<T>>& solutions) {
    using std::abs;
    const bool in = solution == detail::Homogeneous::in;
    const detail::Horizons<T> hole(mode.a);
    detail::EnvelopeEquation<T> equation = detail::envelope_equation(solution, hole, family, 0);
    // As omega vanishes, In of the monopole tends to a constant.
    const bool flat = in && mode.l == 0;
    if (flat) {
      equation.slope_size = detail::smaller<T>(T(1), abs(mode.omega) + abs(mode.eigenvalue));
    }
    const auto visit = [&](std::size_t i, const detail::Envelope<T>& u) {
      const T& r = radii[i];
      const detail::ComplexLanes<T> carrier = detail::standard_carrier(solution, hole, family, r);
      const detail::ComplexLanes<T> value = carrier * u.value;
      const detail::ComplexLanes<T> slope =
          flat && abs(mode.omega) * r < 1
              ? equation.slope_by_current(r, u) * value
              : equation.slope_with_carrier(r, value, carrier * u.slope);
      ScaledSolution<T>& result = in ? solutions[i].in : solutions[i].up;
      result = {detail::complex_lane<T>(value, 0), detail::complex_lane<T>(slope, 0),
                u.exponent[0]};
    };
    detail::TaylorPath<T>().pass(equation, solution, mode.l, radii, visit);
  }

  void solve_lanes(const detail::RadialFamily<T>& family, const detail::RadialGrid<T>& grid,
                   detail::TaylorSweep<T>& sweep, const detail::TableUser<T>& use) const override {
    sweep.start(family, grid);
    for (std::size_t member = 0; member < family.l.size(); ++member) {
      use(member, sweep.solve(member));
    }
  }
};

}  // namespace ssf
