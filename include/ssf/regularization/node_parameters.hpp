/// \file
/// The regularization parameters at all the nodes of a grid, computed in parallel.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <ssf/field/phase_grid.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/numerics/lanes.hpp>
#include <ssf/parallel/bytes.hpp>
#include <ssf/parallel/executor.hpp>
#include <ssf/regularization/singular_field.hpp>

namespace ssf::detail {

/// Every process gets the result.
template <Real T>
std::vector<SingularModes<T>> node_parameters(const KerrGeodesic<T>& orbit,
                                              const PhaseGrid<T>& grid, int order,
                                              ThetaScheme scheme, const Executor& executor) {
  const std::vector<Phase<T>> points = grid.points();
  constexpr std::size_t width = lane_count<T>;
  Bytes all;
  executor.run((points.size() + width - 1) / width,
               [&](std::size_t task) {
                 const auto own = std::span(points).subspan(
                     task * width, std::min(width, points.size() - task * width));
                 Bytes bytes;
                 for (SingularModes<T>& modes : singular_modes(orbit, own, order, scheme)) {
                   modes.D.push_back(modes.A);
                   for (const Channels<T>& parameter : modes.D) {
                     append(bytes, std::vector<T>(parameter.begin(), parameter.end()));
                   }
                 }
                 return bytes;
               },
               [&](std::size_t /*task*/, const Bytes& bytes) {
                 append_raw(all, bytes.data(), bytes.size());
               });
  executor.share(all);

  ByteReader reader(all);
  std::vector<SingularModes<T>> result(points.size());
  for (SingularModes<T>& modes : result) {
    modes.D.resize(order + 1);
    for (int n = 0; n <= order + 1; ++n) {
      std::ranges::copy(reader.read<std::vector<T>>(), (n <= order ? modes.D[n] : modes.A).begin());
    }
  }
  return result;
}

}  // namespace ssf::detail
