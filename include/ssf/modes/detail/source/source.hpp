/// \file
/// What all the modes of one orbit share.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <map>
#include <mutex>
#include <optional>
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

/// What the radial averages of some modes need.
struct RadialDemand {
  int count = 0;           ///< The number of nodes.
  bool own_radii = false;  ///< Whether the field's nodes are too few to stand for them.

  void include(const RadialDemand& other) {
    count = std::max(count, other.count);
    own_radii = own_radii || other.own_radii;
  }
  friend bool operator<(const RadialDemand& a, const RadialDemand& b) {
    return std::pair(a.count, a.own_radii) < std::pair(b.count, b.own_radii);
  }
};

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
    field_band_.reset();
    if (blend_.stretch && blend_.radii.size() <= most_field_nodes && solver_.detail_is_exact()) {
      field_band_ = solution_bandwidth(orbit_, *blend_.stretch);
    }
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

  /// What the radial average of a mode needs, to be good to exp(log_tolerance) epsilons. `rest`
  /// bounds |omega - n Omega_r|.
  [[nodiscard]] RadialDemand radial_demand(int l, int m, int n, const T& omega, const T& rest,
                                           const T& log_tolerance) const {
    if (orbit_.e() == 0) {
      return {1, true};
    }
    const T depth = depth_ - log_tolerance;
    const T sharpness = blend_.sharpness();
    // The measure and Sigma count for a few more degrees.
    const int harmonics =
        radial_band_.harmonics(l + 4, {T(n), rest, T(m), omega}, depth, sharpness);
    const bool is_resolved =
        field_band_ && field_band_->harmonics(l + 2, {omega, T(0), T(0), T(0)}, depth, sharpness) <=
                           2 * static_cast<int>(blend_.radii.size());
    return {rounded((harmonics + n) / 2 + 1), !is_resolved};
  }

  /// The rule that meets a demand.
  [[nodiscard]] const RadialRule<T>& radial(const RadialDemand& demand) const {
    const std::lock_guard lock(mutex_);
    if (!radial_.contains(demand)) {
      radial_.emplace(demand, demand.own_radii ? radial_rule(anomaly_, demand.count, blend_)
                                               : transferred_rule(anomaly_, demand.count, blend_));
    }
    return radial_.at(demand);
  }

 private:
  /// With more, the field has nearly as many nodes as the source, and they save no time.
  static constexpr std::size_t most_field_nodes = 64;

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
  std::optional<Bandwidth<T>> field_band_;  ///< If the field's nodes may serve the radial average.
  T depth_;
  mutable std::mutex mutex_;
  mutable std::map<int, std::vector<PolarNode<T>>> polar_;
  mutable std::map<RadialDemand, RadialRule<T>> radial_;
};

}  // namespace ssf::detail
