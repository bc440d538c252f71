/// \file
/// The polar half of the source integral.
#pragma once

#include <cstddef>
#include <vector>

#include <ssf/error_model/detail/mode_noise.hpp>
#include <ssf/harmonics/detail/spherical_basis.hpp>
#include <ssf/harmonics/detail/spheroidal_lanes.hpp>
#include <ssf/modes/detail/source/mode_batch.hpp>
#include <ssf/modes/detail/source/orbit_nodes.hpp>
#include <ssf/modes/detail/source/source.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/detail/simd/lane_vector.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// < conj(S) exp(i Theta) > and < a^2 cos^2 theta conj(S) exp(i Theta) >. Both are real.
template <Real T>
struct PolarMoments {
  Lanes<T> plain{0};
  Lanes<T> weighted{0};
};

/// The averages are taken against spherical harmonics, which do not depend on the frequency, and
/// then combined with the spheroidal coefficients.
template <Real T>
class PolarAverage {
  using V = Lanes<T>;

 public:
  /// The source must outlive it.
  explicit PolarAverage(const Source<T>& source) : source_(source) {}

  /// Forgets the last batch. Every batch must have the same m.
  void restart() { last_ = -1; }

  /// The harmonics of a batch have one parity. It is quickest to ask for them from the highest
  /// down.
  [[nodiscard]] PolarMoments<T> moments(const ModeBatch<T>& batch,
                                        const SpheroidalLanes<T>& harmonic) {
    if (harmonic.last() > last_) {
      set_waves(batch, harmonic.last());
    }
    while (first_ > harmonic.first()) {
      first_ -= 2;
      moments_[first_] = spherical_moments(first_);
    }
    PolarMoments<T> sum;
    for (int l = harmonic.first(); l <= harmonic.last(); l += 2) {
      sum.plain += harmonic.coefficient(l) * moments_[l].plain;
      sum.weighted += harmonic.coefficient(l) * moments_[l].weighted;
    }
    return sum;
  }

  /// The typical round-off in a plain moment.
  [[nodiscard]] const T& noise() const { return noise_; }

 private:
  /// Chooses the nodes for degrees up to `last`.
  void set_waves(const ModeBatch<T>& batch, int last) {
    const std::vector<PolarNode<T>>& nodes =
        source_.polar(last, batch.m, batch.kappa_bound, batch.omega_bound());
    if (last > tabulated_ || nodes_ == nullptr || nodes.size() > nodes_->size()) {
      tabulate(nodes, batch.m, last + 4);
    }
    const T a = source_.orbit().a();
    waves_.resize(nodes_->size());
    for (std::size_t i = 0; i < waves_.size(); ++i) {
      const PolarNode<T>& node = (*nodes_)[i];
      const ComplexLanes<T> turn = phasor<T>(node.angles.phase(batch.kappa, batch.omega, batch.m));
      waves_[i].plain = V(azimuthal_[i].re) * turn.re + V(azimuthal_[i].im) * turn.im;
      waves_[i].weighted = V(square<T>(a * node.z)) * waves_[i].plain;
    }
    moments_.resize(tabulated_ + 1);
    first_ = last + 2;
    last_ = last;
    noise_ = polar_average_noise<T>(last + batch.kappa_bound, waves_.size());
  }

  [[nodiscard]] PolarMoments<T> spherical_moments(int l) const {
    PolarMoments<T> sum;
    for (std::size_t i = 0; i < waves_.size(); ++i) {
      const V polynomial(polynomials_[l * waves_.size() + i]);
      sum.plain += polynomial * waves_[i].plain;
      sum.weighted += polynomial * waves_[i].weighted;
    }
    return sum;
  }

  void tabulate(const std::vector<PolarNode<T>>& nodes, int m, int l_max) {
    const SphericalBasis<T> harmonics(m, l_max);
    const int count = static_cast<int>(nodes.size());
    nodes_ = &nodes;
    tabulated_ = l_max;
    azimuthal_.clear();
    for (const PolarNode<T>& node : nodes) {
      azimuthal_.push_back(node.weight * complex_power(node.w, m));
    }
    polynomials_.resize(nodes.size() * (l_max + 1));
    for (int first = 0; first < count; first += lane_count<T>) {
      const std::vector<V> values = harmonics.polynomials(
          make_lanes<T>([&](int i) { return nodes[std::min(first + i, count - 1)].z; }));
      for (int l = m; l <= l_max; ++l) {
        for (int i = 0; i < lane_count<T> && first + i < count; ++i) {
          polynomials_[l * nodes.size() + first + i] = lane(values[l], i);
        }
      }
    }
  }

  const Source<T>& source_;
  const std::vector<PolarNode<T>>* nodes_ = nullptr;
  int tabulated_ = -1;
  std::vector<Complex<T>> azimuthal_;  ///< weight w^m at each node.
  std::vector<T> polynomials_;         ///< P_l at each node, by l.
  LaneVector<PolarMoments<T>> waves_;
  LaneVector<PolarMoments<T>> moments_;  ///< By l. Those from first_ to last_ are known.
  int first_ = 0;
  int last_ = -1;
  T noise_{0};
};

}  // namespace ssf::detail
