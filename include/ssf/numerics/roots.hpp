/// \file
/// Roots of functions of one variable, to round-off.
#pragma once

#include <boost/math/tools/toms748_solve.hpp>
#include <concepts>
#include <cstdint>
#include <functional>
#include <limits>

#include <ssf/numerics/errors.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The root of f between low and high, where f changes sign. It is good to round-off relative to
/// the larger of itself and `scale`.
template <Real T>
T find_root(const std::function<T(const T&)>& f, const T& low, const T& high, const T& scale) {
  constexpr int most_steps = 20 * std::numeric_limits<T>::digits;
  const auto close = [&scale](const T& left, const T& right) {
    return abs(right - left) <= 4 * epsilon<T>() * (abs(left) < scale ? scale : T(abs(left)));
  };
  std::uintmax_t steps = most_steps;
  const auto [left, right] = boost::math::tools::toms748_solve(f, low, high, close, steps);
  if (steps >= most_steps) {
    give_up("find_root", most_steps);
  }
  return abs(f(left)) < abs(f(right)) ? left : right;
}

/// The last point, going from `good` towards `bad`, at which a condition holds.
template <Real T, std::predicate<T> Condition>
T find_edge(const Condition& holds, T good, T bad) {
  for (int step = 0; step < std::numeric_limits<T>::digits + 8; ++step) {
    const T middle = (good + bad) / 2;
    (holds(middle) ? good : bad) = middle;
  }
  return good;
}

}  // namespace ssf::detail
