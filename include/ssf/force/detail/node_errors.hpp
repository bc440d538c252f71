/// \file
/// The retarded l-modes at one node of a grid, with their errors.
#pragma once

#include <cstddef>
#include <vector>

#include <ssf/error_model/detail/l_mode_errors.hpp>
#include <ssf/error_model/detail/round_off.hpp>
#include <ssf/field/detail/channels.hpp>
#include <ssf/field/detail/phase_grid.hpp>
#include <ssf/field/detail/retarded_table.hpp>
#include <ssf/geodesic/detail/horizons.hpp>
#include <ssf/geodesic/detail/orbital_frame.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/regularization/detail/singular_modes.hpp>

namespace ssf::detail {

constexpr Channels<FieldDerivative> channel_derivative{
    FieldDerivative::none,  FieldDerivative::time,   FieldDerivative::radial,
    FieldDerivative::along, FieldDerivative::across, FieldDerivative::window,
    FieldDerivative::window};

/// What the errors depend on at each node.
template <Real T>
std::vector<ErrorSite<T>> error_sites(const KerrGeodesic<T>& orbit, const PhaseGrid<T>& grid,
                                      const std::vector<SingularModes<T>>& parameters) {
  std::vector<T> cosines(grid.chi_count);
  for (int j = 0; j < grid.chi_count; ++j) {
    cosines[j] = OrbitalFrame<T>(orbit.x(), grid.chi(j)).cos_theta;
  }
  std::vector<ErrorSite<T>> sites;
  sites.reserve(grid.size());
  for (int i = 0; i < grid.psi_count; ++i) {
    const T r = orbit.radius(grid.psi(i));
    const T root_delta = sqrt(Horizons<T>(orbit.a()).delta(r));
    // Near a fast hole the dragging of frames makes phi the quicker angle.
    const Rates<T> radial = radial_rates(orbit, grid.psi(i));
    const T angular_rate = polar_motion(orbit).mean.phase + abs(radial.precession);
    const T whirls = grid.circular ? T(1) : T(angular_rate / radial_motion(orbit).mean.phase);
    for (const T& cos_theta : cosines) {
      sites.push_back({grid.circular, orbit.a(), orbit.x(), r, root_delta, cos_theta,
                       angular_rate / radial.t, whirls,
                       parameters[sites.size()].D[0][channel::field]});
    }
  }
  return sites;
}

/// Both parts of one l-mode of a channel.
template <Real T>
Parts<Term<T>> mode_with_errors(const RetardedTable<T>& table, const ErrorSite<T>& site, int l,
                                int channel, std::size_t node) {
  return LModeErrors<T>(site, channel_derivative[channel]).terms(table.measured(l, channel, node));
}

}  // namespace ssf::detail
