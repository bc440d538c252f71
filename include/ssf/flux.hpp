/// \file
/// The orbit-averaged fluxes of scalar radiation, and the amplitudes of single modes.
#pragma once

#include <algorithm>
#include <array>
#include <complex>
#include <cstddef>
#include <cstdlib>
#include <functional>
#include <optional>
#include <type_traits>
#include <vector>

#include <ssf/field/flux_sum.hpp>
#include <ssf/field/radiation.hpp>
#include <ssf/field/run_round.hpp>
#include <ssf/field/sum_options.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/numerics/errors.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/executor.hpp>
#include <ssf/radial/radial_solver.hpp>
#include <ssf/regularization/tail_fit.hpp>

namespace ssf {

/// How flux() works. The defaults suit most uses.
template <Real T>
struct FluxOptions {
  /// The accuracy wanted, relative to the total of each flux, in (0, 1). A total that vanishes
  /// within its error is compared with the size of its modes instead.
  T tolerance = detail::ratio<T>(1, 100000000);
  /// If given, the sum ends at this spheroidal index, in [0, max_l], and the tolerance is not used.
  std::optional<int> l_max{};
  /// The number of threads, or 0 for all cores. The result does not depend on it.
  int threads = 0;
  /// If given, it runs the tasks in place of the threads.
  const Executor* executor = nullptr;
  /// If given, it is used in place of TaylorSolver.
  const RadialSolver<T>* solver = nullptr;
  /// If given, it is called after each task, on the root process. Calls never overlap.
  std::function<void(const Progress&)> progress{};
};

/// The rate in coordinate time at which the orbit loses one constant of motion.
template <Real T>
struct Flux {
  Estimate<T> infinity;  ///< To infinity.
  Estimate<T> horizon;   ///< Through the horizon. Superradiance can make it negative.

  /// Both together.
  [[nodiscard]] Estimate<T> total() const { return infinity + horizon; }
};

/// All the fluxes of an orbit. On a resonance they are the averages over the resonant phase.
template <Real T>
struct Fluxes {
  Flux<T> energy;              ///< -dE/dt.
  Flux<T> angular_momentum;    ///< -dLz/dt.
  Flux<T> carter_constant;     ///< -dQ/dt.
  bool tolerance_met = true;   ///< True if l_max was given in place of a tolerance.
  int l_max = 0;               ///< The last spheroidal index.
  std::size_t mode_count = 0;  ///< The number of modes that were solved, all with m >= 0.
};

/// The mode with omega = m Omega_phi + n Omega_r + k Omega_theta and spheroidal index l.
struct ModeIndex {
  int l = 0;  ///< In [0, max_l].
  int m = 0;  ///< In [-l, l].
  int n = 0;  ///< In [-10000, 10000].
  int k = 0;  ///< In [-10000, 10000].
};

/// The field of one mode is C R(r) S(theta) exp(i m phi - i omega t), with the normalised In
/// solution inside the orbit and Up outside. The phases are those of the geodesic that has
/// psi = chi = t = 0 together, and there phi = 0 (on a polar orbit, as the limit from x > 0).
template <Real T>
struct ModeAmplitude {
  T omega{};           ///< The frequency.
  std::complex<T> in;  ///< C_in.
  std::complex<T> up;  ///< C_up.
  T in_error{};        ///< A bound on the absolute error of C_in.
  T up_error{};        ///< A bound on the absolute error of C_up.
};

namespace detail {

/// The fluxes summed to l_max, and how far they are from a tolerance.
template <Real T>
struct FluxTotals {
  Fluxes<T> fluxes;
  T accuracy{0};
  bool improvable = false;  ///< Whether more l would lower an error that is too large.
  bool too_sparse = false;  ///< Whether the modes that were left out would.

