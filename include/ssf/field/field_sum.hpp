/// \file
/// Projects the modes of one m on spherical harmonics, and sums them at the nodes of a PhaseGrid.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <vector>

#include <ssf/field/channels.hpp>
#include <ssf/field/l_mode_table.hpp>
#include <ssf/field/mode_batch.hpp>
#include <ssf/field/orbit_nodes.hpp>
#include <ssf/field/phase_grid.hpp>
#include <ssf/field/sourced_modes.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/harmonics/spherical.hpp>
#include <ssf/numerics/complex.hpp>
#include <ssf/numerics/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// A PhaseGrid's nodes as the sum needs them, with those of chi laid across the lanes.
template <Real T>
struct Probes {
  using V = Lanes<T>;

  struct Radial {
    NodeAngles<T> angles;
    T r;
    T inner_weight;  ///< The outer solution has the rest.
  };
  /// cos theta and w of PolarNode, and their rates along and across the orbit.
  struct Polar {
    NodeAngles<V> angles;
    V z{0}, z_along{0}, z_across{0};
    ComplexLanes<T> w, w_along, w_across;
  };

  std::vector<Radial> radial;
  std::vector<Polar> polar;
  int chi_count;
  bool circular;

  Probes(const KerrGeodesic<T>& orbit, const PhaseGrid<T>& grid)
      : chi_count(grid.chi_count), circular(grid.circular) {
    for (int i = 0; i < grid.psi_count; ++i) {
      radial.push_back({node_angles(orbit.detail_radial(), grid.psi(i)), orbit.radius(grid.psi(i)),
                        ratio<T>(1 - side_sign(grid.sides[i]), 2)});
    }
    polar.resize((chi_count + lane_count<T> - 1) / lane_count<T>);
    for (int j = 0; j < chi_count; ++j) {
      const OrbitalFrame<T> frame(orbit.x(), grid.chi(j));
      const NodeAngles<T> angles = node_angles(orbit.detail_polar(), grid.chi(j));
      Polar& node = polar[j / lane_count<T>];
      const auto set = [j](V& lanes, const T& value) { set_lane(lanes, j % lane_count<T>, value); };
      set(node.angles.own, angles.own);
      set(node.angles.lag, angles.lag);
      set(node.angles.t, angles.t);
      set(node.angles.phi, angles.phi);
      set(node.z, frame.cos_theta);
      set(node.z_along, -frame.z_max * frame.sin_chi);
      set(node.z_across, frame.abs_x);
      set(node.w.re, frame.abs_x * frame.cos_chi);
      set(node.w.im, frame.sigma * frame.sin_chi);
      set(node.w_along.re, -frame.abs_x * frame.sin_chi);
      set(node.w_along.im, frame.sigma * frame.cos_chi);
      set(node.w_across.re, -frame.z_max);
    }
  }
};

/// A ModeSum. With A = Sum_j b_l C R(r), the l-mode of a channel X is
///
///     2 Re Sum A X(Y exp(-i Theta - i Psi)),
///
/// halved for m = 0. Reversing both phases conjugates all but A, so Re A gives the conservative
/// part and Im A the dissipative part. Inside the libration region, C R is the extended
/// homogeneous solution of either side.
template <Real T>
class FieldSum {
  using V = Lanes<T>;
  using C = ComplexLanes<T>;

 public:
  FieldSum(const Probes<T>& probes, int m, ThetaScheme scheme)
      : probes_(probes), m_(m), scheme_(scheme) {}

