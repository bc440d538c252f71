/// \file
/// Sums l-modes to infinity, with an error bar.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <map>
#include <vector>

#include <ssf/error_model/detail/round_off.hpp>
#include <ssf/error_model/detail/truncation.hpp>
#include <ssf/numerics/detail/eigen.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/regularization/detail/basis.hpp>

namespace ssf::detail {

/// Sums terms that behave as Sum_n D_2n mode_weight(l, n), of which the first D_2n are known.
///
/// Beyond the last term, the series gives the tail. Ever better estimates use more known
/// parameters, and then fit further ones to the last terms by least squares, as in Warburton
/// (2014). The series is asymptotic and a fit magnifies noise, so the estimate with the smallest
/// error is taken. That error follows from how the estimate moves with the cut in l, and from how
/// far the next estimate lies.
template <Real T>
class TailFit {
 public:
  /// `parameters` are D_2, D_4, ..., and `length` is the DecayLength.
  ModeTotal<T> sum(const Terms<T>& terms, const std::vector<T>& parameters, const T& length) {
    length_ = length;
    const int l_max = static_cast<int>(terms.size()) - 1;
    prepare(terms, parameters);
    // The search for a better cut ends at these ratios to the best error. Any cut has a true bar.
    constexpr int negligible = 64;
    constexpr int hopeless = 16;
    ModeTotal<T> best = best_at(l_max);
    for (int cut = l_max - 1 - l_max / 16; cut >= least_l_max - 1; cut -= 1 + cut / 16) {
      if (negligible * partial_[cut + 1].roundoff() < best.error()) {
        break;  // Dropping modes helps only where their round-off matters.
      }
      const ModeTotal<T> total = best_at(cut);
      if (total.truncation > hopeless * best.error()) {
        break;
      }
      if (total.error() < best.error()) {
        best = total;
      }
    }
    return best;
  }

 private:
  static constexpr int most_fitted = std::numeric_limits<T>::digits10 * 2 / 3;

  struct Basis {
    std::vector<T> mode;  ///< mode_weight(l, n) at index n.
    std::vector<T> tail;  ///< tail_weight(l, n).
  };

  static int window(int fitted) { return 2 * fitted + 2; }

  void prepare(const Terms<T>& terms, const std::vector<T>& parameters) {
    if (static_cast<int>(parameters.size()) != known_) {
      known_ = static_cast<int>(parameters.size());
      basis_.clear();
      weights_.clear();
    }
    terms_ = terms;
    parameters_ = parameters;
    partial_.clear();
    remainder_.clear();
    PartialSum<T> partial;
    for (int l = 0; l < static_cast<int>(terms.size()); ++l) {
      if (l == static_cast<int>(basis_.size())) {
        Basis& basis = basis_.emplace_back(Basis{{T(1)}, {T(0)}});
        for (int n = 1; n <= known_ + most_fitted; ++n) {
          basis.mode.push_back(mode_weight<T>(l, n));
          basis.tail.push_back(tail_weight<T>(l, n));
        }
      }
      partial.add(terms[l]);
      partial_.push_back(partial);
      remainder_.push_back(terms[l].value);
      for (int n = 1; n <= known_; ++n) {
        remainder_[l] -= parameters[n - 1] * basis_[l].mode[n];
      }
    }
  }

  /// The weights that turn the last remainders into the fitted part of the tail.
  const std::vector<T>& weights(int cut, int fitted) {
    std::vector<T>& found = weights_[{cut, fitted}];
    if (found.empty()) {
      std::vector<std::vector<T>> rows(fitted);
      std::vector<T> targets;
      // Far from the cut the unfitted orders are larger, so those terms count for less.
      const auto trust = [&](int l) -> T {
        return basis_[cut].mode[known_ + 1] / basis_[l].mode[known_ + 1];
      };
      for (int i = 0; i < fitted; ++i) {
        const int n = known_ + 1 + i;
        for (int l = cut + 1 - window(fitted); l <= cut; ++l) {
          rows[i].push_back(trust(l) * basis_[l].mode[n] / basis_[cut].mode[n]);
        }
        targets.push_back(basis_[cut].tail[n] / basis_[cut].mode[n]);
      }
      found = shortest_solution(rows, targets);
      for (int i = 0; i < window(fitted); ++i) {
        found[i] *= trust(cut + 1 - window(fitted) + i);
      }
    }
    return found;
  }

