/// \file
/// The force on one orbit as a Fourier series, in a form that is smooth from orbit to orbit.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <vector>

#include <ssf/field/detail/channels.hpp>
#include <ssf/field/detail/torus_field.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/inspiral/detail/archive.hpp>
#include <ssf/modes/detail/source/anomaly.hpp>
#include <ssf/modes/detail/source/orbit_nodes.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

constexpr int table_channels = channel::across + 1;

/// Both parts of each channel, in the order of table_slot(). The channel `across` is that of the
/// right-handed frame, sgn(x) times OrbitalFrame's, over sqrt(1 - x^2). So it is smooth at x = 0,
/// and has a limit on the equator.
template <Real T>
using TableValues = std::array<T, int{part::count} * table_channels>;

constexpr int table_slot(int channel, part::Index part) {
  return int{part::count} * channel + part;
}

/// Both parts of a channel, added with these weights.
template <Real T>
T table_total(const TableValues<T>& values, int channel, const Parts<int>& weights = {1, 1}) {
  return T(weights[part::conservative]) * values[table_slot(channel, part::conservative)] +
         T(weights[part::dissipative]) * values[table_slot(channel, part::dissipative)];
}

/// What a channel is divided by, so that it is about 1/6 at most along any orbit in the weak field.
template <Real T>
T table_unit(int channel, const T& p, const T& r) {
  return sqrt(p) / (r * r * r * (channel == channel::t || channel == channel::r ? r : T(1)));
}

/// The harmonic (n, k) has the angle n u + 2 k chi, where u is the eccentric anomaly, with one more
/// chi for `across`. A part that is even under (psi, chi) -> (-psi, -chi) takes its cosine, and an
/// odd one its sine.
using HarmonicIndex = std::array<int, 2>;

/// What that gives a slot, from exp(i (n u + 2 k chi)) and exp(i chi).
template <Real T>
T harmonic_factor(int channel, part::Index part, const Complex<T>& wave, const Complex<T>& polar) {
  const Complex<T> z = channel == channel::across ? wave * polar : wave;
  return Symmetry::of(channel, part).reversal > 0 ? z.re : z.im;
}

template <Real T>
struct ForceTerm {
  HarmonicIndex index{};
  TableValues<T> values{};

  void transfer(Archive& archive) { archive(index, values); }
};

template <Real T>
struct ForceSeries {
  std::vector<ForceTerm<T>> terms{};
  T least_force = std::numeric_limits<T>::max();  ///< Over the torus, in the units of the table.
  T tilt{0};                                      ///< sqrt(1 - x^2).
  T accuracy{0};                                  ///< That of the self-force that it comes from.

  /// A bound on the size of any channel, over least_force.
  [[nodiscard]] T relative_size() const {
    T most(0);
    for (int c = 0; c < table_channels; ++c) {
      T sum(0);
      for (const ForceTerm<T>& term : terms) {
        sum += abs(term.values[table_slot(c, part::conservative)]) +
               abs(term.values[table_slot(c, part::dissipative)]);
      }
      most = larger<T>(most, c == channel::across ? T(tilt * sum) : sum);
    }
    return most / least_force;
  }

  /// Leaves out the harmonics that are below this share of least_force.
  void prune(const T& share) {
    std::erase_if(terms, [&](const ForceTerm<T>& term) {
      return std::ranges::all_of(term.values,
                                 [&](const T& x) { return abs(x) < share * least_force; });
    });
  }

  void transfer(Archive& archive) { archive(terms, least_force, tilt, accuracy); }
};

/// The size of the force from the totals of its channels, with the angular ones over r.
template <Real T>
T force_size(const T& t, const T& r, const T& along, const T& across) {
  return std::max<T>({abs(t), abs(r), sqrt(square(along) + square(across))});
}

/// The values at one psi and several chi.
template <Real T>
std::vector<TableValues<T>> table_values(const KerrGeodesic<T>& orbit, const TorusField<T>& field,
                                         const T& psi, const std::vector<ChiWeights<T>>& chis) {
  const PsiWeights<T> weights(field.grid, psi);
  const OrbitalFrame<T> frame(orbit.x(), T(0));
  const T r = orbit.radius(psi);
  const T across = frame.z_max == 0 ? T(0) : T(frame.sign_x / frame.z_max);
  std::vector<TableValues<T>> row(chis.size());
  for (int c = 0; c < table_channels; ++c) {
    const T scale =
        (c == channel::across ? across : T(1)) / (r * r * r * table_unit(c, orbit.p(), r));
    for (const part::Index part : part::both) {
      const ChiLine<T> line(field.values[c][part], Symmetry::of(c, part), weights);
      for (std::size_t j = 0; j < chis.size(); ++j) {
        row[j][table_slot(c, part)] = scale * line(chis[j]).value;
      }
    }
  }
  return row;
}

/// The series of a regular field, by the midpoint rule on the part of the torus that its symmetries
/// leave.
template <Real T>
[[gnu::cold]] ForceSeries<T> force_series(const KerrGeodesic<T>& orbit,
                                          const TorusField<T>& field) {
  const PhaseGrid<T>& grid = field.grid;
  const int rows = grid.circular ? 1 : grid.psi_count + grid.psi_count / 4;
  const int columns = grid.equatorial ? 1 : grid.chi_period() + 2;
  const Stretch<T> eccentric{sqrt((1 + orbit.e()) / (1 - orbit.e()))};
  std::vector<ChiWeights<T>> chis;
  chis.reserve(columns);
  for (int j = 0; j < columns; ++j) {
    chis.emplace_back(grid, midpoint<T>(j, columns, pi<T>()));
  }
  ForceSeries<T> series{.tilt = OrbitalFrame<T>(orbit.x(), T(0)).z_max};
  const int most_k = std::max(columns / 2 - 1, 0);
  for (int n = 0; n < rows; ++n) {
    for (int k = n == 0 ? 0 : -most_k; k <= most_k; ++k) {
      series.terms.push_back({{n, k}});
    }
  }
  for (int i = 0; i < rows; ++i) {
    const T u = midpoint<T>(i, rows, pi<T>());
    const std::vector<TableValues<T>> row = table_values(orbit, field, eccentric.psi(u), chis);
    for (int j = 0; j < columns; ++j) {
      for (const int sign : {1, -1}) {  // The point, and its mirror image.
        const auto total = [&](int c) { return table_total<T>(row[j], c, {1, sign}); };
        series.least_force =
            smaller(series.least_force,
                    force_size<T>(total(channel::t), total(channel::r), total(channel::along),
                                  series.tilt * total(channel::across)));
      }
    }
    for (int j = 0; j < columns; ++j) {
      const Complex<T> polar = unit_complex(chis[j].chi);
      Complex<T> wave;
      for (ForceTerm<T>& term : series.terms) {
        const auto [n, k] = term.index;
        wave = k == (n == 0 ? 0 : -most_k) ? unit_complex<T>(T(n) * u + T(2 * k) * chis[j].chi)
                                           : wave * polar * polar;
        for (int c = 0; c < table_channels; ++c) {
          const T weight =
              ratio<T>(n == 0 && k == 0 && c != channel::across ? 1 : 2, rows * columns);
          for (const part::Index part : part::both) {
            term.values[table_slot(c, part)] +=
                weight * row[j][table_slot(c, part)] * harmonic_factor(c, part, wave, polar);
          }
        }
      }
    }
  }
  return series;
}

}  // namespace ssf::detail