  V add(const ModeBatch<T>& batch, const SourcedModes<T>& modes) {
    const SpheroidalLanes<T>& harmonic = modes.harmonic;
    for (int l = harmonic.first(); l <= harmonic.last(); l += 2) {
      degree(l).pending = true;
    }
    const V in_matters =
        select(V(clear_of_noise) * modes.in.noise < magnitude(modes.in.value), V(1), V(0));
    const V up_matters =
        select(V(clear_of_noise) * modes.up.noise < magnitude(modes.up.value), V(1), V(0));
    V size(0);
    for (std::size_t i = 0; i < probes_.radial.size(); ++i) {
      RadialTerm term;
      V noise(0);
      V slope_noise(0);
      const auto take = [&](const T& weight, const Amplitude<T>& amplitude,
                            const RadialColumn<T>& column, const V& matters) {
        if (weight != 0) {
          const C factor = V(weight) * amplitude.value;
          const C& value = column.value[modes.grid.slopes[i]];
          term.value = add_product(term.value, factor, value);
          term.slope = add_product(term.slope, factor, column.slope[i]);
          noise += V(weight) * amplitude.noise * magnitude(value);
          slope_noise += V(weight) * amplitude.noise * magnitude(column.slope[i]);
          size = larger<V>(size,
                           matters * V(probes_.radial[i].r) * magnitude(factor) * magnitude(value));
        }
      };
      take(probes_.radial[i].inner_weight, modes.in, modes.radial.in, in_matters);
      take(1 - probes_.radial[i].inner_weight, modes.up, modes.radial.up, up_matters);
      for (int l = harmonic.first(); l <= harmonic.last(); l += 2) {
        RadialTerm& sum = degrees_[l].batch[i];
        sum.value += harmonic.coefficient(l) * term.value;
        sum.slope += harmonic.coefficient(l) * term.slope;
      }
      Variances& variances = degrees_[harmonic.j()].variances[i];
      const auto record = [&](int part, const V& in_value, const V& in_slope) {
        variances[variance::of(variance::value, part)] += in_value * in_value;
        variances[variance::of(variance::time, part)] +=
            (batch.omega * in_value) * (batch.omega * in_value);
        variances[variance::of(variance::slope, part)] += in_slope * in_slope;
      };
      record(0, noise, slope_noise);
      if (probes_.circular) {
        // The source's round-off is a real factor, and under the barrier Im A is small. That of
        // the radial solutions is not.
        const V size_of_a = magnitude(term.value) + V(power(epsilon<T>(), 4));
        const V share = abs(term.value.im) / size_of_a;
        const V radial_noise(
            T(epsilon<T>() * ratio<T>(12 + harmonic.j(), 12) * (1 + 3 / probes_.radial[i].r)));
        record(1, share * noise + radial_noise * size_of_a,
               share * slope_noise + radial_noise * magnitude(term.slope));
      } else {
        record(1, noise, slope_noise);
      }
    }
    return size * V(T(harmonic.j() + 1) / (2 * pi<T>()));
  }

  /// Turns the batch's frequencies, which fill the lanes, into nodes of chi that do.
  void finish(const ModeBatch<T>& batch) {
    if (std::none_of(degrees_.begin(), degrees_.end(), [](const Degree& d) { return d.pending; })) {
      return;
    }
    const std::size_t packs = probes_.polar.size();
    polar_waves_.resize(packs * lane_count<T>);
    for (std::size_t pack = 0; pack < packs; ++pack) {
      for (int f = 0; f < batch.used; ++f) {
        polar_waves_[pack * lane_count<T> + f] = phasor<T>(-probes_.polar[pack].angles.phase(
            V(lane(batch.kappa, f)), V(lane(batch.omega, f)), V(m_)));
      }
    }
    std::array<C, lane_count<T>> waves;
    for (std::size_t i = 0; i < probes_.radial.size(); ++i) {
      const C radial = phasor<T>(-probes_.radial[i].angles.phase(batch.n, batch.omega, V(m_)));
      for (std::size_t pack = 0; pack < packs; ++pack) {
        for (int f = 0; f < batch.used; ++f) {
          waves[f] = C{V(lane(radial.re, f)), V(lane(radial.im, f))} *
                     polar_waves_[pack * lane_count<T> + f];
        }
        for (Degree& own : degrees_) {
          if (own.pending) {
            spread(own.batch[i], batch, waves, own.sums[i * packs + pack]);
          }
        }
      }
    }
    for (Degree& own : degrees_) {
      if (own.pending) {
        std::fill(own.batch.begin(), own.batch.end(), RadialTerm{});
        own.pending = false;
      }
    }
  }

  void omit(int j, const T& squared_size) {
    if (squared_size > 0) {
      degree(j).omitted += squared_size;
    }
  }

  /// Applies the harmonics, and adds the result to a table.
  void project(LModeTable<T>& table) const {
    if (degrees_.empty()) {
      return;
    }
    const SphericalHarmonics<T> harmonics(m_, static_cast<int>(degrees_.size()) + 2);
    for (std::size_t pack = 0; pack < probes_.polar.size(); ++pack) {
      project_pack(harmonics, pack, table);
    }
    for (int l = m_; l < static_cast<int>(degrees_.size()); ++l) {
      for (int i = 0; i < static_cast<int>(degrees_[l].variances.size()); ++i) {
        for (int kind = 0; kind < variance::omitted; ++kind) {
          table.row(l)[table.variance_place(i, kind)] +=
              lane_sum<T>(degrees_[l].variances[i][kind]);
        }
        table.row(l)[table.variance_place(i, variance::omitted)] += degrees_[l].omitted;
      }
    }
  }

