/// \file
/// Eight doubles that behave as one number. Only this file and double_double/lanes.hpp know the
/// instruction set.
#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>

#if defined(__SSE2__)
#include <immintrin.h>
#endif

/// Marks the small arithmetic helpers that must dissolve into the loops that call them.
#define SSF_INLINE __attribute__((always_inline)) inline

namespace ssf::detail {

#if defined(__AVX512F__)
constexpr int register_width = 8;
#elif defined(__AVX__)
constexpr int register_width = 4;
#else
constexpr int register_width = 2;
#endif

#if defined(__FMA__) || defined(__AVX512F__) || defined(__FP_FAST_FMA) || defined(__ARM_FEATURE_FMA)
constexpr bool has_fused_multiply_add = true;
#else
constexpr bool has_fused_multiply_add = false;
#endif

using Register = double __attribute__((vector_size(8 * register_width)));
using RegisterBits = std::uint64_t __attribute__((vector_size(8 * register_width)));
using RegisterMask = decltype(Register{} < Register{});

/// The width is the same for every instruction set, so that modes are always grouped alike.
constexpr int pack_width = 8;
constexpr std::size_t pack_registers = pack_width / register_width;

SSF_INLINE Register register_abs(Register x) {
  return __builtin_bit_cast(Register, __builtin_bit_cast(RegisterMask, x) & INT64_MAX);
}

SSF_INLINE Register register_sqrt(Register x) {
#if defined(__AVX512F__)
  return _mm512_maskz_sqrt_pd(0xFF, x);
#elif defined(__AVX__)
  return _mm256_sqrt_pd(x);
#elif defined(__SSE2__)
  return _mm_sqrt_pd(x);
#else
  return Register{std::sqrt(x[0]), std::sqrt(x[1])};
#endif
}

SSF_INLINE Register register_fma(Register a, Register b, Register c) {
#if defined(__AVX512F__)
  return _mm512_fmadd_pd(a, b, c);
#elif defined(__FMA__)
  return _mm256_fmadd_pd(a, b, c);
#else
  for (int i = 0; i < register_width; ++i) {
    c[i] = std::fma(a[i], b[i], c[i]);
  }
  return c;
#endif
}

SSF_INLINE bool register_any(RegisterMask mask) {
#if defined(__AVX512F__)
  return _mm512_test_epi64_mask(__builtin_bit_cast(__m512i, mask), _mm512_set1_epi64(-1)) != 0;
#elif defined(__AVX__)
  return _mm256_movemask_pd(__builtin_bit_cast(__m256d, mask)) != 0;
#else
  return (mask[0] | mask[1]) != 0;
#endif
}

/// The same value, with its origin hidden from the compiler, which then cannot fuse the product
/// that gave it into a later sum. It costs no instruction.
template <class X>
requires std::same_as<X, double> || std::same_as<X, Register> SSF_INLINE X opaque(X x) {
#if defined(__SSE2__)
  __asm__("" : "+v"(x));
#elif defined(__aarch64__)
  __asm__("" : "+w"(x));
#else
  __asm__("" : "+m"(x));
#endif
  return x;
}

/// x rounded to 26 bits, so that the rest fits in 26 bits too. Bits is the integer of X's size.
template <std::copyable Bits, std::copyable X>
SSF_INLINE X round_to_half_width(X x) {
  constexpr std::uint64_t last = std::uint64_t{1} << 27;
  return __builtin_bit_cast(X, (__builtin_bit_cast(Bits, x) + last / 2) & ~(last - 1));
}

SSF_INLINE double leading_half(double x) { return round_to_half_width<std::uint64_t>(x); }
SSF_INLINE Register leading_half(Register x) { return round_to_half_width<RegisterBits>(x); }

// Runs a statement for each register i of a pack, unrolled so that packs stay in registers.
#define SSF_EACH_REGISTER _Pragma("GCC unroll 4") for (std::size_t i = 0; i < pack_registers; ++i)

/// One truth value for each lane of a Pack.
struct alignas(64) PackMask {
  std::array<RegisterMask, pack_registers> part;

  SSF_INLINE friend PackMask operator&&(const PackMask& a, const PackMask& b) {
    PackMask result;
    SSF_EACH_REGISTER { result.part[i] = a.part[i] & b.part[i]; }
    return result;
  }
  SSF_INLINE friend PackMask operator!(const PackMask& a) {
    PackMask result;
    SSF_EACH_REGISTER { result.part[i] = ~a.part[i]; }
    return result;
  }
  SSF_INLINE friend PackMask operator||(const PackMask& a, const PackMask& b) {
    return !(!a && !b);
  }
  SSF_INLINE friend bool any(const PackMask& a) {
    RegisterMask merged{};
    SSF_EACH_REGISTER { merged |= a.part[i]; }
    return register_any(merged);
  }
  SSF_INLINE friend bool all(const PackMask& a) { return !any(!a); }
  SSF_INLINE friend bool lane(const PackMask& a, int i) {
    return a.part[i / register_width][i % register_width] != 0;
  }
};

/// Eight doubles with lane-wise arithmetic. A double converts to it by filling every lane.
struct alignas(64) Pack {
  std::array<Register, pack_registers> part;

