/// \file
/// The retarded l-modes at the nodes of a grid, beside the singular ones.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <ssf/error_model/detail/margins.hpp>
#include <ssf/error_model/detail/round_off.hpp>
#include <ssf/field/detail/channels.hpp>
#include <ssf/field/detail/phase_grid.hpp>
#include <ssf/field/detail/retarded_table.hpp>
#include <ssf/field/detail/torus_field.hpp>
#include <ssf/force/detail/node_errors.hpp>
#include <ssf/geodesic/detail/decay_length.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/detail/runner.hpp>
#include <ssf/regularization/detail/regularizer.hpp>
#include <ssf/regularization/detail/singular_modes.hpp>

namespace ssf::detail {

/// The mode sums at all nodes.
template <Real T>
struct NodeTotals {
  PhaseGrid<T> grid;
  ThetaScheme scheme;
  /// By node, channel and part. They stay as the tasks sent them, since a copy on each rank would
  /// be serial work.
  Bytes bytes;

  static void write(Bytes& to, const ModeTotal<T>& total) {
    for (const T& x : {total.value, total.truncation, total.roundoff, total.dropped}) {
      append(to, x);
    }
  }

  [[nodiscard]] ModeTotal<T> at(std::size_t node, int c, part::Index part) const {
    constexpr std::size_t size = 4 * stored_size<T>;
    const std::size_t place = (node * channels_used(scheme) + c) * part::count + part;
    ByteReader reader(bytes, place * size);
    return {reader.read<T>(), reader.read<T>(), reader.read<T>(), reader.read<T>()};
  }

  /// The regular field, with the errors that `error` takes from each sum.
  [[nodiscard]] TorusField<T> field(const KerrGeodesic<T>& orbit,
                                    const std::function<T(const ModeTotal<T>&)>& error) const {
    return TorusField<T>::sample(orbit, grid, scheme,
                                 [&](int c, part::Index part, std::size_t node) {
                                   const ModeTotal<T> total = at(node, c, part);
                                   return Estimate<T>{total.value, error(total)};
                                 });
  }

  /// The regular field with all its errors, that of interpolation too, on every process.
  ///
  /// The gauge takes a harmonic for real once it exceeds the typical error that the nodes' bars
  /// imply. But round-off often does, and its flat spectrum would pass for a very slow fall. So the
  /// gauge is shown bars whose typical error is the whole bound on round-off.
  [[nodiscard]] TorusField<T> regular_field(const KerrGeodesic<T>& orbit,
                                            const Executor& executor = SerialExecutor()) const {
    const AliasingGauge<T> gauge(grid);
    const std::vector<T> scales = node_scales(orbit, grid);
    const auto measure = [&](std::size_t task) {
      const int c = static_cast<int>(task) / part::count;
      const part::Index part = part::both[task % part::count];
      NodeValues<T> shown = scaled_values<T>(scales, grid, [&](std::size_t node) -> Estimate<T> {
        const ModeTotal<T> total = at(node, c, part);
        return {total.value,
                larger<T>(total.error(), fitted::noise_margin * (total.roundoff - total.dropped))};
      });
      gauge.measure(shown, Symmetry::of(c, part));
      Bytes both;
      append(both, shown.psi_aliasing);
      append(both, shown.chi_aliasing);
      return both;
    };
    const Bytes bounds = joined_results(executor, channels_used(scheme) * part::count, measure);
    ByteReader reader(bounds);
    TorusField<T> result = field(orbit, &ModeTotal<T>::error);
    for (int c = 0; c < channels_used(scheme); ++c) {
      for (NodeValues<T>& values : result.values[c]) {
        values.psi_aliasing = reader.read<T>();
        values.chi_aliasing = reader.read<T>();
      }
    }
    return result;
  }
};

/// Each mode is given as the mean of its inner and outer limits, in which A cancels.
template <Real T>
class NodeModes {
 public:
  /// It throws if a mode up to l_max is not finite.
  [[gnu::cold]] NodeModes(const KerrGeodesic<T>& orbit,
                          std::shared_ptr<const RetardedTable<T>> table,
                          std::shared_ptr<const std::vector<SingularModes<T>>> parameters,
                          int l_max)
      : table_(std::move(table)), parameters_(std::move(parameters)), l_max_(l_max) {
    if (const std::optional<int> l = table_->blocks.first_overflow(l_max)) {
      refuse("self_force", "l", *l, "lower: the modes overflow the scalar type");
    }
    const LModeDecayLength<T> length(orbit);
    for (int i = 0; i < grid().psi_count; ++i) {
      lengths_.push_back(length(grid().psi(i)));
    }
    sites_ = error_sites(orbit, grid(), *parameters_);
  }

