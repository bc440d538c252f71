/// \file
/// Trigonometric interpolation from the nodes of a PhaseGrid to any phase, with its error.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <vector>

#include <ssf/error_model/detail/aliasing.hpp>
#include <ssf/field/detail/channels.hpp>
#include <ssf/field/detail/phase_grid.hpp>
#include <ssf/geodesic/phase.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The signs that a function takes under (psi, chi) -> (-psi, -chi) and under chi -> chi + pi.
struct Symmetry {
  int reversal;
  int reflection;

  static Symmetry of(int channel, part::Index part) {
    return {time_reversal_sign[channel] * (part == part::conservative ? 1 : -1),
            reflection_sign[channel]};
  }
};

/// A function on the torus: its values at the nodes, and a bound on what interpolation misses.
template <Real T>
struct NodeValues {
  std::vector<Estimate<T>> nodes;
  T psi_aliasing{0};
  T chi_aliasing{0};
};

/// The functions of x that are 1 at x = 0 and vanish at the other `count` nodes of a turn: first
/// the periodic one, then the one that changes sign each turn. `count` is even.
template <Real T>
std::array<T, 2> periodic_cardinals(const T& x, int count) {
  const T turns = floor(abs(x) / (2 * pi<T>()) + ratio<T>(1, 2));
  const T half = abs(x) / 2 - turns * pi<T>();
  const T odd = half == 0 ? T(1) : T(sin(T(count) * half) / (T(count) * sin(half)));
  return {odd * cos(half), floor(turns / 2) * 2 == turns ? odd : T(-odd)};
}

/// The weight of a node, and that of its image under (psi, chi) -> (-psi, -chi).
template <Real T>
struct NodeWeight {
  T own;
  T image;
};

/// The interpolation weights in psi.
template <Real T>
struct PsiWeights {
  T psi;
  std::vector<NodeWeight<T>> nodes;
  std::size_t nearest = 0;

  PsiWeights(const PhaseGrid<T>& grid, const T& phase) : psi(phase) {
    if (grid.circular) {  // On the equator the one node is its own image.
      const T weight = ratio<T>(1, grid.equatorial ? 2 : 1);
      nodes.push_back({weight, weight});
      return;
    }
    const T u = grid.stretch.anomaly(psi);
    for (int i = 0; i < grid.psi_count; ++i) {
      nodes.push_back({periodic_cardinals<T>(u - grid.anomaly(i), 2 * grid.psi_count)[0],
                       periodic_cardinals<T>(u + grid.anomaly(i), 2 * grid.psi_count)[0]});
      if (abs(nodes[i].own) + abs(nodes[i].image) >
          abs(nodes[nearest].own) + abs(nodes[nearest].image)) {
        nearest = i;
      }
    }
  }
};

/// Those in chi, for functions that chi -> chi + pi leaves as they are, and for those it reverses.
template <Real T>
struct ChiWeights {
  T chi;
  std::vector<NodeWeight<T>> even;
  std::vector<NodeWeight<T>> odd;

  ChiWeights(const PhaseGrid<T>& grid, const T& phase)
      : chi(phase), even(grid.chi_count), odd(grid.chi_count) {
    for (int j = 0; j < grid.chi_count; ++j) {
      const auto at = [&](const T& node) {
        return grid.equatorial ? std::array<T, 2>{T(1), T(0)}
                               : periodic_cardinals<T>(2 * (chi - node), grid.chi_period());
      };
      const std::array<T, 2> own = at(grid.chi(j));
      const std::array<T, 2> image = at(-grid.chi(j));
      even[j] = {own[0], image[0]};
      odd[j] = {own[1], image[1]};
    }
  }
};

/// A function that is interpolated in psi, and can then be had cheaply at many chi. The weights
/// must outlive it.
template <Real T>
class ChiLine {
 public:
  ChiLine(const NodeValues<T>& f, const Symmetry& symmetry, const PsiWeights<T>& psi)
      : psi_(&psi),
        symmetry_(symmetry),
        aliasing_(f.psi_aliasing + f.chi_aliasing),
        columns_(f.nodes.size() / psi.nodes.size()) {
    auto node = f.nodes.begin();
    for (const auto& [own, image] : psi.nodes) {
      for (Column& column : columns_) {
        const auto& [value, error] = *node++;
        const NodeWeight<T> weighted{own * error, image * error};
        column.value = {column.value.own + own * value, column.value.image + image * value};
        column.error = {column.error.own + weighted.own, column.error.image + weighted.image};
        column.variance.own += square(weighted.own);
        column.variance.image += square(weighted.image);
        column.covariance += weighted.own * weighted.image;
        column.size = larger<T>(column.size, abs(value));
      }
    }
  }

