/// \file
/// The errors of a retarded l-mode, from the sizes that were measured while it was summed.
#pragma once

#include <algorithm>
#include <array>

#include <ssf/error_model/detail/margins.hpp>
#include <ssf/error_model/detail/round_off.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// What is applied to the field: nothing, d/dt, d/dr, a rotation along or across the orbit, or the
/// paper's windowed d/dtheta.
enum class FieldDerivative { none, time, radial, along, across, window };

/// One l-mode at one point. Pairs are the conservative and the dissipative part.
template <Real T>
struct MeasuredLMode {
  int l;
  std::array<T, 2> value;
  std::array<T, 2> variance;  ///< The sum of the squares of its modes' noise, without harmonics.
  T solver;                   ///< The sum of the errors that another radial solver gave them.
  T omitted;  ///< The root sum of squares of the modes left out, in the units of Round.
  T floor;    ///< The least size that was kept.
};

/// What the errors depend on at a point of an orbit.
template <Real T>
struct ErrorSite {
  bool circular;
  T a;
  T x;
  T r;
  T root_delta;  ///< sqrt(Delta).
  T cos_theta;
  T turning;    ///< A bound on the angular speed.
  T whirls;     ///< The turns about the hole in one radial period, or 1 if circular.
  T peak_size;  ///< B of Phi, the size of the field's own l-modes.
};

template <Real T>
class LModeErrors {
 public:
  LModeErrors(const ErrorSite<T>& site, FieldDerivative derivative)
      : site_(site),
        derivative_(derivative),
        closeness_(power(site.cos_theta, fitted::pole_sharpness)),
        polar_(1 + fitted::pole_gain * square(closeness_)) {}

  /// The conservative and the dissipative term.
  [[nodiscard]] std::array<Term<T>, 2> terms(const MeasuredLMode<T>& mode) const {
    const int l = mode.l;
    const T growth = polar_growth(l);
    const T dropped = growth * dropped_modes(mode);
    const T radiated = radiating_share() * dropped;
    const T bias = growth * displacement_bias(l);
    const T leak = site_.circular ? T(0) : fitted::dissipative_leak * bias;
    const T rounding = T(fitted::dissipative_rounding * (fitted::amplitude_operations + l)) *
                       epsilon<T>() * abs(mode.value[1]);
    const T dissipative_polar = 1 + fitted::dissipative_pole_gain * closeness_;
    const Term<T> solver = bounded_term<T>({T(0), solver_error(mode)});
    return {{{mode.value[0], growth * polar_ * noise(l, mode.variance[0]) + solver.noise,
              dropped + bias + solver.bias, dropped},
             {mode.value[1], growth * dissipative_polar * noise(l, mode.variance[1]) + solver.noise,
              radiated + leak + rounding + horizon_bias(l) + solver.bias, radiated}}};
  }

 private:
  [[nodiscard]] bool is_angular() const { return derivative_ >= FieldDerivative::along; }

  /// Derived: the square of 2 Re Y is about 1/4 on average, and a rotation multiplies it by
  /// l (l + 1). On a circular orbit d/dt favours the highest m in the orbit's plane, whose
  /// harmonics peak there, at about twice that.
  [[nodiscard]] T noise(int l, const T& variance) const {
    const int degree = derivative_ == FieldDerivative::window ? l + 1 : l;
    const int of_time = derivative_ == FieldDerivative::time && site_.circular ? 2 : 1;
    const T gain(is_angular() ? degree * (degree + 1) : of_time);
    return sqrt((derivative_ == FieldDerivative::across ? fitted::across_variance * gain : gain) *
                variance) /
           2;
  }

  /// Derived: a solver's errors may be alike in all modes, so they add linearly, each with |2 Y|
  /// taken as 1 and an angular derivative as l + 2.
  [[nodiscard]] T solver_error(const MeasuredLMode<T>& mode) const {
    return T(is_angular() ? mode.l + 2 : 1) * mode.solver;
  }

