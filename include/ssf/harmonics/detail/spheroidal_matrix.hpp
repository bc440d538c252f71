/// \file
/// The spheroidal eigenproblem in the basis of spherical harmonics.
#pragma once

#include <vector>

#include <ssf/harmonics/detail/spherical_basis.hpp>
#include <ssf/numerics/detail/eigen.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The Toolkit's eigenvalue, Lambda = A + gamma^2 - 2 m gamma, from shift = A - j (j + 1).
template <Arithmetic V>
V toolkit_eigenvalue(int j, int m, const V& gamma, const V& shift) {
  return V(j * (j + 1)) + (shift + gamma * (gamma - V(2 * m)));
}

/// With S_j = Sum_l b_l Y_lm, the angular equation makes the coefficients b an eigenvector of
///
///     l (l + 1) delta_ll' - gamma^2 <l| cos^2 theta |l'>
///
/// with eigenvalue A. Only l' = l and l +- 2 couple, so each parity is a tridiagonal matrix.
/// The index j is spheroidal, l is spherical, and m >= 0. Rows are tabulated on demand.
/// The equation and the expansion are Warburton (2014), Eqs. (30) and (45).
template <Real T>
class SpheroidalMatrix {
 public:
  explicit SpheroidalMatrix(int m) : m_(m) {}

  [[nodiscard]] int m() const { return m_; }

  /// Makes rows up to l available.
  void extend_to(int l) {
    if (l >= static_cast<int>(diagonal_.size())) {
      tabulate(l + l / 2 + 16);
    }
  }

  /// <l| cos^2 theta |l> and <l| cos^2 theta |l + 2>.
  [[nodiscard]] const T& diagonal(int l) const { return diagonal_[l]; }
  [[nodiscard]] const T& off_diagonal(int l) const { return off_diagonal_[l]; }

  /// The last l, going from j in steps of `step` = +-2, whose coefficient can exceed `floor`.
  /// It multiplies the ratios of perturbation theory, which err on the large side.
  int reach(int j, int step, const T& gamma, const T& floor) {
    constexpr int most_steps = 10000;
    const T gamma2 = gamma * gamma;
    T size(1);
    for (int l = j, steps = 0; steps < most_steps; l += step, ++steps) {
      const int next = l + step;
      if (next < m_) {
        return l;
      }
      extend_to(next > j ? next : j);
      const T gap = abs(T((next - j) * (next + j + 1)));
      const T closed = gap - gamma2 * abs(diagonal_[next] - diagonal_[j]);
      size *= gamma2 * off_diagonal_[step > 0 ? l : next] / larger<T>(closed, gap / 2);
      if (size <= floor) {
        return l;
      }
      size = smaller<T>(size, 1 / floor);
    }
    give_up("SpheroidalMatrix::reach", most_steps);
  }

  /// The lowest l of j's parity.
  [[nodiscard]] int first_row(int j) const { return m_ + (j - m_) % 2; }

  /// The shift A - j (j + 1) and b_l for l = first_row(j), ... + 2, ..., l_last, with b_j >= 0.
  /// This is the slow, sure way.
  Eigenpair<T> solve(int j, const T& gamma, int l_last) {
    extend_to(l_last);
    std::vector<T> main;
    std::vector<T> side;
    for (int l = first_row(j); l <= l_last; l += 2) {
      main.push_back(T((l - j) * (l + j + 1)) - gamma * gamma * diagonal_[l]);
      side.push_back(-gamma * gamma * off_diagonal_[l]);
    }
    const int rank = (j - m_) / 2;
    Eigenpair<T> pair = tridiagonal_eigenpair(main, side, rank);
    // The Rayleigh quotient is free of the round-off that the largest rows leave in the value.
    const T sign(pair.vector[rank] < 0 ? -1 : 1);
    pair.value = 0;
    for (std::size_t i = 0; i < main.size(); ++i) {
      const T above = i + 1 < main.size() ? pair.vector[i + 1] : T(0);
      pair.value += pair.vector[i] * (main[i] * pair.vector[i] + 2 * side[i] * above);
      pair.vector[i] *= sign;
    }
    return pair;
  }

 private:
  [[gnu::noinline]] void tabulate(int l_max) {
    const SphericalBasis<T> harmonics(m_, l_max);
    diagonal_.resize(l_max + 1, T(0));
    off_diagonal_.resize(l_max + 1, T(0));
    for (int l = m_; l <= l_max; ++l) {
      diagonal_[l] = harmonics.cosine_squared(l, l);
      off_diagonal_[l] = harmonics.cosine_squared(l, l + 2);
    }
  }

  int m_;
  std::vector<T> diagonal_;
  std::vector<T> off_diagonal_;
};

}  // namespace ssf::detail
