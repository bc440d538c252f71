/// \file
/// The field, or one of its modes, at an event away from the worldline.
#pragma once

#include <complex>

#include <ssf/field/components.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf {

/// The retarded Phi and its covariant gradient.
template <Real T>
struct FieldAtEvent : Components<Estimate<T>> {
  /// The least tolerance met here: the larger of the relative error of Phi, and that of the
  /// gradient with the components F_t, F_r Delta/r^2, F_theta/r and F_phi/r. The gradient counts as
  /// at least Phi over the smaller of r and the charge's radius.
  T accuracy{};
};

/// A mode of the retarded Phi and of its gradient.
template <Real T>
struct ModeAtEvent : Components<ComplexEstimate<T>> {
  /// The least tolerance met here: the error of the mode of Phi over the monopole's size, which is
  /// one over the larger of r and the charge's radius.
  T accuracy{};
};

}  // namespace ssf
