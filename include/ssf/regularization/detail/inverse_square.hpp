/// \file
/// The singular field near the worldline as Phi^S = 1/sqrt(Q), solved for degree by degree.
///
/// Q = S/W^2 is as smooth as the two series of LocalExpansion, and is all that the l-modes need. It
/// takes half the work, since Box Phi^S = 0 is then the one equation
///
///     Q Box Q = (3/2) grad Q . grad Q.
#pragma once

#include <span>

#include <ssf/numerics/detail/series/taylor_series.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/regularization/detail/comoving_chart.hpp>
#include <ssf/regularization/detail/flat_equation.hpp>
#include <ssf/regularization/detail/growing_gradient.hpp>

namespace ssf::detail {

/// Q through two more than the chart's total degree. If its worldline is `frozen`, the forms are
/// constants of one term.
///
/// Q starts as Sigma q. With the equation multiplied by Sigma, its form of degree d enters at that
/// degree as Sigma (q Lap - 6 (d - 1)) Q_d: see FlatEquation.
template <Real T>
[[gnu::cold]] TaylorSeries<Lanes<T>> inverse_square_field(const ComovingChart<T>& chart,
                                                          bool frozen) {
  using V = Lanes<T>;
  FlatEquation<T> flat(chart);
  const int last = flat.degree() + 2;
  const auto length_at = [&](int d) { return frozen ? 1 : last + 1 - d; };
  TaylorSeries<V> q{Form<V>(0, length_at(0)), Form<V>(1, length_at(1)),
                    flat.squared_distance(length_at(2))};
  GrowingGradient<T> gradient(chart, 1, direction::count);
  gradient.extend({&q[2], 1}, length_at(2));
  TaylorSeries<V> box(1);  // Sigma Box Q. Its form of degree 0 multiplies only the unknown.
  Form<V> residual;
  for (int d = 3; d <= last; ++d) {
    const int length = length_at(d);
    const std::span<const Form<V>> known = std::span(q).subspan(2);
    gradient.extend(known, length);
    gradient.add_box(box.emplace_back(d - 2, length), known);
    residual.reset(d, length);
    for (int a = 0; a < direction::count; ++a) {
      add_product(residual, gradient.upper(a), 1, gradient.lower(a), 1);
    }
    residual *= V(ratio<T>(-3, 2));
    add_product(residual, q, 2, box, 1);
    Form<V>& next = q.emplace_back(flat.over_sigma(residual));
    box.back().add(flat.solve(next, 6 * (d - 1)));
    if (d < last) {
      gradient.complete(next);
    }
  }
  return q;
}

}  // namespace ssf::detail
