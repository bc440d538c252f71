/// \file
/// The retarded l-modes on a PhaseGrid, and the parts of them that tasks send back.
#pragma once

#include <cstddef>
#include <vector>

#include <ssf/field/channels.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/bytes.hpp>

namespace ssf::detail {

/// The conservative part is index 0, and the dissipative part index 1.
constexpr int part_count = 2;

/// What is known of an l-mode's error at one radius, as the squares of: the round-off in the field,
/// in its time derivative and in its radial derivative; and the size of the modes left out.
namespace variance {
enum Index : int { value, time, slope, omitted = 3 * part_count, count };
/// The first three are kept for each part.
constexpr int of(Index kind, int part) { return 3 * part + kind; }
}  // namespace variance

/// For each l, one row of numbers: the values by channel, part and node, and then the variances by
/// radius and kind.
template <Real T>
class LModeTable {
 public:
  LModeTable(std::size_t nodes, int radii, int channels)
      : nodes_(nodes),
        variances_(nodes * part_count * channels),
        length_(variances_ + static_cast<std::size_t>(radii) * variance::count) {}

  [[nodiscard]] std::size_t value_place(int channel, int part, std::size_t node) const {
    return (static_cast<std::size_t>(channel) * part_count + part) * nodes_ + node;
  }
  [[nodiscard]] std::size_t variance_place(int radius, int kind) const {
    return variances_ + static_cast<std::size_t>(radius) * variance::count + kind;
  }

  [[nodiscard]] T at(int l, std::size_t place) const {
    return static_cast<std::size_t>(l) < rows_.size() && !rows_[l].empty() ? rows_[l][place] : T(0);
  }

  /// The row of l, which starts as zeros.
  std::vector<T>& row(int l) {
    if (rows_.size() <= static_cast<std::size_t>(l)) {
      rows_.resize(l + 1);
    }
    rows_[l].resize(length_, T(0));
    return rows_[l];
  }

  /// Appends the rows that were touched.
  void write(Bytes& bytes) const {
    for (std::size_t l = 0; l < rows_.size(); ++l) {
      if (!rows_[l].empty()) {
        append(bytes, static_cast<int>(l));
        append(bytes, rows_[l]);
      }
    }
  }

  /// Adds the rows that another table wrote, up to the end of the bytes.
  void add(ByteReader& reader) {
    while (!reader.at_end()) {
      std::vector<T>& sum = row(reader.read<int>());
      const auto terms = reader.read<std::vector<T>>();
      for (std::size_t i = 0; i < length_; ++i) {
        sum[i] += terms.at(i);
      }
    }
  }

  void clear() { rows_.clear(); }

 private:
  std::size_t nodes_;
  std::size_t variances_;
  std::size_t length_;
  std::vector<std::vector<T>> rows_;
};

}  // namespace ssf::detail
