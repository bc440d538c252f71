/// \file
/// The radial half of the source integral.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <ssf/modes/detail/source/mode_batch.hpp>
#include <ssf/modes/detail/source/radial_rule.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/radial/detail/radial_family.hpp>

namespace ssf::detail {

/// The averages of a radial solution R under one window.
template <Real T>
struct RadialMoments {
  ComplexLanes<T> plain;    ///< Of R cos Psi.
  ComplexLanes<T> squared;  ///< Of r^2 R cos Psi.
  Lanes<T> size{0};         ///< Of r^2 |R|.
};

/// Applies a RadialRule to the solutions of a batch, reusing its storage.
template <Real T>
class RadialAverage {
  using V = Lanes<T>;
  using C = ComplexLanes<T>;

 public:
  /// The rule must outlive the calls that follow.
  void start(const RadialRule<T>& rule, const ModeBatch<T>& batch) {
    rule_ = &rule;
    waves_.clear();
    for (const RadialNode<T>& node : rule.nodes) {
      waves_.push_back(V(node.weight) *
                       phasor<T>(node.angles.phase(batch.n, batch.omega, batch.m)).re);
    }
    if (rule.transfer) {
      rule.transfer->apply(waves_, transferred_);
    }
  }

  /// weight cos Psi at each node of the rule.
  [[nodiscard]] const std::vector<V>& waves() const { return waves_; }

  /// By window, valid until the next call. It takes a block of terms at a time, so that all windows
  /// find them in the cache.
  std::span<const RadialMoments<T>> moments(const std::vector<NodeShares<T>>& windows,
                                            const RadialColumn<T>& column) {
    const std::size_t count = rule_->term_count();
    terms_.resize(block);
    moments_.assign(windows.size(), {});
    for (std::size_t begin = 0; begin < count; begin += block) {
      const std::size_t end = std::min(begin + block, count);
      if (rule_->transfer) {
        take_field_nodes(column, begin, end);
      } else {
        take_own_nodes(column, begin, end);
      }
      for (std::size_t w = 0; w < windows.size(); ++w) {
        const auto& [first, shares, times_r2] = windows[w];
        RadialMoments<T> sum = moments_[w];
        for (std::size_t i = std::max(begin, first); i < std::min(end, first + shares.size());
             ++i) {
          const auto& [value, size] = terms_[i - begin];
          const V r2(times_r2[i - first]);
          sum = {sum.plain + V(shares[i - first]) * value, sum.squared + r2 * value,
                 sum.size + r2 * size};
        }
        moments_[w] = sum;
      }
    }
    return moments_;
  }

 private:
  static constexpr std::size_t block = 64;

  /// What one of the NodeShares multiplies.
  struct Term {
    C value;    ///< For R cos Psi.
    V size{0};  ///< For |R|.
  };

  void take_own_nodes(const RadialColumn<T>& column, std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const C& value = column.value[rule_->places[i]];
      terms_[i - begin] = {waves_[i] * value, V(rule_->nodes[i].weight) * magnitude(value)};
    }
  }

  /// What is interpolated is a share times R. By the product rule, each node has one term for the
  /// share and one for its slope.
  void take_field_nodes(const RadialColumn<T>& column, std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; i += 2) {
      const FieldNode<T>& node = rule_->field_nodes[i / 2];
      const C& value = column.value[i / 2];
      const V of_slope = V(node.dr_du) * transferred_[i + 1];
      terms_[i - begin] = {transferred_[i] * value + of_slope * column.slope[i / 2],
                           V(node.weight) * magnitude(value)};
      terms_[i - begin + 1] = {of_slope * value, V(0)};
    }
  }

  const RadialRule<T>* rule_ = nullptr;
  std::vector<V> waves_;
  std::vector<V> transferred_;
  std::vector<Term> terms_;
  std::vector<RadialMoments<T>> moments_;
};

}  // namespace ssf::detail
