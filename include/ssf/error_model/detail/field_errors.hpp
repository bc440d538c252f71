/// \file
/// The errors of the field away from the worldline.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <vector>

#include <ssf/error_model/detail/margins.hpp>
#include <ssf/error_model/detail/round_off.hpp>
#include <ssf/error_model/detail/truncation.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// Derived: a bound on a sum of sizes from the sum of their squares. They fall over up to twice the
/// `zero_crossing_length`, or are a lane-full at most.
template <Real T>
T coherent_size(const T& squared_size, int zero_crossing_length) {
  return sqrt(T(4 * zero_crossing_length) * squared_size);
}

/// Fitted: the rest of a sum over n, all of which is in phase at periapsis. A power of n in front
/// of the exponential makes the `measured` decay length too short, since it tends to the orbit's
/// own.
template <Real T>
T rest_of_spectrum(const T& last_size, const T& measured, const T& kepler_length) {
  return fitted::spectrum_margin * T(last_size * (1 + larger(measured, kepler_length)));
}

/// Derived: a bound on the root sum of squares of the harmonics of one degree at any point, and so
/// on each. It is their addition theorem.
template <Real T>
T harmonic_bound(int l) {
  return sqrt(T(2 * l + 1) / (4 * pi<T>()));
}

/// Fitted: a bound on the share of spheroidal index j in the spherical degree l.
template <Real T>
T coupling_bound(int l, int j) {
  return power<T>(fitted::coupling_fall * T(1), std::max(std::abs(l - j) / 2 - 1, 0));
}

/// Fitted: a bound on the relative round-off of a mode of index j where it is evaluated.
template <Real T>
T evaluation_error(int j) {
  return T(fitted::evaluation_rounding * (fitted::amplitude_operations + j)) * epsilon<T>();
}

/// Derived: the error of a wave's phase for each radian that it has turned.
template <Real T>
T phase_error() {
  return T(2 * fitted::frequency_rounding) * epsilon<T>();
}

/// How the l-modes at a point fall, as far as the orbit says.
template <Real T>
struct FieldDecay {
  T length;    ///< The DecayLength of the radiation's power. Its amplitude has twice that.
  T ratio;     ///< The near field falls by this: like r</r>, and 1 at the radius of the charge.
  T distance;  ///< |1 - ratio exp(i gamma)|, at an angle gamma from the charge.
  /// Whether the sizes are those of one m. Its radiation follows the harmonic at the latitude of
  /// the beam, and so passes through zero in l, slowly if the beam is near a pole.
  bool has_zeros = false;
};

/// The fall from one size to the next over the later half of those up to l, or 0 if they have sunk
/// into their errors.
template <Real T>
T envelope_fall(const Terms<T>& sizes, int l) {
  constexpr int count = 3;
  const int gap = std::max(count, l / 2 - 1);
  const T earlier = envelope(sizes, l - gap, count, T(1));
  const T latest = envelope(sizes, l, count, T(1));
  if (!(latest > estimate_of(sizes[l]).error)) {
    return T(0);
  }
  const T slowest = fitted::slowest_measured_fall * T(1);
  return latest < earlier ? smaller<T>(slowest, exp(log(latest / earlier) / T(gap))) : slowest;
}

/// Fitted: the sum of the terms beyond l, from bounds on the sizes of those up to it. The near
/// field is a series in ratio^l P_l(cos gamma), or in l times that. Summed by parts, its tail is
/// its last term over the distance.
template <Real T>
T field_tail(const Terms<T>& sizes, int l, const FieldDecay<T>& decay) {
  // A size can vanish by parity.
  const auto size = [&](const T& fall) { return envelope(sizes, l, 2, fall); };
  const T fall = larger<T>(envelope_fall(sizes, l), exp(-1 / (2 * decay.length)));
  // Sizes have no sign, so the step that crosses a zero hides its slope.
  const T slope = decay.has_zeros ? larger<T>(slope_beyond_fall(sizes, l, fall),
                                              fall * slope_beyond_fall(sizes, l - 1, fall))
                                  : T(0);
  const T radiation = continued_sum(size(fall), slope, fall);
  const T near =
      size(decay.ratio) * decay.ratio * (1 + 1 / (T(l) * decay.distance)) / decay.distance;
  return fitted::field_tail_margin * larger(radiation, near);
}

/// The last l of a sum over the field's l-modes, and the error of that sum.
template <Real T>
struct FieldCut {
  int l;
  T truncation;
  T of_terms;

  [[nodiscard]] T error() const { return truncation + of_terms; }
};

/// The cut with the least error, from `first` on. The value of each of `sizes` bounds its term, and
/// the bias its error. Later terms count in full towards the tail, as far as they are certain.
template <Real T>
FieldCut<T> best_field_cut(const Terms<T>& sizes, int first, const FieldDecay<T>& decay) {
  const int last = static_cast<int>(sizes.size()) - 1;
  std::vector<T> errors{T(0)};
  for (const Term<T>& size : sizes) {
    errors.push_back(errors.back() + size.bias);
  }
  FieldCut<T> best{last, field_tail(sizes, last, decay), errors.back()};
  T later(0);
  for (int l = last - 1; l >= first; --l) {
    later += larger<T>(sizes[l + 1].value - sizes[l + 1].bias, T(0));
    if (later > best.error()) {
      break;
    }
    const FieldCut<T> cut{l, larger(field_tail(sizes, l, decay), later), errors[l + 1]};
    if (!(best.error() <= cut.error())) {
      best = cut;
    }
  }
  return best;
}

}  // namespace ssf::detail
