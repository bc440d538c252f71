/// \file
/// Trigonometric interpolation from the nodes of one PhaseGrid to those of another.
#pragma once

#include <cstddef>
#include <vector>

#include <ssf/field/detail/phase_grid.hpp>
#include <ssf/field/detail/torus_interpolation.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// It carries no errors, unlike TorusWeights, and so is several times quicker.
template <Real T>
class Resampling {
 public:
  [[gnu::cold]] Resampling(const PhaseGrid<T>& from, const PhaseGrid<T>& to)
      : columns_(from.chi_count) {
    for (int i = 0; i < to.psi_count; ++i) {
      psis_.emplace_back(from, to.psi(i));
    }
    for (int j = 0; j < to.chi_count; ++j) {
      chis_.emplace_back(from, to.chi(j));
    }
  }

  /// Both lists are ordered as PhaseGrid::points().
  [[nodiscard]] std::vector<T> operator()(const std::vector<T>& given,
                                          const Symmetry& symmetry) const {
    std::vector<T> values;
    values.reserve(psis_.size() * chis_.size());
    std::vector<NodeWeight<T>> line;  // At one psi, from the nodes and from their images.
    for (const PsiWeights<T>& psi : psis_) {
      line.assign(columns_, {T(0), T(0)});
      auto node = given.begin();
      for (const auto& [own, image] : psi.nodes) {
        for (NodeWeight<T>& column : line) {
          column = {column.own + own * *node, column.image + image * *node};
          ++node;
        }
      }
      for (const ChiWeights<T>& chi : chis_) {
        const std::vector<NodeWeight<T>>& weights = symmetry.reflection > 0 ? chi.even : chi.odd;
        NodeWeight<T> sum{T(0), T(0)};
        for (std::size_t j = 0; j < columns_; ++j) {
          sum = {sum.own + weights[j].own * line[j].own,
                 sum.image + weights[j].image * line[j].image};
        }
        values.push_back(sum.own + T(symmetry.reversal) * sum.image);
      }
    }
    return values;
  }

 private:
  std::size_t columns_;
  std::vector<PsiWeights<T>> psis_;
  std::vector<ChiWeights<T>> chis_;
};

}  // namespace ssf::detail
