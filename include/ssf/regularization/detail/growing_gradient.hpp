/// \file
/// The derivatives of a series in the ComovingChart that is solved for degree by degree.
#pragma once

#include <array>
#include <span>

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
    for (int b = 0; b < direction::count; ++b) {
      chart_.derivative[b].add_to(lower_[b].emplace_back(degree, length), known, scratch_);
    }
    chart_.collocate(lower_[direction::t].back(), known, 0);
    for (int a = 0; a < raised_; ++a) {
      upper_[a].emplace_back(degree, length);
      for (int b = 0; b < direction::count; ++b) {
        chart_.inverse_metric[a][b].add_to(upper_[a].back(), present(lower_[b]), scratch_);
      }
    }
  }

  /// Completes the last degree d with the form of F of degree d + 1.
  void complete(const Form<V>& next) {
    for (int b = 0; b < direction::count; ++b) {
      Form<V>& last = lower_[b].back();
      change_.reset(last.degree(), last.length());
      chart_.derivative[b].add_to(change_, {&next, 1}, scratch_);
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
    chart_.collocate(out, present(upper_[direction::t]), 1);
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

}  // namespace ssf::detail
