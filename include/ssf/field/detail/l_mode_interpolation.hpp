/// \file
/// Interpolates the l-modes from the nodes of a PhaseGrid to one point.
#pragma once

#include <array>
#include <functional>
#include <utility>
#include <vector>

#include <ssf/error_model/detail/l_mode_aliasing.hpp>
#include <ssf/field/components.hpp>
#include <ssf/field/detail/channels.hpp>
#include <ssf/field/detail/phase_grid.hpp>
#include <ssf/field/detail/torus_field.hpp>
#include <ssf/field/detail/torus_interpolation.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/geodesic/phase.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// Judges what interpolation misses of each l-mode, by its own spectrum and its neighbours'.
template <Real T>
class LModeGauge {
 public:
  explicit LModeGauge(const PhaseGrid<T>& grid)
      : in_psi_(2 * grid.psi_count, 0),
        in_chi_{TopLobe<T>(grid.chi_period(), 0), TopLobe<T>(grid.chi_period(), 1)} {}

  /// Takes the modes in order, from l = 0.
  void watch(const TorusField<T>& mode) {
    Channels<Parts<Phase<T>>>& bounds = bounds_.emplace_back();
    for (int c = 0; c < channels_used(mode.scheme); ++c) {
      for (const part::Index part : part::both) {
        const Symmetry symmetry = Symmetry::of(c, part);
        const auto along = [&](phase_axis::Index axis, const TopLobe<T>& lobe) {
          return worst_line(
              mode.grid, mode.values[c][part], symmetry, axis,
              [&](const std::vector<Estimate<T>>& line) { return lobe.aliasing(line); });
        };
        bounds[c][part] = {along(phase_axis::psi, in_psi_),
                           along(phase_axis::chi, in_chi_[symmetry.reflection > 0 ? 0 : 1])};
      }
    }
  }

  /// Gives the mode of degree l the largest bounds of those that are alike, up to the last watched.
  void bound(int l, TorusField<T>& mode) const {
    for (auto other = bounds_.begin() + first_degree_alike(l); other != bounds_.end(); ++other) {
      for (int c = 0; c < channels_used(mode.scheme); ++c) {
        for (const part::Index part : part::both) {
          NodeValues<T>& own = mode.values[c][part];
          own.psi_aliasing = larger(own.psi_aliasing, (*other)[c][part].psi);
          own.chi_aliasing = larger(own.chi_aliasing, (*other)[c][part].chi);
        }
      }
    }
  }

 private:
  TopLobe<T> in_psi_;
  std::array<TopLobe<T>, 2> in_chi_;
  std::vector<Channels<Parts<Phase<T>>>> bounds_;  ///< By l, along each phase.
};

/// The modes of l = 0 to l_max at a point. at_nodes(l) gives each, with the errors of its nodes.
template <Real T>
std::vector<SplitForce<T>> interpolate_l_modes(const KerrGeodesic<T>& orbit, const Phase<T>& phase,
                                               int l_max,
                                               const std::function<TorusField<T>(int)>& at_nodes) {
  TorusField<T> next = at_nodes(0);
  const TorusWeights<T> weights(next.grid, phase);
  LModeGauge<T> gauge(next.grid);
  gauge.watch(next);
  std::vector<SplitForce<T>> modes;
  for (int l = 0; l <= l_max; ++l) {
    TorusField<T> mode = std::exchange(next, {});
    if (l < l_max) {  // The next one counts too, since a spectrum can be small by chance.
      next = at_nodes(l + 1);
      gauge.watch(next);
    }
    gauge.bound(l, mode);
    modes.push_back(mode.at(orbit, weights));
  }
  return modes;
}

}  // namespace ssf::detail