  Pack() = default;
  // GCC copies a plain struct in 16-byte pieces, and a wider load then waits for them to land.
  SSF_INLINE Pack(const Pack& b) noexcept { *this = b; }
  SSF_INLINE Pack& operator=(
      const Pack& b) noexcept {  // NOLINT(*-self-assignment,*-use-equals-default)
    SSF_EACH_REGISTER { part[i] = b.part[i]; }
    return *this;
  }
  ~Pack() = default;
  SSF_INLINE Pack(double x) {  // NOLINT(*-explicit-constructor): scalars broadcast implicitly
    SSF_EACH_REGISTER { part[i] = x - Register{}; }
  }

  SSF_INLINE Pack& operator+=(const Pack& b) {
    SSF_EACH_REGISTER { part[i] += b.part[i]; }
    return *this;
  }
  SSF_INLINE Pack& operator-=(const Pack& b) {
    SSF_EACH_REGISTER { part[i] -= b.part[i]; }
    return *this;
  }
  SSF_INLINE Pack& operator*=(const Pack& b) {
    SSF_EACH_REGISTER { part[i] *= b.part[i]; }
    return *this;
  }
  SSF_INLINE Pack& operator/=(const Pack& b) {
    SSF_EACH_REGISTER { part[i] /= b.part[i]; }
    return *this;
  }
  SSF_INLINE friend Pack operator+(const Pack& a, const Pack& b) { return Pack(a) += b; }
  SSF_INLINE friend Pack operator-(const Pack& a, const Pack& b) { return Pack(a) -= b; }
  SSF_INLINE friend Pack operator*(const Pack& a, const Pack& b) { return Pack(a) *= b; }
  SSF_INLINE friend Pack operator/(const Pack& a, const Pack& b) { return Pack(a) /= b; }
  SSF_INLINE friend Pack operator-(const Pack& a) {
    Pack result;
    SSF_EACH_REGISTER { result.part[i] = -a.part[i]; }
    return result;
  }

  SSF_INLINE friend PackMask operator<(const Pack& a, const Pack& b) {
    PackMask result;
    SSF_EACH_REGISTER { result.part[i] = a.part[i] < b.part[i]; }
    return result;
  }
  SSF_INLINE friend PackMask operator<=(const Pack& a, const Pack& b) {
    PackMask result;
    SSF_EACH_REGISTER { result.part[i] = a.part[i] <= b.part[i]; }
    return result;
  }
  SSF_INLINE friend PackMask operator>(const Pack& a, const Pack& b) { return b < a; }
  SSF_INLINE friend PackMask operator>=(const Pack& a, const Pack& b) { return b <= a; }

  SSF_INLINE friend Pack select(const PackMask& mask, const Pack& yes, const Pack& no) {
    Pack result;
    SSF_EACH_REGISTER { result.part[i] = mask.part[i] != 0 ? yes.part[i] : no.part[i]; }
    return result;
  }
  SSF_INLINE friend Pack abs(const Pack& a) {
    Pack result;
    SSF_EACH_REGISTER { result.part[i] = register_abs(a.part[i]); }
    return result;
  }
  SSF_INLINE friend Pack sqrt(const Pack& a) {
    Pack result;
    SSF_EACH_REGISTER { result.part[i] = register_sqrt(a.part[i]); }
    return result;
  }
  /// a b + c with one rounding. Slow unless has_fused_multiply_add.
  SSF_INLINE friend Pack fma(const Pack& a, const Pack& b, const Pack& c) {
    Pack result;
    SSF_EACH_REGISTER { result.part[i] = register_fma(a.part[i], b.part[i], c.part[i]); }
    return result;
  }
  /// The nearest integers, for values below 2^51 in size.
  SSF_INLINE friend Pack round_lanes(const Pack& a) {
    const Pack shift(0x1.8p52);  // Adding it pushes the fraction out of a double.
    return (a + shift) - shift;
  }

  SSF_INLINE friend double lane(const Pack& a, int i) {
    return a.part[i / register_width][i % register_width];
  }
  SSF_INLINE friend void set_lane(Pack& a, int i, double x) {
    a.part[i / register_width][i % register_width] = x;
  }
};

#undef SSF_EACH_REGISTER

}  // namespace ssf::detail
