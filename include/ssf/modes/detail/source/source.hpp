/// \file
/// What all the modes of one orbit share.
#pragma once

#include <cstdlib>
#include <map>
#include <mutex>
#include <string_view>
#include <utility>
#include <vector>

#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/modes/detail/source/anomaly.hpp>
#include <ssf/modes/detail/source/bandwidth.hpp>
#include <ssf/modes/detail/source/blend.hpp>
#include <ssf/modes/detail/source/orbit_nodes.hpp>
#include <ssf/modes/detail/source/radial_rule.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/radial/detail/radial_family.hpp>
#include <ssf/radial/radial_solver.hpp>

namespace ssf::detail {

template <Real T>
void require_summable(std::string_view function, const KerrGeodesic<T>& orbit) {
  require(orbit.e() <= max_summable_e<T>(), function, "e", orbit.e(), "in [0, 0.95]");
}

/// A charge on its orbit, with quadrature rules that are built on demand. Threads may share it.
/// The orbit and the solver must outlive it.
template <Real T>
class Source {
 public:
  [[gnu::cold]] Source(const KerrGeodesic<T>& orbit, const RadialSolver<T>& solver,
                       Normalization normalization)
      : orbit_(orbit),
        solver_(solver),
        normalization_(normalization),
        blend_{{orbit.p()}},
        anomaly_(orbit),
        radial_band_(radial_bandwidth(anomaly_)),
        polar_band_(polar_bandwidth(orbit)),
        depth_(-log(epsilon<T>())) {}

  [[nodiscard]] const KerrGeodesic<T>& orbit() const { return orbit_; }
  [[nodiscard]] const RadialSolver<T>& solver() const { return solver_; }
  [[nodiscard]] const Anomaly<T>& anomaly() const { return anomaly_; }
  [[nodiscard]] Normalization normalization() const { return normalization_; }

  [[nodiscard]] const Blend<T>& blend() const { return blend_; }

  /// Until this is called, the amplitudes are those of the whole source. No other thread may be
  /// using the source.
  void use(Blend<T> blend) {
    blend_ = std::move(blend);
    radial_.clear();
  }

  /// k = kappa - m sgn(x).
  [[nodiscard]] int polar_index(int m, int kappa) const {
    return orbit_.x() < 0 ? kappa + m : kappa - m;
  }

  /// omega. One below 1e-50 counts as zero: no precision can tell it from a static mode.
  [[nodiscard]] T frequency(int m, int kappa, int n) const {
    static const T least = power(T(10), -50);
    const T omega = orbit_.mode_frequency(m, n, polar_index(m, kappa));
    return abs(omega) < least ? T(0) : omega;
  }

  /// The largest |kappa| at which a harmonic of degree l has a polar average above exp(-depth),
  /// given bounds on |kappa| and |omega|.
  [[nodiscard]] int polar_reach(int l, int m, int kappa, const T& omega, const T& depth) const {
    return l + polar_band_.harmonics(0, {T(kappa), omega, T(m), T(0)}, depth);
  }

  /// Nodes that integrate to round-off, for degrees and indices up to these in size.
  [[nodiscard]] const std::vector<PolarNode<T>>& polar(int l, int m, int kappa,
                                                       const T& omega) const {
    const int count = rounded((polar_reach(l + 2, m, kappa, omega, depth_) + kappa) / 4 + 1);
    const std::lock_guard lock(mutex_);
    if (!polar_.contains(count)) {
      polar_.emplace(count, polar_nodes(orbit_, count));
    }
    return polar_.at(count);
  }

  /// The number of nodes that do the same for the radial average, to exp(log_tolerance) epsilons.
  /// `rest` bounds |omega - n Omega_r|.
  [[nodiscard]] int radial_count(int l, int m, int n, const T& omega, const T& rest,
                                 const T& log_tolerance) const {
    if (orbit_.e() == 0) {
      return 1;
    }
    // The measure and Sigma count for a few more degrees.
    const int harmonics = radial_band_.harmonics(l + 4, {T(n), rest, T(m), omega},
                                                 depth_ - log_tolerance, blend_.sharpness());
    return rounded((harmonics + n) / 2 + 1);
  }

  /// The rule with that many nodes.
  [[nodiscard]] const RadialRule<T>& radial(int count) const {
    const std::lock_guard lock(mutex_);
    if (!radial_.contains(count)) {
      radial_.emplace(count, radial_rule(anomaly_, count, blend_));
    }
    return radial_.at(count);
  }

 private:
  /// Rounds up by at most an eighth or 4, so that few rules are built.
  static int rounded(int count) {
    constexpr int most_nodes = 1 << 17;
    require(count <= most_nodes, "source integral", "the number of nodes", count,
            "at most 131072: the orbit is too eccentric or too near the separatrix for this mode");
    int step = 4;
    while (16 * step <= count) {
      step *= 2;
    }
    return (count + step - 1) / step * step;
  }

  const KerrGeodesic<T>& orbit_;
  const RadialSolver<T>& solver_;
  Normalization normalization_;
  Blend<T> blend_;
  Anomaly<T> anomaly_;
  Bandwidth<T> radial_band_;
  Bandwidth<T> polar_band_;
  T depth_;
  mutable std::mutex mutex_;
  mutable std::map<int, std::vector<PolarNode<T>>> polar_;
  mutable std::map<int, RadialRule<T>> radial_;
};

}  // namespace ssf::detail
