/// \file
/// The batches in which the drivers ask for radial solutions.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include <ssf/geodesic/detail/horizons.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

constexpr int most_radial_steps = 1000000;

/// The two homogeneous solutions. In starts from the horizon, and Up from infinity.
enum class Homogeneous { in, up };

/// A function and its derivative at one point.
template <Arithmetic X>
struct ValueAndSlope {
  X value{};
  X slope{};
};

/// The radii at which solutions are wanted.
template <Real T>
struct RadialGrid {
  Horizons<T> hole;
  std::vector<T> radii;             ///< Ascending.
  std::vector<std::size_t> slopes;  ///< Ascending indices of the radii that need R' too.
  std::vector<T> slope_radii;       ///< Those radii.
  std::size_t meeting;              ///< The entry of `slopes` at which the Wronskian is taken.

  RadialGrid(const T& a, std::vector<T> ascending, std::vector<std::size_t> with_slope)
      : hole(a),
        radii(std::move(ascending)),
        slopes(std::move(with_slope)),
        meeting(slopes.size() / 2) {
    for (const std::size_t i : slopes) {
      slope_radii.push_back(radii[i]);
    }
  }
};

/// The self-force needs only the shape of each solution, which is far cheaper than its scale.
enum class Normalization { arbitrary, standard };

/// Modes that share m and a lane-full of frequencies, and differ in their spheroidal index.
template <Real T>
struct RadialFamily {
  int m = 0;
  Lanes<T> omega{0};
  int used_lanes = lane_count<T>;  ///< Later lanes repeat the last one that is used.
  Normalization normalization = Normalization::arbitrary;
  std::vector<int> l;
  std::vector<Lanes<T>> lambda;
  /// If not empty, each member's shape may have this relative error, from epsilon up.
  std::vector<Lanes<T>> tolerance{};
  /// The log_tolerance() of the scale and the shape with which all members reach the grid's ends.
  T path_log_tolerance{0};

  [[nodiscard]] Lanes<T> tolerance_of(std::size_t member) const {
    return tolerance.empty() ? Lanes<T>(epsilon<T>()) : tolerance[member];
  }
  /// The logarithm of the epsilons that all lanes of a member may lose.
  [[nodiscard]] T log_tolerance(std::size_t member) const {
    const T least = lane_min<T>(tolerance_of(member));
    return least > epsilon<T>() ? T(log(least / epsilon<T>())) : T(0);
  }

  /// Takes other frequencies, with no members yet.
  void restart(const Lanes<T>& frequencies, int used) {
    omega = frequencies;
    used_lanes = used;
    l.clear();
    lambda.clear();
    tolerance.clear();
  }
};

/// What a solver adds to the round-off of a RadialColumn. It is empty for TaylorSolver.
template <Real T>
struct ColumnErrors {
  Lanes<T> scale{0};            ///< The relative error of a factor common to all entries.
  std::vector<Lanes<T>> value;  ///< Bounds on the absolute errors that remain: those of the shape.
  std::vector<Lanes<T>> slope;
  /// If the errors were measured, those of the values themselves, which can cancel in an integral.
  std::vector<ComplexLanes<T>> measured;

  [[nodiscard]] bool empty() const { return value.empty(); }
};

/// One solution on a RadialGrid, over 2^exponent.
template <Real T>
struct RadialColumn {
  std::vector<ComplexLanes<T>> value;  ///< One for each radius.
  std::vector<ComplexLanes<T>> slope;  ///< One for each of RadialGrid::slopes.
  std::array<int, lane_count<T>> exponent{};
  ColumnErrors<T> errors;

  void resize(const RadialGrid<T>& grid) {
    value.resize(grid.radii.size());
    slope.resize(grid.slopes.size());
  }
};

template <Real T>
struct RadialTable {
  RadialColumn<T> in;
  RadialColumn<T> up;

  void resize(const RadialGrid<T>& grid) {
    in.resize(grid);
    up.resize(grid);
  }
};

/// Takes a member's place in its family, and its solutions.
template <Real T>
using TableUser = std::function<void(std::size_t, const RadialTable<T>&)>;

/// W = Delta (R_in R_up' - R_up R_in'), which does not depend on r. It divides the
/// inhomogeneous solution in Warburton (2014), Eq. (57).
template <Arithmetic C, Arithmetic V>
C wronskian(const V& delta, const C& in, const C& in_slope, const C& up, const C& up_slope) {
  return delta * (in * up_slope - up * in_slope);
}

}  // namespace ssf::detail
