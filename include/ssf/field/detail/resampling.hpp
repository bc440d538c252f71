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
      : from_columns_(from.chi_count), columns_(to.chi_count) {
    for (int i = 0; i < to.psi_count; ++i) {
      psis_.emplace_back(from, to.psi(i));
    }
    for (int j = 0; j < to.chi_count; ++j) {
      chis_.emplace_back(from, to.chi(j));
    }
  }

  /// Both lists are ordered as PhaseGrid::points(). It goes along chi first, on the few given rows.
  [[nodiscard]] std::vector<T> operator()(const std::vector<T>& given,
                                          const Symmetry& symmetry) const {
    std::vector<T> values(psis_.size() * columns_, T(0));
    std::vector<T> own(columns_);
    std::vector<T> image(columns_);
    for (std::size_t row = 0; row < given.size() / from_columns_; ++row) {
      for (std::size_t j = 0; j < columns_; ++j) {
        own[j] = image[j] = 0;
        const T* node = &given[row * from_columns_];
        for (const NodeWeight<T>& weight : symmetry.reflection > 0 ? chis_[j].even : chis_[j].odd) {
          own[j] += weight.own * *node;
          image[j] += T(symmetry.reversal) * weight.image * *node;
          ++node;
        }
      }
      for (std::size_t i = 0; i < psis_.size(); ++i) {
        const NodeWeight<T> weight = psis_[i].nodes[row];
        for (std::size_t j = 0; j < columns_; ++j) {
          values[i * columns_ + j] += weight.own * own[j] + weight.image * image[j];
        }
      }
    }
    return values;
  }

 private:
  std::size_t from_columns_;
  std::size_t columns_;
  std::vector<PsiWeights<T>> psis_;
  std::vector<ChiWeights<T>> chis_;
};

}  // namespace ssf::detail
