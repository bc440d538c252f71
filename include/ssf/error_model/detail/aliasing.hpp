/// \file
/// The error of trigonometric interpolation: that of its nodes, and what it misses between them.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <ssf/error_model/detail/margins.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The harmonic that is `below` the top of `count` nodes, at those. It is half an integer if
/// `shift` is 1.
template <Real T>
std::vector<Complex<T>> harmonic_wave(int count, int shift, int below) {
  std::vector<Complex<T>> wave(count);
  for (int j = 0; j < count; ++j) {
    wave[j] =
        unit_complex<T>(pi<T>() * ratio<T>((count - 2 * below - shift) * j % (2 * count), count));
  }
  return wave;
}

/// The size of one harmonic of a function over a period.
template <Real T>
T harmonic_amplitude(const std::vector<Estimate<T>>& line, const std::vector<Complex<T>>& wave) {
  Complex<T> sum;
  for (std::size_t j = 0; j < wave.size(); ++j) {
    sum += line[j].value * wave[j];
  }
  return 2 * sqrt(norm(sum)) / T(static_cast<int>(line.size()));
}

/// The harmonics that are watched in the force, at the nodes.
template <Real T>
struct TopHarmonics {
  std::array<std::vector<Complex<T>>, 2 * fitted::top_harmonics> highest;  ///< From the top.
  std::vector<Complex<T>> earlier;  ///< That which is earlier_harmonic() below the top.
};

/// How many of the highest harmonics are watched on `count` nodes.
constexpr int watched_harmonics(int count) {
  return std::min(count / 2, std::clamp(count / 2 + 1 - fitted::least_falling_harmonic,
                                        fitted::top_harmonics, 2 * fitted::top_harmonics));
}

/// How far below the top one more is watched, which a zero near the top leaves as it is.
constexpr int earlier_harmonic(int count) { return count / 2 / fitted::zero_widths; }

/// The harmonic_wave() of each.
template <Real T>
TopHarmonics<T> top_harmonics(int count, int shift) {
  TopHarmonics<T> result{{}, harmonic_wave<T>(count, shift, earlier_harmonic(count))};
  for (int below = 0; below < watched_harmonics(count); ++below) {
    result.highest[below] = harmonic_wave<T>(count, shift, below);
  }
  return result;
}

/// Derived: what is left of a harmonic `below` the top by its own alias, in a spectrum that falls
/// by q from one harmonic to the next.
template <Real T>
T left_by_alias(const T& q, int below) {
  return 1 - power(q, 2 * below);
}

/// The highest harmonics of a function over one period, in an upper and a lower group.
template <Real T>
class TopSpectrum {
 public:
  TopSpectrum(const std::vector<Estimate<T>>& line, const TopHarmonics<T>& waves)
      : count_(static_cast<int>(line.size())) {
    T variance(0);
    T least = line.front().error;
    for (const Estimate<T>& node : line) {
      variance += square(node.error);
      least = smaller(least, node.error);
      size_ += abs(node.value) / T(count_);
    }
    scatter_ = 2 * sqrt(variance) / T(count_);
    least_scatter_ = least / sqrt(T(count_));
    for (std::size_t below = 0; below < amplitudes_.size(); ++below) {
      amplitudes_[below] = harmonic_amplitude(line, waves.highest[below]);
    }
    earlier_ = harmonic_amplitude(line, waves.earlier);
  }

  /// Fitted: a bound on what interpolation misses between the nodes. Part of each harmonic is only
  /// the scatter of the nodes' errors, of which the least is counted everywhere already. With
  /// `curable` all of that is left out, since more nodes would not remove it.
  ///
  /// One harmonic can be small by chance, so each is carried forward to the top, and summed beyond
  /// it as a geometric series. A grid with many nodes is made for a slow fall.
  [[nodiscard]] T aliasing(bool curable) const {
    const T planned = square(ratio<T>(count_, count_ + fitted::quick_fall_nodes));
    const T measured = further_fall();
    T bound = beyond_a_zero();
    for (int below = 0; below < watched_harmonics(count_); ++below) {
      const T q = below < group ? larger(measured, planned) : measured;
      const T own = amplitudes_[below] - (curable ? scatter_ : least_scatter_);
      bound = larger(bound, continued(own, below, q));
    }
    return bound;
  }

