/// \file
/// Applies the spherical harmonics of one m, and each channel's operator, to the summed modes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <ssf/field/channels.hpp>
#include <ssf/field/field_sum.hpp>
#include <ssf/field/l_mode_table.hpp>
#include <ssf/field/mode_lines.hpp>
#include <ssf/field/probes.hpp>
#include <ssf/harmonics/spherical.hpp>
#include <ssf/numerics/complex.hpp>
#include <ssf/numerics/lanes.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/bytes.hpp>

namespace ssf::detail {

/// The l-mode of a channel X is 2 Re Sum A X(Y exp(-i Theta - i Psi)), halved for m = 0.
template <Real T>
class Projection {
  using V = Lanes<T>;
  using C = ComplexLanes<T>;

 public:
  Projection(const Probes<T>& probes, int m, int l_max, ThetaScheme scheme)
      : probes_(probes), scheme_(scheme), harmonics_(m, std::max(l_max, m) + 3) {
    for (const typename Probes<T>::Polar& node : probes.polar) {
      const std::vector<V> p = harmonics_.polynomials(node.z);
      const C below = V(2) * complex_power(node.w, std::max(m - 1, 0));
      nodes_.push_back({&node, p, harmonics_.slopes(node.z, p),
                        m == 0 ? C{V(1), V(0)} : below * node.w, V(m) * below});
    }
  }

  /// Appends the blocks of an LModeTable, from the wanted degrees.
  void write(Bytes& bytes, const std::vector<DegreeSums<T>>& degrees, const DegreeRange& wanted) {
    const std::size_t block = probes_.radial.size() * part_count * probes_.chi_count;
    const auto count =
        std::ranges::count_if(degrees, [](const DegreeSums<T>& d) { return !d.waves.empty(); });
    bytes.reserve(count * (channel::window1 + 1) * (block + 4) * sizeof(T));
    for (int l = wanted.first; l < static_cast<int>(degrees.size()) && l <= wanted.last; ++l) {
      if (!degrees[l].waves.empty()) {
        write_channels(bytes, l, degrees[l].waves);
      }
      if (!degrees[l].noise.empty() || degrees[l].omitted > 0) {
        write_variances(bytes, l, degrees[l]);
      }
    }
  }

 private:
  using Parts = typename WaveSums<T>::Parts;

  /// A lane-full of chi: Y_l = p[l] w_m.
  struct Node {
    const typename Probes<T>::Polar* at;
    std::vector<V> p, dp;
    C w_m, dw_m;

    [[nodiscard]] C derivative(int l, const V& z_rate, const C& w_rate) const {
      return (dp[l] * z_rate) * w_m + p[l] * (dw_m * w_rate);
    }
  };

  void write_channels(Bytes& bytes, int l, const std::vector<WaveSums<T>>& waves) {
    const auto emit = [&](int to, int channel, Parts WaveSums<T>::*which, const auto& harmonic) {
      factors_.clear();
      for (const Node& node : nodes_) {
        factors_.push_back(harmonic(node));
      }
      fill_block(waves, which);
      LModeTable<T>::write(bytes, to, channel, block_);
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

  void fill_block(const std::vector<WaveSums<T>>& waves, Parts WaveSums<T>::*which) {
    const std::size_t row = probes_.chi_count;
    block_.resize(probes_.radial.size() * part_count * row);
    for (std::size_t i = 0; i < probes_.radial.size(); ++i) {
      for (std::size_t pack = 0; pack < nodes_.size(); ++pack) {
        const Parts& sums = waves[i * nodes_.size() + pack].*which;
        const V conservative = (factors_[pack] * sums[0]).re;
        const V dissipative = -(factors_[pack] * sums[1]).im;
        T* const first = &block_[i * part_count * row + pack * lane_count<T>];
        if (probes_.equatorial) {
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

  void write_variances(Bytes& bytes, int l, const DegreeSums<T>& sums) {
    block_.clear();
    for (std::size_t i = 0; i < probes_.radial.size(); ++i) {
      for (int kind = 0; kind < variance::omitted; ++kind) {
        block_.push_back(
            sums.noise.empty() ? T(0) : lane_sum<T>(sums.noise[i * variance::omitted + kind]));
      }
      block_.push_back(sums.omitted);
    }
    LModeTable<T>::write(bytes, l, LModeTable<T>::variance_block, block_);
  }

  const Probes<T>& probes_;
  ThetaScheme scheme_;
  SphericalHarmonics<T> harmonics_;
  std::vector<Node> nodes_;
  std::vector<C> factors_;
  std::vector<T> block_;
};

}  // namespace ssf::detail
