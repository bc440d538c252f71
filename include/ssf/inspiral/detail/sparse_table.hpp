/// \file
/// A polynomial in the three axes of a table, whose coefficients are Fourier series.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdlib>
#include <map>
#include <utility>
#include <vector>

#include <ssf/inspiral/detail/archive.hpp>
#include <ssf/inspiral/detail/force_series.hpp>
#include <ssf/inspiral/detail/table_axes.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The degrees of a term on the three axes, which also name its node among the Leja points.
using Degrees = std::array<int, 3>;

/// Interpolation on a sparse grid, in Newton's form: Chkifa, Cohen and Schwab, Found. Comput. Math.
/// 14, 601 (2014). The coefficient of a node is its surplus, which is what the nodes below it miss
/// there. So each new orbit first measures the error, and then removes it.
template <Real T>
struct SparseTable {
  struct Node {
    Degrees degrees{};
    std::vector<int> harmonics{};  ///< Places in SparseTable::harmonics.
    std::vector<TableValues<T>> surplus{};

    void transfer(Archive& archive) { archive(degrees, harmonics, surplus); }
  };

  TableAxes<T> axes{};
  std::vector<HarmonicIndex> harmonics{};
  std::vector<Node> nodes{};
  Degrees top_degrees{};
  HarmonicIndex top_harmonic{};  ///< The largest n and |k|.
  T accuracy{0};
  bool tolerance_met = false;
  std::size_t orbit_count = 0;

  /// What the table misses of the series at a place.
  [[nodiscard]] ForceSeries<T> surplus(ForceSeries<T> series, const CubePoint<T>& place) const {
    std::map<HarmonicIndex, TableValues<T>> rest;
    for (const ForceTerm<T>& term : series.terms) {
      rest[term.index] = term.values;
    }
    const std::vector<TableValues<T>> known = coefficients(place);
    for (std::size_t h = 0; h < harmonics.size(); ++h) {
      TableValues<T>& values = rest[harmonics[h]];
      for (std::size_t slot = 0; slot < values.size(); ++slot) {
        values[slot] -= known[h][slot];
      }
    }
    series.terms.clear();
    for (const auto& [index, values] : rest) {
      series.terms.push_back({index, values});
    }
    return series;
  }

  /// All nodes of lower degrees must be there.
  void add(const Degrees& degrees, const ForceSeries<T>& series) {
    Node node{degrees};
    for (const auto& [index, values] : series.terms) {
      const auto found = std::ranges::find(harmonics, index);
      node.harmonics.push_back(static_cast<int>(found - harmonics.begin()));
      node.surplus.push_back(values);
      if (found == harmonics.end()) {
        harmonics.push_back(index);
      }
      top_harmonic = {std::max(top_harmonic[0], index[0]),
                      std::max(top_harmonic[1], std::abs(index[1]))};
    }
    nodes.push_back(std::move(node));
    for (std::size_t axis = 0; axis < degrees.size(); ++axis) {
      top_degrees[axis] = std::max(top_degrees[axis], degrees[axis]);
    }
  }

  /// The channels, no longer in the units of the table. `radial` is exp(i psi), and `polar` is
  /// exp(i chi). A little outside the region it extrapolates.
  [[nodiscard]] TableValues<T> at(const T& p, const T& e, const T& x, const Complex<T>& radial,
                                  const Complex<T>& polar) const {
    const T nearness = 1 + e * radial.re;
    const Complex<T> anomaly{(e + radial.re) / nearness,
                             sqrt((1 - e) * (1 + e)) * radial.im / nearness};
    const std::vector<Complex<T>> of_n = powers(anomaly, top_harmonic[0]);
    const std::vector<Complex<T>> of_k = powers(polar * polar, top_harmonic[1]);
    const std::vector<TableValues<T>> terms = coefficients(axes.place(p, e, x));
    TableValues<T> cosines{};
    TableValues<T> sines{};
    for (std::size_t h = 0; h < harmonics.size(); ++h) {
      const auto [n, k] = harmonics[h];
      const Complex<T> wave = of_n[n] * (k < 0 ? conj(of_k[-k]) : of_k[k]);
      for (std::size_t slot = 0; slot < cosines.size(); ++slot) {
        cosines[slot] += terms[h][slot] * wave.re;
        sines[slot] += terms[h][slot] * wave.im;
      }
    }
    TableValues<T> values;
    for (int c = 0; c < table_channels; ++c) {
      const T unit = table_unit<T>(c, p, p / nearness);
      for (const part::Index part : part::both) {
        const int slot = table_slot(c, part);
        values[slot] = unit * harmonic_factor<T>(c, part, {cosines[slot], sines[slot]}, polar);
      }
    }
    return values;
  }

  void transfer(Archive& archive) {
    archive(axes, harmonics, nodes, top_degrees, top_harmonic, accuracy, tolerance_met,
            orbit_count);
  }

 private:
  static std::vector<Complex<T>> powers(const Complex<T>& z, int most) {
    std::vector<Complex<T>> all(most + 1, {T(1), T(0)});
    for (int i = 1; i <= most; ++i) {
      all[i] = all[i - 1] * z;
    }
    return all;
  }

  /// Those of each harmonic at a place.
  [[nodiscard]] std::vector<TableValues<T>> coefficients(const CubePoint<T>& place) const {
    const std::array basis{newton_basis(place[0], top_degrees[0]),
                           newton_basis(place[1], top_degrees[1]),
                           newton_basis(place[2], top_degrees[2])};
    std::vector<TableValues<T>> sums(harmonics.size());
    for (const Node& node : nodes) {
      const T weight =
          basis[0][node.degrees[0]] * basis[1][node.degrees[1]] * basis[2][node.degrees[2]];
      for (std::size_t i = 0; i < node.harmonics.size(); ++i) {
        TableValues<T> sum = sums[node.harmonics[i]];
        for (std::size_t slot = 0; slot < sum.size(); ++slot) {
          sum[slot] += weight * node.surplus[i][slot];
        }
        sums[node.harmonics[i]] = sum;
      }
    }
    return sums;
  }
};

}  // namespace ssf::detail
