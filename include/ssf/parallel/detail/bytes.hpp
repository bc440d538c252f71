/// \file
/// Exact conversion of numbers, strings and vectors to the bytes of a task's result, and back.
/// The bytes are for processes of one run on machines of one kind, not for files.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <span>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/executor.hpp>

namespace ssf::detail {

template <class X>
inline constexpr bool is_storable = Number<X> || std::same_as<X, std::string>;

template <class X>
inline constexpr bool is_storable<std::vector<X>> = is_storable<X> && !std::same_as<X, bool>;

/// An integer, a Real, a string, or a vector of these.
template <class X>
concept Storable = is_storable<X>;

/// A number, or a character of a string, whose bytes are its value.
template <class X>
concept PlainNumber = Number<X> && std::is_trivially_copyable_v<X>;

/// Any binary floating-point number, exactly, as x = 2^exponent Sum_i part[i] 2^(-52 i).
template <Real T>
struct SplitReal {
  static constexpr int bits = std::numeric_limits<double>::digits - 1;
  static_assert(std::numeric_limits<T>::radix == 2, "only binary scalars can be stored exactly");

  std::array<double, std::numeric_limits<T>::digits / bits + 1> part{};
  std::int64_t exponent = 0;

  static SplitReal of(const T& x) {
    SplitReal split;
    if (x == 0 || !isfinite(x)) {
      split.part[0] = static_cast<double>(x);
      return split;
    }
    int exponent = 0;
    T rest = frexp(x, &exponent);
    split.exponent = exponent;
    for (double& part : split.part) {
      part = static_cast<double>(rest);
      rest = ldexp(T(rest - T(part)), bits);
    }
    return split;
  }

  [[nodiscard]] T value() const {
    if (part[0] == 0 || !std::isfinite(part[0])) {
      return T(part[0]);
    }
    T sum(0);
    for (std::size_t i = part.size(); i-- > 0;) {
      sum = T(part[i]) + ldexp(sum, -bits);
    }
    return ldexp(sum, static_cast<int>(exponent));
  }
};

/// The bytes that append() takes for one number.
template <Real T>
inline constexpr std::size_t stored_size = PlainNumber<T> ? sizeof(T) : sizeof(SplitReal<T>);

inline void append_raw(Bytes& bytes, const void* source, std::size_t size) {
  if (size > 0) {
    const std::size_t start = bytes.size();
    bytes.resize(start + size);
    std::memcpy(bytes.data() + start, source, size);
  }
}

/// Adds a value to the end of the bytes.
template <Storable X>
void append(Bytes& bytes, const X& value) {
  if constexpr (PlainNumber<X>) {
    append_raw(bytes, &value, sizeof value);
  } else if constexpr (Real<X>) {
    const auto split = SplitReal<X>::of(value);
    append_raw(bytes, &split, sizeof split);
  } else {
    using Element = typename X::value_type;
    detail::append(bytes, value.size());
    if constexpr (PlainNumber<Element>) {
      append_raw(bytes, value.data(), value.size() * sizeof(Element));
    } else {
      for (const Element& element : value) {
        detail::append(bytes, element);
      }
    }
  }
}

/// Reads values back in the order in which they were appended. The bytes must outlive it.
class ByteReader {
 public:
  explicit ByteReader(const Bytes& bytes, std::size_t start = 0) : rest_(bytes) {
    expect(start);
    rest_ = rest_.subspan(start);
  }
  explicit ByteReader(Bytes&&, std::size_t = 0) = delete;

  /// The next value. Throws std::out_of_range if the bytes end before it does.
  template <Storable X>
  X read() {
    X value{};
    read(value);
    return value;
  }

  /// The same, in the memory that a vector already has.
  template <Storable X>
  void read(X& value) {
    if constexpr (PlainNumber<X>) {
      read_raw(&value, sizeof value);
    } else if constexpr (Real<X>) {
      SplitReal<X> split;
      read_raw(&split, sizeof split);
      value = split.value();
    } else {
      using Element = typename X::value_type;
      const auto size = read<std::size_t>();
      expect(size);  // no element is shorter than a byte
      value.resize(size);
      if constexpr (PlainNumber<Element>) {
        read_raw(value.data(), size * sizeof(Element));
      } else {
        for (Element& element : value) {
          read(element);
        }
      }
    }
  }

  [[nodiscard]] bool at_end() const { return rest_.empty(); }

 private:
  void expect(std::size_t size) const {
    if (size > rest_.size()) {
      refuse_to_read(size);
    }
  }

  [[noreturn, gnu::cold]] void refuse_to_read(std::size_t size) const {
    throw std::out_of_range("ByteReader: " + to_text(size) + " bytes are needed, but " +
                            to_text(rest_.size()) + " are left");
  }

  void read_raw(void* target, std::size_t size) {
    expect(size);
    if (size > 0) {
      std::memcpy(target, rest_.data(), size);
      rest_ = rest_.subspan(size);
    }
  }

  std::span<const std::byte> rest_;
};

}  // namespace ssf::detail
