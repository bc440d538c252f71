/// \file
/// The options that all sums over modes have in common.
#pragma once

#include <optional>
#include <string_view>

#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/harmonics/spheroidal_harmonic.hpp>
#include <ssf/modes/detail/schedule/run_round.hpp>
#include <ssf/numerics/detail/arithmetic.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/threads.hpp>
#include <ssf/radial/radial_solver.hpp>
#include <ssf/radial/taylor_solver.hpp>

namespace ssf::detail {

template <class Options>
concept SumOptions = requires(const Options& options) {
  options.tolerance;
  options.l_max;
  options.threads;
  options.executor;
  options.progress;
};

/// Checks the options, and supplies the default executor and solver.
template <Real T>
class SumContext {
 public:
  template <SumOptions Options>
  SumContext(std::string_view function, const KerrGeodesic<T>& orbit, const Options& options)
      : threads_(options.threads),
        solver_(solver_of(options)),
        runner_{options.executor != nullptr ? *options.executor : threads_, options.progress} {
    require_ieee_arithmetic<T>(function);
    require_summable(function, orbit);
    if (const std::optional<T> tolerance = options.tolerance) {
      require(*tolerance > 0 && *tolerance < 1, function, "tolerance", *tolerance, "in (0, 1)");
    }
    require_between(function, "l_max", std::optional<int>(options.l_max).value_or(0), 0, max_l);
  }
  SumContext(const SumContext&) = delete;
  SumContext& operator=(const SumContext&) = delete;
  ~SumContext() = default;

  [[nodiscard]] const RadialSolver<T>& solver() const { return solver_; }
  [[nodiscard]] const Runner& runner() const { return runner_; }

 private:
  template <SumOptions Options>
  const RadialSolver<T>& solver_of(const Options& options) const {
    if constexpr (requires { options.solver; }) {
      if (options.solver != nullptr) {
        return *options.solver;
      }
    }
    return taylor_;
  }

  ThreadExecutor threads_;
  TaylorSolver<T> taylor_;
  const RadialSolver<T>& solver_;
  Runner runner_;
};

}  // namespace ssf::detail
