/// \file
/// The variables in which the force is smooth over a region, and the polynomials in them.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>
#include <vector>

#include <ssf/geodesic/orbit_parameters.hpp>
#include <ssf/geodesic/separatrix.hpp>
#include <ssf/inspiral/detail/archive.hpp>
#include <ssf/inspiral/table_region.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The Leja points of [-1, 1], in units of 1e-4: each has the largest product of distances from
/// those before it. So a polynomial through them can be raised one degree at a time, and stays well
/// conditioned.
constexpr std::array leja_points{0,     -10000, 10000, 5774,  -6587, 8393, -8700,
                                 -3056, 3217,   9430,  -9527, -4794, 7126, 1560,
                                 -7749, 9795,   -1612, -9833, 4614,  8919, -5719};
constexpr int leja_count = static_cast<int>(leja_points.size());

template <Real T>
T leja_point(int index) {
  return ratio<T>(leja_points[index], 10000);
}

/// Newton's polynomials at y, up to a degree. Each is 1 at its own Leja point, and 0 at those
/// before.
template <Real T>
std::array<T, leja_count> newton_basis(const T& y, int degree) {
  static const std::array<std::array<T, 2>, leja_count> table = [] {  // The points and the scales.
    std::array<std::array<T, 2>, leja_count> rows;
    for (int i = 0; i < leja_count; ++i) {
      rows[i] = {leja_point<T>(i), T(1)};
      for (int j = 0; j < i; ++j) {
        rows[i][1] /= rows[i][0] - rows[j][0];
      }
    }
    return rows;
  }();
  std::array<T, leja_count> basis{};
  T product(1);
  for (int i = 0; i <= degree; ++i) {
    basis[i] = product * table[i][1];
    product *= y - table[i][0];
  }
  return basis;
}

/// A range, mapped to [-1, 1].
template <Real T>
struct Axis {
  T middle{0};
  T half_width{0};

  static Axis between(const T& least, const T& most) {
    return {(least + most) / 2, (most - least) / 2};
  }
  [[nodiscard]] T value(const T& y) const { return middle + half_width * y; }
  [[nodiscard]] T place(const T& value) const {
    return half_width == 0 ? T(0) : T((value - middle) / half_width);
  }
  void transfer(Archive& archive) { archive(middle, half_width); }
};

/// A place in the cube of the three axes.
template <Real T>
using CubePoint = std::array<T, 3>;

/// The axes are ln(p - p_separatrix), e and x. The logarithm follows the periods, which grow as it
/// does towards the separatrix.
template <Real T>
class TableAxes {
 public:
  TableAxes() = default;

  [[gnu::cold]] TableAxes(std::string_view function, const TableRegion<T>& region)
      : region_(region) {
    const auto& [a, p_min, p_max, e_min, e_max, x_min, x_max, gap] = region;
    require_spin(function, a);
    require(e_min >= 0, function, "e_min", e_min, "in [0, e_max]");
    require(e_min <= e_max && e_max <= max_summable_e<T>(), function, "e_max", e_max,
            "in [e_min, 0.95]");
    require(x_min >= -1, function, "x_min", x_min, "in [-1, x_max]");
    require(x_min <= x_max && x_max <= 1, function, "x_max", x_max, "in [x_min, 1]");
    require(p_min >= 0, function, "p_min", p_min, "in [0, p_max]");
    require(p_min <= p_max && p_max <= T(max_p), function, "p_max", p_max, "in [p_min, 1e8]");
    require(gap >= ratio<T>(1, 2000) && gap <= 1, function, "separatrix_gap", gap,
            "in [0.0005, 1]");
    // The force across the orbit is kept over the sine of the inclination, so no node is
    // equatorial.
    const T inset = (x_max - x_min) / 100;
    axes_[1] = Axis<T>::between(e_min, e_max);
    axes_[2] = Axis<T>::between(larger<T>(x_min, inset - 1), smaller<T>(x_max, 1 - inset));
    fit_separatrix();
    // The separatrix rises with e and falls with x.
    const T lowest = larger<T>(gap, p_min - separatrix(a, e_max, x_min));
    const T highest = p_max - separatrix(a, e_min, x_max);
    require(highest >= lowest, function, "p_max", p_max,
            "at least " + to_text(T(p_max - highest + gap)) + ", to be outside the separatrix");
    axes_[0] = Axis<T>::between(log(lowest), log(highest));
  }

  [[nodiscard]] const TableRegion<T>& region() const { return region_; }
  [[nodiscard]] bool varies(std::size_t axis) const { return axes_[axis].half_width > 0; }

  /// p less that of the separatrix, which is interpolated since it is wanted at every step.
  [[nodiscard]] T height(const T& p, const T& e, const T& x) const {
    const auto along_e = newton_basis(axes_[1].place(e), degree_on(1));
    const auto along_x = newton_basis(axes_[2].place(x), degree_on(2));
    T sum(0);
    for (std::size_t i = 0; i < separatrix_.size(); ++i) {
      for (std::size_t j = 0; j < separatrix_[i].size(); ++j) {
        sum += separatrix_[i][j] * along_e[i] * along_x[j];
      }
    }
    return p - sum;
  }

  [[nodiscard]] CubePoint<T> place(const T& p, const T& e, const T& x) const {
    const T above = larger<T>(height(p, e, x), epsilon<T>());
    return {axes_[0].place(log(above)), axes_[1].place(e), axes_[2].place(x)};
  }

  [[nodiscard]] OrbitParameters<T> orbit(const CubePoint<T>& y) const {
    const T e = std::clamp(axes_[1].value(y[1]), region_.e_min, region_.e_max);
    const T x = axes_[2].value(y[2]);
    return {region_.a, exp(axes_[0].value(y[0])) - height(T(0), e, x), e, x};
  }

  void transfer(Archive& archive) {
    auto& [a, p_min, p_max, e_min, e_max, x_min, x_max, gap] = region_;
    archive(a, p_min, p_max, e_min, e_max, x_min, x_max, gap, axes_, separatrix_);
  }

 private:
  /// Over all x about a fast hole, the separatrix needs every Leja point.
  [[nodiscard]] int degree_on(std::size_t axis) const {
    return varies(axis) ? std::min(leja_count - 1, 5 + ceil_to_int<T>(16 * axes_[axis].half_width))
                        : 0;
  }

  /// Each coefficient is what the earlier ones leave at its own node.
  void fit_separatrix() {
    for (int i = 0; i <= degree_on(1); ++i) {
      separatrix_.emplace_back();
      for (int j = 0; j <= degree_on(2); ++j) {
        const T e = std::clamp(axes_[1].value(leja_point<T>(i)), region_.e_min, region_.e_max);
        const T x = axes_[2].value(leja_point<T>(j));
        separatrix_.back().push_back(height(separatrix(region_.a, e, x), e, x));
      }
    }
  }

  TableRegion<T> region_;
  std::array<Axis<T>, 3> axes_{};
  std::vector<std::vector<T>> separatrix_;  ///< The coefficients of newton_basis() in e and x.
};

}  // namespace ssf::detail
