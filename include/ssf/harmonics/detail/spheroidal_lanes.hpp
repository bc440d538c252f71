/// \file
/// One spheroidal harmonic at a lane-full of frequencies.
#pragma once

#include <ssf/harmonics/detail/spheroidal_matrix.hpp>
#include <ssf/numerics/detail/simd/lane_vector.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The eigenvalue and the coefficients b_l of S_j that are not negligible.
template <Real T>
class SpheroidalLanes {
  using V = Lanes<T>;

 public:
  /// Drops coefficients below `floor`. Storage is reused from call to call.
  void solve(SpheroidalMatrix<T>& matrix, int j, const V& gamma, const T& floor) {
    const T largest = lane_max<T>(abs(gamma));
    matrix.extend_to(j);
    j_ = j;
    first_ = matrix.reach(j, -2, largest, floor);
    last_ = matrix.reach(j, 2, largest, floor);
    b_.resize(index(last_) + 1);
    V shift(0);
    const Mask<T> found = iterate(matrix, gamma * gamma, shift);
    Eigenpair<T> pair{};
    for (int i = 0; i < lane_count<T> && !all(found); ++i) {
      if (!lane(found, i)) {
        if (pair.vector.empty() || lane(gamma, i) != lane(gamma, i - 1)) {
          pair = matrix.solve(j, lane(gamma, i), last_);
        }
        set_lane(shift, i, pair.value);
        for (int l = first_; l <= last_; l += 2) {
          set_lane(b_[index(l)], i, pair.vector[(l - matrix.m()) / 2]);
        }
      }
    }
    eigenvalue_ = toolkit_eigenvalue(j, matrix.m(), gamma, shift);
  }

  [[nodiscard]] int j() const { return j_; }
  /// The coefficients kept are those of l = first(), first() + 2, ..., last().
  [[nodiscard]] int first() const { return first_; }
  [[nodiscard]] int last() const { return last_; }
  [[nodiscard]] const V& coefficient(int l) const { return b_[index(l)]; }
  /// Lambda.
  [[nodiscard]] const V& eigenvalue() const { return eigenvalue_; }

 private:
  [[nodiscard]] int index(int l) const { return (l - first_) / 2; }

  /// Rayleigh-quotient iteration. Each pass eliminates the rows from both ends towards row j,
  /// which gives the vector with b_j = 1 and the residual of that row. The pivots' signs count the
  /// eigenvalues below, which proves that the result is the j-th. Returns the lanes that succeeded.
  Mask<T> iterate(const SpheroidalMatrix<T>& matrix, const V& gamma2, V& shift) {
    constexpr int most_passes = 12;
    constexpr int most_norm2 = 1000;  // 1/b_j^2. A smaller b_j is a poor pivot for the rest.
    const V tolerance = V(epsilon<T>()) * (V(2 * j_ + 1) + gamma2);
    shift = -gamma2 * V(matrix.diagonal(j_));
    Mask<T> converged = V(1) < V(0);
    V negative_pivots(0);
    V norm2(1);
    for (int pass = 0; pass < most_passes && !all(converged); ++pass) {
      V residual = -gamma2 * V(matrix.diagonal(j_)) - shift;
      negative_pivots = V(0);
      norm2 = V(1);
      b_[index(j_)] = V(1);
      for (const int step : {2, -2}) {
        const int end = step > 0 ? first_ : last_;
        V feedback(0);
        for (int l = end; l != j_; l += step) {
          const V side = gamma2 * V(matrix.off_diagonal(step > 0 ? l : l - 2));
          const V pivot =
              V((l - j_) * (l + j_ + 1)) - gamma2 * V(matrix.diagonal(l)) - shift - feedback;
          negative_pivots += select(pivot < V(0), V(1), V(0));
          b_[index(l)] = side / pivot;  // For now, b_l over its neighbour on the side of j.
          feedback = side * b_[index(l)];
        }
        residual -= feedback;
        V b(1);
        for (int l = j_; l != end; l -= step) {
          b *= b_[index(l - step)];
          b_[index(l - step)] = b;
          norm2 += b * b;
        }
      }
      converged = abs(residual) <= tolerance * norm2;
      shift += residual / norm2;
    }
    const V scale = V(1) / sqrt(norm2);
    for (V& b : b_) {
      b *= scale;
    }
    return converged && abs(negative_pivots - V(index(j_))) < V(1) && norm2 < V(most_norm2);
  }

  int j_ = 0;
  int first_ = 0;
  int last_ = 0;
  LaneVector<V> b_;
  V eigenvalue_{0};
};

}  // namespace ssf::detail
