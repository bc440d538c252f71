/// \file
/// A few values of delta_t that stand for all the nodes of chi.
#pragma once

#include <limits>
#include <vector>

#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// Along a line of n, the polar phase changes only by omega delta_t(chi), and that periodic part of
/// t is small. So exp(-i (omega - omega_0) delta_t) is interpolated in delta_t from a lane-full of
/// Chebyshev nodes, and the sum over n is taken at those.
template <Real T>
class DelayNodes {
  using V = Lanes<T>;

 public:
  /// Each node gains about seven bits, and they fill whole lane-fulls.
  static constexpr int packs = (std::numeric_limits<T>::digits / 7 + lane_count<T>) / lane_count<T>;
  static constexpr int count = packs * lane_count<T>;

  /// For |delta_t| <= bound.
  explicit DelayNodes(const T& bound) : bound_(bound + epsilon<T>()) {
    for (int q = 0; q < count; ++q) {
      nodes_.push_back(cos(pi<T>() * ratio<T>(2 * q + 1, 2 * count)));
    }
  }

  /// A lane-full of the nodes.
  [[nodiscard]] V delays(int pack) const {
    return make_lanes<T>([&](int i) { return bound_ * nodes_[pack * lane_count<T> + i]; });
  }

  /// Lagrange's polynomial of each node.
  [[nodiscard]] std::vector<V> cardinals(const V& delay) const {
    const V x = delay / V(bound_);
    std::vector<V> all(count, V(1));
    for (int q = 0; q < count; ++q) {
      for (int other = 0; other < count; ++other) {
        all[q] *= other == q ? V(1) : V((x - V(nodes_[other])) / V(T(nodes_[q] - nodes_[other])));
      }
    }
    return all;
  }

  /// The bound of Chebyshev interpolation on the relative error, 2 (omega bound/2)^count/count!.
  [[nodiscard]] T error(const T& omega) const {
    T product(2);
    for (int q = 1; q <= count; ++q) {
      product *= omega * bound_ / T(2 * q);
    }
    return product;
  }

 private:
  T bound_;
  std::vector<T> nodes_;
};

}  // namespace ssf::detail
