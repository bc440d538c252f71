/// \file
/// The energy, angular momentum and Carter constant that each mode carries away.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <vector>

#include <ssf/error_model/detail/mode_noise.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/modes/detail/schedule/round.hpp>
#include <ssf/modes/detail/source/mode_batch.hpp>
#include <ssf/modes/detail/source/orbit_nodes.hpp>
#include <ssf/modes/detail/source/sourced_modes.hpp>
#include <ssf/modes/detail/source/standard_amplitude.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// A mode carries E, Lz and Q in the ratio
///
///     omega : m : 2 (k Upsilon_theta + m Lz <cot^2 theta> - omega a^2 E <cos^2 theta>),
///
/// with averages over Mino time (Sago et al. 2005; Drasco, Flanagan and Hughes 2005).
template <Real T>
struct CarterRatio {
  T per_k{0};
  T per_m{0};
  T per_omega{0};

  explicit CarterRatio(const KerrGeodesic<T>& orbit) {
    if (abs(orbit.x()) == 1) {
      return;
    }
    const Rates<T>& mean = polar_motion(orbit).mean;
    const T lz = orbit.angular_momentum();
    per_k = 2 * mean.phase;
    // Lz <1/sin^2 theta> is the polar part of Upsilon_phi.
    per_m = 2 * (T(orbit.x() < 0 ? -1 : 1) * mean.phase + mean.precession - lz);
    per_omega = -2 * mean.t;
    if (10 * abs(orbit.x()) > 9) {  // Near the equator that difference cancels.
      per_m = 0;
      for (const PolarNode<T>& node : polar_nodes(orbit, std::numeric_limits<T>::digits / 3)) {
        per_m += 2 * lz * node.weight * square(node.z) / (1 - square(node.z));
      }
    }
  }
};

namespace boundary {
/// Where radiation leaves.
enum Index : int { infinity, horizon, count };
constexpr std::array both{infinity, horizon};
}  // namespace boundary

/// What the modes of one spheroidal index carry, as a row of numbers.
namespace flux_row {
enum Quantity : int { energy, angular_momentum, carter_constant, quantities };
constexpr int value(int quantity, boundary::Index boundary) {
  return quantity * int{boundary::count} + boundary;
}
constexpr int error(int quantity, boundary::Index boundary) {
  return value(quantities + quantity, boundary);
}
/// The power bounds each of |Edot| and Omega_theta |Ldot|, and so Qdot too.
constexpr int power = 2 * quantities * int{boundary::count};
constexpr int omitted = power + 1;  ///< The power of the modes that were left out.
/// The same for one boundary: that of the digits and of the ends of lines that were left out.
constexpr int neglected(boundary::Index boundary) { return omitted + 1 + boundary; }
/// The power that the modes would have if their polar averages were 1.
constexpr int strength(boundary::Index boundary) { return neglected(boundary) + boundary::count; }
constexpr int length = omitted + 1 + 2 * int{boundary::count};
}  // namespace flux_row

/// A ModeSum. From the stress-energy of the field, as in Warburton and Barack, Phys. Rev. D 81,
/// 084039 (2010), the energy fluxes of a mode are
///
///     omega^2 |C_up|^2/(4 pi)  at infinity,   r+ omega (omega - m Omega_H) |C_in|^2/(2 pi)  at r+,
///
/// and those of m > 0 count twice.
template <Real T>
class FluxSum {
  using V = Lanes<T>;

 public:
  /// A mode of power `unit` has size 1.
  FluxSum(const KerrGeodesic<T>& orbit, const CarterRatio<T>& carter, const Round<T>& round,
          const T& unit)
      : orbit_(orbit), carter_(carter), round_(round), unit_(unit) {}

  V add(const ModeBatch<T>& batch, const SourcedModes<T>& modes) {
    const int j = modes.harmonic.j();
    const Horizons<T>& hole = modes.grid.hole;
    const V m(batch.m);
    const V k = batch.kappa - V(orbit_.x() < 0 ? -batch.m : batch.m);
    const std::array<V, flux_row::quantities> ratios{
        batch.omega, m,
        V(carter_.per_k) * k + V(carter_.per_m) * m + V(carter_.per_omega) * batch.omega};
    const V power_ratio = abs(batch.omega) + V(orbit_.frequencies().theta) * (m + abs(batch.kappa));
    const V factor(T(batch.m == 0 ? 1 : 2) / (4 * pi<T>()));
    // omega - m Omega_H cancels on an orbit that turns with the horizon.
    const V of_superradiance =
        factor *
        frequency_error<T>(V(2 * hole.outer) * frequency_terms(orbit_, batch) + m * V(hole.a));
    // Near the floor some batches may have been skipped, so there no strength counts as small.
    const V polar = larger<V>(modes.polar_size - V(T(10 * round_.floor)), V(epsilon<T>()));
    std::vector<V>& row = this->row(j);
    V size(0);
    for (const boundary::Index boundary : boundary::both) {
      const Homogeneous side = boundary == boundary::infinity ? Homogeneous::up : Homogeneous::in;
      const Amplitude<T>& raw = modes.amplitude(side);
      const StandardAmplitude<T> c(orbit_, batch, modes, side, round_.path_error);
      const V rate = factor * (boundary == boundary::infinity
                                   ? batch.omega
                                   : V(V(2 * hole.outer) * batch.omega - m * V(hole.a)));
      const V flow = rate * norm(c.value);
      const V per_error = abs(rate) * (V(2) * (magnitude(c.value) + c.of_paths) + c.error);
      const V error = per_error * c.error +
                      (boundary == boundary::horizon ? V(of_superradiance * norm(c.value)) : V(0));
      for (int quantity = 0; quantity < flux_row::quantities; ++quantity) {
        row[flux_row::value(quantity, boundary)] += ratios[quantity] * flow;
        row[flux_row::error(quantity, boundary)] += abs(ratios[quantity]) * error;
      }
      row[flux_row::power] += power_ratio * abs(flow);
      row[flux_row::neglected(boundary)] += power_ratio * per_error * c.of_paths;
      row[flux_row::strength(boundary)] += power_ratio * (abs(flow) + error) / (polar * polar);
      size += select(V(fitted::clear_of_noise) * raw.noise < magnitude(raw.value),
                     V(power_ratio * abs(flow)), V(0));
    }
    return sqrt(size * V(1 / unit_));
  }

  void finish(const ModeBatch<T>& /*batch*/) {}

  void omit(int j, const T& squared_size) {
    row(j)[flux_row::omitted] += V(T(squared_size * unit_ / lane_count<T>));
  }

  /// The rows of j = 0, 1, ..., one after another.
  [[nodiscard]] std::vector<T> rows() const {
    std::vector<T> all(rows_.size() * flux_row::length, T(0));
    for (std::size_t j = 0; j < rows_.size(); ++j) {
      std::transform(rows_[j].begin(), rows_[j].end(), all.begin() + j * flux_row::length,
                     lane_sum<T>);
    }
    return all;
  }

 private:
  std::vector<V>& row(int j) {
    rows_.resize(std::max<std::size_t>(rows_.size(), j + 1));
    rows_[j].resize(flux_row::length, V(0));
    return rows_[j];
  }

  const KerrGeodesic<T>& orbit_;
  const CarterRatio<T>& carter_;
  const Round<T>& round_;
  T unit_;
  std::vector<std::vector<V>> rows_;
};

}  // namespace ssf::detail
