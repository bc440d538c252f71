/// \file
/// How many harmonics a source integrand has. An aliased trapezoid sum looks converged, so the
/// number of nodes is chosen beforehand from this bound.
#pragma once

#include <array>
#include <cstddef>

#include <ssf/geodesic/motion.hpp>
#include <ssf/numerics/fourier.hpp>
#include <ssf/numerics/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// If a periodic function grows by at most exp(G) at a distance y from the real axis, its h-th
/// harmonic is below exp(G - h y). This class bounds G on several such strips for
///
///     r^(+-l) exp(i (index lag + omega delay - m deviation)),
///
/// with the series of a Motion, and takes the best strip.
template <Real T>
class Bandwidth {
 public:
  /// `e` is the eccentricity for the radial motion, and zero for the polar one.
  Bandwidth(const Motion<T>& motion, const T& e) {
    // A series reaches round-off where its nearest singularity makes it.
    const std::size_t length = std::max(
        {motion.lag.terms.size(), motion.delay.terms.size(), motion.deviation.terms.size()});
    T y = -log(epsilon<T>()) / T(motion.harmonic * (static_cast<int>(length) + 2));
    if (e > epsilon<T>()) {
      y = smaller<T>(y, log((1 + sqrt((1 - e) * (1 + e))) / e) * ratio<T>(9, 10));
    }
    for (Strip& strip : strips_) {
      const T wide = exp(y);
      const T step = power(wide, motion.harmonic);
      const T stretch = e > epsilon<T>() ? T(log((1 - e) / (1 - e * (wide + 1 / wide) / 2))) : T(0);
      strip = {y, growth(motion.lag, step), growth(motion.delay, step),
               growth(motion.deviation, step), stretch};
      y *= ratio<T>(3, 4);
    }
  }

  /// The harmonic beyond which the function's coefficients are below exp(-depth).
  [[nodiscard]] int harmonics(int l, int index, const T& omega, int m, const T& depth) const {
    T least(1 << 30);
    for (const Strip& strip : strips_) {
      // The radial solutions' own phase turns no faster than omega t does, and they grow somewhat
      // faster than r^l near the hole.
      const T bound = abs(T(index)) * strip.lag + 2 * abs(omega) * strip.delay +
                      T(m) * strip.deviation + ratio<T>(5 * l + 12, 4) * strip.stretch;
      least = smaller<T>(least, (bound + depth) / strip.y);
    }
    return ceil_to_int(least);
  }

 private:
  struct Strip {
    T y, lag, delay, deviation, stretch;
  };

  /// Sum |s_n| sinh(n y), given exp(y).
  static T growth(const SineSeries<T>& series, const T& step) {
    T sum(0);
    T factor(1);
    for (const T& term : series.terms) {
      factor *= step;
      sum += abs(term) * (factor - 1 / factor) / 2;
    }
    return sum;
  }

  std::array<Strip, 16> strips_;
};

}  // namespace ssf::detail
