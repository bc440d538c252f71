/// \file
/// Sums whose last bits do not depend on the order of their terms.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <mutex>
#include <utility>
#include <vector>

#include <ssf/numerics/detail/fresh_zeros.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// Rows of sums in fixed point. Each term is cut into limbs that are whole numbers, and integers
/// add those exactly: the pre-rounding of Demmel and Nguyen, IEEE Trans. Comput. 64, 2060 (2015).
/// So the words of several processes can be added in any order too.
///
/// The first word of a sum holds two limbs, which is all that a double needs. It wraps around, so
/// only the final sum must stay within its row's bound. A term may be 2^20 times larger, and is
/// rounded by at most 2^-11 epsilon times the bound. Threads may add at the same time.
template <Real T>
class ReproducibleSums {
 public:
  using Word = std::uint64_t;

  /// Each row has `length` sums.
  ReproducibleSums(const std::vector<T>& bounds, std::size_t length)
      : length_(length), per_piece_(1 + piece_length / row_length()), locks_(bounds.size()) {
    for (std::size_t first = 0; first < bounds.size(); first += per_piece_) {
      pieces_.push_back(fresh_zeros(std::min(per_piece_, bounds.size() - first) * row_length()));
    }
    for (const T& bound : bounds) {
      int exponent = 0;
      static_cast<void>(frexp(bound, &exponent));
      factors_.push_back(ldexp(T(1), limb_bits - 1 - exponent));
    }
  }

  /// A term that is too large, or not finite, makes its whole row infinite.
  void add(std::size_t row, const std::vector<T>& terms) {
    const T factor = factors_[row];
    const T radix = ldexp(T(1), limb_bits);
    const std::size_t length = length_;  // A store to a Word could change the member.
    Word* const sums = words_of(row);
    Word overflows = 0;
    const std::lock_guard lock(locks_[row]);
    for (std::size_t i = 0; i < length; ++i) {
      T rest = factor * terms[i];
      overflows += abs(static_cast<double>(rest)) < most_limb ? 0 : 1;
      sums[i] += next_limb(rest, radix) << limb_bits;
      for (std::size_t k = 0; k < word_count; ++k) {
        sums[k * length + i] += next_limb(rest, radix);
      }
    }
    sums[word_count * length] += overflows;
  }

  /// Calls use(row, sums) for each row. First the state goes to merge(words), a piece at a time so
  /// that it stays in the cache. The pieces of two objects of one shape add, word by word.
  ///
  /// The state is freed on the way, so that the sums can take its memory: that is several times
  /// quicker than touching new pages.
  void release(const std::function<void(std::vector<Word>&)>& merge,
               const std::function<void(std::size_t, std::vector<T>)>& use) {
    for (std::size_t first = 0; first < factors_.size(); first += per_piece_) {
      merge(pieces_[first / per_piece_]);
      for (std::size_t row = first; row < std::min(first + per_piece_, factors_.size()); ++row) {
        use(row, joined(words_of(row), 1 / factors_[row]));
      }
      pieces_[first / per_piece_] = std::vector<Word>();
    }
  }

 private:
  /// The first words of a row's sums, then their second words and so on, and a count of overflows.
  [[nodiscard]] std::size_t row_length() const { return word_count * length_ + 1; }

  Word* words_of(std::size_t row) {
    return &pieces_[row / per_piece_][row % per_piece_ * row_length()];
  }

  /// Takes the nearest integer out of `rest`, and multiplies what remains by the radix.
  static Word next_limb(T& rest, const T& radix) {
    constexpr double shift = 3 * most_limb;  // Adding it pushes the fraction out of a double.
    const double shifted = static_cast<double>(rest) + shift;
    rest = (rest - T(shifted - shift)) * radix;
    return std::bit_cast<Word>(shifted) - std::bit_cast<Word>(shift);
  }

  /// The sums of a row, from its words.
  [[nodiscard]] std::vector<T> joined(const Word* words, const T& unit) const {
    if (words[word_count * length_] > 0) {
      return std::vector<T>(length_, std::numeric_limits<T>::infinity());
    }
    const T step = ldexp(T(1), -limb_bits);
    std::vector<T> values(length_, T(0));
    for (std::size_t k = word_count; k-- > 0;) {
      for (std::size_t i = 0; i < length_; ++i) {
        const Word word = words[k * length_ + i];
        const auto low = static_cast<std::int32_t>(word);
        const auto high = static_cast<std::int32_t>((word - static_cast<Word>(low)) >> limb_bits);
        values[i] = (values[i] + unit * T(low)) * step + unit * T(high);
      }
    }
    return values;
  }

  /// Small enough for the cache, and for malloc to reuse a freed piece instead of unmapping it.
  static constexpr std::size_t piece_length = 1 << 13;
  static constexpr int limb_bits = 32;
  static constexpr double most_limb = 0x1p51;
  /// Beyond the digits of T, for a bound that is generous and for the rounding of many terms.
  static constexpr int guard_bits = 10;
  static constexpr std::size_t word_count =
      (std::numeric_limits<T>::digits + guard_bits) / limb_bits;

  std::size_t length_;
  std::size_t per_piece_;  ///< The rows in one piece.
  std::vector<T> factors_;
  std::vector<std::vector<Word>> pieces_;
  std::vector<std::mutex> locks_;
};

}  // namespace ssf::detail
