/// \file
/// Sums the (l, m) modes at events, with the error of ending the sum over l.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include <ssf/error_model/detail/field_errors.hpp>
#include <ssf/field/components.hpp>
#include <ssf/field/detail/event_groups.hpp>
#include <ssf/field/detail/shell_modes.hpp>
#include <ssf/geodesic/detail/decay_length.hpp>
#include <ssf/harmonics/detail/spherical_basis.hpp>
#include <ssf/harmonics/indices.hpp>
#include <ssf/modes/detail/mode_store.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The components at one event, and bounds on their errors.
template <Real T>
struct EventTotal {
  Components<Complex<T>> value;
  Components<T> error;

  /// As a row of numbers.
  [[nodiscard]] std::vector<T> row() const {
    std::vector<T> numbers;
    for (std::size_t c = 0; c < component_members<T>.size(); ++c) {
      const Complex<T>& z = value.*component_members<Complex<T>>[c];
      numbers.insert(numbers.end(), {z.re, z.im, error.*component_members<T>[c]});
    }
    return numbers;
  }

  static EventTotal from(const std::vector<T>& row) {
    EventTotal total;
    for (std::size_t c = 0; c < component_members<T>.size(); ++c) {
      total.value.*component_members<Complex<T>>[c] = {row[3 * c], row[3 * c + 1]};
      total.error.*component_members<T>[c] = row[3 * c + 2];
    }
    return total;
  }
};

/// The l-modes at the events of a group: Warburton (2014), Eq. (46). With one m they are those of
/// the m-mode, without exp(i m phi). Otherwise their real parts are those of the field.
template <Real T>
class EventSums {
 public:
  /// The arguments must outlive it.
  EventSums(const KerrGeodesic<T>& orbit, const ModeStore<T>& store, const EventGroup<T>& group,
            std::optional<int> only)
      : hole_(orbit.a()),
        length_(DecayLength<T>(orbit, T(0)).at_charge()),
        group_(group),
        only_(only),
        degrees_(store.last() + 1),
        terms_(degrees_ * group.events.size()),
        squares_(degrees_ * group.shells.size()),
        errors_(squares_.size()) {
    ShellModes<T> modes(orbit, store, group.side, group.shells);
    for (int m = only.value_or(0); m <= only.value_or(store.last()); ++m) {
      add(m, modes.of_order(m));
    }
  }

  /// The sum at one event of the group.
  [[nodiscard]] EventTotal<T> total(std::size_t i) const {
    const PlacedEvent<T>& point = group_.events[i];
    const T ratio = exp(-point.depth(hole_));
    const FieldDecay<T> decay{
        length_, ratio, sqrt(square<T>(1 - ratio) + ratio * square(point.chord(only_.has_value()))),
        only_.has_value()};
    const auto cut = [&](T WithRates<T>::*kind, bool angular) {
      return best_field_cut(sizes(i, kind, angular, ratio), only_.value_or(0) + least_l_max, decay);
    };
    const FieldCut<T> angular = cut(&WithRates<T>::value, true);
    const Components<FieldCut<T>> cuts{cut(&WithRates<T>::value, false),
                                       cut(&WithRates<T>::rate, false),
                                       cut(&WithRates<T>::slope, false), angular, angular};
    EventTotal<T> sum;
    for (std::size_t c = 0; c < component_members<T>.size(); ++c) {
      const FieldCut<T>& own = cuts.*component_members<FieldCut<T>>[c];
      const auto member = component_members<Complex<T>>[c];
      for (int l = own.l; l >= 0; --l) {
        sum.value.*member += terms_[i * degrees_ + l].*member;
      }
      sum.error.*component_members<T>[c] = own.error();
    }
    return sum;
  }