  FluxTotals(const Radiation<T>& radiation, int l_max, const T& tolerance) {
    fluxes.l_max = l_max;
    fluxes.mode_count = radiation.mode_count();
    const std::array all{&fluxes.energy, &fluxes.angular_momentum, &fluxes.carter_constant};
    for (int quantity = 0; quantity < flux_row::quantities; ++quantity) {
      T truncation(0);
      for (const int boundary : {0, 1}) {
        std::vector<Term<T>> terms;
        T partial(0);
        for (int l = 0; l <= radiation.l_max(); ++l) {
          const Estimate<T> term = radiation.flux(l, quantity, boundary);
          terms.push_back({term.value, T(0), term.error});
          partial += l <= l_max ? term.value : T(0);
        }
        const ModeTotal<T> sum = sum_exponential(terms);
        truncation += sum.truncation;
        (boundary == 0 ? all[quantity]->infinity : all[quantity]->horizon) =
            Estimate<T>{partial, sum.error() + abs(sum.value - partial)};
      }
      const Estimate<T> total = all[quantity]->total();
      const bool vanishes =
          abs(total.value) <= total.error && 1000 * total.error < radiation.scale(quantity);
      if (total.error > 0) {
        const T own = total.error / (vanishes ? radiation.scale(quantity) : T(abs(total.value)));
        accuracy = larger(accuracy, own);
        improvable = improvable || (own > tolerance && 4 * truncation > total.error);
        too_sparse =
            too_sparse || (own > tolerance && 4 * radiation.omitted(quantity) > total.error);
      }
    }
  }
};

/// Sums over l until more would not help. The modes left out add up to well below `cutoff`.
template <Real T>
FluxTotals<T> sum_fluxes(const KerrGeodesic<T>& orbit, const SumContext<T>& context,
                         std::optional<int> l_max, const T& tolerance, const T& cutoff) {
  Radiation<T> radiation(orbit, context.solver(), cutoff);
  const int last = std::max(least_l_max, l_max.value_or(max_l));
  // Short rounds let each learn from the last how small a mode can be left out.
  for (int l = 2;; l = std::min(last, l + 2 + l / 8)) {
    radiation.extend(l, context.runner());
    if (l < (l_max ? last : least_l_max)) {
      continue;
    }
    FluxTotals<T> totals(radiation, l_max.value_or(l), tolerance);
    if (!totals.improvable || l == last || radiation.mode_count() > most_modes) {
      return totals;
    }
  }
}

}  // namespace detail

/// The fluxes of energy, angular momentum and Carter's constant.
/// \throws std::domain_error if an option is out of range or e > 0.95. A tolerance that cannot be
/// met is no error; see Fluxes::tolerance_met.
template <Real T>
Fluxes<T> flux(const KerrGeodesic<T>& orbit,
               const std::type_identity_t<FluxOptions<T>>& options = {}) {
  const detail::SumContext<T> context("flux", orbit, options);
  const T tolerance = options.l_max ? detail::epsilon<T>() : options.tolerance;
  const T least_cutoff = 100 * detail::epsilon<T>();
  const auto sum = [&](const T& cutoff) {
    return detail::sum_fluxes(orbit, context, options.l_max, tolerance,
                              detail::larger(cutoff, least_cutoff));
  };
  detail::FluxTotals<T> totals = sum(tolerance);
  if (totals.too_sparse && tolerance > least_cutoff) {
    // A total can nearly cancel, as Ldot does near a polar orbit. Only now is it known by how much.
    const std::size_t spent = totals.fluxes.mode_count;
    totals = sum(tolerance * (tolerance / totals.accuracy) / 100);
    totals.fluxes.mode_count += spent;
  }
  totals.fluxes.tolerance_met = options.l_max || totals.accuracy <= tolerance;
  return totals.fluxes;
}

/// The amplitudes of one mode. They are zero unless l + m + k is even, and on a circular orbit
/// unless n = 0.
/// \param orbit The geodesic. Its initial phases play no part.
/// \param index The mode.
/// \param solver If given, it is used in place of TaylorSolver.
/// \throws std::domain_error if an index is out of range, e > 0.95, or an amplitude is beyond the
/// range of T.
template <Real T>
ModeAmplitude<T> mode_amplitude(const KerrGeodesic<T>& orbit, const ModeIndex& index,
                                const std::type_identity_t<RadialSolver<T>>* solver = nullptr) {
  using std::isfinite;
  constexpr int most_harmonic = 10000;
  detail::require_summable("mode_amplitude", orbit);
  detail::require_between("mode_amplitude", "l", index.l, 0, max_l);
  detail::require_between("mode_amplitude", "m", index.m, -index.l, index.l);
  detail::require_between("mode_amplitude", "n", index.n, -most_harmonic, most_harmonic);
  detail::require_between("mode_amplitude", "k", index.k, -most_harmonic, most_harmonic);
  ModeAmplitude<T> result{orbit.mode_frequency(index.m, index.n, index.k), {}, {}, T(0), T(0)};
  // The mode of -m, -n and -k is the conjugate, but for the Condon-Shortley sign.
  const int sign = index.m < 0 ? -1 : 1;
  const int m = sign * index.m;
  const int kappa = sign * index.k + (orbit.x() < 0 ? -m : m);
  const bool flat = orbit.x() == 1 || orbit.x() == -1;
  if ((index.l + kappa) % 2 != 0 || (orbit.e() == 0 && index.n != 0) || (flat && index.k != 0) ||
      (orbit.a() == 0 && std::abs(kappa) > index.l)) {
    return result;
  }

  const TaylorSolver<T> taylor;
  const detail::Source<T> source(orbit, solver != nullptr ? *solver : taylor,
                                 detail::Normalization::standard, {{orbit.p()}});
  const auto store = [&](const detail::StandardAmplitude<T>& amplitude, std::complex<T>& value,
                         T& error) {
    using detail::lane;
    const T parity(sign < 0 && m % 2 == 1 ? -1 : 1);
    value = std::complex<T>(parity * lane(amplitude.value.re, 0),
                            parity * T(sign) * lane(amplitude.value.im, 0));
    error = lane(amplitude.error, 0);
    detail::require(isfinite(error), "mode_amplitude", "l", index.l,
                    "lower: the amplitude overflows the scalar type");
  };
  detail::ModeSolver<T>(source, m).solve(
      {source, m, kappa, sign * index.n, true, 1}, std::array{index.l},
      [](int /*j*/) {
        return detail::ModeFloor<T>{std::nullopt, detail::epsilon<T>() / 8};
      },
      [&](const detail::SourcedModes<T>& modes) {
        store({modes.in, modes.radial.in, index.l}, result.in, result.in_error);
        store({modes.up, modes.radial.up, index.l}, result.up, result.up_error);
      },
      [](int /*j*/, const detail::Lanes<T>& /*average*/) {});
  return result;
}

}  // namespace ssf
