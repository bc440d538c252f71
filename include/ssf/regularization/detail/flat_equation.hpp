/// \file
/// The part of the singular field's equations that holds the unknown terms of one degree.
#pragma once

#include <algorithm>
#include <vector>

#include <ssf/numerics/detail/series/power_series.hpp>
#include <ssf/numerics/detail/series/sparse_series.hpp>
#include <ssf/numerics/detail/series/taylor_series.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/regularization/detail/comoving_chart.hpp>

namespace ssf::detail {

/// On the worldline, Sigma times the spatial block of the inverse metric is a matrix G. It gives
/// the flat Laplacian Lap = G^ij d_i d_j, and its inverse a quadratic form q. Both depend on time.
template <Real T>
class FlatEquation {
 public:
  using V = Lanes<T>;

  [[gnu::cold]] explicit FlatEquation(const ComovingChart<T>& chart)
      : sigma_(chart.sigma.at_origin()),
        inverse_sigma_(PowerSeries<V>(sigma_.length(), V(1)) / sigma_),
        quadratic_(2, sigma_.length()) {
    const typename ComovingChart<T>::Matrix& g = chart.spatial_inverse;
    const auto cofactor = [&](int i, int j) {
      return g[(i + 1) % 3][(j + 1) % 3] * g[(i + 2) % 3][(j + 2) % 3] -
             g[(i + 1) % 3][(j + 2) % 3] * g[(i + 2) % 3][(j + 1) % 3];
    };
    const PowerSeries<V> determinant =
        g[0][0] * cofactor(0, 0) + g[0][1] * cofactor(0, 1) + g[0][2] * cofactor(0, 2);
    std::vector<typename SeriesOperator<V>::Part> parts;
    for (int i = 0; i < 3; ++i) {
      for (int j = i; j < 3; ++j) {
        const Monomial m = space_axes[i] * space_axes[j];
        const V count(i == j ? 1 : 2);
        parts.push_back({SparseSeries<V>(count * g[i][j]), {m}});
        const PowerSeries<V> entry = count * cofactor(i, j) / determinant;
        std::copy(entry.terms().begin(), entry.terms().end(), quadratic_[m].begin());
      }
    }
    laplacian_ = SeriesOperator<V>(parts);
  }

  /// The total degree of the chart.
  [[nodiscard]] int degree() const { return sigma_.length() - 1; }

  /// Sigma q, the leading term of the squared distance from the worldline.
  [[nodiscard]] Form<V> squared_distance(int length) const {
    Form<V> form(2, length);
    add_product<V>(form, sigma_.terms(), {}, quadratic_);
    return form;
  }

  /// f over the Sigma of the worldline.
  [[nodiscard]] Form<V> over_sigma(const Form<V>& f) const {
    Form<V> form(f.degree(), f.length());
    add_product<V>(form, inverse_sigma_.terms(), {}, f);
    return form;
  }

  /// Replaces a form f of degree d by the solution of (c - q Lap) w = f, and returns Lap w. Since
  /// Lap (q p) = q Lap p + (4 deg p + 6) p, Lap w solves the same equation two degrees lower, with
  /// Lap f for f and c - 4d + 2 for c. From c = 2d, or c = 6 (d - 1) with d > 2, no c is zero.
  Form<V> solve(Form<V>& f, int c) {
    Form<V> laplacian;
    if (const int d = f.degree(); d >= 2) {
      laplacian.reset(d - 2, f.length());
      laplacian_.add_to(laplacian, {&f, 1}, scratch_);
      solve(laplacian, c - 4 * d + 2);
      add_product(f, quadratic_, laplacian);
    }
    f *= V(ratio<T>(1, c));
    return laplacian;
  }

 private:
  PowerSeries<V> sigma_, inverse_sigma_;
  Form<V> quadratic_;
  SeriesOperator<V> laplacian_;
  Form<V> scratch_;
};

}  // namespace ssf::detail
