// Made-up terms of a sum over l, and interpolation by its definition.
#pragma once

#include <cmath>
#include <concepts>
#include <numbers>
#include <vector>

#include <ssf/error_model/detail/round_off.hpp>

#include "support.hpp"

namespace test {

/// Terms with independent errors of the given typical size, which they declare.
template <std::invocable<int> Function>
std::vector<ssf::detail::Term<double>> terms(int l_max, const Function& term, double noise = 0) {
  Random random(static_cast<unsigned>(l_max));
  std::vector<ssf::detail::Term<double>> all;
  for (int l = 0; l <= l_max; ++l) {
    const double value = term(l);
    all.push_back({value + noise * random.uniform(-1.7, 1.7),
                   noise + epsilons<double>(1) * std::abs(value), 0});
  }
  return all;
}

/// A function at equally spaced nodes of one period.
using Line = std::vector<ssf::Estimate<double>>;

/// The trigonometric interpolant of an even number of nodes, at an angle that is no node.
inline double interpolated(const Line& line, double angle) {
  const int count = static_cast<int>(line.size());
  double sum = 0;
  for (int j = 0; j < count; ++j) {
    const double half = angle / 2 - std::numbers::pi * j / count;
    sum += line[j].value * std::sin(count * half) / (count * std::tan(half));
  }
  return sum;
}

}  // namespace test
