/// \file
/// Sums radial terms over frequency, with their phases at the nodes of a PhaseGrid.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <ssf/field/detail/channels.hpp>
#include <ssf/field/detail/evaluation_nodes.hpp>
#include <ssf/modes/detail/source/mode_batch.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/detail/simd/lane_vector.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// C R and its derivative at one radius.
template <Real T>
struct RadialTerm {
  ComplexLanes<T> value;
  ComplexLanes<T> slope;
};

/// Sums of exp(-i Theta - i Psi) times A, omega A and dA/dr, where A = Sum_j b_l C R(r): Warburton
/// (2014), Eq. (47). Reversing both phases conjugates the exponential alone, so Re A gives the
/// conservative part and Im A the dissipative part.
template <Real T>
struct WaveSums {
  using C = ComplexLanes<T>;

  Parts<C> value, rate, slope;

  SSF_INLINE static void add(Parts<C>& parts, const C& a, const C& wave) {
    parts[part::conservative] += a.re * wave;
    parts[part::dissipative] += a.im * wave;
  }
};

/// The sums of one degree, by psi and lane-full of chi. An empty vector stands for zeros. On an
/// equatorial orbit they are still to be summed over lanes.
template <Real T>
using NodeWaves = LaneVector<WaveSums<T>>;

/// The WaveSums of the batches of one ModeLine.
template <Real T>
class WaveSum {
  using V = Lanes<T>;
  using C = ComplexLanes<T>;

 public:
  explicit WaveSum(const EvaluationNodes<T>& points) : points_(points) {}

  /// Each kappa has its own polar phase, so what was summed without that now gets it.
  void start_kappa() {
    for (Degree& degree : degrees_) {
      if (!degree.delayed.empty()) {
        interpolate(degree.delayed, degree.waves);
        degree.delayed.clear();
      }
    }
    centre_.reset();
  }

  /// Room for the terms of one more spheroidal index of the present batch, by psi.
  [[nodiscard]] std::span<RadialTerm<T>> next_terms() {
    const std::size_t count = points_.radial.size();
    used_ += count;
    terms_.resize(std::max(terms_.size(), used_));
    return {&terms_[used_ - count], count};
  }

  /// Adds b times the latest terms to the present batch's A. `size` bounds that.
  void add(int l, const V& b, const V& size) {
    degrees_.resize(std::max<std::size_t>(degrees_.size(), l + 1));
    Degree& degree = degrees_[l];
    if (degree.couplings.empty()) {
      degree.size = V(0);
      active_.push_back(l);
    }
    degree.couplings.push_back({b, used_ - points_.radial.size()});
    degree.size += size;
  }

  /// Sums over the batch's frequencies. It may lose up to floor(l), and calls omit(l, loss).
  template <std::invocable<int> Floor, std::invocable<int, const T&> Omit>
  void finish(const ModeBatch<T>& batch, const Floor& floor, const Omit& omit) {
    used_ = 0;
    if (active_.empty()) {
      return;
    }
    if (points_.equatorial) {
      add_in_lanes(batch);
    } else if (const std::optional<T> error = error_of_delays(batch, floor)) {
      spread(batch, &Degree::delayed, DelayNodes<T>::packs, [&](std::size_t pack, int f) {
        return V(T(lane(batch.omega, f) - centre_->omega)) *
               points_.delays.delays(static_cast<int>(pack));
      });
      for (const int l : active_) {
        omit(l, *error * size(l));
      }
    } else {
      spread(batch, &Degree::waves, points_.polar.size(), [&](std::size_t pack, int f) {
        return points_.polar[pack].angles.phase(V(lane(batch.kappa, f)), V(lane(batch.omega, f)),
                                                V(batch.m));
      });
    }
    for (const int l : active_) {
      degrees_[l].couplings.clear();
    }
    active_.clear();
  }

  /// One more than the last l that was added to.
  [[nodiscard]] int degrees() const { return static_cast<int>(degrees_.size()); }

