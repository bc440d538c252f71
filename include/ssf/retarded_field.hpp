/// \file
/// The retarded field and its modes, anywhere outside the hole.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include <ssf/field/detail/event_sums.hpp>
#include <ssf/field/detail/field_plan.hpp>
#include <ssf/field/values.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/modes/detail/schedule/sum_context.hpp>
#include <ssf/modes/detail/store_sum.hpp>
#include <ssf/parallel/threads.hpp>

namespace ssf {

/// How retarded_field() works.
template <Real T>
struct FieldOptions {
  /// The accuracy wanted at the events, in (0, 1); see FieldAtEvent and ModeAtEvent.
  T tolerance = detail::ratio<T>(1, 100000000);
  /// Where it is wanted. Events further from the charge's radius then meet it too, as a rule. If
  /// there are none, it is wanted beyond twice the apoapsis and close to the hole.
  std::vector<FourVector<T>> events{};
  /// If given, the sum ends at this spherical degree, in [0, max_l], but not before an error bar is
  /// possible. The tolerance then says only how small a mode is left out.
  std::optional<int> l_max{};
  /// If given with m, only this spherical mode must meet the tolerance.
  std::optional<int> l{};
  /// If given, only the modes of this m and of -m are solved.
  std::optional<int> m{};
  /// The number of threads, or 0 for all cores. The result does not depend on it.
  int threads = 0;
  /// If given, it runs the tasks in place of the threads.
  const Executor* executor = nullptr;
  /// If given, it is called after each task, on the root process. Calls never overlap.
  std::function<void(const Progress&)> progress{};
};

/// The retarded field of a charge that follows KerrGeodesic::at_time(), as retarded_field() returns
/// it. With phi_lm and Phi_m as its modes,
///
///     Phi = Sum_lm phi_lm(t, r) Y_lm(theta, phi) = Sum_m Phi_m(t, r, theta) exp(i m phi).
///
/// Each call solves the radial equations at the radii that it is given, so give it many events at
/// once. Events that share r are cheap, and those that also share t cheaper still. The errors hold
/// at any event, and grow towards the charge's radius. Calls are safe from several threads. With an
/// executor of several processes, all make the same call.
///
/// An event must have r+ < r <= 1e12, 0 <= theta <= pi, and |t| and |phi| at most 1e9. Otherwise
/// the call throws std::domain_error, as it does for a mode that was not solved.
template <Real T>
class RetardedField {
 public:
  /// \cond
  RetardedField(KerrGeodesic<T> orbit, std::shared_ptr<const detail::ModeStore<T>> store)
      : orbit_(std::move(orbit)), store_(std::move(store)) {}
  [[nodiscard]] const detail::ModeStore<T>& detail_store() const { return *store_; }
  /// \endcond

  /// Phi and its gradient. An event on the charge is refused.
  [[nodiscard]] std::vector<FieldAtEvent<T>> at(const std::vector<FourVector<T>>& events,
                                                const Executor& executor = ThreadExecutor()) const {
    detail::require(!store_->only, name, "the option m", store_->only.value_or(0),
                    "left out, for the whole field");
    const auto points = detail::placed(name, orbit_, events);
    const auto totals = sum(points, std::nullopt, std::nullopt, executor);
    std::vector<FieldAtEvent<T>> all;
    for (std::size_t i = 0; i < totals.size(); ++i) {
      const Components<Estimate<T>> f = detail::map_components(
          [](const detail::Complex<T>& z, const T& error) {
            return Estimate<T>{z.re, error};
          },
          totals[i].value, totals[i].error);
      all.push_back({f, accuracy_of(f, events[i].r, points[i].charge.r)});
    }
    return all;
  }

  /// The spherical mode phi_lm at each event's t and r, for l <= l_max(). At the charge's own
  /// radius it is the limit from outside. The member theta is zero, and phi is i m phi_lm.
  [[nodiscard]] std::vector<ModeAtEvent<T>> mode(
      int l, int m, const std::vector<FourVector<T>>& events,
      const Executor& executor = ThreadExecutor()) const {
    detail::require_between(name, "l", l, 0, l_max());
    detail::require_indices(name, l, m);
    return modes(l, m, events, executor);
  }

  /// The mode Phi_m at each event's t, r and theta, for |m| <= l_max() - 6. An event on the
  /// charge's ring is refused.
  [[nodiscard]] std::vector<ModeAtEvent<T>> m_mode(
      int m, const std::vector<FourVector<T>>& events,
      const Executor& executor = ThreadExecutor()) const {
    const int most = l_max() - detail::least_l_max;
    detail::require_between(name, "m", m, -most, most);
    return modes(std::nullopt, m, events, executor);
  }

