/// \file
/// The round-off of the regularization parameters.
#pragma once

#include <vector>

#include <ssf/error_model/detail/margins.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// Fitted: a bound on the relative round-off of A and B. The metric in the charge's frame is a sum
/// of terms of size (u^t)^2, which cancel near the horizon and the light ring.
template <Real T>
T parameter_rounding(const T& u_t) {
  return epsilon<T>() * (fitted::parameter_operations + fitted::boost_rounding * square(u_t));
}

/// Derived: D_2n is (-4)^n (2n - 1)!!^2 times a Taylor coefficient of the singular field in the
/// distance on the sphere. This is the size of that factor over the one before.
constexpr int parameter_step(int n) { return 4 * (2 * n - 1) * (2 * n - 1); }

/// Derived: the quickest mean growth of those coefficients from one order to the next, given the
/// sizes of B, D_2, D_4, ...
template <Real T>
T coefficient_growth(const std::vector<T>& sizes) {
  T growth(0);
  T log_factor(0);
  for (int n = 1; n < static_cast<int>(sizes.size()); ++n) {
    log_factor += log(T(parameter_step(n)));
    if (sizes[n] > 0) {
      growth = larger<T>(growth, exp((log(sizes[n] / sizes.front()) - log_factor) / T(n)));
    }
  }
  return growth;
}

/// Fitted: the round-off of the terms in D_2 to D_(2 order) of a singular l-mode, over that of B. A
/// coefficient is a sum of terms that grow more quickly than it does. Those of flat space remain in
/// the weak field, where it nearly vanishes.
template <Real T>
T higher_parameter_gain(int l, int order, const T& growth) {
  const T of_terms = fitted::term_growth * growth + fitted::flat_growth * T(1);
  T term(fitted::higher_parameter_margin);
  T sum(0);
  for (int n = 1; n <= order; ++n) {
    term *= of_terms * T(parameter_step(n)) / abs(square(T(2 * l + 1)) - T(4 * n * n));
    sum += term;
  }
  return sum;
}

}  // namespace ssf::detail