  /// The sums of one degree, once all batches are finished. They are valid until the next call, so
  /// that only one degree is held at all nodes of chi, and stays in the cache.
  [[nodiscard]] const NodeWaves<T>& total(int l) {
    const Degree& degree = degrees_[l];
    if (degree.delayed.empty()) {
      return degree.waves;
    }
    total_ = degree.waves;
    interpolate(degree.delayed, total_);
    return total_;
  }

 private:
  using Waves = std::array<C, lane_count<T>>;
  static constexpr std::array quantities{&WaveSums<T>::value, &WaveSums<T>::rate,
                                         &WaveSums<T>::slope};

  /// The b_l of one spheroidal index, and where its terms start.
  struct Coupling {
    V b;
    std::size_t first;
  };

  struct Degree {
    LaneVector<Coupling> couplings;  ///< Those of the present batch.
    V size{0};
    NodeWaves<T> waves;
    NodeWaves<T> delayed;  ///< At the DelayNodes, and without the polar phase of the Centre.
  };

  /// The mode in the middle of the first batch.
  struct Centre {
    int m;
    T kappa;
    T omega;
  };

  [[nodiscard]] T size(int l) const { return lane_sum<T>(degrees_[l].size); }

  /// The present batch's A at one node of psi.
  [[nodiscard]] SSF_INLINE RadialTerm<T> coupled(int l, std::size_t i) const {
    RadialTerm<T> sum;
    for (const auto& [b, first] : degrees_[l].couplings) {
      sum = {sum.value + b * terms_[first + i].value, sum.slope + b * terms_[first + i].slope};
    }
    return sum;
  }

  /// The relative error with which the DelayNodes serve the batch, if they do.
  template <std::invocable<int> Floor>
  std::optional<T> error_of_delays(const ModeBatch<T>& batch, const Floor& floor) {
    if (points_.circular || points_.polar.size() <= DelayNodes<T>::packs) {
      return std::nullopt;
    }
    if (!centre_) {
      centre_ = {batch.m, lane(batch.kappa, 0), lane(batch.omega, lane_count<T> / 2)};
    }
    const T error = points_.delays.error(lane_max<T>(abs(batch.omega - V(centre_->omega))));
    const auto fits = [&](int l) { return error * size(l) <= floor(l); };
    return std::ranges::all_of(active_, fits) ? std::optional(error) : std::nullopt;
  }

  /// With one node of chi, the frequencies stay in the lanes.
  void add_in_lanes(const ModeBatch<T>& batch) {
    const C polar = phasor<T>(-points_.polar[0].angles.phase(batch.kappa, batch.omega, V(batch.m)));
    set_radial_waves(batch);
    for (const int l : active_) {
      Degree& degree = degrees_[l];
      degree.waves.resize(radial_waves_.size());
      for (std::size_t i = 0; i < radial_waves_.size(); ++i) {
        const C wave = polar * radial_waves_[i];
        const RadialTerm<T> term = coupled(l, i);
        WaveSums<T>::add(degree.waves[i].value, term.value, wave);
        WaveSums<T>::add(degree.waves[i].rate, batch.omega * term.value, wave);
        WaveSums<T>::add(degree.waves[i].slope, term.slope, wave);
      }
    }
  }

