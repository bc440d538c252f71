/// \file
/// The mode sum of one quantity. ModeSumRegularizer and self_force() both use it.
#pragma once

#include <cstddef>
#include <vector>

#include <ssf/error_model/detail/round_off.hpp>
#include <ssf/error_model/detail/truncation.hpp>
#include <ssf/field/detail/channels.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/regularization/detail/tail_fit.hpp>

namespace ssf::detail {

/// The singular l-modes of one quantity at one point, as seen from one side.
template <Real T>
struct SingularSeries {
  T A;               ///< With the sign of that side.
  std::vector<T> D;  ///< B, D_2, D_4, ...
  T length;          ///< The DecayLength, which says from which l on the series holds.

  /// A (l + 1/2) + B.
  [[nodiscard]] T leading(int l) const { return ratio<T>(2 * l + 1, 2) * A + D.front(); }
};

/// F = Sum_l [F_l - A (l + 1/2) - B], the mode sum of Barack and Ori, Phys. Rev. D 61, 061502
/// (2000), for the regular field of Detweiler and Whiting, Phys. Rev. D 67, 024025 (2003). Only the
/// conservative part is singular: Warburton (2014), Eqs. (43) and (54).
///
/// It keeps the weights of its fits, so one object should serve many sums.
template <Real T>
class Regularizer {
 public:
  /// The sum of modes that hold the singular field: whole ones, or their conservative parts.
  ModeTotal<T> sum(Terms<T> retarded, const SingularSeries<T>& singular) {
    for (std::size_t l = 0; l < retarded.size(); ++l) {
      retarded[l].value -= singular.leading(static_cast<int>(l));
    }
    return fit_.sum(retarded, {singular.D.begin() + 1, singular.D.end()}, singular.length);
  }

  /// The sums of both parts.
  Parts<ModeTotal<T>> sum(const Parts<Terms<T>>& retarded, const SingularSeries<T>& singular) {
    return {sum(retarded[part::conservative], singular),
            sum_exponential(retarded[part::dissipative], singular.length)};
  }

 private:
  TailFit<T> fit_;
};

}  // namespace ssf::detail
