/// \file
/// Turns retarded l-modes, from any code, into the regular field and the self-force.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>
#include <type_traits>
#include <vector>

#include <ssf/field/components.hpp>
#include <ssf/geodesic/detail/decay_length.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/geodesic/phase.hpp>
#include <ssf/numerics/detail/arithmetic.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/regularization/detail/parameter_rounding.hpp>
#include <ssf/regularization/detail/regularizer.hpp>
#include <ssf/regularization/parameters.hpp>

namespace ssf {

/// The order of regularization that is used unless another is asked for: parameters through D_12.
inline constexpr int default_order = 6;

/// The mode sum at one point of an orbit, Eq. (43) of Warburton (2014),
///
///     F = Sum_l [F_l -+ A (l + 1/2) - B],
///
/// where F_l is a spherical-harmonic l-mode of the retarded field or of its gradient. The tail
/// beyond the last mode comes from the exact parameters D_2n and a fit of further ones. Error bars
/// cover that tail and the modes' own errors. Where those are not given they are judged from the
/// scatter, which cannot show an error that is smooth in l.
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
      : parameters_(regularization_parameters(orbit, phase, order, scheme)),
        rounding_(orbit, phase, parameters_.D, scheme),
        length_(detail::LModeDecayLength<T>(orbit)(phase.psi)) {}

  /// A, B and the exact D_2n.
  [[nodiscard]] const RegularizationParameters<T>& parameters() const { return parameters_; }

  /// A retarded l-mode, less the singular one with all the exact parameters.
  [[nodiscard]] Components<T> regularize(int l, const Components<T>& retarded, Side side) const {
    return detail::map_components([](const T& a, const T& b) -> T { return a - b; }, retarded,
                                  parameters_.l_mode(l, side));
  }

  /// The regular field and the whole self-force. The modes' errors are judged from their scatter.
  /// \throws std::domain_error if there are fewer than 7 modes, or one is not finite.
  [[nodiscard]] Components<Estimate<T>> sum(const Modes& retarded, Side side) const {
    check(retarded);
    return whole(side, [&](std::size_t i) {
      return with_scatter(combine(retarded, retarded, 1, i), i, side);
    });
  }

  /// The same for modes with bounds on their errors, which then take the place of the scatter.
  /// \throws std::domain_error as above, or if an error is negative or not finite.
  template <std::same_as<Components<Estimate<T>>> Mode>
  [[nodiscard]] Components<Estimate<T>> sum(const std::vector<Mode>& retarded, Side side) const {
    check(retarded);
    return whole(side,
                 [&](std::size_t i) { return bounded(retarded, i, detail::fitted::bound_margin); });
  }

  /// The conservative and dissipative parts, given also the modes at the point (-psi, -chi), from
  /// the same side.
  /// \throws std::domain_error as the first sum() does, or if the two lists differ in length.
  [[nodiscard]] SplitForce<T> sum(const Modes& retarded, const Modes& mirrored, Side side) const {
    check(retarded);
    detail::require(mirrored.size() == retarded.size(), name, "the number of mirrored modes",
                    mirrored.size(), detail::to_text(retarded.size()) + ", as many as the others");
    check(mirrored);
    // The signs epsilon of Warburton (2014), Eq. (53), in the order of Components.
    constexpr std::array<int, 5> signs{1, -1, 1, 1, -1};
    return split(side, [&](std::size_t i) -> detail::Parts<Terms> {
      return {with_scatter(combine(retarded, mirrored, signs[i], i), i, side),
              with_scatter(combine(retarded, mirrored, -signs[i], i), i, std::nullopt)};
    });
  }

  /// Both parts, from modes that are already split and have errors, as RetardedModes gives them.
  /// Like those, the errors should hold a margin.
  /// \throws std::domain_error as the second sum() does.
  template <std::same_as<SplitForce<T>> Mode>
  [[nodiscard]] SplitForce<T> sum(const std::vector<Mode>& retarded, Side side) const {
    std::vector<Components<Estimate<T>>> conservative;
    std::vector<Components<Estimate<T>>> dissipative;
    for (const Mode& mode : retarded) {
      conservative.push_back(mode.conservative);
      dissipative.push_back(mode.dissipative);
    }
    check(conservative);
    check(dissipative);
    return split(side, [&](std::size_t i) -> detail::Parts<Terms> {
      return {bounded(conservative, i, 1), bounded(dissipative, i, 1)};
    });
  }

 private:
  using Terms = detail::Terms<T>;
  static constexpr std::string_view name = "ModeSumRegularizer";
  static constexpr auto members = detail::component_members<T>;
  static constexpr auto estimates = detail::component_members<Estimate<T>>;

