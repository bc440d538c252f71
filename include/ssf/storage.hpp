/// \file
/// Saves tables and self-forces to files, and loads them to the same bits. The files are the same
/// on every machine, and carry a version and checksums.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <ssf/force_table.hpp>
#include <ssf/inspiral/detail/archive.hpp>
#include <ssf/self_force.hpp>

namespace ssf {

namespace detail {

/// All that a SelfForce holds.
template <Real T>
struct StoredForce {
  OrbitParameters<T> orbit;
  GeodesicPoint<T> start;
  RetardedTable<T> table{};
  std::vector<SingularModes<T>> parameters;
  TorusField<T> field;
  RoundResult<T> result{};
  int l_max = 0;
  int order = 0;
  bool tolerance_met = false;

  void transfer(Archive& archive) {
    PhaseGrid<T>& grid = table.grid;
    archive(orbit.a, orbit.p, orbit.e, orbit.x, start.phase.psi, start.phase.chi, start.position.t,
            start.position.phi, result.l_max, result.accuracy, result.mode_count, l_max, order,
            tolerance_met);
    archive(grid.circular, grid.equatorial, grid.psi_count, grid.chi_count, grid.stretch.k,
            table.scheme, table.floor, table.blocks.rows(), table.sides);
    archive.length(parameters);
    for (SingularModes<T>& modes : parameters) {
      archive(modes.A, modes.D);
    }
    field.grid = grid;
    field.scheme = table.scheme;
    for (Parts<NodeValues<T>>& parts : field.values) {
      for (NodeValues<T>& values : parts) {
        archive(values.psi_aliasing, values.chi_aliasing);
        archive.length(values.nodes);
        for (Estimate<T>& node : values.nodes) {
          archive(node.value, node.error);
        }
      }
    }
  }
};

inline constexpr const char* table_kind = "force table";
inline constexpr const char* force_kind = "self-force";

}  // namespace detail

/// Writes a table. An old file is replaced only once the new one is whole.
/// \throws std::invalid_argument if the file cannot be written.
template <Real T>
void save(const std::filesystem::path& path, const ForceTable<T>& table) {
  detail::SparseTable<T> copy = *table.detail_table();
  detail::Archive record;
  record(copy);
  detail::RecordFile<T>(path, detail::table_kind).write(record);
}

/// Writes the self-force of one orbit, with its l-modes, likewise.
template <Real T>
void save(const std::filesystem::path& path, const SelfForce<T>& force) {
  const detail::NodeModes<T>& modes = force.retarded().detail_nodes();
  detail::StoredForce<T> stored{detail::GeodesicAccess::parameters(force.orbit()),
                                force.orbit().at_mino_time(T(0)),
                                modes.table(),
                                modes.parameters(),
                                detail::regular_field(force),
                                {modes.l_max(), force.accuracy(), T(0), force.mode_count()},
                                force.l_max(),
                                force.order(),
                                force.tolerance_met()};
  detail::Archive record;
  record(stored);
  detail::RecordFile<T>(path, detail::force_kind).write(record);
}

/// Reads a table that was saved in the same scalar type.
/// \throws std::invalid_argument if the file cannot be read, is cut or damaged, or holds something
/// else.
template <Real T>
ForceTable<T> load_force_table(const std::filesystem::path& path) {
  detail::SparseTable<T> table;
  detail::RecordFile<T>(path, detail::table_kind).read().front()(table);
  return ForceTable<T>(std::move(table));
}

/// Reads a self-force, likewise.
template <Real T>
SelfForce<T> load_self_force(const std::filesystem::path& path) {
  detail::StoredForce<T> stored;
  detail::RecordFile<T>(path, detail::force_kind).read().front()(stored);
  const KerrGeodesic<T> orbit = detail::GeodesicAccess::through(stored.orbit, stored.start);
  detail::NodeModes<T> modes(
      orbit, std::make_shared<const detail::RetardedTable<T>>(std::move(stored.table)),
      std::make_shared<const std::vector<detail::SingularModes<T>>>(std::move(stored.parameters)),
      stored.result.l_max);
  // These options give the stored l_max and verdict.
  const SelfForceOptions<T> options{
      .tolerance = T(0),
      .l_max = stored.tolerance_met || stored.l_max != stored.result.l_max
                   ? std::optional(stored.l_max)
                   : std::nullopt};
  return {orbit, options, stored.order, {std::move(modes), std::move(stored.field), stored.result}};
}

}  // namespace ssf
