/// \file
/// The integral of an even periodic function whose peaks are too sharp for a Fourier series.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include <ssf/numerics/errors.hpp>
#include <ssf/numerics/fourier.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The integral from 0 of an even function of period 2 pi, with peaks at 0 and at pi. It is held as
/// Chebyshev series on panels that halve towards each peak, so its cost grows only with the
/// logarithm of their sharpness.
template <Real T>
class GradedIntegral {
 public:
  /// The widths are the distances from 0 and from pi to the nearest singularities.
  GradedIntegral(const HalfAngleFunction<T>& f, const T& width_at_zero, const T& width_at_pi)
      : near_(panels([&](const T& y) { return f(sin(y / 2), cos(y / 2)); }, width_at_zero)),
        far_(panels([&](const T& y) { return f(cos(y / 2), sin(y / 2)); }, width_at_pi)),
        half_period_(from_peak(near_, pi<T>() / 2) + from_peak(far_, pi<T>() / 2)) {}

  /// The mean of the function.
  [[nodiscard]] T mean() const { return half_period_ / pi<T>(); }

  /// The integral from 0 to x.
  [[nodiscard]] T operator()(const T& x) const {
    const T s = sin(x);
    const T c = cos(x);
    const T side(s < 0 ? -1 : 1);
    const T distance = atan2(abs(s), abs(c));  // from the nearest peak
    const T offset = c < 0 ? T(-side) : side;
    const T half_turns = floor((x - offset * distance) / pi<T>() + ratio<T>(1, 2));
    return half_turns * half_period_ + offset * from_peak(c < 0 ? far_ : near_, distance);
  }

 private:
  struct Panel {
    T start;
    T length;
    T before;              ///< The integral from the peak to the start.
    std::vector<T> terms;  ///< The coefficients of T_1, T_2, ... in the integral from the start.

    /// Sum_n terms_n (T_n(v) - T_n(-1)), by the recurrence for those differences.
    [[nodiscard]] T up_to(const T& y) const {
      const T rise = 2 * (y - start) / length;  // v + 1
      T sum(0);
      T previous(0);
      T current = rise;
      T at_start(-1);
      for (const T& term : terms) {
        sum += term * current;
        const T next = 2 * ((rise - 1) * current + rise * at_start) - previous;
        previous = current;
        current = next;
        at_start = -at_start;
      }
      return before + sum;
    }
  };

  static std::vector<Panel> panels(const std::function<T(const T&)>& f, const T& width) {
    int halvings = 0;
    while (halvings < std::numeric_limits<T>::digits && ldexp(pi<T>(), -halvings) > width) {
      ++halvings;
    }
    std::vector<Panel> result;
    for (T start(0); halvings >= 0; --halvings) {
      const T end = ldexp(pi<T>(), -halvings - 1);
      const T length = end - start;
      std::optional<std::vector<T>> series = half_angle_coefficients<T>(
          [&](const T&, const T& cosine) { return f(start + length * square(cosine)); });
      if (!series) {
        give_up("GradedIntegral", most_fourier_nodes);
      }
      std::vector<T>& c = *series;
      c.front() *= 2;
      c.resize(c.size() + 2, T(0));
      Panel panel{start, length, result.empty() ? T(0) : result.back().up_to(start), {}};
      for (std::size_t n = 1; n + 1 < c.size(); ++n) {
        panel.terms.push_back(length * (c[n - 1] - c[n + 1]) / T(4 * static_cast<int>(n)));
      }
      result.push_back(panel);
      start = end;
    }
    return result;
  }

  static T from_peak(const std::vector<Panel>& side, const T& y) {
    const auto after = std::partition_point(side.begin() + 1, side.end(),
                                            [&](const Panel& panel) { return panel.start <= y; });
    return (after - 1)->up_to(y);
  }

  std::vector<Panel> near_;  ///< In the distance from 0.
  std::vector<Panel> far_;   ///< In the distance from pi.
  T half_period_;
};

}  // namespace ssf::detail
