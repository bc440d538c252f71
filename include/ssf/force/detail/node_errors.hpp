/// \file
/// The retarded l-modes at one node of a grid, with their errors.
#pragma once

#include <cstddef>

#include <ssf/error_model/detail/l_mode_errors.hpp>
#include <ssf/error_model/detail/round_off.hpp>
#include <ssf/field/detail/channels.hpp>
#include <ssf/field/detail/retarded_table.hpp>
#include <ssf/geodesic/detail/horizons.hpp>
#include <ssf/geodesic/detail/orbital_frame.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

constexpr Channels<FieldDerivative> channel_derivative{
    FieldDerivative::none,  FieldDerivative::time,   FieldDerivative::radial,
    FieldDerivative::along, FieldDerivative::across, FieldDerivative::window,
    FieldDerivative::window};

/// What the errors depend on at a node. `peak_size` is the size B of the field's own l-modes there.
template <Real T>
ErrorSite<T> error_site(const KerrGeodesic<T>& orbit, const Phase<T>& point, const T& peak_size) {
  const T r = orbit.radius(point.psi);
  // Near a fast hole the dragging of frames makes phi the quicker angle.
  const Rates<T> radial = radial_rates(orbit, point.psi);
  const T angular_rate = polar_motion(orbit).mean.phase + abs(radial.precession);
  return {orbit.e() == 0,
          orbit.x(),
          r,
          Horizons<T>(orbit.a()).delta(r),
          OrbitalFrame<T>(orbit.x(), point.chi).cos_theta,
          angular_rate / radial.t,
          orbit.e() == 0 ? T(1) : T(angular_rate / radial_motion(orbit).mean.phase),
          peak_size};
}

/// Both parts of one l-mode of a channel.
template <Real T>
Parts<Term<T>> mode_with_errors(const RetardedTable<T>& table, const ErrorSite<T>& site, int l,
                                int channel, std::size_t node) {
  return LModeErrors<T>(site, channel_derivative[channel]).terms(table.measured(l, channel, node));
}

}  // namespace ssf::detail
