/// \file
/// The fluxes of an orbit, by spheroidal index.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdlib>
#include <iterator>
#include <utility>
#include <vector>

#include <ssf/error_model/detail/margins.hpp>
#include <ssf/error_model/detail/round_off.hpp>
#include <ssf/error_model/detail/truncation.hpp>
#include <ssf/geodesic/detail/decay_length.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/harmonics/indices.hpp>
#include <ssf/modes/detail/schedule/frequency_sweep.hpp>
#include <ssf/modes/detail/schedule/run_round.hpp>
#include <ssf/modes/detail/source/source.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/detail/bytes.hpp>
#include <ssf/radiation/detail/flux_sum.hpp>

namespace ssf::detail {

/// It can be extended to higher indices. The orbit and the solver must outlive it.
template <Real T>
class Radiation {
 public:
  /// The modes left out add up to well below `tolerance` of each flux.
  Radiation(const KerrGeodesic<T>& orbit, const RadialSolver<T>& solver, const T& tolerance)
      : source_(orbit, solver, Normalization::standard),
        carter_(orbit),
        decay_(orbit, T(0)),
        share_(tolerance / 1000000) {
    // Qdot is small near the equator, and Ldot near the poles.
    const T x = abs(orbit.x());
    share_ *= x == 1 ? T(1) : T((1 - x * x) * (x + ratio<T>(1, 1000)));
  }

  [[nodiscard]] int l_max() const { return static_cast<int>(rows_.size()) / flux_row::length - 1; }
  [[nodiscard]] std::size_t mode_count() const { return mode_count_; }
  /// At periapsis.
  [[nodiscard]] const DecayLength<T>& decay() const { return decay_; }

  /// Adds the indices up to `last`, on every process.
  void extend(int last, const Runner& runner) {
    const KerrGeodesic<T>& orbit = source_.orbit();
    const int first = l_max() + 1;
    // At first, the dipole formula bounds the flux from both sides.
    T total = power<T>(1 - square(orbit.e()), 2) * power(orbit.p(), -4) / 300;
    T expected = power(orbit.periapsis(), -4);
    if (first > 0) {
      total = abs(sum(flux_row::value(flux_row::energy, boundary::infinity)) +
                  sum(flux_row::value(flux_row::energy, boundary::horizon)));
      expected = larger<T>(power_of(first - 1) + power_of(first - 2), share_ * total);
    }
    // A mode radiates at most about this times the square of its polar average.
    const T unit = 100000 * expected;
    Round<T> round{first, last, false, sqrt(share_ * total / unit), source_.blend()};
    // The higher the degree, the fewer digits of its modes reach the total. A round may lose as
    // much by that as l^2 of the least modes carry, since it costs in that proportion.
    round.path_error =
        smaller<T>(T(last * last) * share_ * total / expected, fitted::most_path_error * T(1));
    rows_.resize(static_cast<std::size_t>(last + 1) * flux_row::length, T(0));
    std::vector<int> ended = ended_;
    run_round<T>(
        runner, source_, round,
        [&](const ModeLine& line) {
          return std::ranges::binary_search(ended_, key(line))
                     ? Bytes()
                     : solve(round, line, unit, runner.executor);
        },
        [&](const Bytes& bytes) { add(bytes, ended); });
    std::ranges::sort(ended);
    ended_ = std::move(ended);
    share_value(runner.executor, ended_);
    share_value(runner.executor, mode_count_);
    share_value(runner.executor, rows_);
    require(isfinite(total_power()), "flux", "l", last,
            "lower: at this eccentricity the modes overflow the scalar type");
  }

  /// What the modes of one index carry through one boundary.
  [[nodiscard]] Term<T> flux(int l, int quantity, boundary::Index boundary) const {
    const T dropped = per_power(quantity) * omitted_power(l, boundary);
    return {at(l, flux_row::value(quantity, boundary)),
            sqrt(at(l, flux_row::variance(quantity, boundary))),
            at(l, flux_row::bias(quantity, boundary)) + dropped, dropped};
  }

  /// The size that a flux would have if its modes did not cancel.
  [[nodiscard]] T scale(int quantity) const { return per_power(quantity) * total_power(); }

