/// \file
/// The waves that the modes of a ModeStore send to infinity or into the horizon.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include <ssf/error_model/detail/field_errors.hpp>
#include <ssf/geodesic/detail/decay_length.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/harmonics/detail/spheroidal_lanes.hpp>
#include <ssf/harmonics/indices.hpp>
#include <ssf/modes/detail/mode_store.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/radiation/boundary.hpp>
#include <ssf/radiation/detail/wave_series.hpp>

namespace ssf::detail {

/// The coefficient of exp(-i omega (t -+ r*)) S exp(i m phi) at a boundary, and a bound on its
/// error. On the horizon In is exp(-i omega r* + i m Omega_H r*), and Omega_H r* is the ingoing
/// azimuth less phi, but for a constant. Of the static modes only the monopole falls as slowly as
/// 1/r.
template <Real T>
StoredAmplitude<T> at_boundary(const Horizons<T>& hole, Boundary boundary, int m,
                               const StoredBatch<T>& batch, std::size_t member) {
  using V = Lanes<T>;
  const bool outward = boundary == Boundary::infinity;
  const StoredAmplitude<T>& stored =
      batch.amplitudes[member][outward ? Homogeneous::up : Homogeneous::in];
  const Mask<T> absent =
      V(outward ? 0 : max_l) < V(batch.indices[member]) && abs(batch.omega) <= V(0);
  const V scale = select(absent, V(0), power_of_two<T>(stored.exponent));
  const Complex<T> twist = unit_complex<T>(outward ? T(0) : T(T(m) * hole.twist_offset()));
  return {ComplexLanes<T>{V(twist.re), V(twist.im)} * (scale * stored.value), scale * stored.error};
}

/// Bounds on the errors of a waveform that hold at all times and angles.
template <Real T>
struct WaveErrors {
  T monopole{0};  ///< The mean of the wave over time and angles.
  T truncation{0};
  T of_terms{0};
  std::vector<T> by_index;  ///< Those of the sum of the amplitudes' sizes, for any one m.

  [[gnu::cold]] WaveErrors(const KerrGeodesic<T>& orbit, const ModeStore<T>& store,
                           Boundary boundary)
      : by_index(store.last() + 1, T(0)) {
    const Horizons<T> hole(orbit.a());
    const bool outward = boundary == Boundary::infinity;
    const T unit = wave_unit(orbit, outward ? Homogeneous::up : Homogeneous::in);
    Terms<T> sizes(by_index.size());  // At first their squares, summed over m.
    for (int m = 0; m <= store.last(); ++m) {
      Terms<T> own(sizes.size());
      for (const StoredBatch<T>& batch : store.orders[m].batches) {
        for (std::size_t i = 0; i < batch.indices.size(); ++i) {
          const StoredAmplitude<T> c = at_boundary(hole, boundary, m, batch, i);
          own[batch.indices[i]].value += lane_sum<T>(sqrt(norm(c.value)));
          own[batch.indices[i]].bias += lane_sum<T>(c.error);
          if (batch.indices[i] == 0) {
            const Lanes<T> zero(0);
            monopole += lane_sum<T>(select(abs(batch.omega) <= zero, c.value.re, zero));
          }
        }
      }
      for (int j = m; j <= store.last(); ++j) {
        const T error = own[j].bias + 2 * pi<T>() * store.orders[m].omitted[j] / (T(j + 1) * unit);
        sizes[j].value += T(with_conjugate(m)) * square(own[j].value);
        sizes[j].bias += T(with_conjugate(m)) * square(error);
        by_index[j] = larger(by_index[j], error);
      }
    }
    monopole *= harmonic_bound<T>(0);
    for (int j = 0; j <= store.last(); ++j) {
      const T bound = harmonic_bound<T>(j);
      sizes[j] = {bound * sqrt(sizes[j].value), T(0), bound * sqrt(sizes[j].bias)};
      of_terms += sizes[j].bias;
    }
    // On the horizon the static field falls as the barrier's radius does.
    const DecayLength<T> decay(orbit, T(0));
    const T near = outward ? T(0) : T(exp(-barrier_distance(hole, hole.outer, orbit.periapsis())));
    truncation = field_tail<T>(
        sizes, store.last(), {outward ? decay.to_infinity() : decay.to_horizon(), near, 1 - near});
  }

  [[nodiscard]] T total() const { return truncation + of_terms; }
  [[nodiscard]] T accuracy() const { return total() / abs(monopole); }

  /// That of one spherical mode.
  [[nodiscard]] T of_degree(int l) const {
    const int count = static_cast<int>(by_index.size());
    T sum = truncation * coupling_bound<T>(l, std::max(l, count));
    for (int j = l % 2; j < count; j += 2) {
      sum += coupling_bound<T>(l, j) * by_index[j];
    }
    return sum;
  }
};

/// Adds the modes of one m to a series. Each spherical harmonic in them counts with its weight.
template <Real T>
void add_waves(WaveSeries<T>& series, const KerrGeodesic<T>& orbit, const ModeStore<T>& store,
               Boundary boundary, int m, const std::function<Complex<T>(int)>& weight) {
  using V = Lanes<T>;
  const Horizons<T> hole(orbit.a());
  SpheroidalMatrix<T> matrix(m);
  SpheroidalLanes<T> harmonic;
  std::vector<Complex<T>> weights;
  for (const StoredBatch<T>& batch : store.orders[m].batches) {
    ComplexLanes<T> sum;
    for (std::size_t member = 0; member < batch.indices.size(); ++member) {
      harmonic.solve(matrix, batch.indices[member], V(orbit.a()) * batch.omega, epsilon<T>() / 8);
      while (static_cast<int>(weights.size()) <= harmonic.last()) {
        weights.push_back(weight(static_cast<int>(weights.size())));
      }
      ComplexLanes<T> angular;
      for (int l = harmonic.first(); l <= harmonic.last(); l += 2) {
        angular += harmonic.coefficient(l) * ComplexLanes<T>{V(weights[l].re), V(weights[l].im)};
      }
      sum = add_product(sum, angular, at_boundary(hole, boundary, m, batch, member).value);
    }
    for (int i = 0; i < batch.used; ++i) {
      series.add(m, ceil_to_int<T>(lane(batch.kappa, i)), ceil_to_int<T>(lane(batch.n, i)),
                 lane(batch.omega, i), {lane(sum.re, i), lane(sum.im, i)});
    }
  }
}

}  // namespace ssf::detail
