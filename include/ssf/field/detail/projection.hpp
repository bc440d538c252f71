/// \file
/// Applies the spherical harmonics of one m, and each channel's operator, to the summed modes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <vector>

#include <ssf/field/detail/channels.hpp>
#include <ssf/field/detail/evaluation_nodes.hpp>
#include <ssf/field/detail/wave_sum.hpp>
#include <ssf/harmonics/detail/spherical_basis.hpp>
#include <ssf/modes/detail/schedule/mode_lines.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/detail/bytes.hpp>

namespace ssf::detail {

/// The l-mode of a channel X is 2 Re Sum A X(Y exp(-i Theta - i Psi)), halved for m = 0:
/// Warburton (2014), Eq. (46). The window channels are its Eqs. (51) and (52), in which each
/// coupling multiplies the mode of the degree that it comes from.
template <Real T>
class Projection {
  using V = Lanes<T>;
  using C = ComplexLanes<T>;

 public:
  Projection(const EvaluationNodes<T>& points, int m, int l_max, ThetaScheme scheme)
      : points_(points), scheme_(scheme), harmonics_(m, std::max(l_max, m) + 3) {
    for (const typename EvaluationNodes<T>::Polar& node : points.polar) {
      const std::vector<V> p = harmonics_.polynomials(node.z);
      const C below = V(2) * complex_power(node.w, std::max(m - 1, 0));
      nodes_.push_back({&node, p, harmonics_.slopes(node.z, p),
                        m == 0 ? C{V(1), V(0)} : below * node.w, V(m) * below});
    }
  }

  /// Takes l, a block of LModeTable, and its numbers.
  using Sink = std::function<void(int, int, const std::vector<T>&)>;

  /// Gives the sink the channels that the sums of one degree add to.
  void project(int l, const NodeWaves<T>& waves, const Sink& sink) {
    const auto emit = [&](int to, int channel, Parts<C> WaveSums<T>::*which, const auto& harmonic) {
      factors_.clear();
      for (const Node& node : nodes_) {
        factors_.push_back(harmonic(node));
      }
      fill_block(waves, which);
      sink(to, channel, block_);
    };
    const auto y = [l](const Node& node) { return node.p[l] * node.w_m; };
    emit(l, channel::field, &WaveSums<T>::value, y);
    emit(l, channel::t, &WaveSums<T>::rate, [&](const Node& node) { return -times_i(y(node)); });
    emit(l, channel::r, &WaveSums<T>::slope, y);
    emit(l, channel::along, &WaveSums<T>::value,
         [l](const Node& node) { return node.derivative(l, node.at->z_along, node.at->w_along); });
    emit(l, channel::across, &WaveSums<T>::value, [l](const Node& node) {
      return node.derivative(l, node.at->z_across, node.at->w_across);
    });
    for (int to = l - 3; scheme_ == ThetaScheme::window && to <= l + 3; to += 2) {
      for (int c = channel::window1; c <= channel::window3 && to >= harmonics_.m(); ++c) {
        const V coupling(c == channel::window1 ? harmonics_.sine_derivative(l, to)
                                               : harmonics_.sine_cubed_derivative(l, to));
        emit(to, c, &WaveSums<T>::value,
             [&](const Node& node) { return (coupling * node.p[to]) * node.w_m; });
      }
    }
  }

 private:
  /// A lane-full of chi: Y_l = p[l] w_m.
  struct Node {
    const typename EvaluationNodes<T>::Polar* at;
    std::vector<V> p, dp;
    C w_m, dw_m;

    [[nodiscard]] C derivative(int l, const V& z_rate, const C& w_rate) const {
      return (dp[l] * z_rate) * w_m + p[l] * (dw_m * w_rate);
    }
  };

  void fill_block(const NodeWaves<T>& waves, Parts<C> WaveSums<T>::*which) {
    const std::size_t row = points_.chi_count;
    block_.resize(points_.radial.size() * part::count * row);
    for (std::size_t i = 0; i < points_.radial.size(); ++i) {
      for (std::size_t pack = 0; pack < nodes_.size(); ++pack) {
        const Parts<C>& sums = waves[i * nodes_.size() + pack].*which;
        const V conservative = (factors_[pack] * sums[part::conservative]).re;
        const V dissipative = -(factors_[pack] * sums[part::dissipative]).im;
        T* const first = &block_[i * part::count * row + pack * lane_count<T>];
        if (points_.equatorial) {
          first[0] = lane_sum<T>(conservative);
          first[row] = lane_sum<T>(dissipative);
          continue;
        }
        for (int j = 0; j < lane_count<T>; ++j) {
          first[j] = lane(conservative, j);
        }
        for (int j = 0; j < lane_count<T>; ++j) {
          first[row + j] = lane(dissipative, j);
        }
      }
    }
  }

  const EvaluationNodes<T>& points_;
  ThetaScheme scheme_;
  SphericalBasis<T> harmonics_;
  std::vector<Node> nodes_;
  std::vector<C> factors_;
  std::vector<T> block_;
};

}  // namespace ssf::detail
