/// \file
/// The spherical (l, m) modes of the field on spheres of given time and radius.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <ssf/error_model/detail/field_errors.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/harmonics/detail/spheroidal_lanes.hpp>
#include <ssf/modes/detail/mode_store.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/radial/detail/taylor/path.hpp>

namespace ssf::detail {

/// A sphere of one time and radius.
template <Real T>
struct Shell {
  T t;
  T r;
};

/// Something for a mode, for its derivative in t, and for that in r.
template <std::semiregular X>
struct WithRates {
  X value{};
  X rate{};
  X slope{};
};

/// One (l, m) mode on a shell, and bounds on its errors.
template <Real T>
struct ShellMode {
  WithRates<Complex<T>> mode;
  WithRates<T> error;
};

/// Sums b_l C R(r) exp(-i omega t) over a ModeStore, with one of the two solutions: Warburton
/// (2014), Eq. (47). Between the turning points these are the extended homogeneous solutions of
/// Barack, Ori and Sago, Phys. Rev. D 78, 084021 (2008), which give the mode on their own side of
/// the charge. Its arguments must outlive it.
template <Real T>
class ShellModes {
  using V = Lanes<T>;
  using C = ComplexLanes<T>;

 public:
  /// The shells ascend in r.
  ShellModes(const KerrGeodesic<T>& orbit, const ModeStore<T>& store, Homogeneous side,
             std::span<const Shell<T>> shells)
      : store_(store), hole_(orbit.a()), side_(side), shells_(shells) {
    for (const Shell<T>& shell : shells) {
      if (radii_.empty() || radii_.back() != shell.r) {
        radii_.push_back(shell.r);
        travel_.push_back(T(0));
      }
      radius_of_.push_back(radii_.size() - 1);
      travel_.back() = larger<T>(travel_.back(), abs(shell.t) + abs(hole_.tortoise(shell.r)));
    }
  }

  /// The modes of one m >= 0, by l and then by shell.
  std::vector<ShellMode<T>> of_order(int m) {
    const std::size_t degrees = store_.last() + 1;
    sums_.assign(degrees * shells_.size(), {});
    errors_.assign(degrees * radii_.size(), {V(0), V(0), V(0)});
    SpheroidalMatrix<T> matrix(m);
    for (const StoredBatch<T>& batch : store_.orders[m].batches) {
      pending_.assign(degrees * radii_.size(), {});
      active_.clear();
      for (std::size_t member = 0; member < batch.indices.size(); ++member) {
        add(matrix, batch, member);
      }
      finish(batch);
    }
    const auto total = [](const C& z) -> Complex<T> {
      return {lane_sum<T>(z.re), lane_sum<T>(z.im)};
    };
    std::vector<ShellMode<T>> modes(sums_.size());
    for (int l = m; l <= store_.last(); ++l) {
      for (std::size_t s = 0; s < shells_.size(); ++s) {
        const WithRates<C>& sum = sums_[l * shells_.size() + s];
        const WithRates<V>& error = errors_[l * radii_.size() + radius_of_[s]];
        const WithRates<T> lost = omitted(l, m, shells_[s].r);
        modes[l * shells_.size() + s] = {
            {total(sum.value), total(sum.rate), total(sum.slope)},
            {lane_sum<T>(error.value) + lost.value, lane_sum<T>(error.rate) + lost.rate,
             lane_sum<T>(error.slope) + lost.slope}};
      }
    }
    return modes;
  }