  [[nodiscard]] Estimate<T> operator()(const ChiWeights<T>& chi) const {
    const std::vector<NodeWeight<T>>& weights = symmetry_.reflection > 0 ? chi.even : chi.odd;
    const T sign(symmetry_.reversal);
    Interpolant<T> sum;
    for (std::size_t j = 0; j < columns_.size(); ++j) {
      const Column& column = columns_[j];
      const T& own = weights[j].own;
      const T image = sign * weights[j].image;
      sum.value += own * column.value.own + image * column.value.image;
      sum.smooth += own * column.error.own + image * column.error.image;
      sum.variance += square(own) * column.variance.own + square(image) * column.variance.image +
                      2 * own * image * column.covariance;
      sum.size = larger(sum.size, column.size);
    }
    const std::size_t rows = psi_->nodes.size();
    for (std::size_t i = 0; i < rows && !sum.has_full_weight(); ++i) {
      const NodeWeight<T>& row = psi_->nodes[(psi_->nearest + i) % rows];
      for (const NodeWeight<T>& weight : weights) {
        const T own = row.own * weight.own;
        const T image = sign * row.image * weight.image;
        // The comparison keeps an exact zero from the compiler's fused multiply-adds.
        sum.total_weight += own == -image ? T(0) : T(abs(own + image));
      }
    }
    return sum.estimate(aliasing_, rows + columns_.size());
  }

 private:
  /// Sums over psi, with the weights of the nodes and with those of their images.
  struct Column {
    NodeWeight<T> value{T(0), T(0)};
    NodeWeight<T> error{T(0), T(0)};
    NodeWeight<T> variance{T(0), T(0)};
    T covariance{0};
    T size{0};
  };

  const PsiWeights<T>* psi_;
  Symmetry symmetry_;
  T aliasing_;
  std::vector<Column> columns_;
};

/// The interpolation weights of one point.
template <Real T>
struct TorusWeights {
  PsiWeights<T> psi;
  ChiWeights<T> chi;

  TorusWeights(const PhaseGrid<T>& grid, const Phase<T>& phase)
      : psi(grid, phase.psi), chi(grid, phase.chi) {}

  /// The function's value.
  [[nodiscard]] Estimate<T> operator()(const NodeValues<T>& f, const Symmetry& symmetry) const {
    return ChiLine<T>(f, symmetry, psi)(chi);
  }
};

/// The largest bound(line) over the whole periods of f along one phase, or 0 if nothing depends on
/// that.
template <Real T, std::invocable<const std::vector<Estimate<T>>&> Bound>
T worst_line(const PhaseGrid<T>& grid, const NodeValues<T>& f, const Symmetry& symmetry,
             phase_axis::Index axis, const Bound& bound) {
  const int rows = grid.psi_count;
  const int columns = grid.chi_count;
  const int period = grid.chi_period();
  const auto node = [&](int i, int j) { return f.nodes[i * columns + j]; };
  const T flip(symmetry.reversal * symmetry.reflection);  // -chi is pi - chi, less pi.
  std::vector<Estimate<T>> line;
  T worst(0);
  for (int j = 0; j < columns && axis == phase_axis::psi && !grid.circular; ++j) {
    line.clear();
    for (int i = 0; i < 2 * rows; ++i) {
      line.push_back(i < rows ? node(i, j) : flip * node(2 * rows - 1 - i, columns - 1 - j));
    }
    worst = larger<T>(worst, bound(line));
  }
  for (int i = 0; i < rows && axis == phase_axis::chi && !grid.equatorial; ++i) {
    line.clear();
    for (int j = 0; j < period; ++j) {
      line.push_back(j < columns ? node(i, j) : flip * node(i, period - 1 - j));
    }
    worst = larger<T>(worst, bound(line));
  }
  return worst;
}

/// Judges what interpolation misses from the highest harmonics that the nodes resolve.
template <Real T>
class AliasingGauge {
 public:
  explicit AliasingGauge(const PhaseGrid<T>& grid)
      : grid_(grid),
        psi_waves_(top_harmonics<T>(2 * grid.psi_count, 0)),
        chi_waves_{top_harmonics<T>(grid.chi_period(), 0), top_harmonics<T>(grid.chi_period(), 1)} {
  }

  /// Sets the two bounds of f. With `curable`, they count only what a finer grid would remove.
  void measure(NodeValues<T>& f, const Symmetry& symmetry, bool curable = false) const {
    const auto along = [&](phase_axis::Index axis, const TopHarmonics<T>& waves) {
      return worst_line(grid_, f, symmetry, axis, [&](const std::vector<Estimate<T>>& line) {
        return aliasing_bound(line, waves, curable);
      });
    };
    f.psi_aliasing = along(phase_axis::psi, psi_waves_);
    f.chi_aliasing = along(phase_axis::chi, chi_waves_[symmetry.reflection > 0 ? 0 : 1]);
  }

 private:
  PhaseGrid<T> grid_;
  TopHarmonics<T> psi_waves_;
  std::array<TopHarmonics<T>, 2> chi_waves_;
};

}  // namespace ssf::detail