 private:
  /// What may be lost by ending one line, in units of the least mode that is kept.
  static constexpr int modes_per_line = 10;

  [[nodiscard]] T per_power(int quantity) const {
    const T omega = source_.orbit().frequencies().theta;
    const T carter = (carter_.per_k + abs(carter_.per_m)) / omega + abs(carter_.per_omega);
    return std::array<T, flux_row::quantities>{T(1), 1 / omega, carter}[quantity];
  }

  [[nodiscard]] const T& at(int l, int column) const {
    return rows_[l * flux_row::length + column];
  }

  [[nodiscard]] T sum(int column) const {
    T total(0);
    for (int l = 0; l <= l_max(); ++l) {
      total += at(l, column);
    }
    return total;
  }

  [[nodiscard]] T power_of(int l) const {
    return at(l, flux_row::power(boundary::infinity)) + at(l, flux_row::power(boundary::horizon));
  }

  [[nodiscard]] T total_power() const {
    return sum(flux_row::power(boundary::infinity)) + sum(flux_row::power(boundary::horizon));
  }

  /// What a lower tolerance would add at one index: the modes left out, and the digits left out of
  /// the others. Skipped modes meet the barrier of their index, and so share out as it does.
  [[nodiscard]] T omitted_power(int l, boundary::Index boundary) const {
    const T share = power_of(l) > 0 ? T(at(l, flux_row::power(boundary)) / power_of(l)) : T(1);
    return share * at(l, flux_row::skipped) + at(l, flux_row::neglected(boundary));
  }

  static int key(const ModeLine& line) { return line.least * (max_l + 1) + line.m; }

  /// One task.
  [[nodiscard]] Bytes solve(const Round<T>& round, const ModeLine& line, const T& unit,
                            const Executor& executor) const {
    FluxSum<T> sum(source_.orbit(), carter_, round, unit);
    Bytes bytes;
    append(bytes, FrequencySweep<T, FluxSum<T>>(source_, round, line, sum, executor).run());
    std::vector<T> rows = sum.rows();
    const bool ends =
        source_.orbit().e() > 0 && end_line(line, sum, rows, square(round.floor) * unit);
    append(bytes, rows);
    append(bytes, ends ? std::vector{key(line)} : std::vector<int>());
    return bytes;
  }

  /// Beyond j = |kappa| the barrier rises while the frequencies stay, so a line soon radiates
  /// nothing. If the rest of it is negligible, this charges that to its last row and returns true.
  bool end_line(const ModeLine& line, const FluxSum<T>& sum, std::vector<T>& rows,
                const T& least_mode) const {
    const int j = static_cast<int>(rows.size()) / flux_row::length - 1;
    if (j < std::abs(line.least)) {
      return false;
    }
    T* const row = &rows[j * flux_row::length];
    const auto rest = [&](boundary::Index boundary) {
      return rest_of_line(sum.last_strength(boundary), decay_.at_charge());
    };
    const T both = rest(boundary::infinity) + rest(boundary::horizon);
    if (!(both > 0 && both < modes_per_line * least_mode)) {
      return false;
    }
    for (const boundary::Index boundary : boundary::both) {
      row[flux_row::neglected(boundary)] += rest(boundary);
    }
    return true;
  }

  void add(const Bytes& bytes, std::vector<int>& ended) {
    if (bytes.empty()) {
      return;
    }
    ByteReader reader(bytes);
    mode_count_ += reader.read<std::size_t>();
    const auto rows = reader.read<std::vector<T>>();
    for (std::size_t i = 0; i < rows.size(); ++i) {
      rows_.at(i) += rows[i];
    }
    std::ranges::copy(reader.read<std::vector<int>>(), std::back_inserter(ended));
  }

  Source<T> source_;
  CarterRatio<T> carter_;
  DecayLength<T> decay_;
  T share_;
  std::vector<T> rows_;
  std::vector<int> ended_;  ///< The keys of the lines that need no more indices, ascending.
  std::size_t mode_count_ = 0;
};

}  // namespace ssf::detail
