/// \file
/// Sums l-modes to infinity, with an error bar.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <map>
#include <numeric>
#include <vector>

#include <ssf/numerics/eigen.hpp>
#include <ssf/numerics/lanes.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/regularization/basis.hpp>

namespace ssf::detail {

/// The fewest l-modes whose sum can be given an error bar.
constexpr int least_l_max = 6;

/// An l-mode, less A (l + 1/2) and B.
template <Real T>
struct Term {
  T value{0};
  T noise{0};  ///< The typical size of an error that is independent from one l to the next.
  T bias{0};   ///< A bound on an error that is not.
};

/// A sum over l. Its error is that of the tail, which more modes reduce, and that of the terms,
/// which they increase.
template <Real T>
struct ModeTotal {
  T value{0};
  T truncation{0};
  T roundoff{0};

  [[nodiscard]] T error() const { return truncation + roundoff; }
};

/// A random error is taken to stay below this many times its typical size.
constexpr int noise_margin = 4;

/// The bound on two unrelated errors, a random one and a bias.
template <Real T>
T roundoff_bound(const T& variance, const T& bias) {
  return sqrt(noise_margin * noise_margin * variance + bias * bias);
}

/// A bound on the typical scatter in the later half of a sequence. Repeated differences keep the
/// scatter, in a known proportion, and wear away whatever is smooth.
template <Real T>
T scatter_of(const std::vector<T>& sequence) {
  constexpr std::size_t samples = 5;
  std::vector<T> rest(sequence.begin() + std::min(sequence.size() / 2, sequence.size() - samples),
                      sequence.end());
  T gain(1);  // The binomial coefficient (2k, k) after k differences.
  T least = std::numeric_limits<T>::max();
  for (int k = 1; rest.size() >= samples && k <= std::numeric_limits<T>::digits10; ++k) {
    T power(0);
    const std::size_t count = std::min(rest.size(), samples + k / 2);
    for (std::size_t i = rest.size() - count; i < rest.size(); ++i) {
      power += square(rest[i]);
    }
    least = smaller<T>(least, power / (gain * T(static_cast<int>(count))));
    std::adjacent_difference(rest.begin(), rest.end(), rest.begin());
    rest.erase(rest.begin());
    gain *= ratio<T>(4 * k - 2, k);
  }
  return 3 * sqrt(least);  // The least of several small samples is biased low.
}

/// Sums terms that fall exponentially, as dissipative l-modes do. It stops where further terms
/// would add more noise than signal.
template <Real T>
ModeTotal<T> sum_exponential(const std::vector<Term<T>>& terms) {
  // The terms can pass slowly through zero, so their size is judged from several in a row.
  const auto envelope = [&](int l, int count, const T& rate) {
    T size(0);
    for (int i = l + 1 - count; i <= l; ++i) {
      size = larger<T>(size * rate, abs(terms[i].value));
    }
    return size;
  };
  ModeTotal<T> best;
  T sum(0), variance(0), bias(0), rate = ratio<T>(19, 20);
  for (int l = 0; l < static_cast<int>(terms.size()); ++l) {
    sum += terms[l].value;
    variance += square(terms[l].noise);
    bias += terms[l].bias;
    if (l < least_l_max) {
      continue;
    }
    const int gap = std::max(3, l / 2 - 1);
    const T earlier = envelope(l - gap, 3, T(1));
    const T latest = envelope(l, 3, T(1));
    if (l == least_l_max || latest > noise_margin * terms[l].noise) {
      // The fall may slow down, so only three quarters of the measured exponent count.
      rate = ratio<T>(19, 20);
      if (0 < latest && latest < earlier) {
        rate = smaller<T>(rate, exp(log(latest / earlier) * ratio<T>(3, 4 * gap)));
      }
    }
    // Where the fall is quick that caution is itself a wide margin, unless a zero feigns the fall.
    const auto sign_differs = [&](const Term<T>& term) { return term.value * terms[l].value <= 0; };
    const bool steady = std::none_of(&terms[l - gap - 1], &terms[l], sign_differs);
    const T margin = steady ? smaller<T>(ratio<T>(5, 2), 1 + 3 * rate) : ratio<T>(5, 2);
    const ModeTotal<T> total{sum, margin * envelope(l, 3 + l / 6, rate) * rate / (1 - rate),
                             roundoff_bound(variance, bias)};
    // An earlier cut stands only while the later terms bear it out.
    if (l == least_l_max || total.error() <= best.error() ||
        abs(total.value - best.value) + total.truncation > best.error() + 2 * total.roundoff) {
      best = total;
    }
  }
  return best;
}

/// Sums terms that behave as Sum_n D_2n mode_weight(l, n), of which the first D_2n are known.
///
/// Beyond the last term, the series gives the tail. Ever better estimates use more known
/// parameters, and then fit further ones to the last terms by least squares, as in Warburton
/// (2014). The series is asymptotic and a fit magnifies noise, so the estimate with the smallest
/// error is taken. That error comes from how the estimate moves with the cut in l, and from how far
/// the next estimate lies.
template <Real T>
class TailFit {
 public:
  /// `parameters` are D_2, D_4, ...
  ModeTotal<T> sum(const std::vector<Term<T>>& terms, const std::vector<T>& parameters) {
    const int l_max = static_cast<int>(terms.size()) - 1;
    prepare(terms, parameters);
    ModeTotal<T> best = best_at(l_max);
    for (int cut = l_max - 1 - l_max / 16; cut >= least_l_max - 1; cut -= 1 + cut / 16) {
      if (64 * partial_[cut + 1].roundoff() < best.error()) {
        break;  // Dropping modes helps only where their round-off matters.
      }
      const ModeTotal<T> total = best_at(cut);
      if (total.truncation > 16 * best.error()) {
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

  struct Partial {
    T sum{0}, variance{0}, bias{0};
    [[nodiscard]] T roundoff() const { return roundoff_bound(variance, bias); }
  };
  struct Basis {
    std::vector<T> mode;  ///< mode_weight(l, n) at index n.
    std::vector<T> tail;  ///< tail_weight(l, n).
  };

  static int window(int fitted) { return 2 * fitted + 2; }

  /// How many earlier cuts an estimate of this order is compared with.
  static int look_back(int cut, int order) {
    return cut < least_l_max ? 2 : std::clamp(2 * cut / (2 * order + 1), 3, std::max(3, cut / 4));
  }

  void prepare(const std::vector<Term<T>>& terms, const std::vector<T>& parameters) {
    if (static_cast<int>(parameters.size()) != known_) {
      known_ = static_cast<int>(parameters.size());
      basis_.clear();
      weights_.clear();
    }
    terms_ = terms;
    parameters_ = parameters;
    partial_.clear();
    remainder_.clear();
    Partial partial;
    for (int l = 0; l < static_cast<int>(terms.size()); ++l) {
      if (l == static_cast<int>(basis_.size())) {
        Basis& basis = basis_.emplace_back(Basis{{T(1)}, {T(0)}});
        for (int n = 1; n <= known_ + most_fitted; ++n) {
          basis.mode.push_back(mode_weight<T>(l, n));
          basis.tail.push_back(tail_weight<T>(l, n));
        }
      }
      partial = {partial.sum + terms[l].value, partial.variance + square(terms[l].noise),
                 partial.bias + terms[l].bias};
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
  Partial estimate(int cut, int order) {
    Partial total = partial_[cut];
    for (int n = 1; n <= std::min(order, known_); ++n) {
      total.sum += parameters_[n - 1] * basis_[cut].tail[n];
    }
    if (order > known_) {
      int l = cut + 1 - window(order - known_);
      for (const T& weight : weights(cut, order - known_)) {
        total.sum += weight * remainder_[l];
        total.variance += weight * (weight + 2) * square(terms_[l].noise);
        ++l;
      }
      // A smooth bias is extended along with the terms, over about cut/order more of them.
      total.bias += terms_[cut].bias * T(cut * (order - known_)) / T(known_ + 1);
    }
    return total;
  }

  [[nodiscard]] bool is_possible(int cut, int order) const {
    const int fitted = order - known_;
    const int lowest = cut - look_back(cut, order);
    return fitted <= 0 ? order <= lowest
                       : fitted <= most_fitted && lowest + 1 - window(fitted) >= order;
  }

  ModeTotal<T> best_at(int cut) {
    // Where many modes are needed, a slowly falling exponential part blurs the power law.
    const T margin(cut > 32 ? 3 : 2);
    ModeTotal<T> best;
    for (int order = 0; order == 0 || is_possible(cut, order); ++order) {
      const Partial own = estimate(cut, order);
      ModeTotal<T> total{own.sum, T(0), own.roundoff()};
      if (order > 0 && total.roundoff > best.error()) {
        break;
      }
      // The error falls as l^(-2 order - 1) in the end. Only half that exponent is relied on.
      for (int back = 1; back <= look_back(cut, order); ++back) {
        const T fall = sqrt(power(ratio<T>(cut + 1, cut + 1 - back), 2 * order + 1));
        const T change = abs(own.sum - estimate(cut - back, order).sum) - sqrt(own.variance);
        total.truncation = larger<T>(total.truncation, margin * change / (fall - 1));
      }
      if (is_possible(cut, order + 1)) {
        const Partial next = estimate(cut, order + 1);
        total.truncation = larger<T>(
            total.truncation, 2 * (abs(own.sum - next.sum) - noise_margin * sqrt(next.variance)));
      }
      if (order == 0 || total.error() < best.error()) {
        best = total;
      }
    }
    return best;
  }

  int known_ = -1;
  std::vector<Basis> basis_;
  std::map<std::array<int, 2>, std::vector<T>> weights_;
  std::vector<Term<T>> terms_;
  std::vector<T> parameters_;
  std::vector<Partial> partial_;
  std::vector<T> remainder_;  ///< Each term less all the known orders.
};

}  // namespace ssf::detail