  /// Turns the frequencies, which fill the lanes, into polar nodes that do. phase(pack, f) is the
  /// polar phase of a frequency at a lane-full of those.
  template <std::invocable<std::size_t, int> Phase>
  void spread(const ModeBatch<T>& batch, NodeWaves<T> Degree::*target, std::size_t packs,
              const Phase& phase) {
    set_radial_waves(batch);
    polar_waves_.resize(packs);
    for (std::size_t pack = 0; pack < packs; ++pack) {
      for (int f = 0; f < lane_count<T>; ++f) {
        polar_waves_[pack][f] = phasor<T>(-phase(pack, f));
      }
    }
    for (const int l : active_) {
      (degrees_[l].*target).resize(radial_waves_.size() * packs);
    }
    coupled_.resize(active_.size());
    Waves waves;
    for (std::size_t i = 0; i < radial_waves_.size(); ++i) {
      for (std::size_t k = 0; k < active_.size(); ++k) {
        const RadialTerm<T> term = coupled(active_[k], i);
        coupled_[k] = {term.value, batch.omega * term.value, term.slope};
      }
      for (std::size_t pack = 0; pack < packs; ++pack) {
        for (int f = 0; f < lane_count<T>; ++f) {
          waves[f] = every_lane(radial_waves_[i], f) * polar_waves_[pack][f];
        }
        for (std::size_t k = 0; k < active_.size(); ++k) {
          WaveSums<T>& sums = (degrees_[active_[k]].*target)[i * packs + pack];
          for (std::size_t q = 0; q < quantities.size(); ++q) {
            add_lanes(coupled_[k][q], waves, sums.*quantities[q]);
          }
        }
      }
    }
  }

  /// Adds the sums at the DelayNodes to those at the nodes of chi.
  void interpolate(const NodeWaves<T>& delayed, NodeWaves<T>& waves) const {
    const std::size_t packs = points_.polar.size();
    waves.resize(points_.radial.size() * packs);
    for (std::size_t pack = 0; pack < packs; ++pack) {
      const auto& node = points_.polar[pack];
      const C wave =
          phasor<T>(-node.angles.phase(V(centre_->kappa), V(centre_->omega), V(centre_->m)));
      for (std::size_t i = 0; i < points_.radial.size(); ++i) {
        for (const auto quantity : quantities) {
          C conservative;
          C dissipative;
#pragma GCC unroll 8
          for (int q = 0; q < DelayNodes<T>::count; ++q) {
            const Parts<C>& from = delayed[i * DelayNodes<T>::packs + q / lane_count<T>].*quantity;
            conservative +=
                node.cardinals[q] * every_lane(from[part::conservative], q % lane_count<T>);
            dissipative +=
                node.cardinals[q] * every_lane(from[part::dissipative], q % lane_count<T>);
          }
          Parts<C>& sums = waves[i * packs + pack].*quantity;
          sums[part::conservative] += wave * conservative;
          sums[part::dissipative] += wave * dissipative;
        }
      }
    }
  }

  void set_radial_waves(const ModeBatch<T>& batch) {
    radial_waves_.resize(points_.radial.size());
    for (std::size_t i = 0; i < radial_waves_.size(); ++i) {
      radial_waves_[i] = phasor<T>(-points_.radial[i].angles.phase(batch.n, batch.omega, batch.m));
    }
  }

  SSF_INLINE static C every_lane(const C& z, int f) { return {V(lane(z.re, f)), V(lane(z.im, f))}; }

  /// One quantity at a time, so that its sums stay in registers.
  SSF_INLINE static void add_lanes(const C& a, const Waves& waves, Parts<C>& total) {
    Parts<C> sums = total;
#pragma GCC unroll 8
    for (int f = 0; f < lane_count<T>; ++f) {
      WaveSums<T>::add(sums, every_lane(a, f), waves[f]);
    }
    total = sums;
  }

  const EvaluationNodes<T>& points_;
  LaneVector<Degree> degrees_;
  std::vector<int> active_;  ///< The degrees to which the present batch adds.
  LaneVector<RadialTerm<T>> terms_;
  std::size_t used_ = 0;  ///< How many of those are the present batch's.
  std::optional<Centre> centre_;
  /// What each active degree adds at one node of psi. Lanes are quicker to pick from memory.
  LaneVector<std::array<C, quantities.size()>> coupled_;
  std::vector<C> radial_waves_;
  std::vector<Waves> polar_waves_;
  NodeWaves<T> total_;
};

}  // namespace ssf::detail