  static void check(const T& mode, std::size_t l) {
    using std::isfinite;
    detail::require(isfinite(mode), name, "the mode of l = " + detail::to_text(l), mode, "finite");
  }

  static void check(const Estimate<T>& mode, std::size_t l) {
    using std::isfinite;
    check(mode.value, l);
    detail::require(mode.error >= 0 && isfinite(mode.error), name,
                    "the error of l = " + detail::to_text(l), mode.error,
                    "finite and not negative");
  }

  template <std::semiregular V>
  static void check(const std::vector<Components<V>>& modes) {
    detail::require_ieee_arithmetic<T>(name);
    detail::require(modes.size() > detail::least_l_max, name, "the number of l-modes", modes.size(),
                    "at least 7");
    for (std::size_t l = 0; l < modes.size(); ++l) {
      for (const auto member : detail::component_members<V>) {
        check(modes[l].*member, l);
      }
    }
  }

  /// (first + sign second)/2 for the i-th component.
  static Terms combine(const Modes& first, const Modes& second, int sign, std::size_t i) {
    using std::abs;
    Terms result;
    for (std::size_t l = 0; l < first.size(); ++l) {
      const T& a = first[l].*members[i];
      const T& b = second[l].*members[i];
      const T rounding = detail::epsilon<T>() * (abs(a) + abs(b));
      result.push_back({(a + T(sign) * b) / 2, rounding, 2 * rounding});
    }
    return result;
  }

  /// The i-th component of modes, with `margin` times their errors, and their own rounding.
  static Terms bounded(const std::vector<Components<Estimate<T>>>& modes, std::size_t i,
                       int margin) {
    using std::abs;
    Terms result;
    for (const Components<Estimate<T>>& mode : modes) {
      const auto& [value, error] = mode.*estimates[i];
      result.push_back(detail::bounded_term<T>(
          {value, T(margin) * error + 2 * detail::epsilon<T>() * abs(value)}));
    }
    return result;
  }

  /// Raises each term's noise to the scatter of the terms about the singular modes of a side, or
  /// about zero.
  [[nodiscard]] Terms with_scatter(Terms terms, std::size_t i, std::optional<Side> side) const {
    std::vector<T> rest;
    for (const detail::Term<T>& term : terms) {
      const int l = static_cast<int>(rest.size());
      rest.push_back(side ? T(term.value - parameters_.l_mode(l, *side).*members[i]) : term.value);
    }
    const T scatter = detail::scatter_of(rest);
    for (detail::Term<T>& term : terms) {
      term.noise = detail::larger(term.noise, scatter);
    }
    return terms;
  }

  /// Adds the round-off of A and B to terms from which they will be taken.
  [[nodiscard]] Terms with_rounding(Terms terms, std::size_t i, Side side) const {
    const RegularizationParameters<T> leading{parameters_.A, {parameters_.B()}};
    for (std::size_t l = 0; l < terms.size(); ++l) {
      terms[l].bias += rounding_(leading.l_mode(static_cast<int>(l), side)).*members[i];
    }
    return terms;
  }

  [[nodiscard]] detail::SingularSeries<T> singular(std::size_t i, Side side) const {
    detail::SingularSeries<T> series{
        T(detail::side_sign(side)) * parameters_.A.*members[i], {}, length_};
    for (const Components<T>& parameter : parameters_.D) {
      series.D.push_back(parameter.*members[i]);
    }
    return series;
  }

  Components<Estimate<T>> whole(Side side, const std::function<Terms(std::size_t)>& modes) const {
    detail::Regularizer<T> regularizer;
    Components<Estimate<T>> result;
    for (std::size_t i = 0; i < members.size(); ++i) {
      result.*estimates[i] =
          regularizer.sum(with_rounding(modes(i), i, side), singular(i, side)).estimate();
    }
    return result;
  }

  SplitForce<T> split(Side side,
                      const std::function<detail::Parts<Terms>(std::size_t)>& modes) const {
    detail::Regularizer<T> regularizer;
    SplitForce<T> result;
    for (std::size_t i = 0; i < members.size(); ++i) {
      detail::Parts<Terms> parts = modes(i);
      parts[detail::part::conservative] = with_rounding(parts[detail::part::conservative], i, side);
      const auto [conservative, dissipative] = regularizer.sum(parts, singular(i, side));
      result.conservative.*estimates[i] = conservative.estimate();
      result.dissipative.*estimates[i] = dissipative.estimate();
    }
    return result;
  }

  RegularizationParameters<T> parameters_;
  detail::ParameterRounding<T> rounding_;
  T length_;
};

}  // namespace ssf
