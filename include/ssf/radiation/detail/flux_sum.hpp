/// \file
/// The energy, angular momentum and Carter constant that each mode carries away.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <vector>

#include <ssf/error_model/detail/amplitude_errors.hpp>
#include <ssf/error_model/detail/margins.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/harmonics/indices.hpp>
#include <ssf/modes/detail/schedule/round.hpp>
#include <ssf/modes/detail/schedule/spectrum_tail.hpp>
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
    if (is_equatorial(orbit)) {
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
/// A bound on the round-off that modes may share.
constexpr int bias(int quantity, boundary::Index boundary) {
  return value(quantities + quantity, boundary);
}
/// The power bounds each of |Edot| and Omega_theta |Ldot|, and so Qdot too.
constexpr int power(boundary::Index boundary) { return bias(quantities, boundary); }
/// The variance of the round-off that they do not share.
constexpr int variance(int quantity, boundary::Index boundary) {
  return value(2 * quantities + 1 + quantity, boundary);
}
/// The power of the digits, and of the ends of sums over n and j, that were left out.
constexpr int neglected(boundary::Index boundary) { return variance(quantities, boundary); }
/// A bound on that of the modes whose polar averages were too small to solve.
constexpr int skipped = neglected(boundary::count);
constexpr int length = skipped + 1;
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
      : orbit_(orbit), carter_(carter), round_(round), rounding_(orbit), unit_(unit) {}

  V add(const ModeBatch<T>& batch, const SourcedModes<T>& modes) {
    const int j = modes.harmonic.j();
    const Horizons<T>& hole = modes.rule.grid.hole;
    const V m(batch.m);
    const V k = batch.kappa - V(orbit_.x() < 0 ? -batch.m : batch.m);
    const std::array<V, flux_row::quantities> ratios{
        batch.omega, m,
        V(carter_.per_k) * k + V(carter_.per_m) * m + V(carter_.per_omega) * batch.omega};
    const V power_ratio = abs(batch.omega) + V(orbit_.frequencies().theta) * (m + abs(batch.kappa));
    const V factor(T(with_conjugate(batch.m)) / (4 * pi<T>()));
    const V omega_error = rounding_.of_frequency(batch);
    const PerSolution<V> relative = rounding_.relative(batch, j, omega_error, Observer::boundary);
    // omega - m Omega_H cancels on an orbit that turns with the horizon.
    const V of_superradiance =
        factor * (V(2 * hole.outer) * omega_error + frequency_error<T>(m * V(hole.a)));
    // Near the floor some batches may have been skipped, so there no strength counts as small.
    const V polar =
        larger<V>(modes.polar_size - V(T(fitted::near_floor * round_.floor)), V(epsilon<T>()));
    Index& index = at(j);
    V size(0);
    for (const boundary::Index boundary : boundary::both) {
      const Homogeneous side = boundary == boundary::infinity ? Homogeneous::up : Homogeneous::in;
      const Amplitude<T>& raw = modes.amplitude(side);
      StandardAmplitude<T> c(modes, side, relative[side], round_.path_error);
      if (boundary == boundary::infinity) {  // A static C_up carries nothing, but grows as r^l.
        c.clear(abs(batch.omega) <= V(0));
      }
      const V rate = factor * (boundary == boundary::infinity
                                   ? batch.omega
                                   : V(V(2 * hole.outer) * batch.omega - m * V(hole.a)));
      const V flow = rate * norm(c.value);
      const V per_change = V(2) * abs(rate) * c.size;
      const V noise = per_change * c.noise;
      const V bias = per_change * c.bias + abs(rate) * c.error() * c.error() +
                     (boundary == boundary::horizon ? V(of_superradiance * norm(c.value)) : V(0));
      for (int quantity = 0; quantity < flux_row::quantities; ++quantity) {
        const V scatter = ratios[quantity] * noise;
        index.row[flux_row::value(quantity, boundary)] += ratios[quantity] * flow;
        index.row[flux_row::bias(quantity, boundary)] += abs(ratios[quantity]) * bias;
        index.row[flux_row::variance(quantity, boundary)] += scatter * scatter;
      }
      const V power = power_ratio * abs(flow);
      index.row[flux_row::power(boundary)] += power;
      index.row[flux_row::neglected(boundary)] +=
          power_ratio * c.of_paths * (per_change + abs(rate) * (c.of_paths + V(2) * c.error()));
      latest_powers_[boundary] = power + power_ratio * (V(fitted::clear_of_noise) * noise + bias);
      index.strength[boundary] += latest_powers_[boundary] / (polar * polar);
      size += select(V(fitted::clear_of_noise) * raw.noise < magnitude(raw.value), power, V(0));
    }
    return sqrt(size * V(1 / unit_));
  }

  /// Each boundary takes the largest share of the rest that it had in the last modes.
  void end(const SourcedModes<T>& modes, const SpectrumTail<T>& tail) {
    const T power = power_in_lane(tail.squares_beyond());
    const V both = latest_powers_[boundary::infinity] + latest_powers_[boundary::horizon];
    const Mask<T> radiates = V(0) < both;
    for (const boundary::Index boundary : boundary::both) {
      const V share = latest_powers_[boundary] / select(radiates, both, V(1));
      at(modes.harmonic.j()).row[flux_row::neglected(boundary)] +=
          V(fitted::spectrum_margin * (any(radiates) ? T(power * lane_max<T>(share)) : power));
    }
  }

  void finish(const ModeBatch<T>& /*batch*/) {}

  void omit(int j, const T& squared_size) {
    at(j).row[flux_row::skipped] += V(power_in_lane(squared_size));
  }

  /// The power that the modes of the last index would have if their polar averages were 1.
  [[nodiscard]] T last_strength(boundary::Index boundary) const {
    return lane_sum<T>(indices_.back().strength[boundary]);
  }

  /// The rows of j = 0, 1, ..., one after another.
  [[nodiscard]] std::vector<T> rows() const {
    std::vector<T> all(indices_.size() * flux_row::length, T(0));
    for (std::size_t j = 0; j < indices_.size(); ++j) {
      std::ranges::transform(indices_[j].row, all.begin() + j * flux_row::length, lane_sum<T>);
    }
    return all;
  }

 private:
  /// The sums of one spheroidal index.
  struct Index {
    std::vector<V> row;  ///< Empty if it has none.
    std::array<V, boundary::count> strength{V(0), V(0)};
  };

  /// The rows are summed over lanes, so each lane takes an equal part of a power.
  [[nodiscard]] T power_in_lane(const T& squared_size) const {
    return squared_size * unit_ / lane_count<T>;
  }

  Index& at(int j) {
    indices_.resize(std::max<std::size_t>(indices_.size(), j + 1));
    indices_[j].row.resize(flux_row::length, V(0));
    return indices_[j];
  }

  const KerrGeodesic<T>& orbit_;
  const CarterRatio<T>& carter_;
  const Round<T>& round_;
  ScaleRounding<T> rounding_;
  T unit_;
  std::vector<Index> indices_;
  /// Bounds on the powers of the modes that were last added.
  std::array<V, boundary::count> latest_powers_{V(0), V(0)};
};

}  // namespace ssf::detail
