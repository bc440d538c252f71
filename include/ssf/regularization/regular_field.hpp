/// \file
/// The regular field and its gradient over the whole torus of phases.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <ssf/field/channels.hpp>
#include <ssf/field/l_mode_table.hpp>
#include <ssf/field/phase_grid.hpp>
#include <ssf/field/retarded_field.hpp>
#include <ssf/field/torus_interpolation.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/regularization/mode_sum_regularizer.hpp>
#include <ssf/regularization/singular_field.hpp>
#include <ssf/regularization/tail_fit.hpp>

namespace ssf::detail {

/// Both parts of every channel at the nodes. They are stored times r^3, so that the large values
/// and errors near periapsis do not leak to apoapsis.
template <Real T>
struct TorusField {
  PhaseGrid<T> grid;
  ThetaScheme scheme = ThetaScheme::rotation;
  Channels<std::array<NodeValues<T>, part_count>> values;

  [[nodiscard]] SplitForce<T> at(const KerrGeodesic<T>& orbit, const Phase<T>& phase) const {
    return at(orbit, phase, TorusWeights<T>(grid, phase));
  }

  [[nodiscard]] SplitForce<T> at(const KerrGeodesic<T>& orbit, const Phase<T>& phase,
                                 const TorusWeights<T>& weights) const {
    const T scale = power(orbit.radius(phase.psi), -3);
    const OrbitalFrame<T> frame(orbit.x(), phase.chi);
    const auto components = [&](int part) {
      Channels<Estimate<T>> channels{};
      for (int c = 0; c < channels_used(scheme); ++c) {
        channels[c] = scale * weights(values[c][part], Symmetry::of(c, part));
      }
      return to_components(channels, frame, scheme);
    };
    return {components(0), components(1)};
  }

  /// Builds the field whose unscaled values are node_value(channel, part, node).
  template <std::invocable<int, int, std::size_t> Function>
  static TorusField sample(const KerrGeodesic<T>& orbit, const PhaseGrid<T>& grid,
                           ThetaScheme scheme, const Function& node_value) {
    TorusField field{grid, scheme, {}};
    std::vector<T> scales;
    scales.reserve(grid.psi_count);
    for (int i = 0; i < grid.psi_count; ++i) {
      scales.push_back(power(orbit.radius(grid.psi(i)), 3));
    }
    for (int c = 0; c < channels_used(scheme); ++c) {
      for (int part = 0; part < part_count; ++part) {
        for (std::size_t node = 0; node < grid.size(); ++node) {
          field.values[c][part].nodes.push_back(scales[node / grid.chi_count] *
                                                node_value(c, part, node));
        }
      }
    }
    return field;
  }

  /// Adds the error of interpolation to that of the nodes.
  void measure_aliasing(const AliasingGauge<T>& gauge, bool curable = false) {
    for (int c = 0; c < channels_used(scheme); ++c) {
      for (int part = 0; part < part_count; ++part) {
        gauge.measure(values[c][part], Symmetry::of(c, part), curable);
      }
    }
  }
};

/// The l-modes at the nodes, less A (l + 1/2) and B, and their sums.
template <Real T>
class NodeModes {
 public:
  using Terms = std::vector<Term<T>>;