 private:
  /// Adds one spheroidal index of a batch to pending_ and errors_.
  void add(SpheroidalMatrix<T>& matrix, const StoredBatch<T>& batch, std::size_t member) {
    const int j = batch.indices[member];
    const StoredAmplitude<T>& amplitude = batch.amplitudes[member][side_];
    harmonic_.solve(matrix, j, V(hole_.a) * batch.omega, epsilon<T>() / 8);
    const int last = std::min(harmonic_.last(), store_.last());
    for (int l = harmonic_.first(); l <= last; l += 2) {
      if (std::ranges::find(active_, l) == active_.end()) {
        active_.push_back(l);
      }
    }
    const RadialFamily<T> family{matrix.m(), batch.omega,
                                 batch.used, Normalization::standard,
                                 {j},        {harmonic_.eigenvalue()}};
    const EnvelopeEquation<T> equation = envelope_equation(side_, hole_, family, 0);
    // What the last two indices add to a degree stands for what all later ones would.
    const V beyond(j + 2 > store_.last() ? 1 : 0);
    TaylorPath<T>().pass(equation, side_, j, radii_, [&](std::size_t i, const Envelope<T>& u) {
      const T& r = radii_[i];
      const V scale = power_of_two<T>(amplitude.exponent, u.exponent);
      const C factor = (scale * amplitude.value) * standard_carrier(side_, hole_, family, r);
      const C slope = equation.slope_with_carrier(r, u.value, u.slope);
      const V radians =
          abs(batch.omega) * V(travel_[i]) + abs(equation.k(V(r))) * V(T(r / hole_.delta(r)));
      const V error =
          scale * amplitude.error + magnitude(factor) * (beyond + V(phase_error<T>()) * radians);
      const WithRates<C> term{factor * u.value, {}, factor * slope};
      const WithRates<V> bound{error * magnitude(u.value),
                               error * magnitude(u.value) * abs(batch.omega),
                               error * magnitude(slope)};
      for (int l = harmonic_.first(); l <= last; l += 2) {
        const V& b = harmonic_.coefficient(l);
        WithRates<C>& sum = pending_[l * radii_.size() + i];
        WithRates<V>& errors = errors_[l * radii_.size() + i];
        sum.value += b * term.value;
        sum.slope += b * term.slope;
        errors = {errors.value + abs(b) * bound.value, errors.rate + abs(b) * bound.rate,
                  errors.slope + abs(b) * bound.slope};
      }
    });
  }

  /// Gives the batch its phases on each shell.
  void finish(const StoredBatch<T>& batch) {
    for (std::size_t s = 0; s < shells_.size(); ++s) {
      const C wave = phasor<T>(batch.omega * V(T(-shells_[s].t)));
      for (const int l : active_) {
        const WithRates<C>& term = pending_[l * radii_.size() + radius_of_[s]];
        WithRates<C>& sum = sums_[l * shells_.size() + s];
        const C value = term.value * wave;
        sum = {sum.value + value, sum.rate - batch.omega * times_i(value),
               add_product(sum.slope, term.slope, wave)};
      }
    }
  }

  /// The modes that were left out are known at the store's reach. Towards the charge they grow as
  /// the solutions do under the barrier, and away from it they do not grow.
  [[nodiscard]] WithRates<T> omitted(int l, int m, const T& r) const {
    const T reach = store_.reach.value_or(PerSolution<T>{r, r})[side_];
    const T depth = side_ == Homogeneous::up ? barrier_distance(hole_, r, reach)
                                             : barrier_distance(hole_, reach, r);
    const std::vector<T>& sizes = store_.orders[m].omitted;
    T size(0);
    for (int j = m + (l + m) % 2; j < static_cast<int>(sizes.size()); j += 2) {
      size += coupling_bound<T>(l, j) * sizes[j];
    }
    size *=
        2 * pi<T>() / (side_ == Homogeneous::up ? r : reach) * exp(T(l + 2) * larger(depth, T(0)));
    const T gradient = size / smaller(r, reach);
    return {size / T(l + 1), gradient, gradient * (square(r) + square(hole_.a)) / hole_.delta(r)};
  }

  const ModeStore<T>& store_;
  Horizons<T> hole_;
  Homogeneous side_;
  std::span<const Shell<T>> shells_;
  std::vector<T> radii_;
  std::vector<T> travel_;  ///< By radius, the most of |t| + |r*|.
  std::vector<std::size_t> radius_of_;
  SpheroidalLanes<T> harmonic_;
  std::vector<int> active_;
  std::vector<WithRates<C>> pending_;  ///< One batch, by l and radius.
  std::vector<WithRates<V>> errors_;   ///< Likewise, over all batches.
  std::vector<WithRates<C>> sums_;     ///< By l and shell.
};

}  // namespace ssf::detail
