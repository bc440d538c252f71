/// \file
/// Sums the modes of one m over frequency and spheroidal index, at the nodes of a PhaseGrid.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <ssf/field/l_mode_table.hpp>
#include <ssf/field/mode_batch.hpp>
#include <ssf/field/mode_lines.hpp>
#include <ssf/field/probes.hpp>
#include <ssf/field/sourced_modes.hpp>
#include <ssf/numerics/complex.hpp>
#include <ssf/numerics/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// Sums of exp(-i Theta - i Psi) times A, omega A and dA/dr, where A = Sum_j b_l C R(r). Reversing
/// both phases conjugates the exponential alone, so Re A gives the conservative part and Im A the
/// dissipative part.
template <Real T>
struct WaveSums {
  using Parts = std::array<ComplexLanes<T>, part_count>;
  Parts value, rate, slope;
};

/// What the modes add to one spherical harmonic. An empty vector stands for zeros.
template <Real T>
struct DegreeSums {
  std::vector<WaveSums<T>> waves;  ///< By psi and lane-full of chi.
  std::vector<Lanes<T>> noise;     ///< Variances, by psi and kind, still to be summed over lanes.
  T omitted{0};
};

/// A ModeSum. Inside the libration region, C R is the extended homogeneous solution of one side.
template <Real T>
class FieldSum {
  using V = Lanes<T>;
  using C = ComplexLanes<T>;

 public:
  FieldSum(const Probes<T>& probes, const Round<T>& round)
      : probes_(probes), round_(round), own_(probes.radial.size()) {}

  V add(const ModeBatch<T>& batch, const SourcedModes<T>& modes) {
    const SpheroidalLanes<T>& harmonic = modes.harmonic;
    reach(harmonic.last());
    const V size = evaluate(batch, modes);
    const V least(round_.coupling_floor(harmonic.j()));
    for (int l = harmonic.first(); l <= std::min(harmonic.last(), round_.last_wanted()); l += 2) {
      const V& b = harmonic.coefficient(l);
      if (l == harmonic.j() || any(least < abs(b) * largest_)) {
        pending_[l].resize(own_.size());
        for (std::size_t i = 0; i < own_.size(); ++i) {
          pending_[l][i].value += b * own_[i].value;
          pending_[l][i].slope += b * own_[i].slope;
        }
      } else {
        degrees_[l].omitted += lane_sum<T>((b * largest_) * (b * largest_));
      }
    }
    return size;
  }

  /// Turns the batch's frequencies, which fill the lanes, into nodes of chi that do.
  void finish(const ModeBatch<T>& batch) {
    const std::size_t packs = probes_.polar.size();
    active_.clear();
    for (std::size_t l = 0; l < pending_.size(); ++l) {
      if (!pending_[l].empty()) {
        active_.push_back(l);
        degrees_[l].waves.resize(own_.size() * packs);
      }
    }
    if (active_.empty()) {
      return;
    }
    const V m(batch.m);
    polar_waves_.resize(packs);
    for (std::size_t pack = 0; pack < packs; ++pack) {
      for (int f = 0; f < batch.used; ++f) {
        polar_waves_[pack][f] = phasor<T>(
            -probes_.polar[pack].angles.phase(V(lane(batch.kappa, f)), V(lane(batch.omega, f)), m));
      }
    }
    Waves waves;
    for (std::size_t i = 0; i < own_.size(); ++i) {
      const C radial = phasor<T>(-probes_.radial[i].angles.phase(batch.n, batch.omega, m));
      for (std::size_t pack = 0; pack < packs; ++pack) {
        for (int f = 0; f < batch.used; ++f) {
          waves[f] = C{V(lane(radial.re, f)), V(lane(radial.im, f))} * polar_waves_[pack][f];
        }
        for (const std::size_t l : active_) {
          spread(pending_[l][i], batch, waves, degrees_[l].waves[i * packs + pack]);
        }
      }
    }
    for (const std::size_t l : active_) {
      pending_[l].clear();
    }
  }

  void omit(int j, const T& squared_size) {
    reach(j);
    degrees_[j].omitted += squared_size;
  }

  /// The sums of l = 0, 1, ...
  [[nodiscard]] const std::vector<DegreeSums<T>>& degrees() const { return degrees_; }

 private:
  using Waves = std::array<C, lane_count<T>>;
  struct RadialTerm {
    C value;
    C slope;
  };

