/// \file
/// A smooth blend of the two Green functions, which gives the l-modes on an eccentric orbit with no
/// large terms.
///
/// Let G+ = R_up(r) R_in(r')/W and G- = R_in(r) R_up(r')/W. Projected on a spherical harmonic and
/// summed over the spheroidal index, G+ - G- is entire in omega, so in time it vanishes for
/// |t - t'| > |r* - r*'|. Any two events of a bound geodesic are separated like that. So at a point
/// of the worldline, and for any smooth window s,
///
///     G = s(r') G+ + (1 - s(r')) G-
///
/// gives s(r) times the outer l-mode plus 1 - s(r) times the inner one. The window may depend on r
/// and on the spherical l, but not on n, k or the spheroidal index. With s = 0 or 1 these are the
/// extended homogeneous solutions of Barack, Ori and Sago, Phys. Rev. D 78, 084021 (2008), whose
/// terms grow as (r'/r)^l and then cancel. docs/method.md has the derivation.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <vector>

#include <ssf/geodesic/detail/horizons.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/modes/detail/source/anomaly.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/radial/detail/radial_family.hpp>

namespace ssf::detail {

inline constexpr std::array both_solutions{Homogeneous::in, Homogeneous::up};

/// One value for each of the two radial solutions.
template <std::semiregular V>
struct PerSolution {
  V in{};
  V up{};

  V& operator[](Homogeneous side) { return side == Homogeneous::in ? in : up; }
  const V& operator[](Homogeneous side) const { return side == Homogeneous::in ? in : up; }
};

/// A step from 1 down to 0 with a Gaussian edge, for z >= 0, and its slope: the midpoint rule for
/// erfc(z)/2. Any smooth step serves, and unlike erfc this one needs only exp of the scalar type.
/// By Poisson's summation formula its values at z and -z add up to 1 within 2 exp(-pi^2/spacing^2).
template <Real T>
ValueAndSlope<T> gaussian_step(const T& z) {
  const T depth = 2 - log(epsilon<T>());
  const T spacing = pi<T>() / sqrt(depth);
  if (z * z > 4 * depth) {
    return {};  // Below epsilon^4, which no growth of a solution makes up for.
  }
  ValueAndSlope<T> sum;
  for (int k = ceil_to_int<T>(sqrt(depth) / spacing); k >= 0; --k) {
    const T point = z + ratio<T>(2 * k + 1, 2) * spacing;
    const T term = exp(-square(point));
    sum = {sum.value + term, sum.slope - 2 * point * term};
  }
  return {sum.value * spacing / sqrt(pi<T>()), sum.slope * spacing / sqrt(pi<T>())};
}

/// The shares of a source at r' in the amplitudes: s(r') in C_up, and 1 - s(r') in C_in.
template <Real T>
struct Window {
  PerSolution<T> flat{T(1), T(1)};  ///< The shares if there is no edge. These give the whole modes.
  T sharpness{0};                   ///< One over the width of the edge in y, or 0.
  T centre{0};                      ///< The barrier_radius() of the edge.

  /// The window s = constant.
  static Window level(const T& s) { return {{1 - s, s}}; }

  /// Whether any of the source has a share in that amplitude.
  [[nodiscard]] bool uses(Homogeneous side) const { return sharpness > 0 || flat[side] != 0; }

  /// The shares at a barrier_radius(), and their derivatives by its logarithm y.
  [[nodiscard]] PerSolution<ValueAndSlope<T>> shares(const T& barrier) const {
    if (sharpness == 0) {
      return {{flat.in, T(0)}, {flat.up, T(0)}};
    }
    const T z = sharpness * log(barrier / centre);
    const auto [small, slope] = gaussian_step<T>(abs(z));
    const T large = 1 - small;
    return {{z > 0 ? large : small, -sharpness * slope},
            {z > 0 ? small : large, sharpness * slope}};
  }
};

/// How windows are laid out for degrees up to l. Their terms grow by about
/// exp(reach + width^2/4)/(width sqrt(pi)), whatever the eccentricity.
template <Real T>
struct BlendShape {
  /// l times the width of an edge in y. A narrower edge needs more n.
  T width{4};
  /// l times the greatest distance in y from a point to its window's edge.
  T reach{3};
  /// If given, s has this value everywhere: 0 or 1 for the extended solutions of one side.
  std::optional<T> level{};
};

/// The radii at which the field is wanted, and the window of each.
template <Real T>
struct Blend {
  std::vector<T> radii;                   ///< Ascending.
  std::vector<std::size_t> window_of{0};  ///< By radius.
  std::vector<Window<T>> windows{{}};
  T distance{0};  ///< The greatest distance in y from a radius to its edge or turning point.
  T span{0};      ///< The orbit's extent in y.
  /// If the radii are those of the midpoints of an anomaly on [0, pi], its Stretch.
  std::optional<Stretch<T>> stretch{};
  /// Beyond the core of n, the edges add a spectrum exp(-(n/edge_width)^2) to every index.
  T edge_width{0};

