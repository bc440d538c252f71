/// \file
/// Decides where a sum over n may end, and what is left out by that.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <ssf/error_model/detail/margins.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The n in which J_n(n e) falls by a factor e, and so in the end do the modes of a Kepler orbit:
/// Carlini's formula.
template <Real T>
T kepler_decay_length(const T& e) {
  const T root = sqrt((1 - e) * (1 + e));
  return 1 / (log((1 + root) / e) - root);
}

/// The modes in a row that may be small only because the amplitude is crossing a zero.
template <Real T>
int zero_crossing_length(const T& kepler_length) {
  return 2 + ceil_to_int<T>(kepler_length / 2);
}

/// Follows the modes of one spheroidal index outward in n. Beyond the last that matters their sizes
/// fall as exp(-n/length), and at periapsis they all add with one sign.
template <Real T>
class SpectrumTail {
 public:
  /// Modes below `floor` do not matter. `edge_width` is that of the Blend.
  SpectrumTail(const T& floor, const T& kepler_length, const T& edge_width = T(0))
      : floor_(floor),
        kepler_length_(kepler_length),
        edge_width_(edge_width),
        patience_(zero_crossing_length(kepler_length)) {}

  /// Takes the next mode. Its size is zero if it is only round-off, and `relevance` is its share in
  /// the degrees wanted. The sum never ends on a mode that is `required`.
  void record(const T& size, const T& relevance, bool required) {
    // A coupling is a power of omega. It can vanish and return, or rise faster than the size falls.
    const bool couples_more = relevance > relevance_;
    relevance_ = larger(relevance_, relevance);
    const T weight = relevance_ * size;
    peak_ = larger(peak_, weight);
    sizes_.reserve(usual_count);
    sizes_.push_back(size);
    beyond_core_ += required ? 0 : 1;
    // Far below the floor a plateau is only the digits that a small mode is solved without.
    const bool is_resolved = fitted::least_solver_gain * weight > floor_;
    const bool on_plateau =
        fitted::fall_from_peak * weight > peak_ && (is_resolved || couples_more);
    if (required || weight > floor_ || on_plateau) {
      quiet_ = 0;
      length_ = 0;
    } else if (++quiet_ == patience_) {
      measure();
    }
  }

  /// Whether one of the latest modes matters.
  [[nodiscard]] bool matters() const { return quiet_ < patience_; }

  [[nodiscard]] bool has_ended() const { return !matters() && T(quiet_) >= run_out_; }

  /// The size of the last mode.
  [[nodiscard]] T latest() const { return sizes_.empty() ? T(0) : sizes_.back(); }

  /// The number of n in which the sizes fall by a factor e, once the sum has ended.
  [[nodiscard]] const T& decay_length() const { return length_; }

  /// The size that the modes would have at the end of the sum, if they had no zeros.
  [[nodiscard]] T envelope() const {
    const T fall = length_ > 0 ? T(exp(-1 / length_)) : T(0);
    T size(0);
    for (std::size_t i = sizes_.size() - quiet_; i < sizes_.size(); ++i) {
      size = larger<T>(size * fall, sizes_[i]);
    }
    return size;
  }

  /// The sum of the squares of the sizes beyond that end, which fall twice as quickly.
  [[nodiscard]] T squares_beyond() const { return square(envelope()) * length_ / 2; }

 private:
  static constexpr std::size_t usual_count = 64;

  /// Finds the decay length from the fall that led to the last mode that matters. If that mode was
  /// well above the floor, the later ones are hidden in round-off, and the sum goes on for longer.
  /// A fall that is quicker than the orbit's own may lead only to a zero, with another lobe beyond.
  /// So may one that ends within the spectrum of a window's edge, which at low j is far the wider.
  void measure() {
    const int last = static_cast<int>(sizes_.size()) - quiet_ - 1;
    run_out_ = 0;
    if (last < 0 || sizes_[last] == 0) {
      return;
    }
    const T& level = sizes_[last];
    int top = last;
    for (int i = last; i >= 0 && sizes_[top] < fitted::measured_fall * level; --i) {
      top = sizes_[i] > sizes_[top] ? i : top;
    }
    length_ = T(std::max(last - top, 1)) / larger<T>(log(sizes_[top] / level), T(1));
    const T lengths =
        std::clamp<T>(1 + log(relevance_ * level / floor_), T(1), T(fitted::hidden_lengths));
    run_out_ = larger<T>(length_ * lengths, larger(kepler_length_, rest_of_edge()));
  }

  /// How far beyond the last mode that matters the spectrum of an edge can still reach the floor.
  [[nodiscard]] T rest_of_edge() const {
    if (edge_width_ == 0) {
      return T(0);
    }
    const T height = larger<T>(fitted::edge_level * T(peak_ / floor_), T(1));
    return edge_width_ * sqrt(log(height)) - T(beyond_core_ - quiet_);
  }

  T floor_;
  T kepler_length_;
  T edge_width_;
  int patience_;
  std::vector<T> sizes_;
  T relevance_{0};  ///< The greatest so far.
  T peak_{0};
  int quiet_ = 0;        ///< The latest modes in a row that do not matter.
  int beyond_core_ = 0;  ///< The modes that were not required.
  T length_{0};
  T run_out_{0};  ///< The least number of those on which the sum may end.
};

}  // namespace ssf::detail
