/// \file
/// A polynomial in the comoving chart, with the derivatives that the wave operator takes of it.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <vector>

#include <ssf/numerics/detail/series/sparse_series.hpp>
#include <ssf/numerics/detail/series/taylor_series.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/regularization/detail/comoving_chart.hpp>

namespace ssf::detail {

namespace jet {
/// The first derivatives are in the order of direction::Index. `sphere` is d2/du2 + d2/dv2.
enum Index : int { t, phi, r, u, v, value, tt, t_phi, phi_phi, rr, sphere, count };
}  // namespace jet

template <std::semiregular X>
using Jet = std::array<X, jet::count>;

/// The forms of a series up to one degree in space, at the chart's own time. d/dt and d/dphi are
/// polynomial vector fields, so all the derivatives are exact polynomials too.
template <Real T>
class PolynomialJet {
  using V = Lanes<T>;

 public:
  /// The forms must have three terms in time. Only the first lane is used.
  [[gnu::cold]] PolynomialJet(const ComovingChart<T>& chart, const TaylorSeries<V>& series,
                              int degree)
      : degree_(degree + 2) {
    Form<V> scratch;
    const auto apply = [&](int a, const TaylorSeries<V>& f, int length) {
      TaylorSeries<V> result;
      for (std::size_t d = 0; d <= f.size(); ++d) {  // A rotation can raise the degree by one.
        chart.derivative[a].add_to(result.emplace_back(static_cast<int>(d), length), f, scratch);
      }
      return result;
    };
    Jet<TaylorSeries<V>> all;
    all[jet::value].assign(series.begin(), series.begin() + degree + 1);
    for (int a = 0; a < direction::count; ++a) {
      all[a] = apply(a, all[jet::value], 2);
    }
    all[jet::tt] = apply(direction::t, all[jet::t], 1);
    all[jet::t_phi] = apply(direction::t, all[jet::phi], 1);
    all[jet::phi_phi] = apply(direction::phi, all[jet::phi], 1);
    all[jet::rr] = apply(direction::r, all[jet::r], 1);
    all[jet::sphere] = apply(direction::u, all[jet::u], 1);
    const TaylorSeries<V> vv = apply(direction::v, all[jet::v], 1);
    for (int d = 0; d <= degree_; ++d) {
      all[jet::sphere][d].add(vv[d]);
      for_each_monomial(d, [&](const Monomial& m) {
        Jet<T>& terms = terms_.emplace_back();
        for (int k = 0; k < jet::count; ++k) {
          terms[k] = d < static_cast<int>(all[k].size()) ? T(lane(all[k][d][m][0], 0)) : T(0);
        }
      });
    }
  }

  /// Calls use(degree, terms) for each degree, at a point.
  template <std::invocable<int, const Jet<T>&> Use>
  void evaluate(const std::array<T, 3>& point, const Use& use) const {
    // The monomials of one degree are xi times those before, and then those in u and v alone.
    std::vector<T> monomials(Monomial{0, 0, degree_}.index() + 1, T(1));
    auto term = terms_.begin();
    for (int d = 0; d <= degree_; ++d) {
      const int known = Monomial{0, d, 0}.index();
      if (d > 0) {
        for (int z = 0; z < d; ++z) {
          monomials[known + z] = point[1] * monomials[known - d + z];
        }
        monomials[known + d] = point[2] * monomials[known - 1];
      }
      Jet<T> sum;
      sum.fill(T(0));
      for (int i = 0; i <= known + d; ++i, ++term) {
        monomials[i] *= i < known ? point[0] : T(1);
        for (int k = 0; k < jet::count; ++k) {
          sum[k] += monomials[i] * (*term)[k];
        }
      }
      use(d, sum);
    }
  }

 private:
  int degree_;                 ///< The highest of any derivative.
  std::vector<Jet<T>> terms_;  ///< By Monomial.
};

}  // namespace ssf::detail
