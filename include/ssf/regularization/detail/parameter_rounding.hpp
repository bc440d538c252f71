/// \file
/// The round-off of the singular l-modes at a point, by component.
#pragma once

#include <algorithm>
#include <vector>

#include <ssf/error_model/detail/margins.hpp>
#include <ssf/error_model/detail/parameter_errors.hpp>
#include <ssf/field/components.hpp>
#include <ssf/geodesic/detail/orbital_frame.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/geodesic/phase.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The round-off of a parameter is relative to its largest component, even where another nearly
/// vanishes. One that a symmetry makes exactly zero has none.
template <Real T>
class ParameterRounding {
 public:
  /// `d` holds B, D_2, D_4, ...
  ParameterRounding(const KerrGeodesic<T>& orbit, const Phase<T>& phase,
                    const std::vector<Components<T>>& d, ThetaScheme scheme)
      : b_(d.front()), order_(static_cast<int>(d.size()) - 1) {
    const T r = orbit.radius(phase.psi);
    relative_ = parameter_rounding<T>(radial_rates(orbit, phase.psi).t / square(r));
    const T of_window = scheme == ThetaScheme::window
                            ? power<T>(OrbitalFrame<T>(orbit.x(), phase.chi).sin_theta, -3)
                            : T(1);
    const Components<T> unit{T(1), 1 / r, 1 / r, of_window, T(1)};
    std::vector<T> sizes(d.size(), T(0));
    for (const auto member : component_members<T>) {
      for (int n = 0; n <= order_; ++n) {
        sizes[n] = larger<T>(sizes[n], abs(d[n].*member) / unit.*member);
        scale_.*member = d[n].*member == 0 ? scale_.*member : unit.*member;
      }
    }
    size_ = sizes.front();
    growth_ = coefficient_growth(sizes);
  }

  /// A bound on the error of the terms in A and B of a singular l-mode, which may cancel.
  [[nodiscard]] Components<T> operator()(const Components<T>& mode) const {
    const T leak = fitted::component_leak * size_;
    return map_components(
        [this](const T& x, const T& b, const T& least, const T& scale) -> T {
          return relative_ * std::max<T>({abs(x), abs(b), b == 0 ? T(0) : T(least * scale)});
        },
        mode, b_, Components<T>{leak, leak, size_, leak, leak}, scale_);
  }

  /// The same for its term in A alone.
  [[nodiscard]] T of_jump(const T& jump) const { return relative_ * abs(jump); }

  /// The same for all its terms in D_2n.
  [[nodiscard]] Components<T> of_higher_orders(int l) const {
    const T error = relative_ * size_ * higher_parameter_gain(l, order_, growth_);
    return map_components([&](const T& scale) -> T { return scale * error; }, scale_);
  }

 private:
  Components<T> b_;
  int order_;
  Components<T> scale_;  ///< From the units of Phi to each component, or 0 if that vanishes.
  T size_{0};            ///< That of B, in the units of Phi.
  T growth_{0};
  T relative_{0};
};

}  // namespace ssf::detail
