/// \file
/// A field and its gradient over the whole torus of phases.
#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include <ssf/error_model/detail/aliasing.hpp>
#include <ssf/field/components.hpp>
#include <ssf/field/detail/channels.hpp>
#include <ssf/field/detail/phase_grid.hpp>
#include <ssf/field/detail/torus_interpolation.hpp>
#include <ssf/geodesic/detail/orbital_frame.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// Refuses a phase beyond 1e9, which has too few digits left in its last turn.
template <Real T>
const Phase<T>& checked_phase(std::string_view function, const Phase<T>& phase) {
  const T limit(1000000000);
  require(abs(phase.psi) <= limit, function, "psi", phase.psi, "in [-1e9, 1e9]");
  require(abs(phase.chi) <= limit, function, "chi", phase.chi, "in [-1e9, 1e9]");
  return phase;
}

/// r^3 at each node of psi. Functions are stored times that, so that the large values and errors
/// near periapsis do not leak to apoapsis.
template <Real T>
std::vector<T> node_scales(const KerrGeodesic<T>& orbit, const PhaseGrid<T>& grid) {
  std::vector<T> scales;
  scales.reserve(grid.psi_count);
  for (int i = 0; i < grid.psi_count; ++i) {
    scales.push_back(power(orbit.radius(grid.psi(i)), 3));
  }
  return scales;
}

/// A function at the nodes, times their node_scales().
template <Real T, std::invocable<std::size_t> NodeValue>
NodeValues<T> scaled_values(const std::vector<T>& scales, const PhaseGrid<T>& grid,
                            const NodeValue& node_value) {
  NodeValues<T> values;
  values.nodes.reserve(grid.size());
  for (const T& scale : scales) {
    for (int j = 0; j < grid.chi_count; ++j) {
      values.nodes.push_back(scale * node_value(values.nodes.size()));
    }
  }
  return values;
}

/// The scaled_values() of both parts of every channel.
template <Real T>
struct TorusField {
  PhaseGrid<T> grid;
  ThetaScheme scheme = ThetaScheme::rotation;
  Channels<Parts<NodeValues<T>>> values;

  [[nodiscard]] SplitForce<T> at(const KerrGeodesic<T>& orbit, const Phase<T>& phase) const {
    return at(orbit, TorusWeights<T>(grid, phase));
  }

  [[nodiscard]] SplitForce<T> at(const KerrGeodesic<T>& orbit,
                                 const TorusWeights<T>& weights) const {
    return along_chi(orbit, weights.psi, {&weights.chi, 1}).front();
  }

  /// At one psi and several chi.
  [[nodiscard]] std::vector<SplitForce<T>> along_chi(const KerrGeodesic<T>& orbit,
                                                     const PsiWeights<T>& psi,
                                                     std::span<const ChiWeights<T>> chis) const {
    const T scale = power(orbit.radius(psi.psi), -3);
    Parts<std::vector<ChiLine<T>>> lines;
    for (const part::Index part : part::both) {
      for (int c = 0; c < channels_used(scheme); ++c) {
        lines[part].emplace_back(values[c][part], Symmetry::of(c, part), psi);
      }
    }
    std::vector<SplitForce<T>> all;
    for (const ChiWeights<T>& chi : chis) {
      const OrbitalFrame<T> frame(orbit.x(), chi.chi);
      const auto components = [&](part::Index part) {
        Channels<Estimate<T>> channels{};
        for (std::size_t c = 0; c < lines[part].size(); ++c) {
          channels[c] = scale * lines[part][c](chi);
        }
        return to_components(channels, frame, scheme);
      };
      all.push_back({components(part::conservative), components(part::dissipative)});
    }
    return all;
  }

  /// Phi alone, which unlike F_theta exists at a pole in every scheme.
  [[nodiscard]] Estimate<T> scalar_at(const KerrGeodesic<T>& orbit, const Phase<T>& phase) const {
    const TorusWeights<T> weights(grid, phase);
    Estimate<T> sum;
    for (const part::Index part : part::both) {
      sum = sum + weights(values[channel::field][part], Symmetry::of(channel::field, part));
    }
    return power(orbit.radius(phase.psi), -3) * sum;
  }

  /// Builds the field whose unscaled values are node_value(channel, part, node).
  static TorusField sample(
      const KerrGeodesic<T>& orbit, const PhaseGrid<T>& grid, ThetaScheme scheme,
      const std::function<Estimate<T>(int, part::Index, std::size_t)>& node_value) {
    TorusField field{grid, scheme, {}};
    const std::vector<T> scales = node_scales(orbit, grid);
    for (int c = 0; c < channels_used(scheme); ++c) {
      for (const part::Index part : part::both) {
        field.values[c][part] = scaled_values(
            scales, grid, [&](std::size_t node) { return node_value(c, part, node); });
      }
    }
    return field;
  }

  /// Leaves only the error of interpolation.
  void forget_node_errors() {
    for (auto& parts : values) {
      for (NodeValues<T>& part : parts) {
        for (Estimate<T>& node : part.nodes) {
          node.error = 0;
        }
      }
    }
  }

  /// Adds the error of interpolation to that of the nodes.
  void measure_aliasing(const AliasingGauge<T>& gauge, bool curable = false) {
    for (int c = 0; c < channels_used(scheme); ++c) {
      for (const part::Index part : part::both) {
        gauge.measure(values[c][part], Symmetry::of(c, part), curable);
      }
    }
  }
};

}  // namespace ssf::detail