 private:
  static constexpr int group = fitted::top_harmonics;

  /// The very highest is invisible if the function is even, so the next one stands for it.
  [[nodiscard]] T continued(const T& amplitude, int below, const T& q) const {
    return amplitude * power(q, std::max(below - 1, 0)) *
           larger<T>(1 + ratio<T>(count_, fitted::nodes_per_alias),
                     2 * q / ((1 - q) * left_by_alias(q, 1)));
  }

  /// Fitted: a zero among the highest harmonics makes them all small, and can sink the lobe after
  /// it into the scatter. So an earlier one is continued too, at the mean rate of fall up to it.
  [[nodiscard]] T beyond_a_zero() const {
    const int below = earlier_harmonic(count_);
    const T own = earlier_ - scatter_;
    return own > 0 && own < size_ ? continued(own, below, fall_of(own / size_, count_ / 2 - below))
                                  : T(0);
  }

  [[nodiscard]] T fall_of(const T& drop, int harmonics) const {
    return smaller<T>(exp(log(drop) / T(harmonics)),
                      ratio<T>(count_, count_ + fitted::plateau_nodes));
  }

  /// Fitted: the fall from one harmonic to the next to reckon with, or 0 if the scatter hides it.
  /// That between the groups shows a plateau, such as the ringing of a fast hole leaves in an
  /// l-mode. A spectrum whose fall quickens may be on its way through zero, and then comes back: it
  /// is taken to fall as much more slowly than its mean rate as it now falls more quickly.
  [[nodiscard]] T further_fall() const {
    const int first = group - 1;
    const int last = watched_harmonics(count_) - 1;
    const auto middle = amplitudes_.begin() + group;
    const T scatter = scatter_ / fitted::noise_margin;  // A bar is that many times a typical error.
    const T upper = *std::max_element(amplitudes_.begin(), middle) - scatter;
    const T lower = *std::max_element(middle, amplitudes_.end()) - scatter;
    if (!(lower > 0 && lower < size_)) {
      return T(0);
    }
    const T mean = fall_of(lower / size_, count_ / 2 - last);
    if (!(upper > 0)) {
      return smaller(mean, fall_of((upper + 2 * scatter) / lower, last - first));
    }
    const T seen = fall_of(upper / lower, last - first);
    const T local = fall_of(upper / lower * left_by_alias(seen, last) / left_by_alias(seen, first),
                            last - first);
    const bool has_both_groups = last == 2 * group - 1;
    return larger<T>(local, has_both_groups ? smaller<T>(square(mean) / local, sqrt(mean)) : T(0));
  }

  int count_;
  std::array<T, 2 * group> amplitudes_;  ///< From the top.
  T earlier_;
  T size_{0};
  T scatter_;
  T least_scatter_;
};

template <Real T>
T aliasing_bound(const std::vector<Estimate<T>>& line, const TopHarmonics<T>& waves, bool curable) {
  return TopSpectrum<T>(line, waves).aliasing(curable);
}

/// A weighted sum over nodes, and what its error follows from.
template <Real T>
struct Interpolant {
  T value{0};
  T variance{0};      ///< The sum of the squares of the weighted errors.
  T smooth{0};        ///< Their sum.
  T total_weight{0};  ///< That of the weights' sizes. It may stop once has_full_weight().
  T size{0};          ///< The largest value at a node.

  [[nodiscard]] bool has_full_weight() const { return fitted::aliasing_slope * total_weight >= 1; }

  /// Fitted: the nodes' errors count as independent or as smooth, whichever gives more. A value
  /// that vanishes by symmetry has no error. The weights are rounded once for each node of a `line`
  /// through the grid, in either direction.
  [[nodiscard]] Estimate<T> estimate(const T& aliasing, std::size_t line) const {
    if (total_weight == 0) {
      return {};
    }
    constexpr int other_operations = 8;
    const T rounding = T(other_operations + 2 * static_cast<int>(line)) * epsilon<T>() * size;
    return {value, larger<T>(fitted::quadrature_margin * T(sqrt(abs(variance))), abs(smooth)) +
                       smaller<T>(T(1), fitted::aliasing_slope * total_weight) * aliasing +
                       rounding};
  }
};

}  // namespace ssf::detail
