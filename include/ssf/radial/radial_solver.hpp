/// \file
/// The interface that makes radial solvers interchangeable.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <type_traits>
#include <vector>

#include <ssf/geodesic/detail/horizons.hpp>
#include <ssf/geodesic/orbit_parameters.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/radial/detail/radial_family.hpp>
#include <ssf/radial/detail/solver_error.hpp>
#include <ssf/radial/detail/taylor/sweep.hpp>
#include <ssf/radial/radial_mode.hpp>

namespace ssf {

template <Real T>
class RadialSolver;

namespace detail {

/// Hands each member of the family to `use`, with its place in the family. The sweep is work
/// space, which one thread should keep for all its families.
template <Real T>
void solve_family(const RadialSolver<T>& solver, const RadialFamily<T>& family,
                  const RadialGrid<T>& grid, TaylorSweep<T>& sweep,
                  const std::type_identity_t<TableUser<T>>& use) {
  solver.solve_lanes(family, grid, sweep, use);
}

template <Real T>
void require_radial_spin(std::string_view function, const T& a) {
  require(!(a < 0), function, "a", a, "in [0, 0.99999999]; use -a and reverse m");
  require_spin(function, a);
}

/// Refuses what RadialSolver::solve cannot take.
template <Real T>
void require_radial_problem(std::string_view function, const RadialMode<T>& mode,
                            std::span<const T> radii) {
  require_radial_spin(function, mode.a);
  require(0 <= mode.l && mode.l <= 10000, function, "l", mode.l, "in [0, 10000]");
  require_between(function, "m", mode.m, -mode.l, mode.l);
  require(isfinite(mode.omega), function, "omega", mode.omega, "finite");
  require(isfinite(mode.eigenvalue), function, "eigenvalue", mode.eigenvalue, "finite");
  const Horizons<T> hole(mode.a);
  for (std::size_t i = 0; i < radii.size(); ++i) {
    require_outside_horizon(function, hole, radii[i]);
    require(i == 0 || radii[i - 1] <= radii[i], function, "r", radii[i],
            "at least the radius before it");
  }
}

}  // namespace detail

/// A way to solve the radial equation. To add one, override solve(); the self-force and the
/// fluxes then run on it. They call it from several threads at once.
template <Real T>
class RadialSolver {
 public:
  virtual ~RadialSolver() = default;

  /// The normalised solutions of RadialMode at each of the radii, which ascend and lie outside
  /// the horizon.
  [[nodiscard]] virtual std::vector<RadialSolutions<T>> solve(const RadialMode<T>& mode,
                                                              std::span<const T> radii) const = 0;

  /// A bound, in [0, 1), on the relative error of each value and derivative that solve() gives for
  /// this mode. The drivers trust it, and add its effect to their error bars. If there is none,
  /// they measure the error against TaylorSolver, mode by mode.
  [[nodiscard]] virtual std::optional<T> relative_error(const RadialMode<T>& /*mode*/) const {
    return std::nullopt;
  }

  /// \cond
  /// Whether solve_lanes() gives no ColumnErrors.
  [[nodiscard]] virtual bool detail_is_exact() const { return false; }
  /// \endcond

 private:
  friend void detail::solve_family<T>(const RadialSolver&, const detail::RadialFamily<T>&,
                                      const detail::RadialGrid<T>&, detail::TaylorSweep<T>&,
                                      const std::type_identity_t<detail::TableUser<T>>&);

  /// One mode at a time, through solve(). The library's own solver fills the lanes instead.
  virtual void solve_lanes(const detail::RadialFamily<T>& family, const detail::RadialGrid<T>& grid,
                           detail::TaylorSweep<T>& ours, const detail::TableUser<T>& use) const {
    using detail::lane, detail::set_lane;
    detail::RadialTable<T> table;
    table.resize(grid);
    std::vector<RadialSolutions<T>> solutions;
    detail::RadialFamily<T> exact = family;
    exact.tolerance.clear();
    exact.path_log_tolerance = 0;
    ours.start(exact, grid);
    for (std::size_t member = 0; member < family.l.size(); ++member) {
      detail::Lanes<T> relative(0);
      T bound(0);
      bool all_stated = true;
      for (int i = 0; i < detail::lane_count<T>; ++i) {
        if (i < family.used_lanes) {
          const RadialMode<T> mode{grid.hole.a, family.l[member], family.m, lane(family.omega, i),
                                   lane(family.lambda[member], i)};
          solutions = solve(mode, grid.radii);
          const std::optional<T> stated = relative_error(mode);
          all_stated = all_stated && stated;
          bound = stated.value_or(T(0));
          require_answer(solutions, grid, bound);
        }
        fill_lane(table.in, i, grid, solutions, &RadialSolutions<T>::in);
        fill_lane(table.up, i, grid, solutions, &RadialSolutions<T>::up);
        set_lane(relative, i, bound);
      }
      if (all_stated) {
        table.in.errors = detail::stated_errors(table.in, relative);
        table.up.errors = detail::stated_errors(table.up, relative);
      } else {
        const detail::RadialTable<T>& reference = ours.solve(member);
        table.in.errors =
            detail::measured_errors(table.in, reference.in, grid, family.normalization);
        table.up.errors =
            detail::measured_errors(table.up, reference.up, grid, family.normalization);
      }
      use(member, table);
    }
  }

  static void require_answer(const std::vector<RadialSolutions<T>>& solutions,
                             const detail::RadialGrid<T>& grid, const T& error) {
    detail::require(solutions.size() == grid.radii.size(), "RadialSolver",
                    "the number of solutions", solutions.size(), "that of the radii");
    detail::require(error >= 0 && error < 1, "RadialSolver", "relative_error", error, "in [0, 1)");
  }

  /// Copies one solution into a lane, scaled to be near 1 at the middle radius.
  static void fill_lane(detail::RadialColumn<T>& column, int i, const detail::RadialGrid<T>& grid,
                        const std::vector<RadialSolutions<T>>& solutions,
                        ScaledSolution<T> RadialSolutions<T>::*which) {
    using detail::set_lane, std::abs, std::frexp;
    const ScaledSolution<T>& middle = solutions[solutions.size() / 2].*which;
    int shift = 0;
    static_cast<void>(frexp(T(abs(middle.value.real()) + abs(middle.value.imag())), &shift));
    column.exponent[i] = middle.exponent + shift;
    const auto store = [&](detail::ComplexLanes<T>& to, const std::complex<T>& from, int exponent) {
      set_lane(to.re, i, from.real());
      set_lane(to.im, i, from.imag());
      detail::scale_lane<T>(to, i, exponent - column.exponent[i]);
    };
    for (std::size_t node = 0; node < solutions.size(); ++node) {
      const ScaledSolution<T>& solution = solutions[node].*which;
      store(column.value[node], solution.value, solution.exponent);
    }
    for (std::size_t s = 0; s < grid.slopes.size(); ++s) {
      const ScaledSolution<T>& solution = solutions[grid.slopes[s]].*which;
      store(column.slope[s], solution.derivative, solution.exponent);
    }
  }
};

}  // namespace ssf