 private:
  void add(int m, const std::vector<ShellMode<T>>& modes) {
    const int last = static_cast<int>(degrees_) - 1;
    const T both(only_ ? 1 : with_conjugate(m));
    for (std::size_t k = 0; k < modes.size(); ++k) {
      const auto& [mode, error] = modes[k];
      squares_[k] = {squares_[k].value + both * norm(mode.value),
                     squares_[k].rate + both * norm(mode.rate),
                     squares_[k].slope + both * norm(mode.slope)};
      errors_[k] = {errors_[k].value + both * square(error.value),
                    errors_[k].rate + both * square(error.rate),
                    errors_[k].slope + both * square(error.slope)};
    }
    const SphericalBasis<T> basis(m, last);
    std::vector<T> y;
    std::vector<T> y_theta;
    for (std::size_t i = 0; i < group_.events.size(); ++i) {
      const FourVector<T>& x = group_.events[i].event;
      if (i == 0 || x.theta != group_.events[i - 1].event.theta) {
        y = basis.values(x.theta);
        y_theta = basis.derivatives(x.theta);
      }
      const Complex<T> turn = both * unit_complex<T>(only_ ? T(0) : T(T(m) * x.phi));
      for (int l = m; l <= last; ++l) {
        const WithRates<Complex<T>>& mode =
            modes[l * group_.shells.size() + group_.shell_of[i]].mode;
        const Complex<T> value = turn * mode.value;
        Components<Complex<T>>& sum = terms_[i * degrees_ + l];
        sum = {sum.field + y[l] * value, sum.t + y[l] * (turn * mode.rate),
               sum.r + y[l] * (turn * mode.slope), sum.theta + y_theta[l] * value,
               sum.phi + T(T(m) * y[l]) * times_i(value)};
      }
    }
  }

  /// Bounds on the l-modes and on their errors anywhere on the event's shell, by the inequality of
  /// Cauchy and Schwarz. One m can be small at first, so there the bound is at least the Coulomb
  /// field's.
  [[nodiscard]] Terms<T> sizes(std::size_t i, T WithRates<T>::*kind, bool angular,
                               const T& ratio) const {
    const PlacedEvent<T>& point = group_.events[i];
    const T outer = larger(point.event.r, point.charge.r);
    const T phase = phase_error<T>() * abs(point.event.phi);
    T coulomb = only_ ? T(1 / outer) : T(0);
    Terms<T> all;
    for (std::size_t l = 0; l < degrees_; ++l, coulomb *= ratio) {
      const std::size_t k = l * group_.shells.size() + group_.shell_of[i];
      const T degree(static_cast<int>(l));
      const T bound = harmonic_bound<T>(static_cast<int>(l));
      const T least = kind == &WithRates<T>::value ? coulomb : T(coulomb * (degree + 1) / outer);
      const T size = larger<T>(bound * sqrt(squares_[k].*kind), least);
      const T gain = angular ? T(sqrt(degree * (degree + 1))) : T(1);
      all.push_back(
          {gain * size, T(0), gain * (bound * sqrt(errors_[k].*kind) + degree * phase * size)});
    }
    return all;
  }

  Horizons<T> hole_;
  T length_;
  const EventGroup<T>& group_;
  std::optional<int> only_;
  std::size_t degrees_;
  std::vector<Components<Complex<T>>> terms_;  ///< By event and l.
  std::vector<WithRates<T>> squares_;          ///< Summed over m, by l and shell.
  std::vector<WithRates<T>> errors_;           ///< Likewise.
};

/// The field at the events, or its mode of one m >= 0, or that of one (l, m).
template <Real T>
std::vector<EventTotal<T>> event_totals(const KerrGeodesic<T>& orbit, const ModeStore<T>& store,
                                        const std::vector<PlacedEvent<T>>& events,
                                        std::optional<int> l, std::optional<int> m,
                                        const Executor& executor) {
  const auto work = [&](const EventGroup<T>& group) {
    std::vector<std::vector<T>> rows;
    if (l && m) {
      const auto modes = ShellModes<T>(orbit, store, group.side, group.shells).of_order(*m);
      for (const std::size_t s : group.shell_of) {
        const auto& [mode, error] = modes[*l * group.shells.size() + s];
        rows.push_back(
            EventTotal<T>{{mode.value, mode.rate, mode.slope, {}, T(*m) * times_i(mode.value)},
                          {error.value, error.rate, error.slope, T(0), T(*m) * error.value}}
                .row());
      }
      return rows;
    }
    const EventSums<T> sums(orbit, store, group, m);
    for (std::size_t i = 0; i < group.events.size(); ++i) {
      rows.push_back(sums.total(i).row());
    }
    return rows;
  };
  std::vector<EventTotal<T>> totals;
  for (const std::vector<T>& row : rows_by_event<T>(executor, events, work)) {
    require(std::ranges::all_of(row, [](const T& x) { return isfinite(x); }), "RetardedField",
            "l_max", store.last(), "lower: the modes overflow the scalar type");
    totals.push_back(EventTotal<T>::from(row));
  }
  return totals;
}

}  // namespace ssf::detail
