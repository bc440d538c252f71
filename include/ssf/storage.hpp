/// \file
/// Saves tables and self-forces to files, and loads them to the same bits. The files are the same
/// on every machine, and carry a version and checksums.
#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <utility>
#include <vector>

#include <ssf/force_table.hpp>
#include <ssf/inspiral/detail/archive.hpp>
#include <ssf/self_force.hpp>

namespace ssf {

namespace detail {

/// All that a KerrGeodesic holds.
template <Real T>
struct StoredOrbit {
  OrbitParameters<T> parameters;
  GeodesicPoint<T> start;

  static StoredOrbit of(const KerrGeodesic<T>& orbit) {
    return {GeodesicAccess::parameters(orbit), orbit.at_mino_time(T(0))};
  }
  [[nodiscard]] KerrGeodesic<T> restore() const {
    return GeodesicAccess::through(parameters, start);
  }

  void transfer(Archive& archive) {
    archive(parameters.a, parameters.p, parameters.e, parameters.x, start.phase.psi,
            start.phase.chi, start.position.t, start.position.phi);
  }
};

/// All that a RetardedModes holds.
template <Real T>
struct StoredModes {
  StoredOrbit<T> orbit;
  RetardedTable<T> table{};
  std::vector<SingularModes<T>> parameters;
  int solved_l_max = 0;
  int l_max = 0;
  std::size_t mode_count = 0;

  static StoredModes of(const RetardedModes<T>& modes) {
    const NodeModes<T>& nodes = modes.detail_nodes();
    return {StoredOrbit<T>::of(modes.orbit()),
            nodes.table(),
            nodes.parameters(),
            nodes.l_max(),
            modes.l_max(),
            modes.mode_count()};
  }
  [[nodiscard]] RetardedModes<T> restore() && {
    const KerrGeodesic<T> geodesic = orbit.restore();
    return {geodesic,
            {geodesic, std::make_shared<const RetardedTable<T>>(std::move(table)),
             std::make_shared<const std::vector<SingularModes<T>>>(std::move(parameters)),
             solved_l_max},
            l_max,
            mode_count};
  }

  void transfer_nodes(Archive& archive) {
    PhaseGrid<T>& grid = table.grid;
    archive(grid.circular, grid.equatorial, grid.psi_count, grid.chi_count, grid.stretch.k,
            table.scheme, table.floor, table.blocks.rows(), table.sides);
    archive.length(parameters);
    for (SingularModes<T>& modes : parameters) {
      archive(modes.A, modes.D);
    }
  }
  void transfer(Archive& archive) {
    archive(orbit, solved_l_max, mode_count, l_max);
    transfer_nodes(archive);
  }
};

/// All that a SelfForce holds.
template <Real T>
struct StoredForce {
  StoredModes<T> modes;
  TorusField<T> field;
  T accuracy{0};
  int order = 0;
  bool tolerance_met = false;

  static StoredForce of(const SelfForce<T>& force) {
    return {StoredModes<T>::of(force.retarded()), regular_field(force), force.accuracy(),
            force.order(), force.tolerance_met()};
  }
  [[nodiscard]] SelfForce<T> restore() && {
    return {std::move(modes).restore(), std::move(field), accuracy, order, tolerance_met};
  }

  void transfer(Archive& archive) {
    archive(modes.orbit, modes.solved_l_max, accuracy, modes.mode_count, modes.l_max, order,
            tolerance_met);
    modes.transfer_nodes(archive);
    field.grid = modes.table.grid;
    field.scheme = modes.table.scheme;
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
  auto stored = detail::StoredForce<T>::of(force);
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
  return std::move(stored).restore();
}

}  // namespace ssf