 private:
  using Variances = std::array<V, variance::omitted>;
  struct RadialTerm {
    C value;
    C slope;
  };
  /// Sums of exp(-i Theta - i Psi) times Re or Im of A, omega A and dA/dr.
  struct WaveSums {
    std::array<C, part_count> value, rate, slope;
  };
  struct Degree {
    bool pending = false;
    std::vector<RadialTerm> batch;  ///< By radius.
    std::vector<WaveSums> sums;     ///< By radius and lane-full of chi.
    std::vector<Variances> variances;
    T omitted{0};
  };

  Degree& degree(int l) {
    degrees_.resize(std::max<std::size_t>(degrees_.size(), l + 1));
    Degree& own = degrees_[l];
    if (own.batch.empty()) {
      own.batch.resize(probes_.radial.size());
      own.sums.resize(probes_.radial.size() * probes_.polar.size());
      Variances zeros;
      zeros.fill(V(0));
      own.variances.resize(probes_.radial.size(), zeros);
    }
    return own;
  }

  static void spread(const RadialTerm& term, const ModeBatch<T>& batch,
                     const std::array<C, lane_count<T>>& waves, WaveSums& total) {
    const C rate = batch.omega * term.value;
    WaveSums sums = total;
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

  void project_pack(const SphericalHarmonics<T>& harmonics, std::size_t pack,
                    LModeTable<T>& table) const {
    const typename Probes<T>::Polar& node = probes_.polar[pack];
    const std::vector<V> p = harmonics.polynomials(node.z);
    const std::vector<V> dp = harmonics.slopes(node.z, p);
    // w^m and its derivative, with the factor 2 that stands for -m.
    const C below = V(2) * complex_power(node.w, std::max(m_ - 1, 0));
    const C w_m = m_ == 0 ? C{V(1), V(0)} : below * node.w;
    const C dw_m = V(m_) * below;
    const int first = static_cast<int>(pack) * lane_count<T>;
    const int used = std::min(lane_count<T>, probes_.chi_count - first);
    for (int l = m_; l < static_cast<int>(degrees_.size()); ++l) {
      const auto deposit = [&](int to, int channel, const C& harmonic,
                               std::array<C, part_count> WaveSums::*which) {
        std::vector<T>& row = table.row(to);
        for (std::size_t i = 0; i < probes_.radial.size(); ++i) {
          const std::array<C, part_count>& sums =
              degrees_[l].sums[i * probes_.polar.size() + pack].*which;
          const std::array<V, part_count> parts{(harmonic * sums[0]).re, -(harmonic * sums[1]).im};
          for (int part = 0; part < part_count; ++part) {
            const std::size_t place =
                table.value_place(channel, part, i * probes_.chi_count + first);
            for (int j = 0; j < used; ++j) {
              row[place + j] += lane(parts[part], j);
            }
          }
        }
      };
      if (degrees_[l].sums.empty()) {
        continue;
      }
      const C y = p[l] * w_m;
      deposit(l, channel::field, y, &WaveSums::value);
      deposit(l, channel::t, -times_i(y), &WaveSums::rate);
      deposit(l, channel::r, y, &WaveSums::slope);
      deposit(l, channel::along, (dp[l] * node.z_along) * w_m + p[l] * (dw_m * node.w_along),
              &WaveSums::value);
      deposit(l, channel::across, (dp[l] * node.z_across) * w_m + p[l] * (dw_m * node.w_across),
              &WaveSums::value);
      for (int to = l - 3; scheme_ == ThetaScheme::window && to <= l + 3; to += 2) {
        if (to >= m_) {
          deposit(to, channel::window1, (V(harmonics.sine_derivative(l, to)) * p[to]) * w_m,
                  &WaveSums::value);
          deposit(to, channel::window3, (V(harmonics.sine_cubed_derivative(l, to)) * p[to]) * w_m,
                  &WaveSums::value);
        }
      }
    }
  }

  const Probes<T>& probes_;
  int m_;
  ThetaScheme scheme_;
  std::vector<Degree> degrees_;
  std::vector<C> polar_waves_;
};

}  // namespace ssf::detail