  /// The sharpness of the edges, or 0 if there are none.
  [[nodiscard]] T sharpness() const {
    T most(0);
    for (const Window<T>& window : windows) {
      most = larger(most, window.sharpness);
    }
    return most;
  }

  /// About the most by which a term of spheroidal index j exceeds that of the true Green function.
  [[nodiscard]] T magnification(int j) const {
    const T width = sharpness() > 0 ? T(T(j) / sharpness()) : T(0);
    const T edge = larger<T>(width * width / 4 - log(1 + 2 * width), T(0));
    return exp(smaller<T>(T(j) * distance + edge, T(j) * span));
  }
};

/// The greatest rate at which the charge crosses the barrier, dy/dt, over Omega_r. A wave that runs
/// with the charge meets it at a frequency lower by 1 - |dr*/dt|, so the rate is divided by that.
template <Real T>
[[gnu::cold]] T crossing_rate(const KerrGeodesic<T>& orbit) {
  constexpr int samples = 16;
  T most(0);
  for (int i = 1; i < samples; ++i) {
    const T psi = pi<T>() * ratio<T>(i, samples);
    const T r = orbit.radius(psi);
    const Rates<T> rates = radial_rates(orbit, psi);
    const T speed = square(r) * orbit.e() * sin(psi) / orbit.p() * rates.phase / rates.t;
    const T delta = Horizons<T>(orbit.a()).delta(r);
    const T of_wave = speed * (square(r) + square(orbit.a())) / delta;
    most = larger<T>(most, speed / (sqrt(delta) * (1 - of_wave)));
  }
  return most / orbit.frequencies().r;
}

/// The windows for degrees up to l. Near a turning point the whole source is on one side, so s = 0
/// or 1 needs no edge. If the orbit is nearly circular, s = 1/2 everywhere.
template <Real T>
[[gnu::cold]] Blend<T> plan_blend(const KerrGeodesic<T>& orbit, const std::vector<T>& radii, int l,
                                  const BlendShape<T>& shape) {
  const Horizons<T> hole(orbit.a());
  const T periapsis = barrier_radius(hole, orbit.periapsis());
  const T span = log(barrier_radius(hole, orbit.apoapsis()) / periapsis);
  const T degree(std::max(l, 1));
  if (shape.level || 4 * degree * span < 1) {
    const Window<T> window = Window<T>::level(shape.level.value_or(ratio<T>(1, 2)));
    return {radii, std::vector<std::size_t>(radii.size(), 0), {window}, span, span};
  }
  // The flat windows reach further than the others, since an edge magnifies by about exp(2).
  const T bonus = smaller<T>(2 / degree, span / 2);
  const T inside = span - 2 * bonus;
  const int edges = std::max(0, ceil_to_int<T>(degree * inside / (2 * shape.reach)) - 1);
  const T pitch = inside / T(edges + 1);
  Blend<T> blend{radii, {}, {Window<T>::level(T(0))}, edges > 0 ? T(pitch / 2) : T(span / 2), span};
  for (int i = 1; i <= edges; ++i) {
    blend.windows.push_back({{}, degree / shape.width, periapsis * exp(bonus + T(i) * pitch)});
  }
  blend.windows.push_back(Window<T>::level(T(1)));
  if (edges > 0) {
    blend.edge_width = 2 * blend.sharpness() * crossing_rate(orbit);
  }
  for (const T& r : radii) {
    const T y = log(barrier_radius(hole, r) / periapsis);
    std::size_t window = 0;
    while (window + 1 < blend.windows.size() &&
           y > bonus + pitch * ratio<T>(2 * static_cast<int>(window) + 1, 2)) {
      ++window;
    }
    blend.window_of.push_back(window);
  }
  return blend;
}

}  // namespace ssf::detail
