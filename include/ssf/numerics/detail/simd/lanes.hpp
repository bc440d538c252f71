/// \file
/// Lanes<T>: as many values of T as the processor handles at once, written as one number.
///
/// Kernels are written once over Lanes<T>. For a type with no SIMD form that is T itself, and
/// the masks that comparisons give are plain `bool`. A lane type offers + - * /, < <= > >=,
/// implicit conversion from T and from int, and the functions abs, sqrt, select, any, all, lane
/// and set_lane.
#pragma once

#include <concepts>
#include <utility>

#include <ssf/numerics/detail/simd/pack.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// Specialize this to give a scalar type a SIMD form.
template <Real T>
struct LaneTraits {
  using Type = T;
  static constexpr int count = 1;
};

template <>
struct LaneTraits<double> {
  using Type = Pack;
  static constexpr int count = pack_width;
};

template <Real T>
using Lanes = typename LaneTraits<T>::Type;

template <Real T>
constexpr int lane_count = LaneTraits<T>::count;

template <Real T>
using Mask = decltype(std::declval<Lanes<T>>() < std::declval<Lanes<T>>());

/// A scalar or its lanes.
template <class V>
concept Arithmetic = std::copyable<V> && requires(V a) {
  V(a + a);
  V(a * a);
  V(a / a);
  V(-a);
};

inline bool any(bool mask) { return mask; }
inline bool all(bool mask) { return mask; }
inline bool lane(bool mask, int /*index*/) { return mask; }

template <Real T>
const T& lane(const T& x, int /*index*/) {
  return x;
}

template <Real T>
void set_lane(T& x, int /*index*/, const T& value) {
  x = value;
}

template <Real T>
T select(bool mask, const T& yes, const T& no) {
  return mask ? yes : no;
}

template <Arithmetic V>
SSF_INLINE V larger(const V& a, const V& b) {
  return select(a < b, b, a);
}

template <Arithmetic V>
SSF_INLINE V smaller(const V& a, const V& b) {
  return select(b < a, b, a);
}

/// The lanes value(0), value(1), ...
template <Real T, std::invocable<int> Function>
Lanes<T> make_lanes(const Function& value) {
  Lanes<T> result(0);
  for (int i = 0; i < lane_count<T>; ++i) {
    set_lane(result, i, T(value(i)));
  }
  return result;
}

/// The nearest integer in every lane, for values below 2^31 in size. A value within a double's
/// round-off of a half may go either way.
template <Real T>
SSF_INLINE Lanes<T> nearest_integer(const Lanes<T>& x) {
  if constexpr (requires { round_lanes(x); }) {
    return round_lanes(x);
  } else {
    return make_lanes<T>([&](int i) { return floor(lane(x, i) + T(1) / 2); });
  }
}

template <Real T>
inline T lane_sum(const Lanes<T>& x) {
  T sum = lane(x, 0);
  for (int i = 1; i < lane_count<T>; ++i) {
    sum += lane(x, i);
  }
  return sum;
}

template <Real T>
inline T lane_max(const Lanes<T>& x) {
  T most = lane(x, 0);
  for (int i = 1; i < lane_count<T>; ++i) {
    most = larger<T>(most, lane(x, i));
  }
  return most;
}

template <Real T>
inline T lane_min(const Lanes<T>& x) {
  return -lane_max<T>(-x);
}

}  // namespace ssf::detail
