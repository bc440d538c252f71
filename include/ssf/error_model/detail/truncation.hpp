/// \file
/// What is lost by ending a sum over l.
///
/// Radiation falls as exp(-l/length), and the orbit gives that `length`: see DecayLength.
#pragma once

#include <algorithm>
#include <array>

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

/// Derived: the power of the later indices, j + 2, j + 4, ..., of one line of modes with
/// j >= |kappa|. `strength` is that of j for a polar average of 1, and theirs reach about 1/2. They
/// fall at least as quickly as the l-modes do, whose frequencies keep up with the barrier.
template <Real T>
T rest_of_line(const T& strength, const T& length) {
  return strength / (4 * (exp(2 / length) - 1));
}

/// Fitted: an inclined orbit about a spinning hole also radiates at frequencies above its own,
/// which meet a lower barrier on either side. `tilt` is a sin(iota)/r, and `longer` the longer of
/// the two sides' lengths.
template <Real T>
T tilted_length(const T& length, const T& longer, const T& tilt) {
  return length + fitted::tilt_lengthening * T(tilt * square(longer));
}

/// Fitted: the field also holds the ringing from the last periapsis, whose l-modes fall more
/// slowly.
template <Real T>
T remembered_length(const T& length, const T& at_periapsis) {
  return length + fitted::periapsis_memory * larger<T>(at_periapsis - length, T(0));
}

/// Fitted: with how many earlier cuts in l a sum whose tail is known through D_(2 order) must be
/// compared. Its remainder passes through zero as slowly as its power law or the radiation falls.
template <Real T>
int cuts_to_compare(int cut, int order, const T& length) {
  const T power_law = larger<T>(T(2), ratio<T>(cut, 2 * order + 1));
  return -ceil_to_int<T>(-(power_law + fitted::cut_window * length));
}

/// Derived: how many times larger that remainder was `back` terms earlier. In the end it falls as
/// l^(-2 order - 1).
template <Real T>
T remainder_growth(int cut, int back, int order) {
  return power(ratio<T>(cut + 1, cut + 1 - back), 2 * order + 1);
}

/// Fitted: the error of that sum, from two measures of its leading term: by how the sum moves with
/// the cut, and by its distance from the sum of the next order. The series is asymptotic, and its
/// least term is as large as the radiation, exp(-cut/length). So its terms go as
/// (2 order)! (length/cut)^(2 order), and the leading one says less the nearer the next ones come.
template <Real T>
T power_law_tail(const T& by_movement, const T& by_next_order, int cut, int order,
                 const T& length) {
  const T later_terms = square<T>(T(2 * order + fitted::later_terms_offset) * length / T(cut + 1));
  return fitted::cut_margin * T(by_movement * (1 + fitted::later_terms_weight * later_terms)) +
         fitted::order_weight * by_next_order;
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

/// The fall from term l - 1 to term l that stands clear of its error, up to `slowest`.
template <Real T>
T step_fall(const Terms<T>& terms, int l, const T& slowest) {
  const T clear = larger<T>(abs(terms[l].value) - estimate_of(terms[l]).error, T(0));
  const T before = abs(terms[l - 1].value);
  return clear > slowest * before ? slowest : (clear > 0 ? T(clear / before) : T(0));
}

/// Fitted: the fall that the terms up to l show. Three slow steps are a trend. One may be only the
/// rise after a zero, but far from periapsis it is also the first sign of the ringing from there,
/// which outlasts the local radiation.
template <Real T>
T measured_fall(const Terms<T>& terms, int l) {
  const T slowest = fitted::slowest_measured_fall * T(1);
  const std::array steps{step_fall(terms, l, slowest), step_fall(terms, l - 1, slowest),
                         step_fall(terms, l - 2, slowest)};
  return larger<T>(std::ranges::min(steps),
                   smaller<T>(larger(steps[0], steps[1]), fitted::slowest_single_fall * T(1)));
}

/// Derived: the sum of (size + k slope) rate^k over k >= 1. That bounds terms which fall at this
/// rate, and may be passing through zero.
template <Real T>
T continued_sum(const T& size, const T& slope, const T& rate) {
  return (size + slope / (1 - rate)) * rate / (1 - rate);
}

/// What term l differs by from the one before, beyond a fall at this rate.
template <Real T>
T slope_beyond_fall(const Terms<T>& terms, int l, const T& rate) {
  return abs(terms[l].value - rate * terms[l - 1].value);
}

/// Fitted: the sum beyond l of terms that fall as the slower of what was measured and
/// l^onset exp(-l/length).
template <Real T>
T exponential_tail(const Terms<T>& terms, int l, const T& length, const fitted::Fraction& margin) {
  constexpr int most_delay = 8;  // Beyond that the rate would round to 1.
  const T local_length =
      length * exp(smaller<T>(fitted::exponential_onset * length / T(l), T(most_delay)));
  const T rate = larger<T>(measured_fall(terms, l), exp(-1 / local_length));
  const int count = 1 + ceil_to_int<T>(fitted::exponential_window * length);
  return margin *
         continued_sum(envelope(terms, l, count, rate), slope_beyond_fall(terms, l, rate), rate);
}

/// Sums terms that fall exponentially, as dissipative l-modes do. It stops where further terms
/// would add more noise than signal.
template <Real T>
ModeTotal<T> sum_exponential(const Terms<T>& terms, const T& length,
                             const fitted::Fraction& margin = fitted::exponential_margin) {
  ModeTotal<T> best;
  T later_errors(0);  // Those of the terms beyond the best cut, which may all have one sign.
  PartialSum<T> sum;
  for (int l = 0; l < static_cast<int>(terms.size()); ++l) {
    sum.add(terms[l]);
    later_errors += estimate_of(terms[l]).error;
    if (l < least_l_max) {
      continue;
    }
    const ModeTotal<T> total = sum.with_tail(exponential_tail(terms, l, length, margin));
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
