/// \file
/// The singular field near the worldline, Phi^S = W/sqrt(S), solved for degree by degree.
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

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include <ssf/numerics/detail/series/power_series.hpp>
#include <ssf/numerics/detail/series/sparse_series.hpp>
#include <ssf/numerics/detail/series/taylor_series.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/regularization/detail/comoving_chart.hpp>

namespace ssf::detail {

/// The gradient of a series F, kept up to date while the forms of F are found one by one.
template <Real T>
class GrowingGradient {
 public:
  using V = Lanes<T>;
  using Forms = std::span<const Form<V>>;

  /// Starts with F = 0. The gradient has no forms below the degree `least`, and `raised` is the
  /// number of directions, from the first, to raise.
  [[gnu::cold]] GrowingGradient(const ComovingChart<T>& chart, int least, int raised)
      : chart_(chart), least_(least), raised_(raised) {
    lower_.fill(TaylorSeries<V>(least));
    upper_.fill(TaylorSeries<V>(least));
  }

  /// dF/dx^A.
  const TaylorSeries<V>& lower(int a) const { return lower_[a]; }
  /// Sigma g^AB dF/dx^B.
  const TaylorSeries<V>& upper(int a) const { return upper_[a]; }

  /// Appends the next degree d, from the forms of F that are known so far.
  void extend(Forms known, int length) {
    const int degree = static_cast<int>(lower_[0].size());
    for (int a = 0; a < raised_; ++a) {
      upper_[a].emplace_back(degree, length);
      for (int b = 0; b < direction::count; ++b) {
        chart_.inverse_metric[a][b].add_to(upper_[a].back(), present(lower_[b]), scratch_);
      }
    }
    for (TaylorSeries<V>& component : lower_) {
      component.emplace_back(degree, length);
    }
    add(known);
  }

  /// Adds to the last degree d what more forms of F give. That of degree d + 1 completes it.
  void add(Forms forms) {
    for (int b = 0; b < direction::count; ++b) {
      Form<V>& last = lower_[b].back();
      change_.reset(last.degree(), last.length());
      chart_.derivative[b].add_to(change_, forms, scratch_);
      last.add(change_);
      for (int a = 0; a < raised_; ++a) {
        chart_.inverse_metric[a][b].add_to(upper_[a].back(), {&change_, 1}, scratch_);
      }
    }
  }

  /// Once F is complete, this leaves only upper() and add_box(). The freed memory is quicker to use
  /// than new pages.
  void drop_lower() { lower_ = {}; }

  /// Adds the part of Sigma Box F that has the degree of out.
  void add_box(Form<V>& out, Forms f) {
    for (const int a : {direction::t, direction::phi, direction::r}) {
      chart_.derivative[a].add_to(out, present(upper_[a]), scratch_);
    }
    chart_.sphere_laplacian.add_to(out, f, scratch_);
  }

 private:
  Forms present(Forms series) const { return series.subspan(least_); }

  const ComovingChart<T>& chart_;
  int least_;
  int raised_;
  std::array<TaylorSeries<V>, direction::count> lower_, upper_;
  Form<V> change_, scratch_;
};

/// S and W. Each form has as many terms in time as the total degree of its series allows.
template <Real T>
class LocalExpansion {
 public:
  using V = Lanes<T>;

  /// Solves for W through the chart's total degree, and for S through two more. If the chart is
  /// `stationary`, as on a circular equatorial orbit, the forms are constants of one term.
  [[gnu::cold]] explicit LocalExpansion(const ComovingChart<T>& chart, bool stationary = false)
      : degree_(chart.spatial_inverse[0][0].length() - 1),
        stationary_(stationary),
        sigma_(chart.sigma.at_origin()),
        inverse_sigma_(PowerSeries<V>(degree_ + 1, V(1)) / sigma_) {
    invert_metric(chart.spatial_inverse);
    GrowingGradient<T> s_gradient(chart, 1, direction::count);
    solve_s(chart, s_gradient);
    s_gradient.drop_lower();
    solve_w(chart, s_gradient);
  }

  const TaylorSeries<V>& s() const { return s_; }
  const TaylorSeries<V>& w() const { return w_; }

 private:
  /// The terms in time of W's form of degree d, and of S's of degree d + 2.
  [[nodiscard]] int length_at(int d) const { return stationary_ ? 1 : degree_ + 1 - d; }

