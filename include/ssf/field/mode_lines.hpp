/// \file
/// Which modes are solved, and how they are shared out as tasks.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include <ssf/field/source.hpp>
#include <ssf/harmonics/spheroidal_matrix.hpp>
#include <ssf/numerics/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The least size that matters at spheroidal index j in a sum of spherical degrees, where `floor`
/// is asked for. The round-off in an l-mode of the force grows as l^2.
template <Real T>
T l_mode_floor(const T& floor, int j) {
  return larger<T>(floor, epsilon<T>() * ratio<T>(j * j * std::min(j, 16), 256));
}

/// The spherical degrees first, ..., last.
struct DegreeRange {
  int first = 0;
  int last = std::numeric_limits<int>::max();

  [[nodiscard]] bool contains(int l) const { return first <= l && l <= last; }
};

/// The least sizes that matter at one spheroidal index.
template <Real T>
struct ModeFloor {
  std::optional<T> average;  ///< That of a polar average. Without it, no mode is left out.
  T coefficient;             ///< That of a spheroidal coefficient.
};

/// One stage of a sum over modes.
///
/// A spheroidal mode adds to several spherical degrees. An open round solves it in full, for the
/// degrees of later rounds too, so that no mode is solved twice. A closed round serves only its own
/// degrees. Modes that lie mostly outside them then need few digits and few n, but a later round
/// solves them again.
///
/// Sizes are measured in units of a polar average, which is about 1/3 at most.
template <Real T>
struct Round {
  int first;     ///< The lowest degree that this round completes.
  int last;      ///< The highest.
  bool project;  ///< Whether degrees are spherical, so that several spheroidal ones add to each.
  T floor;       ///< Modes below this size are left out.
  T growth;      ///< The factor per degree by which extending a solution can magnify it.
  bool closed = false;

  /// The spherical degrees to which the round adds.
  [[nodiscard]] DegreeRange wanted() const {
    return closed ? DegreeRange{first, last} : DegreeRange{};
  }

  /// The least size that matters at spheroidal index j.
  [[nodiscard]] T size_floor(int j) const { return project ? l_mode_floor(floor, j) : floor; }

  /// The same for a mode's share in another spherical degree. Those left out add up coherently.
  [[nodiscard]] T coupling_floor(int j) const { return size_floor(j) / 32; }

  /// Extension magnifies a mode before the spheroidal coefficients share it out among lower
  /// degrees, so even a coefficient far below epsilon can matter.
  [[nodiscard]] ModeFloor<T> mode_floor(int j) const {
    const T shrink = larger<T>(power(1 / growth, j), power(epsilon<T>(), 3));
    return {shrink * larger<T>(size_floor(j), epsilon<T>() / 8),
            shrink * larger<T>(size_floor(j) / 4, epsilon<T>() / 8)};
  }

  /// The round's spheroidal indices of one parity: those with a spherical degree in [first, last],
  /// which in an open round must be their lowest. gamma(j) bounds |a omega|.
  template <std::invocable<int> Gamma>
  [[nodiscard]] std::vector<int> indices(SpheroidalMatrix<T>& matrix, int parity,
                                         const Gamma& gamma) const {
    std::vector<int> found;
    int lowest = 0;
    for (int j = matrix.m() + std::abs(matrix.m() + parity) % 2; j <= 4 * last + 200; j += 2) {
      const T least = mode_floor(j).coefficient;
      lowest = std::max(lowest, project ? matrix.reach(j, -2, gamma(j), least) : j);
      if (lowest > last) {
        return found;
      }
      if (lowest >= first || (closed && matrix.reach(j, 2, gamma(j), least) >= first)) {
        found.push_back(j);
      }
    }
    give_up("spheroidal padding", 4 * last + 200);
  }
};

/// A task: on an eccentric orbit, all n of one (m, kappa). On a circular one,
/// kappa = least, least + 2, ..., most of one m.
struct ModeLine {
  int m;
  int least;
  int most;
};

