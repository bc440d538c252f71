/// \file
/// Sums the fluxes over the spheroidal index, until they meet a tolerance.
#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <optional>
#include <vector>

#include <ssf/error_model/detail/truncation.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/modes/detail/schedule/sum_context.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/radiation/detail/radiation.hpp>
#include <ssf/radiation/fluxes.hpp>

namespace ssf::detail {

/// How the error of one total compares with a tolerance. Neither number is ever NaN.
///
/// The aim is an error relative to the total. But Qdot passes through zero at the equator and Ldot
/// near the pole, while the round-off of their modes does not. A total that is small beside the
/// size of its modes is therefore accepted, once more modes would not help, by its error over that
/// size.
template <Real T>
struct FluxAccuracy {
  T aimed{0};     ///< More modes are added while this exceeds the tolerance.
  T accepted{0};  ///< In the end the tolerance is met if this does not.

  /// `scale` is the size that the total would have if its modes did not cancel.
  FluxAccuracy(const Estimate<T>& total, const T& scale) {
    // A total that is this many times below its scale has lost three digits by cancelling.
    constexpr int cancellation = 1000;
    const T size = abs(total.value);
    if (!isfinite(size) || !isfinite(total.error) || !isfinite(scale)) {
      aimed = accepted = std::numeric_limits<T>::max();
    } else if (total.error > 0) {
      const bool small = cancellation * larger(size, total.error) < scale;
      accepted = total.error / (small ? scale : size);
      aimed = size <= total.error ? accepted : T(total.error / size);  // Zero has no digits.
    }
  }
};

/// The fluxes summed to l_max, and how far they are from a tolerance.
template <Real T>
struct FluxTotals {
  Fluxes<T> fluxes;
  T aimed{0};               ///< The worst FluxAccuracy::aimed of the three totals.
  T accepted{0};            ///< Likewise.
  bool improvable = false;  ///< Whether more l would lower an error that is too large.
  bool too_sparse = false;  ///< Whether the modes that were left out would.

  FluxTotals(const Radiation<T>& radiation, int l_max, const T& tolerance) {
    const std::array lengths{radiation.decay().to_infinity(), radiation.decay().to_horizon()};
    fluxes.l_max = l_max;
    fluxes.mode_count = radiation.mode_count();
    const std::array all{&fluxes.energy, &fluxes.angular_momentum, &fluxes.carter_constant};
    for (int quantity = 0; quantity < flux_row::quantities; ++quantity) {
      T truncation(0);
      T dropped(0);
      for (const boundary::Index boundary : boundary::both) {
        std::vector<Term<T>> terms;
        T partial(0);
        bool bounded = true;  // sum_exponential() would end its sum before a NaN.
        for (int l = 0; l <= radiation.l_max(); ++l) {
          const Term<T>& term = terms.emplace_back(radiation.flux(l, quantity, boundary));
          bounded = bounded && isfinite(estimate_of(term).error);
          dropped += term.dropped;
          partial += l <= l_max ? term.value : T(0);
        }
        const ModeTotal<T> sum = sum_exponential(
            terms, lengths[boundary],
            boundary == boundary::infinity ? fitted::outgoing_margin : fitted::exponential_margin);
        truncation += sum.truncation;
        (boundary == boundary::infinity ? all[quantity]->infinity : all[quantity]->horizon) =
            Estimate<T>{partial, bounded ? T(sum.error() + abs(sum.value - partial))
                                         : std::numeric_limits<T>::infinity()};
      }
      const Estimate<T> total = all[quantity]->total();
      const FluxAccuracy<T> own(total, radiation.scale(quantity));
      aimed = larger(aimed, own.aimed);
      accepted = larger(accepted, own.accepted);
      if (own.aimed > tolerance) {
        improvable = improvable || 4 * truncation > total.error;
        too_sparse = too_sparse || 4 * dropped > total.error;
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
  for (int l = 2, step = 0;; l = std::min(last, l + step)) {
    radiation.extend(l, context.runner());
    step = 2 + l / 8;
    if (l < (l_max ? last : least_l_max)) {
      continue;
    }
    FluxTotals<T> totals(radiation, l_max.value_or(l), tolerance);
    if (!totals.improvable || l == last || radiation.mode_count() > most_modes) {
      return totals;
    }
    step = std::clamp(
        ceil_to_int<T>(radiation.decay().at_charge() * log(2 * totals.aimed / tolerance)), 2, step);
  }
}

}  // namespace ssf::detail
