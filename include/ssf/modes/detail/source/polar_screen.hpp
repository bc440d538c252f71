/// \file
/// Finds from their polar averages which modes of a batch are worth a radial solution.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include <ssf/error_model/detail/mode_noise.hpp>
#include <ssf/harmonics/detail/spheroidal_lanes.hpp>
#include <ssf/harmonics/detail/spheroidal_matrix.hpp>
#include <ssf/modes/detail/source/mode_batch.hpp>
#include <ssf/modes/detail/source/mode_floor.hpp>
#include <ssf/modes/detail/source/polar_average.hpp>
#include <ssf/modes/detail/source/source.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The angular half of one spheroidal index of a batch.
template <Real T>
struct PolarFactor {
  const SpheroidalLanes<T>* harmonic;
  PolarMoments<T> moments;
  Lanes<T> noise;      ///< The typical round-off of the plain moment.
  Lanes<T> relevance;  ///< The share of the harmonic that lies in the spherical degrees wanted.
  Lanes<T> size;       ///< That of the average, in the units of ModeFloor.
  Lanes<T> spare;      ///< The fraction of each mode that is below the floor.
};

/// The sizes of polar averages that were too small to solve.
template <Real T>
struct SkippedSizes {
  Lanes<T> clear{0};     ///< Of those that stand clear of their round-off.
  Lanes<T> doubtful{0};  ///< Of the others, less the likely round-off.
};

/// Screens batches of one m, reusing its storage. The source must outlive it.
template <Real T>
class PolarScreen {
  using V = Lanes<T>;

 public:
  /// Modes that lie mostly outside the wanted spherical degrees count for less.
  PolarScreen(const Source<T>& source, int m, const DegreeRange& wanted)
      : orbit_(source.orbit()), matrix_(m), wanted_(wanted), polar_(source) {}

  [[nodiscard]] SpheroidalMatrix<T>& matrix() { return matrix_; }

  /// The factors of the spheroidal indices, which ascend and have kappa's parity. They are valid
  /// until the next call. An index j whose polar average is below its ModeFloor, floor(j), or is
  /// only round-off, goes to skip(j, sizes) instead.
  template <std::invocable<int> Floor, std::invocable<int, const SkippedSizes<T>&> Skip>
  std::span<const PolarFactor<T>> operator()(const ModeBatch<T>& batch,
                                             std::span<const int> indices, const Floor& floor,
                                             const Skip& skip) {
    const V gamma = V(orbit_.a()) * batch.omega;
    const V weight_scale(1 / square(orbit_.periapsis()));
    harmonics_.resize(std::max(harmonics_.size(), indices.size()));
    polar_.restart();
    factors_.clear();
    bool vanished = false;
    for (std::size_t i = indices.size(); i-- > 0;) {
      const int j = indices[i];
      if (vanished) {
        skip(j, SkippedSizes<T>{});
        continue;
      }
      const auto [least, least_coefficient] = floor(j);
      harmonics_[i].solve(matrix_, j, gamma, least_coefficient);
      const PolarMoments<T> moments = polar_.moments(batch, harmonics_[i]);
      const V size = batch.weight * (abs(moments.plain) + abs(moments.weighted) * weight_scale);
      const V share = relevance(harmonics_[i]);
      // Far out in kappa, the frequency outweighs the degree in the gradient.
      const V gain = share * (V(1) + abs(batch.kappa) * V(ratio<T>(1, j + 1)));
      const Mask<T> doubtful = size <= V(fitted::clear_of_noise * polar_.noise() / 3);
      const Mask<T> beyond_band = V(least ? j : std::numeric_limits<int>::max()) < abs(batch.kappa);
      if (least && all(gain * size <= V(*least) || doubtful)) {
        const V excess = gain * larger<V>(size - V(3 * polar_.noise()), V(0));
        skip(j, SkippedSizes<T>{select(doubtful, V(0), excess), select(doubtful, excess, V(0))});
        vanished = all(doubtful && beyond_band);  // There the averages fall with the index.
        continue;
      }
      // Beyond the band an average can be round-off alone, which the high frequency would magnify.
      const Mask<T> spurious =
          beyond_band && size <= V(fitted::clear_of_noise * polar_.noise() * 2 / 3);
      factors_.push_back(
          {&harmonics_[i],
           {select(spurious, V(0), moments.plain), select(spurious, V(0), moments.weighted)},
           select(spurious, size * V(ratio<T>(1, 2)), V(polar_.noise())),
           share,
           size,
           least ? V(V(*least) / larger<V>(gain * size, V(*least))) : V(0)});
    }
    std::ranges::reverse(factors_);
    return factors_;
  }

 private:
  [[nodiscard]] V relevance(const SpheroidalLanes<T>& harmonic) const {
    if (wanted_.contains(harmonic.j())) {
      return V(1);
    }
    V sum(0);
    for (int l = harmonic.first(); l <= harmonic.last(); l += 2) {
      sum += wanted_.contains(l) ? V(abs(harmonic.coefficient(l))) : V(0);
    }
    return sum;
  }

  const KerrGeodesic<T>& orbit_;
  SpheroidalMatrix<T> matrix_;
  DegreeRange wanted_;
  std::vector<SpheroidalLanes<T>> harmonics_;
  PolarAverage<T> polar_;
  std::vector<PolarFactor<T>> factors_;
};

}  // namespace ssf::detail