/// The range of n in which the source has a point of stationary phase. Its ends belong to the
/// turning points. Amplitudes oscillate through zero inside it, and die away outside.
template <Real T>
std::pair<int, int> radial_core(const Source<T>& source, int m, int kappa) {
  const KerrGeodesic<T>& orbit = source.orbit();
  const Rates<T>& mean = orbit.detail_radial().mean;
  const auto stationary = [&](const T& psi) -> T {
    const Rates<T> rates = orbit.detail_radial_rates(psi);
    const T excess = rates.t - mean.t;
    return (T(m) * (rates.precession - mean.precession) - source.frequency(m, kappa, 0) * excess) /
           (mean.phase * (1 + excess / orbit.mino_frequencies().t));
  };
  const T near = stationary(T(0));
  const T far = stationary(pi<T>());
  return {-ceil_to_int<T>(-smaller(near, far) - ratio<T>(1, 2)),
          ceil_to_int<T>(larger(near, far) - ratio<T>(1, 2))};
}

/// A bound on |omega| over the modes of (m, kappa) that are not small, at degree j.
template <Real T>
class FrequencyBound {
 public:
  FrequencyBound(const Source<T>& source, int m, int kappa)
      : e_(source.orbit().e()),
        step_(e_ == 0 ? T(0) : source.orbit().frequencies().r),
        core_(e_ == 0 ? std::pair(0, 0) : radial_core(source, m, kappa)),
        in_core_(larger<T>(abs(source.frequency(m, kappa, core_.first)),
                           abs(source.frequency(m, kappa, core_.second)))) {}

  T operator()(int j) const { return in_core_ + step_ * (4 + T(j) * e_); }
  /// The radial_core().
  [[nodiscard]] const std::pair<int, int>& core() const { return core_; }

 private:
  T e_;
  T step_;
  std::pair<int, int> core_;
  T in_core_;
};

/// The kappa outside which no mode of this m matters to the round.
template <Real T>
std::pair<int, int> polar_band(const Source<T>& source, const Round<T>& round, int m) {
  const KerrGeodesic<T>& orbit = source.orbit();
  const int aligned = orbit.x() < 0 ? -m : m;
  // Tilting the orbit by beta moves kappa from `aligned` by d with weight below (j beta)^d/d!.
  const T tilt = sqrt((1 - orbit.x()) * (1 + orbit.x())) * pi<T>() / 2;
  SpheroidalMatrix<T> matrix(m);
  std::pair<int, int> band{aligned, aligned};
  for (int pass = 0; pass < 3; ++pass) {  // The band sets omega, and omega the padding.
    const FrequencyBound<T> low(source, m, band.first);
    const FrequencyBound<T> high(source, m, band.second);
    const auto omega = [&](int j) { return larger(low(j), high(j)); };
    int top = round.last;
    for (const int parity : {0, 1}) {
      const std::vector<int> indices =
          Round<T>{0, round.last, round.project, round.floor, round.growth}.indices(
              matrix, parity, [&](int j) -> T { return orbit.a() * omega(j); });
      top = std::max(top, indices.empty() ? 0 : indices.back());
    }
    const T floor = larger<T>(*round.mode_floor(top).average, epsilon<T>() / 8);
    const int reach = source.polar_reach(top, m, std::max(-band.first, band.second), omega(top),
                                         -log(smaller<T>(floor, ratio<T>(1, 8))));
    int spread = 0;
    for (T weight = T(top + 4) * tilt; spread <= reach + m && weight > floor;) {
      ++spread;
      weight = smaller<T>(weight * T(top + 4) * tilt / T(spread + 1), power(T(10), 250));
    }
    band = {std::max(-reach, aligned - spread), std::min(reach, aligned + spread)};
  }
  return band;
}

/// The tasks of a round, costliest first: low m and |kappa| have the most spheroidal indices.
template <Real T>
std::vector<ModeLine> mode_lines(const Source<T>& source, const Round<T>& round) {
  std::vector<ModeLine> lines;
  for (int m = 0; m <= round.last; ++m) {
    const auto [least, most] = polar_band(source, round, m);
    if (source.orbit().e() == 0) {
      for (int kappa = least; kappa <= std::min(most, least + 1); ++kappa) {
        lines.push_back({m, kappa, most - (most - kappa) % 2});
      }
    } else {
      for (int kappa = least; kappa <= most; ++kappa) {
        lines.push_back({m, kappa, kappa});
      }
    }
  }
  std::ranges::stable_sort(lines, {}, [&](const ModeLine& line) {
    return line.least == line.most ? std::max(line.m, std::abs(line.least)) : line.m;
  });
  return lines;
}

}  // namespace ssf::detail
