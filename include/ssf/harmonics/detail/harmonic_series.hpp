/// \file
/// A sum of spherical harmonics of one m, as a function of the angles.
#pragma once

#include <complex>
#include <cstdlib>
#include <string_view>
#include <utility>
#include <vector>

#include <ssf/harmonics/detail/spherical_basis.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// Sum_l b_l Y_lm for l = first, first + 2, ..., and any sign of m: Warburton (2014), Eq. (45).
template <Real T>
class HarmonicSeries {
 public:
  /// `name` is the public class that refuses a bad angle.
  HarmonicSeries(std::string_view name, int m, int first, std::vector<T> b)
      : name_(name),
        m_(m),
        first_(first),
        b_(std::move(b)),
        basis_(std::abs(m), first + 2 * (static_cast<int>(b_.size()) - 1)) {}

  [[nodiscard]] int m() const { return m_; }
  [[nodiscard]] const SphericalBasis<T>& basis() const { return basis_; }

  /// b_l, for any l.
  [[nodiscard]] T coefficient(int l) const {
    return first_ <= l && l <= basis_.l_max() && (l - first_) % 2 == 0 ? b_[(l - first_) / 2]
                                                                       : T(0);
  }

  [[nodiscard]] T value(const T& theta) const { return contract(basis_.values(finite(theta))); }

  [[nodiscard]] std::complex<T> value(const T& theta, const T& phi) const {
    require(isfinite(phi), name_, "phi", phi, "finite");
    const T size = value(theta);
    const T angle = T(m_) * phi;
    return {size * cos(angle), size * sin(angle)};
  }

  [[nodiscard]] T derivative(const T& theta) const {
    return contract(basis_.derivatives(finite(theta)));
  }

 private:
  [[nodiscard]] T finite(const T& theta) const {
    require(isfinite(theta), name_, "theta", theta, "finite");
    return theta;
  }

  /// Sum_l b_l terms[l], with the sign of Y_(l,-m) = (-1)^m conj(Y_lm).
  [[nodiscard]] T contract(const std::vector<T>& terms) const {
    T sum(0);
    for (int l = basis_.l_max(); l >= first_; l -= 2) {
      sum += coefficient(l) * terms[l];
    }
    return m_ < 0 && m_ % 2 != 0 ? T(-sum) : sum;
  }

  std::string_view name_;
  int m_;
  int first_;
  std::vector<T> b_;
  SphericalBasis<T> basis_;
};

}  // namespace ssf::detail
