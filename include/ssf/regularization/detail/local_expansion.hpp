/// \file
/// The singular field as the Puncture needs it, Phi^S = W/sqrt(S), solved for degree by degree.
///
/// S vanishes quadratically on the worldline and W = 1 there. Box Phi^S = 0 away from it if
///
///     grad S . grad S = 4 S,        S Box W - grad S . grad W - (Box S - 6) W/2 = 0.
///
/// The first is Synge's equation for twice the world function; Poisson, Pound and Vega, Living Rev.
/// Relativ. 14, 7 (2011), review it and the singular field of Detweiler and Whiting. Heffernan,
/// Ottewill and Wardell, Phys. Rev. D 86, 104023 (2012), expand that field in closed form.
///
/// Both equations are used multiplied by Sigma. "Degree" means the degree in (xi, u, v): the terms
/// of one degree are found together, as series in time.
#pragma once

#include <span>

#include <ssf/numerics/detail/series/sparse_series.hpp>
#include <ssf/numerics/detail/series/taylor_series.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/regularization/detail/comoving_chart.hpp>
#include <ssf/regularization/detail/flat_equation.hpp>
#include <ssf/regularization/detail/growing_gradient.hpp>

namespace ssf::detail {

/// S and W. Each form has as many terms in time as the total degree of its series allows.
template <Real T>
class LocalExpansion {
 public:
  using V = Lanes<T>;

  /// Solves for W through the chart's total degree, and for S through two more.
  [[gnu::cold]] explicit LocalExpansion(const ComovingChart<T>& chart) : flat_(chart) {
    GrowingGradient<T> s_gradient(chart, 1, direction::count);
    solve_s(chart, s_gradient);
    s_gradient.drop_lower();
    solve_w(chart, s_gradient);
  }

  const TaylorSeries<V>& s() const { return s_; }
  const TaylorSeries<V>& w() const { return w_; }

 private:
  /// The terms in time of W's form of degree d, and of S's of degree d + 2.
  [[nodiscard]] int length_at(int d) const { return flat_.degree() + 1 - d; }

  /// S starts as Sigma q. Its form of degree d enters Sigma (grad S . grad S - 4 S) at that
  /// degree as 4 (d - 1) Sigma S_d, with Sigma on the worldline.
  [[gnu::cold]] void solve_s(const ComovingChart<T>& chart, GrowingGradient<T>& gradient) {
    const SeriesOperator<V> minus_four_sigma(V(-4) * chart.sigma);
    s_ = {Form<V>(0, length_at(-2)), Form<V>(1, length_at(-1)),
          flat_.squared_distance(length_at(0))};
    gradient.extend({&s_[2], 1}, length_at(0));
    for (int d = 3; d <= flat_.degree() + 2; ++d) {
      const int length = length_at(d - 2);
      const std::span<const Form<V>> known = std::span(s_).subspan(2);
      gradient.extend(known, length);
      residual_.reset(d, length);
      minus_four_sigma.add_to(residual_, known, scratch_);
      for (int a = 0; a < direction::count; ++a) {
        add_product(residual_, gradient.upper(a), 1, gradient.lower(a), 1);
      }
      Form<V>& next = s_.emplace_back(flat_.over_sigma(residual_));
      next *= V(ratio<T>(-1, 4 * (d - 1)));
      gradient.complete(next);
    }
  }

  /// The form of degree d of W enters its equation at that degree as Sigma (q Lap - 2d) W_d.
  [[gnu::cold]] void solve_w(const ComovingChart<T>& chart, GrowingGradient<T>& s_gradient) {
    const SeriesOperator<V> minus_six_sigma(V(-6) * chart.sigma);
    const Form<V> one = [&] {
      Form<V> form(0, length_at(0));
      form[{}][0] = V(1);
      return form;
    }();
    GrowingGradient<T> gradient(chart, 0, direction::u);
    TaylorSeries<V> potential{Form<V>(0, 1)};  // Sigma (Box S - 6)/2, zero on the worldline.
    TaylorSeries<V> minus_box;                 // -Sigma Box W
    w_ = {one};
    for (int d = 1; d <= flat_.degree(); ++d) {
      const int length = length_at(d);
      Form<V>& latest = potential.emplace_back(d, length);
      s_gradient.add_box(latest, std::span(s_).subspan(2));
      minus_six_sigma.add_to(latest, {&one, 1}, scratch_);
      latest *= V(ratio<T>(1, 2));
      gradient.extend(std::span(w_).subspan(1), length);
      if (d >= 2) {
        gradient.add_box(minus_box.emplace_back(d - 2, length), w_);
        minus_box.back() *= V(-1);
      }

      residual_.reset(d, length);  // With its sign reversed.
      add_product(residual_, s_, 2, minus_box, 0);
      add_product(residual_, potential, 1, w_, 0);
      for (int a = 0; a < direction::count; ++a) {
        add_product(residual_, s_gradient.upper(a), 1, gradient.lower(a), 0);
      }
      Form<V>& next = w_.emplace_back(flat_.over_sigma(residual_));
      next *= V(-1);
      const Form<V> laplacian = flat_.solve(next, 2 * d);

      gradient.complete(next);
      if (d >= 2) {
        minus_box.back().add(laplacian, V(-1));
      }
    }
  }

  FlatEquation<T> flat_;
  TaylorSeries<V> s_, w_;
  Form<V> residual_, scratch_;
};

}  // namespace ssf::detail