  [[nodiscard]] const PhaseGrid<T>& grid() const { return table_->grid; }
  [[nodiscard]] ThetaScheme scheme() const { return table_->scheme; }
  [[nodiscard]] const RetardedTable<T>& table() const { return *table_; }
  [[nodiscard]] const std::vector<SingularModes<T>>& parameters() const { return *parameters_; }
  [[nodiscard]] int l_max() const { return l_max_; }

  /// An l-mode less B, which is smaller and smoother than the mode itself.
  [[nodiscard]] TorusField<T> remainder(const KerrGeodesic<T>& orbit, int l) const {
    return TorusField<T>::sample(orbit, grid(), scheme(),
                                 [&](int c, part::Index part, std::size_t node) {
                                   Estimate<T> mode = estimate_of(mean_mode(l, c, node)[part]);
                                   if (part == part::conservative) {
                                     mode.value -= parameters()[node].D[0][c];
                                   }
                                   return mode;
                                 });
  }

  /// The mode sum at every node, on every process.
  [[nodiscard, gnu::cold]] NodeTotals<T> sum(const Executor& executor) const {
    constexpr std::size_t per_task = 16;  // Enough nodes to repay the weights of the fits.
    const std::size_t count = grid().size();
    return {grid(), scheme(),
            joined_results(executor, (count + per_task - 1) / per_task, [&](std::size_t task) {
              return sum(task * per_task, std::min(count, (task + 1) * per_task));
            })};
  }

 private:
  [[nodiscard]] Parts<Term<T>> mean_mode(int l, int c, std::size_t node) const {
    Parts<Term<T>> mode = mode_with_errors(*table_, sites_[node], l, c, node);
    mode[part::conservative].value -=
        table_->side(l, node) * ratio<T>(2 * l + 1, 2) * parameters()[node].A[c];
    return mode;
  }

  /// The ModeTotals of a range of nodes.
  [[nodiscard]] Bytes sum(std::size_t first, std::size_t end) const {
    Regularizer<T> regularizer;
    Bytes bytes;
    Parts<Terms<T>> terms{Terms<T>(l_max_ + 1), Terms<T>(l_max_ + 1)};
    for (std::size_t node = first; node < end; ++node) {
      for (int c = 0; c < channels_used(scheme()); ++c) {
        for (int l = 0; l <= l_max_; ++l) {
          const Parts<Term<T>> mode = mean_mode(l, c, node);
          terms[part::conservative][l] = mode[part::conservative];
          terms[part::dissipative][l] = mode[part::dissipative];
        }
        for (const ModeTotal<T>& total : regularizer.sum(terms, singular(node, c))) {
          NodeTotals<T>::write(bytes, total);
        }
      }
    }
    return bytes;
  }

  [[nodiscard]] SingularSeries<T> singular(std::size_t node, int c) const {
    SingularSeries<T> series{T(0), {}, lengths_[node / grid().chi_count]};
    for (const Channels<T>& parameter : parameters()[node].D) {
      series.D.push_back(parameter[c]);
    }
    return series;
  }

  std::shared_ptr<const RetardedTable<T>> table_;
  std::shared_ptr<const std::vector<SingularModes<T>>> parameters_;
  int l_max_;
  std::vector<ErrorSite<T>> sites_;
  std::vector<T> lengths_;  ///< The DecayLength at each node of psi.
};

}  // namespace ssf::detail
