/// \file
/// The SIMD form of DoubleDouble: a Pack of high words and a Pack of low words.
#pragma once

#include <concepts>

#include <ssf/numerics/double_double_number.hpp>
#include <ssf/numerics/double_double_words.hpp>
#include <ssf/numerics/lanes.hpp>
#include <ssf/numerics/pack.hpp>

namespace ssf::detail {

/// Eight DoubleDoubles. Each lane gets the same bits as the scalar operation would give.
class DoubleDoublePack {
  using Self = DoubleDoublePack;

 public:
  DoubleDoublePack() = default;
  // NOLINTBEGIN(*-explicit-constructor): scalars broadcast implicitly
  SSF_WORDS_INLINE DoubleDoublePack(const DoubleDouble& x)
      : words_{x.words().high, x.words().low} {}
  template <class N>
  requires std::integral<N> || std::floating_point<N> SSF_WORDS_INLINE DoubleDoublePack(N x)
      : DoubleDoublePack(DoubleDouble(x)) {}
  // NOLINTEND(*-explicit-constructor)

  SSF_WORDS_INLINE friend Self operator+(const Self& a, const Self& b) {
    return Self(words_sum(a.words_, b.words_));
  }
  SSF_WORDS_INLINE friend Self operator-(const Self& a) { return Self(negated(a.words_)); }
  SSF_WORDS_INLINE friend Self operator-(const Self& a, const Self& b) { return a + -b; }
  SSF_WORDS_INLINE friend Self operator*(const Self& a, const Self& b) {
    return Self(words_product(a.words_, b.words_));
  }
  friend Self operator/(const Self& a, const Self& b) {
    return Self(words_quotient(a.words_, b.words_));
  }
  SSF_WORDS_INLINE Self& operator+=(const Self& b) { return *this = *this + b; }
  SSF_WORDS_INLINE Self& operator-=(const Self& b) { return *this = *this - b; }
  SSF_WORDS_INLINE Self& operator*=(const Self& b) { return *this = *this * b; }
  Self& operator/=(const Self& b) { return *this = *this / b; }

  friend PackMask operator<(const Self& a, const Self& b) { return words_less(a.words_, b.words_); }
  friend PackMask operator<=(const Self& a, const Self& b) {
    return words_at_most(a.words_, b.words_);
  }
  friend PackMask operator>(const Self& a, const Self& b) { return b < a; }
  friend PackMask operator>=(const Self& a, const Self& b) { return b <= a; }

  SSF_WORDS_INLINE friend Self select(const PackMask& mask, const Self& yes, const Self& no) {
    return Self(Words<Pack>{select(mask, yes.words_.high, no.words_.high),
                            select(mask, yes.words_.low, no.words_.low)});
  }
  SSF_WORDS_INLINE friend Self abs(const Self& a) {
    const auto& [high, low] = a.words_;
    return Self(Words<Pack>{abs(high), select(high < Pack(0), -low, low)});
  }
  friend Self sqrt(const Self& a) { return Self(words_root(a.words_)); }
  friend Self round_lanes(const Self& a) {
    return Self(Words<Pack>{round_lanes(a.words_.high), Pack(0)});
  }

  friend DoubleDouble lane(const Self& a, int i) {
    return DoubleDouble(Words<double>{lane(a.words_.high, i), lane(a.words_.low, i)});
  }
  friend void set_lane(Self& a, int i, const DoubleDouble& x) {
    set_lane(a.words_.high, i, x.words().high);
    set_lane(a.words_.low, i, x.words().low);
  }

 private:
  SSF_WORDS_INLINE explicit DoubleDoublePack(const Words<Pack>& words) : words_(words) {}

  Words<Pack> words_;
};

template <>
struct LaneTraits<DoubleDouble> {
  using Type = DoubleDoublePack;
  static constexpr int count = pack_width;
};

}  // namespace ssf::detail
