/// \file
/// Sums whose last bits do not depend on the order of their terms.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <limits>
#include <mutex>
#include <utility>
#include <vector>

#include <ssf/numerics/detail/fresh_zeros.hpp>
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
        per_piece_(1 + piece_length / (limb_count * length)),
        locks_(scales.size()) {
    for (std::size_t first = 0; first < scales.size(); first += per_piece_) {
      pieces_.push_back(
          fresh_zeros(std::min(per_piece_, scales.size() - first) * limb_count * length));
    }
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
    double* const sums = limbs_of(row);
    const std::lock_guard lock(locks_[row]);
    for (std::size_t i = 0; i < length_; ++i) {
      T rest = factor * terms[i];
      for (std::size_t k = 0; k < limb_count; ++k) {
        const double limb = (static_cast<double>(rest) + shift) - shift;
        sums[k * length_ + i] += limb;
        rest = (rest - T(limb)) * radix;
      }
    }
  }

  /// Calls use(row, sums) for each row. First the state goes to merge(numbers), a piece at a time
  /// so that it stays in the cache. The pieces of two objects of one shape add, number by number.
  ///
  /// The state is freed on the way, so that the sums can take its memory: that is several times
  /// quicker than touching new pages.
  void release(const std::function<void(std::vector<double>&)>& merge,
               const std::function<void(std::size_t, std::vector<T>)>& use) {
    for (std::size_t first = 0; first < factors_.size(); first += per_piece_) {
      merge(pieces_[first / per_piece_]);
      for (std::size_t row = first; row < std::min(first + per_piece_, factors_.size()); ++row) {
        use(row, joined(limbs_of(row), 1 / factors_[row]));
      }
      pieces_[first / per_piece_] = std::vector<double>();
    }
  }

 private:
  /// A row's limbs, from the leading one.
  double* limbs_of(std::size_t row) {
    return &pieces_[row / per_piece_][row % per_piece_ * limb_count * length_];
  }

  /// The sums of a row, from its limbs.
  [[nodiscard]] std::vector<T> joined(const double* limbs, const T& unit) const {
    const T step = ldexp(T(1), -limb_bits);
    std::vector<T> values(length_, T(0));
    for (std::size_t k = limb_count; k-- > 0;) {
      for (std::size_t i = 0; i < length_; ++i) {
        values[i] = values[i] * step + unit * T(limbs[k * length_ + i]);
      }
    }
    return values;
  }

  /// Small enough for the cache, and for malloc to reuse a freed piece instead of unmapping it.
  static constexpr std::size_t piece_length = 1 << 13;
  static constexpr int first_bits = 51;
  static constexpr int limb_bits = 38;
  static constexpr int headroom_bits = 16;
  static constexpr int guard_bits = 20;  ///< Below the round-off of the scale, for smaller sums.
  static constexpr std::size_t limb_count = 1 + (std::numeric_limits<T>::digits + headroom_bits +
                                                 guard_bits - first_bits + limb_bits - 1) /
                                                    limb_bits;

  std::size_t length_;
  std::size_t per_piece_;  ///< The rows in one piece.
  std::vector<T> factors_;
  std::vector<std::vector<double>> pieces_;
  std::vector<std::mutex> locks_;
};

}  // namespace ssf::detail