  /// Derived: a mode of size 1 adds about pi/r^2 to F, and 1/(l + 1) of r times that to Phi. What
  /// is unseen changes all l + 1 large modes in proportion, so Phi feels it in full.
  [[nodiscard]] T dropped_modes(const MeasuredLMode<T>& mode) const {
    const T& r = site_.r;
    const T measured = pi<T>() * mode.omitted / r;
    const T unseen = fitted::unseen_share * mode.floor / r;
    const T size = measured + unseen;
    switch (derivative_) {
      case FieldDerivative::none:
        return measured / T(mode.l + 1) + unseen;
      case FieldDerivative::time:
        return site_.circular ? T(2 * size / (r * sqrt(r))) : T(size / r);
      case FieldDerivative::radial:
        return size / site_.root_delta;  // A mode grows as exp(l Int dr/sqrt(Delta)).
      default:
        return size;
    }
  }

  /// Fitted: what those modes radiate, over what they add to the conservative part.
  [[nodiscard]] T radiating_share() const {
    const fitted::Fraction gain =
        derivative_ == FieldDerivative::time
            ? fitted::time_radiation
            : (derivative_ == FieldDerivative::radial ? fitted::radial_radiation
                                                      : fitted::Fraction{1});
    return gain * T(1) + fitted::pole_gain * closeness_;
  }

  /// Fitted: at a pole the modes of all m add up coherently.
  [[nodiscard]] T polar_growth(int l) const {
    const T excess =
        square(closeness_) * ratio<T>(std::max(l - fitted::pole_onset, 0), fitted::pole_onset);
    return 1 + (derivative_ == FieldDerivative::time ? fitted::pole_time_gain * excess : excess);
  }

  /// Fitted: rounding moves a node off the orbit by about epsilon, alike for all modes. The field's
  /// l-mode has a peak of width 1/l there, so its slopes change by B l^2 epsilon. On a circular
  /// orbit the radial ones cancel between the two sides. On an eccentric one the series of t is
  /// rounded in proportion to the radial period, which moves the node further along its whirls.
  [[nodiscard]] T displacement_bias(int l) const {
    const T epsilons =
        site_.circular ? T(1 - abs(site_.x) / 2) : fitted::eccentric_displacement * T(1);
    const T shift = epsilons * epsilon<T>() * abs(site_.peak_size) * (1 + polar_) / 2;
    const int start = fitted::bias_onset / 2;
    const T onset = ratio<T>(start + std::min(l, fitted::bias_onset), start + fitted::bias_onset);
    const T of_steps = shift * T(fitted::constant_bias);
    const T of_node = shift * (fitted::value_bias * T(onset * T(l + 2)));
    // B is rounded alike for all l too, which on an eccentric orbit the steps cover.
    const T value =
        of_node + (site_.circular ? T(shift * T(fitted::parameter_operations)) : of_steps);
    const T slope = shift * (fitted::slope_bias * T(onset * ratio<T>((2 * l + 1) * (l + 2), 2)));
    const T along_orbit = slope * site_.whirls;
    switch (derivative_) {
      case FieldDerivative::none:
        return value * (1 + closeness_ / 2);
      case FieldDerivative::time:
        return (2 * value + along_orbit) * site_.turning;
      case FieldDerivative::radial:
        return (of_node + of_steps + (site_.circular ? T(0) : slope)) / site_.r;
      default:
        return along_orbit;
    }
  }

  /// Derived: near the horizon the terms of K = omega (r^2 + a^2) - a m cancel, and leave about
  /// a m epsilon, alike for all m. A mode depends on K/(l sqrt(Delta)), so the whole l-mode changes
  /// by a epsilon/sqrt(Delta). Only in the dissipative part does nothing larger hide that.
  [[nodiscard]] T horizon_bias(int l) const {
    const T value = T(fitted::cancellation_rounding) * epsilon<T>() * abs(site_.peak_size) *
                    site_.a / site_.root_delta;
    switch (derivative_) {
      case FieldDerivative::none:
        return value;
      case FieldDerivative::time:
        return value * T(l) * site_.turning;
      case FieldDerivative::radial:
        return value * T(l) / site_.root_delta;
      default:
        return value * T(l);
    }
  }

  ErrorSite<T> site_;
  FieldDerivative derivative_;
  T closeness_;  ///< 1 at a pole, and soon 0 away from it.
  T polar_;
};

}  // namespace ssf::detail