  /// The last spherical degree that has an error bar. Two more spheroidal indices are solved.
  [[nodiscard]] int l_max() const { return store_->last() - detail::spare_indices; }
  /// The number of (l, m, n, k) modes that were solved, all with m >= 0.
  [[nodiscard]] std::size_t mode_count() const { return store_->mode_count; }
  /// The geodesic.
  [[nodiscard]] const KerrGeodesic<T>& orbit() const { return orbit_; }

 private:
  static constexpr std::string_view name = "RetardedField";

  [[nodiscard]] std::vector<detail::EventTotal<T>> sum(
      const std::vector<detail::PlacedEvent<T>>& points, std::optional<int> l, std::optional<int> m,
      const Executor& executor) const {
    if (!l) {
      detail::require_apart(name, points, m.has_value());
    }
    return detail::event_totals(orbit_, *store_, points, l, m, executor);
  }

  [[nodiscard]] std::vector<ModeAtEvent<T>> modes(std::optional<int> l, int m,
                                                  const std::vector<FourVector<T>>& events,
                                                  const Executor& executor) const {
    const int order = std::abs(m);
    detail::require(store_->only.value_or(order) == order, name, "m", m,
                    "that of the options, or minus that");
    const auto points = detail::placed(name, orbit_, events);
    const auto totals = sum(points, l, order, executor);
    std::vector<ModeAtEvent<T>> all;
    for (std::size_t i = 0; i < totals.size(); ++i) {
      const auto mode = detail::map_components(
          [&](const detail::Complex<T>& z, const T& error) {
            return ComplexEstimate<T>{detail::of_order(z, m, l.has_value()), error};
          },
          totals[i].value, totals[i].error);
      all.push_back({mode, mode.field.error * std::max(events[i].r, points[i].charge.r)});
    }
    return all;
  }

  [[nodiscard]] T accuracy_of(const Components<Estimate<T>>& f, const T& r, const T& charge) const {
    using std::abs;
    const T tortoise = detail::Horizons<T>(orbit_.a()).delta(r) / r;
    const T size = std::max<T>({r * abs(f.t.value), tortoise * abs(f.r.value), abs(f.theta.value),
                                abs(f.phi.value), abs(f.field.value) * r / std::min(r, charge)});
    const T error = std::max<T>({r * f.t.error, tortoise * f.r.error, f.theta.error, f.phi.error});
    return f.field.value != 0 ? std::max<T>(f.field.error / abs(f.field.value), error / size)
                              : std::numeric_limits<T>::max();
  }

  KerrGeodesic<T> orbit_;
  std::shared_ptr<const detail::ModeStore<T>> store_;
};

/// Solves the modes of an orbit once, for the field at any event.
/// \throws std::domain_error if an option is out of range, an event is refused, or e > 0.95. A
/// tolerance that cannot be met is no error: each result has its accuracy.
template <Real T>
RetardedField<T> retarded_field(const KerrGeodesic<T>& orbit,
                                const std::type_identity_t<FieldOptions<T>>& options = {}) {
  using detail::least_l_max, detail::spare_indices;
  constexpr std::string_view name = "retarded_field";
  const detail::SumContext<T> context(name, orbit, options);
  const int m = options.m.value_or(0);
  detail::require(options.m || !options.l, name, "l", options.l.value_or(0), "given with an m");
  detail::require_indices(name, options.l.value_or(max_l), m);
  const auto points = detail::placed(
      name, orbit, options.events.empty() ? detail::distant_events(orbit) : options.events);
  if (!options.l) {
    detail::require_apart(name, points, options.m.has_value());
  }
  const detail::FieldPlan<T> plan(orbit, points, options.tolerance);
  const std::vector<FourVector<T>> probes = options.l ? detail::some_of(points) : plan.probes;
  const int least = options.l.value_or(std::abs(m) + least_l_max) + spare_indices;
  const int first = options.l ? least + 4 : std::max(least, plan.first);

  const auto store = std::make_shared<detail::ModeStore<T>>();
  store->reach = plan.reach;
  store->only = options.m ? std::optional(std::abs(m)) : std::nullopt;
  RetardedField<T> field(orbit, store);
  detail::StoreSolver<T> solver(orbit, *store, options.tolerance);
  if (options.l_max) {
    solver.extend(std::max(*options.l_max + spare_indices, least), context.runner());
    return field;
  }
  const Executor& executor = context.runner().executor;
  const auto worst = [](const auto& results) {
    T accuracy(0);
    for (const auto& result : results) {
      accuracy = std::max(accuracy, result.accuracy);
    }
    return T(2 * accuracy);  // Other events can be a little worse than the probes.
  };
  solver.meet_tolerance(least, first, std::max(plan.most, 2 * first), context.runner(), [&]() -> T {
    if (options.l) {
      return worst(field.mode(*options.l, m, probes, executor));
    }
    return options.m ? worst(field.m_mode(m, probes, executor)) : worst(field.at(probes, executor));
  });
  return field;
}

}  // namespace ssf
