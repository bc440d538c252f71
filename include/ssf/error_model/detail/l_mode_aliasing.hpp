/// \file
/// What interpolation misses of a single l-mode.
///
/// The ringing of the hole gives its spectrum wide lobes, which mostly cancel in the force. A lobe
/// that straddles the top of the grid is cancelled by its own alias, and a zero may come just
/// before it. So the highest harmonics, and their rate of fall, can say nothing. The lobe before is
/// always larger, and serves as the measure.
#pragma once

#include <vector>

#include <ssf/error_model/detail/aliasing.hpp>
#include <ssf/error_model/detail/margins.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The highest of the harmonics on a number of nodes, over the width of a lobe.
template <Real T>
class TopLobe {
 public:
  /// The arguments are those of harmonic_wave().
  TopLobe(int count, int shift) {
    for (int below = 0; below <= count / 2 / fitted::lobes; ++below) {
      waves_.push_back(harmonic_wave<T>(count, shift, below));
    }
  }

  /// Fitted: a bound on what interpolation misses between the nodes of a period. At a turning point
  /// all harmonics add in phase. The nodes' errors show in them too, and are counted already.
  [[nodiscard]] T aliasing(const std::vector<Estimate<T>>& line) const {
    T sum(0);
    for (const std::vector<Complex<T>>& wave : waves_) {
      sum += harmonic_amplitude(line, wave);
    }
    T counted = line.front().error;
    for (const Estimate<T>& node : line) {
      counted = smaller(counted, node.error);
    }
    return larger<T>(fitted::lobe_margin * sum - counted, T(0));
  }

 private:
  std::vector<std::vector<Complex<T>>> waves_;
};

/// Derived: the lowest degree whose bound also counts for l. The hole rings at frequencies in
/// proportion to the degree, so what was its TopLobe has by now moved beyond the grid.
constexpr int first_degree_alike(int l) { return l == 0 ? 0 : l - 1 - l / fitted::lobes; }

}  // namespace ssf::detail
