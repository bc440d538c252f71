/// \file
/// Sums whose last bits do not depend on the order of their terms.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <limits>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// Rows of sums in fixed point. Each term is cut into limbs that are whole numbers, and doubles add
/// those exactly: the pre-rounding of Demmel and Nguyen, IEEE Trans. Comput. 64, 2060 (2015). So
/// the limbs of several processes can be added in any order too.
///
/// That holds for 2^16 terms, and up to 2^16 times a row's scale. Beyond, the sums are still right,
/// but no longer reproducible. Threads may add at the same time.
template <Real T>
class ReproducibleSums {
 public:
  /// `scales` are the typical sizes of the rows, each of which has `length` sums.
  ReproducibleSums(const std::vector<T>& scales, std::size_t length)
      : length_(length),
        limbs_(scales.size() * limb_count, std::vector<double>(length)),
        locks_(scales.size()) {
    for (const T& scale : scales) {
      int exponent = 0;
      static_cast<void>(frexp(scale, &exponent));
      factors_.push_back(ldexp(T(1), first_bits - headroom_bits - exponent));
    }
  }

  void add(std::size_t row, const std::vector<T>& terms) {
    constexpr double shift = 0x1.8p52;  // Adding it pushes the fraction out of a double.
    const T factor = factors_[row];
    const T radix = ldexp(T(1), limb_bits);
    std::vector<double>* const sums = &limbs_[row * limb_count];
    const std::lock_guard lock(locks_[row]);
    for (std::size_t i = 0; i < length_; ++i) {
      T rest = factor * terms[i];
      for (std::size_t k = 0; k < limb_count; ++k) {
        const double limb = (static_cast<double>(rest) + shift) - shift;
        sums[k][i] += limb;
        rest = (rest - T(limb)) * radix;
      }
    }
  }

  /// Calls change(numbers) on the whole state, a piece at a time so that it stays in the cache. The
  /// pieces of two objects of one shape add, number by number.
  void in_pieces(const std::function<void(std::vector<double>&)>& change) {
    constexpr std::size_t piece_length = 1 << 16;
    const std::size_t per_piece = 1 + piece_length / length_;
    std::vector<double> piece;
    for (std::size_t first = 0; first < limbs_.size(); first += per_piece) {
      const auto own = std::span(limbs_).subspan(first, std::min(per_piece, limbs_.size() - first));
      piece.clear();
      for (const std::vector<double>& limb : own) {
        piece.insert(piece.end(), limb.begin(), limb.end());
      }
      change(piece);
      for (std::size_t k = 0; k < own.size(); ++k) {
        std::ranges::copy(std::span(piece).subspan(k * length_, length_), own[k].begin());
      }
    }
  }

  /// The sums of a row, which is then gone. The next row's can take its memory: that is several
  /// times quicker than touching new pages.
  [[nodiscard]] std::vector<T> release(std::size_t row) {
    const T step = ldexp(T(1), -limb_bits);
    const T unit = 1 / factors_[row];
    std::vector<T> values(length_, T(0));
    for (std::size_t k = limb_count; k-- > 0;) {
      const std::vector<double> limb = std::move(limbs_[row * limb_count + k]);
      for (std::size_t i = 0; i < length_; ++i) {
        values[i] = values[i] * step + unit * T(limb[i]);
      }
    }
    return values;
  }

 private:
  static constexpr int first_bits = 51;
  static constexpr int limb_bits = 38;
  static constexpr int headroom_bits = 16;
  static constexpr int guard_bits = 20;  ///< Below the round-off of the scale, for smaller sums.
  static constexpr std::size_t limb_count = 1 + (std::numeric_limits<T>::digits + headroom_bits +
                                                 guard_bits - first_bits + limb_bits - 1) /
                                                    limb_bits;

  std::size_t length_;
  std::vector<T> factors_;
  std::vector<std::vector<double>> limbs_;  ///< By row, and from the leading one.
  std::vector<std::mutex> locks_;
};

}  // namespace ssf::detail