  NodeModes(const KerrGeodesic<T>& orbit, const RetardedField<T>& field,
            const std::vector<SingularModes<T>>& parameters, int l_max)
      : grid_(field.grid()), scheme_(field.scheme()), terms_(grid_.size()) {
    const std::vector<Phase<T>> points = grid_.points();

    for (std::size_t node = 0; node < points.size(); ++node) {
      const SingularModes<T>& singular = parameters[node];
      const int side = side_sign(grid_.sides[node / grid_.chi_count]);
      const T r = orbit.radius(points[node].psi);
      // The harmonics are largest, and rounded most, near the poles.
      const T closeness = power(OrbitalFrame<T>(orbit.x(), points[node].chi).cos_theta, 16);
      const T polar = 1 + square(closeness) * ratio<T>(3, 2);
      const T tilt = (1 - abs(orbit.x()) / 2) * (1 + polar) / 2;
      // The outer solutions, when extended, are rounded more than the inner ones.
      const T outer(side > 0 ? 2 : 1);
      const T turning =
          orbit.detail_polar().mean.phase / orbit.detail_radial_rates(points[node].psi).t;
      for (int c = 0; c < channels_used(scheme_); ++c) {
        const T peak = tilt * abs(singular.D[0][channel::field]) *
                       (1 + (c == channel::field ? T(closeness / 2) : T(0)));
        // A mode radiates more the higher its frequency, which a derivative in t or r adds to.
        const int gain = c == channel::t ? 6 : (c == channel::r ? 3 : 2);
        const T radiating = (T(gain) + 3 * closeness) / 2;
        for (int l = 0; l <= l_max; ++l) {
          const T leading = ratio<T>(side * (2 * l + 1), 2) * singular.A[c] + singular.D[0][c];

          // At the poles, round-off and the modes left out both grow faster with l.
          const T steep =
              1 + square(closeness) * ratio<T>(std::max(l - 7, 0), c == channel::t ? 3 : 7);
          const T omitted = steep * field.omitted(l, c, node);
          const T bias = outer * steep * rounding_bias(c, l, side, peak, r, turning);
          const T noise = outer * steep * field.noise(l, c, 0, node);
          terms_[node][c][0].push_back(
              {field.mode(l, c, 0, node) - leading, polar * noise, omitted + bias});
          const T radiative = field.mode(l, c, 1, node);
          terms_[node][c][1].push_back(
              {radiative, steep * (1 + 3 * closeness) * field.noise(l, c, 1, node),
               radiating * omitted + T(16 + 4 * l) * epsilon<T>() * abs(radiative)});
        }
      }
    }
  }

  /// The l-mode everywhere.
  [[nodiscard]] TorusField<T> mode(const KerrGeodesic<T>& orbit, int l) const {
    return TorusField<T>::sample(orbit, grid_, scheme_, [&](int c, int part, std::size_t node) {
      const Term<T>& term = terms_[node][c][part][l];
      return Estimate<T>{term.value, noise_margin * term.noise + term.bias};
    });
  }

  /// The regular field, and the same with only the round-off in its errors.
  [[nodiscard]] std::array<TorusField<T>, 2> sum(const KerrGeodesic<T>& orbit,
                                                 const std::vector<SingularModes<T>>& parameters,
                                                 TailFit<T>& fit) const {
    std::vector<Channels<std::array<ModeTotal<T>, part_count>>> totals(grid_.size());
    for (std::size_t node = 0; node < totals.size(); ++node) {
      for (int c = 0; c < channels_used(scheme_); ++c) {
        std::vector<T> higher;
        for (std::size_t n = 1; n < parameters[node].D.size(); ++n) {
          higher.push_back(parameters[node].D[n][c]);
        }
        totals[node][c] = {fit.sum(terms_[node][c][0], higher),
                           sum_exponential(terms_[node][c][1])};
      }
    }
    const auto field = [&](bool whole) {
      return TorusField<T>::sample(orbit, grid_, scheme_, [&](int c, int part, std::size_t node) {
        const ModeTotal<T>& total = totals[node][c][part];
        return Estimate<T>{total.value, whole ? total.error() : total.roundoff};
      });
    };
    return {field(true), field(false)};
  }

 private:
  /// Rounding moves a node off the orbit by about epsilon, alike for all modes. The field's l-mode,
  /// of size b, has a peak of width 1/l there, so its slopes change by b l^2 epsilon. The
  /// factors cover the largest differences measured between double and long double.
  static T rounding_bias(int c, int l, int side, const T& b, const T& r, const T& turning) {
    const T value =
        epsilon<T>() * b * (ratio<T>((l + 2) * std::min(8 + l, 24), 12) + T(side == 0 ? 0 : 10));
    const T slope = epsilon<T>() * b * T((2 * l + 1) * (l + 2)) * ratio<T>(std::min(6 + l, 20), 40);
    switch (c) {
      case channel::field:
        return value;
      case channel::t:
        return (2 * value + slope) * turning;
      case channel::r:
        return (side == 0 ? value : T(value + slope)) / r;
      default:
        return slope;
    }
  }

  PhaseGrid<T> grid_;
  ThetaScheme scheme_;
  std::vector<Channels<std::array<Terms, part_count>>> terms_;
};

}  // namespace ssf::detail