  void reach(int l) {
    if (degrees_.size() <= static_cast<std::size_t>(l)) {
      degrees_.resize(l + 1);
      pending_.resize(l + 1);
    }
  }

  /// Sets own_ to C R at each radius, and records its noise. Returns its size where that is more
  /// than round-off, and sets largest_ to its size anyway.
  V evaluate(const ModeBatch<T>& batch, const SourcedModes<T>& modes) {
    const int j = modes.harmonic.j();
    std::vector<V>& variances = degrees_[j].noise;
    variances.resize(own_.size() * variance::omitted, V(0));
    const std::array amplitudes{&modes.in, &modes.up};
    const std::array columns{&modes.radial.in, &modes.radial.up};
    std::array<V, 2> extent{V(0), V(0)};  // The largest r |R| of each side.
    for (std::size_t i = 0; i < own_.size(); ++i) {
      const typename Probes<T>::Radial& probe = probes_.radial[i];
      RadialTerm term;
      V noise(0);
      V slope_noise(0);
      for (const int side : {0, 1}) {
        const T weight = side == 0 ? probe.inner_weight : T(1 - probe.inner_weight);
        if (weight != 0) {
          const C factor = V(weight) * amplitudes[side]->value;
          const C& value = columns[side]->value[modes.grid.slopes[i]];
          const C& slope = columns[side]->slope[i];
          term = {add_product(term.value, factor, value), add_product(term.slope, factor, slope)};
          noise += V(weight) * amplitudes[side]->noise * magnitude(value);
          slope_noise += V(weight) * amplitudes[side]->noise * magnitude(slope);
          extent[side] = larger<V>(extent[side], V(probe.r) * magnitude(value));
        }
      }
      own_[i] = term;
      for (int part = 0; part < part_count; ++part) {
        if (part == 1 && probes_.circular) {
          // The source's round-off is a real factor, and under the barrier Im A is small. That of
          // the radial solutions is not.
          const V share = abs(term.value.im) /
                          larger<V>(magnitude(term.value), noise + V(square(square(epsilon<T>()))));
          const V radial(T(epsilon<T>() * ratio<T>(12 + j, 12) * (1 + 3 / probe.r)));
          noise = share * noise + radial * magnitude(term.value);
          slope_noise = share * slope_noise + radial * magnitude(term.slope);
        }
        V* const own = &variances[i * variance::omitted];
        own[variance::of(variance::value, part)] += noise * noise;
        own[variance::of(variance::time, part)] += (batch.omega * noise) * (batch.omega * noise);
        own[variance::of(variance::slope, part)] += slope_noise * slope_noise;
      }
    }
    V size(0);
    largest_ = V(0);
    for (const int side : {0, 1}) {
      const V amplitude = magnitude(amplitudes[side]->value);
      const V own =
          amplitude * extent[side] * larger<V>(V(j + 1), abs(batch.kappa)) * V(1 / (2 * pi<T>()));
      largest_ = larger<V>(largest_, own);
      size = larger<V>(size,
                       select(V(clear_of_noise) * amplitudes[side]->noise < amplitude, own, V(0)));
    }
    return size;
  }

  static void spread(const RadialTerm& term, const ModeBatch<T>& batch, const Waves& waves,
                     WaveSums<T>& total) {
    const C rate = batch.omega * term.value;
    WaveSums<T> sums = total;
    for (int f = 0; f < batch.used; ++f) {
      sums.value[0] += V(lane(term.value.re, f)) * waves[f];
      sums.value[1] += V(lane(term.value.im, f)) * waves[f];
      sums.rate[0] += V(lane(rate.re, f)) * waves[f];
      sums.rate[1] += V(lane(rate.im, f)) * waves[f];
      sums.slope[0] += V(lane(term.slope.re, f)) * waves[f];
      sums.slope[1] += V(lane(term.slope.im, f)) * waves[f];
    }
    total = sums;
  }

  const Probes<T>& probes_;
  const Round<T>& round_;
  std::vector<DegreeSums<T>> degrees_;
  std::vector<std::vector<RadialTerm>> pending_;  ///< The present batch's A, by l and psi.
  std::vector<RadialTerm> own_;
  V largest_{0};
  std::vector<std::size_t> active_;
  std::vector<Waves> polar_waves_;
};

}  // namespace ssf::detail
