/// \file
/// Turns retarded l-modes, from any code, into the regular field and the self-force.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <type_traits>
#include <vector>

#include <ssf/field/components.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/geodesic/phase.hpp>
#include <ssf/numerics/errors.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/regularization/parameters.hpp>
#include <ssf/regularization/tail_fit.hpp>

namespace ssf {

/// The order of regularization that is used unless another is asked for: parameters through D_12.
inline constexpr int default_order = 6;

/// The regular field and the self-force in two parts. Under (psi, chi) -> (-psi, -chi) the
/// conservative Phi, F_r and F_theta are even, and F_t and F_phi odd. The dissipative ones are the
/// other way round.
template <Real T>
struct SplitForce {
  Components<Estimate<T>> conservative;  ///< From half the retarded plus half the advanced field.
  Components<Estimate<T>> dissipative;   ///< From half the retarded less half the advanced field.

  /// The sum of both parts.
  [[nodiscard]] Components<Estimate<T>> total() const {
    return detail::map_components([](const Estimate<T>& a, const Estimate<T>& b) { return a + b; },
                                  conservative, dissipative);
  }
};

/// The mode sum at one point of an orbit,
///
///     F = Sum_l [F_l -+ A (l + 1/2) - B],
///
/// where F_l is a spherical-harmonic l-mode of the retarded field or of its gradient. The tail
/// beyond the last mode comes from the exact parameters D_2n and a fit of further ones. Error bars
/// cover that tail and scatter in the modes, but cannot see an error that is smooth in l.
template <Real T>
class ModeSumRegularizer {
 public:
  /// The modes of l = 0, 1, 2, ...
  using Modes = std::vector<Components<T>>;

  /// \param orbit Any geodesic.
  /// \param phase The point.
  /// \param order The n of the last exact D_2n. With 0 the whole tail is fitted, as in the paper.
  /// \param scheme How the l-modes of F_theta are defined.
  /// \throws std::domain_error as regularization_parameters() does.
  ModeSumRegularizer(const KerrGeodesic<T>& orbit, const std::type_identity_t<Phase<T>>& phase,
                     int order = default_order, ThetaScheme scheme = ThetaScheme::rotation)
      : parameters_(regularization_parameters(orbit, phase, order, scheme)) {}

  /// A, B and the exact D_2n.
  [[nodiscard]] const RegularizationParameters<T>& parameters() const { return parameters_; }

  /// A retarded l-mode, less the singular one with all the exact parameters.
  [[nodiscard]] Components<T> regularize(int l, const Components<T>& retarded, Side side) const {
    return detail::map_components([](const T& a, const T& b) -> T { return a - b; }, retarded,
                                  parameters_.l_mode(l, side));
  }

  /// The regular field and the whole self-force.
  /// \throws std::domain_error if there are fewer than 7 modes, or one is not finite.
  [[nodiscard]] Components<Estimate<T>> sum(const Modes& retarded, Side side) const {
    check(retarded);
    detail::TailFit<T> fit;
    Components<Estimate<T>> result;
    for (std::size_t i = 0; i < members.size(); ++i) {
      result.*results[i] = conservative(fit, terms(retarded, retarded, 1, i), i, side);
    }
    return result;
  }

  /// The conservative and dissipative parts, given also the modes at the point (-psi, -chi), from
  /// the same side.
  /// \throws std::domain_error as the other sum() does, or if the two lists differ in length.
  [[nodiscard]] SplitForce<T> sum(const Modes& retarded, const Modes& mirrored, Side side) const {
    check(retarded);
    detail::require(mirrored.size() == retarded.size(), "ModeSumRegularizer",
                    "the number of mirrored modes", mirrored.size(),
                    detail::to_text(retarded.size()) + ", as many as the others");
    check(mirrored);
    constexpr std::array<int, 5> signs{1, -1, 1, 1, -1};
    detail::TailFit<T> fit;
    SplitForce<T> result;
    for (std::size_t i = 0; i < members.size(); ++i) {
      result.conservative.*results[i] =
          conservative(fit, terms(retarded, mirrored, signs[i], i), i, side);
      std::vector<detail::Term<T>> radiative = terms(retarded, mirrored, -signs[i], i);
      add_scatter(radiative, [](int /*l*/) { return T(0); });
      const detail::ModeTotal<T> total = detail::sum_exponential(radiative);
      result.dissipative.*results[i] = {total.value, total.error()};
    }
    return result;
  }

 private:
  static constexpr auto members = detail::component_members<T>;
  static constexpr auto results = detail::component_members<Estimate<T>>;

  static void check(const Modes& modes) {
    using std::isfinite;
    detail::require(modes.size() > detail::least_l_max, "ModeSumRegularizer",
                    "the number of l-modes", modes.size(), "at least 7");
    for (std::size_t l = 0; l < modes.size(); ++l) {
      for (const auto member : members) {
        detail::require(isfinite(modes[l].*member), "ModeSumRegularizer",
                        "the mode of l = " + detail::to_text(l), modes[l].*member, "finite");
      }
    }
  }

  /// (first + sign second)/2 for the i-th component.
  static std::vector<detail::Term<T>> terms(const Modes& first, const Modes& second, int sign,
                                            std::size_t i) {
    using std::abs;
    std::vector<detail::Term<T>> result;
    for (std::size_t l = 0; l < first.size(); ++l) {
      const T& a = first[l].*members[i];
      const T& b = second[l].*members[i];
      const T rounding = detail::epsilon<T>() * (abs(a) + abs(b));
      result.push_back({(a + T(sign) * b) / 2, rounding, 2 * rounding});
    }
    return result;
  }

  /// Raises each term's noise to the scatter of the terms about a known part.
  template <std::invocable<int> Known>
  static void add_scatter(std::vector<detail::Term<T>>& terms, const Known& known) {
    std::vector<T> rest;
    rest.reserve(terms.size());
    for (const detail::Term<T>& term : terms) {
      rest.push_back(term.value - known(static_cast<int>(rest.size())));
    }
    const T scatter = detail::scatter_of(rest);
    for (detail::Term<T>& term : terms) {
      term.noise = detail::larger(term.noise, scatter);
    }
  }

  Estimate<T> conservative(detail::TailFit<T>& fit, std::vector<detail::Term<T>> terms,
                           std::size_t i, Side side) const {
    add_scatter(terms, [&](int l) { return parameters_.l_mode(l, side).*members[i]; });
    const RegularizationParameters<T> leading{parameters_.A, {parameters_.B()}};
    for (std::size_t l = 0; l < terms.size(); ++l) {
      terms[l].value -= leading.l_mode(static_cast<int>(l), side).*members[i];
    }
    std::vector<T> higher;
    for (std::size_t n = 1; n < parameters_.D.size(); ++n) {
      higher.push_back(parameters_.D[n].*members[i]);
    }
    const detail::ModeTotal<T> total = fit.sum(terms, higher);
    return {total.value, total.error()};
  }

  RegularizationParameters<T> parameters_;
};

}  // namespace ssf
