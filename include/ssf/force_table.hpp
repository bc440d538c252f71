/// \file
/// The self-force over a region of orbits, to be had in microseconds.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <string_view>
#include <utility>

#include <ssf/inspiral/detail/table_builder.hpp>
#include <ssf/inspiral/table_region.hpp>
#include <ssf/self_force.hpp>

namespace ssf {

/// How force_table() works.
template <Real T>
struct ForceTableOptions {
  /// The accuracy wanted everywhere, in (0, 1); see ForceTable::accuracy().
  T tolerance = detail::ratio<T>(1, 10000);
  /// If given, each orbit is added to this file as it is solved, and those that the file holds are
  /// not solved again. So a build that was killed resumes.
  std::filesystem::path journal{};
  /// The number of threads, or 0 for all cores. The result does not depend on it.
  int threads = 0;
  /// If given, it runs the tasks in place of the threads. Each is a whole orbit.
  const Executor* executor = nullptr;
  /// If given, it is called after each orbit, on the root process. Progress::total counts the
  /// orbits that are known to be needed, and so grows.
  std::function<void(const Progress&)> progress{};
};

/// An interpolant of the self-force in p, e, x and both phases, as force_table() returns it. It is
/// cheap to copy, and safe from several threads.
template <Real T>
class ForceTable {
 public:
  /// \cond
  explicit ForceTable(detail::SparseTable<T> table)
      : table_(std::make_shared<const detail::SparseTable<T>>(std::move(table))) {}
  [[nodiscard]] const std::shared_ptr<const detail::SparseTable<T>>& detail_table() const {
    return table_;
  }
  /// \endcond

  /// Whether it covers an orbit.
  [[nodiscard]] bool contains(const T& p, const T& e, const T& x) const {
    const TableRegion<T>& r = region();
    return r.p_min <= p && p <= r.p_max && r.e_min <= e && e <= r.e_max && r.x_min <= x &&
           x <= r.x_max && table_->axes.height(p, e, x) >= r.separatrix_gap;
  }

  /// The field and the force at a point of an orbit, with the errors that accuracy() allows.
  /// \throws std::domain_error unless it contains() the orbit, or if a phase is not finite.
  [[nodiscard]] SplitForce<T> at(const T& p, const T& e, const T& x, const Phase<T>& phase) const {
    namespace channel = detail::channel;
    namespace part = detail::part;
    using detail::table_slot;
    if (!contains(p, e, x)) {
      refuse(p, e, x);
    }
    const auto radial = detail::unit_complex(detail::checked_phase(name, phase).psi);
    const detail::OrbitalFrame<T> frame(x, phase.chi);
    detail::TableValues<T> values = table_->at(p, e, x, radial, {frame.cos_chi, frame.sin_chi});
    for (const part::Index part : part::both) {
      values[table_slot(channel::across, part)] *= frame.sign_x * frame.z_max;
    }
    const auto total = [&](int c) { return detail::table_total<T>(values, c); };
    const T r = p / (1 + e * radial.re);
    const T error =
        accuracy() * detail::force_size<T>(total(channel::t), total(channel::r),
                                           total(channel::along) / r, total(channel::across) / r);
    const auto components = [&](part::Index part) {
      detail::Channels<Estimate<T>> channels{};
      for (int c = 0; c < detail::table_channels; ++c) {
        channels[c] = {values[table_slot(c, part)],
                       c == channel::t || c == channel::r ? error : T(r * error)};
      }
      return detail::to_components(channels, frame, ThetaScheme::rotation);
    };
    return {components(part::conservative), components(part::dissipative)};
  }

  /// The orbits that it covers.
  [[nodiscard]] const TableRegion<T>& region() const { return table_->axes.region(); }
  /// With F the largest of |F_t|, |F_r| and the angular force over r, the errors of F_t and F_r are
  /// at most this times F, and the others at most this times F r. It is the worst accuracy of an
  /// orbit, plus a margin on the worst error that was found on orbits off the grid.
  [[nodiscard]] T accuracy() const { return table_->accuracy; }
  /// Whether that meets the tolerance. If not, a smaller region or a wider scalar type may.
  [[nodiscard]] bool tolerance_met() const { return table_->tolerance_met; }
  /// The number of orbits that went into it, with those that checked it.
  [[nodiscard]] std::size_t orbit_count() const { return table_->orbit_count; }

 private:
  static constexpr std::string_view name = "ForceTable";

  [[noreturn]] void refuse(const T& p, const T& e, const T& x) const {
    const auto within = [](std::string_view what, const T& value, const T& least, const T& most) {
      detail::require(least <= value && value <= most, name, what, value,
                      "in [" + detail::to_text(least) + ", " + detail::to_text(most) + "]");
    };
    const TableRegion<T>& r = region();
    within("e", e, r.e_min, r.e_max);
    within("x", x, r.x_min, r.x_max);
    within("p", p, r.p_min, r.p_max);
    detail::refuse(name, "p", p,
                   "at least " +
                       detail::to_text(T(r.separatrix_gap - table_->axes.height(T(0), e, x))) +
                       ", which is just outside the separatrix");
  }

  std::shared_ptr<const detail::SparseTable<T>> table_;
};

/// Solves the self-force on as many orbits of a region as its interpolation needs.
/// \throws std::domain_error if the region or an option is out of range.
/// \throws std::invalid_argument if the journal cannot be written, is damaged, or is another
/// table's.
template <Real T>
ForceTable<T> force_table(const TableRegion<T>& region,
                          const std::type_identity_t<ForceTableOptions<T>>& options = {}) {
  constexpr std::string_view name = "force_table";
  T tolerance = options.tolerance;
  detail::require(tolerance > 0 && tolerance < 1, name, "tolerance", tolerance, "in (0, 1)");
  const detail::TableAxes<T> axes(name, region);
  const ThreadExecutor threads(options.threads);
  auto [a, p_min, p_max, e_min, e_max, x_min, x_max, gap] = region;
  detail::Archive settings;
  settings(a, p_min, p_max, e_min, e_max, x_min, x_max, gap, tolerance);
  const Executor& executor = options.executor != nullptr ? *options.executor : threads;
  detail::TableJournal<T> journal(options.journal, settings, executor);
  const auto solve = [&](const OrbitParameters<T>& parameters) {
    constexpr int negligible = 100000;
    const KerrGeodesic<T> orbit(parameters);
    const SelfForce<T> force = self_force(
        orbit, {.tolerance = tolerance / 2, .threads = 1, .progress = [&](const Progress&) {
                  executor.detail_poll();
                }});
    detail::ForceSeries<T> series = detail::force_series(orbit, detail::regular_field(force));
    series.accuracy = force.accuracy();
    series.prune(tolerance / negligible);
    return series;
  };
  const auto done = [&](std::size_t count, std::size_t total) {
    if (options.progress) {
      options.progress({0, count, total});
    }
  };
  return ForceTable<T>(detail::TableBuilder<T>(axes, tolerance, journal, solve, done).build());
}

}  // namespace ssf