  /// The sum from the terms up to `cut`, with the tail through D_(2 order).
  PartialSum<T> estimate(int cut, int order) {
    PartialSum<T> total = partial_[cut];
    for (int n = 1; n <= std::min(order, known_); ++n) {
      total.value += parameters_[n - 1] * basis_[cut].tail[n];
    }
    if (order > known_) {
      int l = cut + 1 - window(order - known_);
      for (const T& weight : weights(cut, order - known_)) {
        total.value += weight * remainder_[l];
        total.variance += weight * (weight + 2) * square(terms_[l].noise);
        ++l;
      }
      // A smooth bias is extended along with the terms, over about cut/order more of them.
      const T more = ratio<T>(cut * (order - known_), known_ + 1);
      total.bias += more * terms_[cut].bias;
      total.dropped += more * terms_[cut].dropped;
    }
    return total;
  }

  /// Whether the terms up to `cut` suffice for an estimate of this order.
  [[nodiscard]] bool is_possible(int cut, int order) const {
    const int fitted = order - known_;
    return fitted <= 0 ? order <= cut : fitted <= most_fitted && cut + 1 - window(fitted) >= order;
  }

  /// With how many earlier cuts an estimate is compared. It can stand still by chance, which the
  /// next order would show. Where there are too few terms for that, one more cut stands in for it.
  [[nodiscard]] int earlier_cuts(int cut, int order) const {
    const int count = cuts_to_compare(cut, order, length_);
    return is_possible(cut - count, order + 1) ? count : count + 1;
  }

  /// An estimate with its tail. Either measure of that can pass through zero, so both are taken at
  /// earlier cuts too. If there are too few of those, the tail is larger in proportion.
  ModeTotal<T> with_tail(const PartialSum<T>& own, int cut, int order) {
    const int wanted = earlier_cuts(cut, order);
    const int compared = std::min(wanted, cut - 1);
    T by_movement(0);
    T by_next_order(0);
    for (int back = 0; back <= compared; ++back) {
      const T earlier = back == 0 ? own.value : estimate(cut - back, order).value;
      const T growth = remainder_growth<T>(cut, back, order);
      if (back > 0) {
        const T change = abs(own.value - earlier) - sqrt(own.variance);
        by_movement = larger<T>(by_movement, change / (growth - 1));
      }
      if (is_possible(cut - back, order + 1)) {
        by_next_order =
            larger<T>(by_next_order, distance(estimate(cut - back, order + 1), earlier) / growth);
      }
    }
    return own.with_tail(power_law_tail<T>(by_movement * ratio<T>(wanted, compared), by_next_order,
                                           cut, order, length_));
  }

  /// What the noise of an estimate cannot explain of its distance from another.
  static T distance(const PartialSum<T>& own, const T& other) {
    return abs(own.value - other) - fitted::noise_margin * sqrt(own.variance);
  }

  /// The search starts from the last known order, which is seldom beaten by a lower one.
  ModeTotal<T> best_at(int cut) {
    const auto is_checked = [&](int order) {
      return is_possible(cut - earlier_cuts(cut, order), order);
    };
    int start = 0;
    while (start < known_ && is_checked(start + 1)) {
      ++start;
    }
    ModeTotal<T> best = with_tail(estimate(cut, start), cut, start);
    for (int order = start - 1; order >= 0; --order) {
      const PartialSum<T> own = estimate(cut, order);
      const T by_next_order = distance(estimate(cut, order + 1), own.value);
      if (own.roundoff() + power_law_tail<T>(T(0), by_next_order, cut, order, length_) <=
          best.error()) {
        const ModeTotal<T> total = with_tail(own, cut, order);
        best = total.error() <= best.error() ? total : best;
      }
    }
    for (int order = start + 1; is_checked(order); ++order) {
      const PartialSum<T> own = estimate(cut, order);
      if (own.roundoff() > best.error()) {
        break;
      }
      const ModeTotal<T> total = with_tail(own, cut, order);
      best = total.error() < best.error() ? total : best;
    }
    return best;
  }

  int known_ = -1;
  T length_{0};
  std::vector<Basis> basis_;
  std::map<std::array<int, 2>, std::vector<T>> weights_;
  Terms<T> terms_;
  std::vector<T> parameters_;
  std::vector<PartialSum<T>> partial_;
  std::vector<T> remainder_;  ///< Each term less all the known orders.
};

}  // namespace ssf::detail
