/// \file
/// A wave at one point as a sum over frequencies, which is quick to evaluate at many times.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// Sum A exp(-i omega t). Along a line of n it is a polynomial in exp(-i Omega_r t), and so takes
/// one complex product for each frequency and time.
template <Real T>
class WaveSeries {
  using V = Lanes<T>;

 public:
  /// Adds to the amplitude of one frequency.
  void add(int m, int kappa, int n, const T& omega, const Complex<T>& amplitude) {
    Line& line = lines_.try_emplace({m, kappa}, Line{n, omega, {}}).first->second;
    if (n < line.first) {
      line.terms.insert(line.terms.begin(), line.first - n, {});
      line.first = n;
      line.omega = omega;
    }
    line.terms.resize(std::max<std::size_t>(line.terms.size(), n - line.first + 1));
    line.terms[n - line.first] += amplitude;
  }

  /// Sum |A| times the radians that its phase turns in unit time, as it is evaluated.
  [[nodiscard]] T turning(const T& omega_r) const {
    T sum(0);
    for (const auto& [indices, line] : lines_) {
      for (std::size_t i = 0; i < line.terms.size(); ++i) {
        sum += magnitude(line.terms[i]) * (abs(line.omega) + T(static_cast<int>(i)) * omega_r);
      }
    }
    return sum;
  }

  /// Sum |A| times the products that it goes through, each of which counts as a radian.
  [[nodiscard]] T products() const {
    T sum(0);
    for (const auto& [indices, line] : lines_) {
      for (std::size_t i = 0; i < line.terms.size(); ++i) {
        sum += magnitude(line.terms[i]) * T(static_cast<int>(i) + 1);
      }
    }
    return sum;
  }

  [[nodiscard]] std::vector<Complex<T>> at(std::span<const T> times, const T& omega_r) const {
    std::vector<Complex<T>> values;
    for (std::size_t first = 0; first < times.size(); first += lane_count<T>) {
      const V t =
          make_lanes<T>([&](int i) { return times[std::min(first + i, times.size() - 1)]; });
      const ComplexLanes<T> step = phasor<T>(V(T(-omega_r)) * t);
      ComplexLanes<T> total;
      for (const auto& [indices, line] : lines_) {
        ComplexLanes<T> sum;
        for (auto term = line.terms.rbegin(); term != line.terms.rend(); ++term) {
          sum = add_product({V(term->re), V(term->im)}, sum, step);
        }
        total = add_product(total, sum, phasor<T>(V(T(-line.omega)) * t));
      }
      for (int i = 0; i < lane_count<T> && first + i < times.size(); ++i) {
        values.push_back({lane(total.re, i), lane(total.im, i)});
      }
    }
    return values;
  }

 private:
  struct Line {
    int first;  ///< The lowest n.
    T omega;    ///< Its frequency.
    std::vector<Complex<T>> terms;
  };

  std::map<std::pair<int, int>, Line> lines_;
};

}  // namespace ssf::detail
