/// \file
/// The retarded l-modes on a PhaseGrid, and the form in which tasks send their parts of them.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <ssf/field/detail/channels.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/detail/bytes.hpp>

namespace ssf::detail {

/// The squares of an l-mode's round-off at one radius: in the field, in its time derivative and in
/// its radial derivative. After them come bounds, not squared, on what the radial solver adds.
namespace variance {
enum Index : int { value, time, slope };
constexpr int per_part = 3;
constexpr int count = per_part * (part::count + 1);
/// They are kept for each part. On an eccentric orbit the first part's stand for both.
constexpr int of(Index kind, part::Index part) { return per_part * part + kind; }
constexpr int of_solver(Index kind) { return per_part * part::count + kind; }
}  // namespace variance

/// Sums of blocks of numbers. For each l there is a block for each channel, ordered by psi, part
/// and chi, one of variances, ordered by kind and psi, and one for the squared size of what was
/// left out.
template <Real T>
class LModeTable {
 public:
  static constexpr int variance_block = channel::count;
  static constexpr int omitted_block = variance_block + 1;
  static constexpr int block_count = variance_block + 2;

  /// Appends a block, for read().
  static void write(Bytes& bytes, int l, int block, const std::vector<T>& numbers) {
    append(bytes, l);
    append(bytes, block);
    append(bytes, numbers);
  }

  /// Appends the whole table.
  void write(Bytes& bytes) const {
    for (std::size_t l = 0; l < rows_.size(); ++l) {
      for (int block = 0; block < block_count; ++block) {
        write(bytes, static_cast<int>(l), block, rows_[l][block]);
      }
    }
  }

  /// Calls use(l, block, numbers) for each block, up to the end of the bytes.
  static void read(ByteReader& reader,
                   const std::function<void(int, int, const std::vector<T>&)>& use) {
    for (std::vector<T> numbers; !reader.at_end();) {
      const int l = reader.read<int>();
      const int block = reader.read<int>();
      reader.read(numbers);
      use(l, block, numbers);
    }
  }

  void add(int l, int block, const std::vector<T>& terms) {
    std::vector<T>& sum = numbers(l, block);
    sum.resize(std::max(sum.size(), terms.size()), T(0));
    for (std::size_t i = 0; i < terms.size(); ++i) {
      sum[i] += terms[i];
    }
  }

  /// The same, but the table keeps the memory of the terms.
  void adopt(int l, int block, std::vector<T> terms) {
    std::swap(numbers(l, block), terms);
    add(l, block, terms);
  }

  /// The first l at which a channel is not finite, if there is one up to l_max.
  [[nodiscard]] std::optional<int> first_overflow(int l_max) const {
    for (std::size_t l = 0; l < rows_.size() && static_cast<int>(l) <= l_max; ++l) {
      for (int block = 0; block < variance_block; ++block) {
        // A count, unlike a search, compiles to SIMD.
        if (std::ranges::count_if(rows_[l][block], [](const T& x) { return !isfinite(x); }) > 0) {
          return static_cast<int>(l);
        }
      }
    }
    return std::nullopt;
  }

  /// One number. It is zero if nothing was added to it.
  [[nodiscard]] T at(int l, int block, std::size_t place) const {
    const bool held = static_cast<std::size_t>(l) < rows_.size() && place < rows_[l][block].size();
    return held ? rows_[l][block][place] : T(0);
  }

  /// All blocks, by l.
  [[nodiscard]] std::vector<std::array<std::vector<T>, block_count>>& rows() { return rows_; }

 private:
  std::vector<T>& numbers(int l, int block) {
    rows_.resize(std::max<std::size_t>(rows_.size(), l + 1));
    return rows_[l].at(block);
  }

  std::vector<std::array<std::vector<T>, block_count>> rows_;
};

}  // namespace ssf::detail