  /// From the matrix G, the flat Laplacian G^ij d_i d_j and the quadratic form q of its inverse.
  [[gnu::cold]] void invert_metric(const typename ComovingChart<T>::Matrix& g) {
    const auto cofactor = [&](int i, int j) {
      return g[(i + 1) % 3][(j + 1) % 3] * g[(i + 2) % 3][(j + 2) % 3] -
             g[(i + 1) % 3][(j + 2) % 3] * g[(i + 2) % 3][(j + 1) % 3];
    };
    const PowerSeries<V> determinant =
        g[0][0] * cofactor(0, 0) + g[0][1] * cofactor(0, 1) + g[0][2] * cofactor(0, 2);
    std::vector<typename SeriesOperator<V>::Part> parts;
    quadratic_.reset(2, degree_ + 1);
    for (int i = 0; i < 3; ++i) {
      for (int j = i; j < 3; ++j) {
        const Monomial m = space_axes[i] * space_axes[j];
        const V count(i == j ? 1 : 2);
        parts.push_back({SparseSeries<V>(count * g[i][j]), {m}});
        const PowerSeries<V> entry = count * cofactor(i, j) / determinant;
        std::copy(entry.terms().begin(), entry.terms().end(), quadratic_[m].begin());
      }
    }
    flat_laplacian_ = SeriesOperator<V>(parts);
  }

  /// S starts as Sigma q. Its form of degree d enters Sigma (grad S . grad S - 4 S) at that
  /// degree as 4 (d - 1) Sigma S_d, with Sigma on the worldline.
  [[gnu::cold]] void solve_s(const ComovingChart<T>& chart, GrowingGradient<T>& gradient) {
    const SeriesOperator<V> minus_four_sigma(V(-4) * chart.sigma);
    s_ = {Form<V>(0, length_at(-2)), Form<V>(1, length_at(-1)), Form<V>(2, length_at(0))};
    add_product<V>(s_[2], sigma_.terms(), {}, quadratic_);
    gradient.extend({&s_[2], 1}, length_at(0));
    for (int d = 3; d <= degree_ + 2; ++d) {
      const int length = length_at(d - 2);
      const std::span<const Form<V>> known = std::span(s_).subspan(2);
      gradient.extend(known, length);
      residual_.reset(d, length);
      minus_four_sigma.add_to(residual_, known, scratch_);
      for (int a = 0; a < direction::count; ++a) {
        add_product(residual_, gradient.upper(a), 1, gradient.lower(a), 1);
      }
      Form<V>& next = s_.emplace_back(d, length);
      add_product<V>(next, inverse_sigma_.terms(), {}, residual_);
      next *= V(ratio<T>(-1, 4 * (d - 1)));
      gradient.add({&next, 1});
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
    for (int d = 1; d <= degree_; ++d) {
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
      Form<V>& next = w_.emplace_back(d, length);
      add_product<V>(next, inverse_sigma_.terms(), {}, residual_);
      next *= V(-1);
      const Form<V> laplacian = solve_flat_equation(next, 2 * d);

      gradient.add({&next, 1});
      if (d >= 2) {
        minus_box.back().add(laplacian, V(-1));
      }
    }
  }

  /// Replaces a form f of degree d by the solution of (c - q Lap) w = f, and returns Lap w. Since
  /// Lap (q p) = q Lap p + (4 deg p + 6) p, Lap w solves the same equation two degrees lower, with
  /// Lap f for f and c - 4d + 2 for c. Starting from c = 2d, no c is zero.
  Form<V> solve_flat_equation(Form<V>& f, int c) {
    Form<V> laplacian;
    if (const int d = f.degree(); d >= 2) {
      laplacian.reset(d - 2, f.length());
      flat_laplacian_.add_to(laplacian, {&f, 1}, scratch_);
      solve_flat_equation(laplacian, c - 4 * d + 2);
      add_product(f, quadratic_, laplacian);
    }
    f *= V(ratio<T>(1, c));
    return laplacian;
  }

  int degree_;
  bool stationary_;
  PowerSeries<V> sigma_, inverse_sigma_;  // On the worldline.
  Form<V> quadratic_;
  SeriesOperator<V> flat_laplacian_;
  TaylorSeries<V> s_, w_;
  Form<V> residual_, scratch_;
};

}  // namespace ssf::detail
