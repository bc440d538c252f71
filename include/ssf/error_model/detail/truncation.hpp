/// \file
/// What is lost by ending a sum over l.
///
/// Radiation falls as exp(-l/length), and the orbit gives that `length`: see DecayLength.
#pragma once

#include <algorithm>
#include <optional>

#include <ssf/error_model/detail/margins.hpp>
#include <ssf/error_model/detail/round_off.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The fewest l-modes whose sum can be given an error bar.
constexpr int least_l_max = 6;

/// Derived: what a line of modes leaves out of an l-mode, as a square that adds to those of the
/// other lines. They are not independent: the l/2 + 1 values of m and of one parity can add with
/// one sign.
template <Real T>
T coherent_square(int l, const T& squared_size) {
  return ratio<T>(l + 2, 2) * squared_size;
}

/// Derived: what the rest of a sum over n adds to an l-mode, where it is largest: at periapsis, and
/// on the equator, where a harmonic is up to twice its typical size.
template <Real T>
T spectrum_tail_size(const T& last_size, const T& decay_length) {
  return 2 * last_size * decay_length;
}

/// Fitted: an inclined orbit about a spinning hole also radiates at frequencies above its own,
/// which meet a lower barrier on either side. `tilt` is a sin(iota)/r, and `longer` the longer of
/// the two sides' lengths.
template <Real T>
T tilted_length(const T& length, const T& longer, const T& tilt) {
  return length + fitted::tilt_lengthening * T(tilt * square(longer));
}

/// Fitted: with how many earlier cuts in l a sum whose tail is known through D_(2 order) must be
/// compared. Its remainder passes through zero as slowly as its power law or the radiation falls.
template <Real T>
int cuts_to_compare(int cut, int order, const T& length) {
  const T power_law = larger<T>(T(2), ratio<T>(cut, 2 * order + 1));
  return -ceil_to_int<T>(-(power_law + fitted::cut_window * length));
}

/// Fitted: the error of that sum, if it moved by `change` over the last `back` terms. The error
/// falls as l^(-2 order - 1) in the end. Only half that exponent is relied on.
template <Real T>
T error_from_cuts(const T& change, int cut, int back, int order) {
  const T fall = sqrt(power(ratio<T>(cut + 1, cut + 1 - back), 2 * order + 1));
  return fitted::cut_margin * change / (fall - 1);
}

/// Fitted: the same error, from the distance to the sum of the next order.
template <Real T>
T error_from_next_order(const T& distance) {
  return fitted::order_margin * distance;
}

/// Derived: the term that follows one of this size and order in the series of the tail. That series
/// is asymptotic, and its least term is as large as the radiation, exp(-cut/length). So its terms
/// go as (2 order)! (length/cut)^(2 order).
template <Real T>
T predicted_term(const T& term, int cut, int order, const T& length) {
  return term * square<T>(T(2 * order) * length / T(cut + 1));
}

/// Fitted: the same error, from that prediction. Unlike the other two, it is never small by chance.
template <Real T>
T error_from_prediction(const T& term) {
  return fitted::predicted_term_weight * term;
}

/// The largest of the `count` terms up to l, each carried forward to l at a rate of fall. Terms can
/// pass slowly through zero, so one alone says little.
template <Real T>
T envelope(const Terms<T>& terms, int l, int count, const T& rate) {
  T size(0);
  for (int i = std::max(0, l + 1 - count); i <= l; ++i) {
    size = larger<T>(size * rate, abs(terms[i].value));
  }
  return size;
}

/// The fall from one term to the next over the later half of those up to l, or nothing if they have
/// sunk into their errors.
template <Real T>
std::optional<T> measured_fall(const Terms<T>& terms, int l) {
  constexpr int count = 3;
  const int gap = std::max(count, l / 2 - 1);
  const T earlier = envelope(terms, l - gap, count, T(1));
  const T latest = envelope(terms, l, count, T(1));
  if (!(latest > estimate_of(terms[l]).error)) {
    return std::nullopt;
  }
  const T slowest = fitted::slowest_measured_fall * T(1);
  return latest < earlier ? smaller<T>(slowest, exp(log(latest / earlier) / T(gap))) : slowest;
}

/// Fitted: the sum beyond l of terms that fall as the slower of what was measured and
/// l^onset exp(-l/length).
template <Real T>
T exponential_tail(const Terms<T>& terms, int l, const T& length, const T& measured) {
  const T local_length = length * (1 + fitted::exponential_onset * length / T(l));
  const T rate = larger<T>(measured, exp(-1 / local_length));
  const int count = 1 + ceil_to_int<T>(fitted::exponential_window * length);
  return fitted::exponential_margin * envelope(terms, l, count, rate) * rate / (1 - rate);
}

/// Sums terms that fall exponentially, as dissipative l-modes do. It stops where further terms
/// would add more noise than signal.
template <Real T>
ModeTotal<T> sum_exponential(const Terms<T>& terms, const T& length) {
  ModeTotal<T> best;
  T later_errors(0);  // Those of the terms beyond the best cut, which may all have one sign.
  PartialSum<T> sum;
  T fall(0);
  for (int l = 0; l < static_cast<int>(terms.size()); ++l) {
    sum.add(terms[l]);
    later_errors += estimate_of(terms[l]).error;
    if (l < least_l_max) {
      continue;
    }
    fall = measured_fall(terms, l).value_or(fall);
    const ModeTotal<T> total = sum.with_tail(exponential_tail(terms, l, length, fall));
    // An earlier cut stands only while the later terms bear it out.
    if (l == least_l_max || total.error() <= best.error() ||
        abs(total.value - best.value) + total.truncation >
            best.error() + larger<T>(2 * total.roundoff, later_errors)) {
      best = total;
      later_errors = 0;
    }
  }
  return best;
}

}  // namespace ssf::detail
