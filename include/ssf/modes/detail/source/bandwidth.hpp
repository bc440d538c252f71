/// \file
/// How many harmonics a source integrand has. An aliased trapezoid sum looks converged, so the
/// number of nodes is chosen beforehand from this bound.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <vector>

#include <ssf/geodesic/detail/horizons.hpp>
#include <ssf/geodesic/detail/motion.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/modes/detail/source/anomaly.hpp>
#include <ssf/modes/detail/source/blend.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/detail/fourier.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// If a periodic function grows by at most exp(G) at a distance y from the real axis, its h-th
/// harmonic is below exp(G - h y). This class bounds G on several such strips for
///
///     exp(+-l size + i Sum_k factor_k phase_k) erfc(sharpness size + constant),
///
/// and takes the best strip. `size` and each `phase` are real Fourier series.
template <Real T>
class Bandwidth {
 public:
  using Series = std::vector<T>;  ///< The coefficients of the harmonics 1, 2, ...
  static constexpr std::size_t phase_count = 4;

  /// The series are in `harmonic` times the variable.
  Bandwidth(int harmonic, const Series& size, const std::array<Series, phase_count>& phases) {
    // A series reaches round-off where its nearest singularity makes it.
    std::size_t length = size.size();
    for (const Series& phase : phases) {
      length = std::max(length, phase.size());
    }
    T y = -log(epsilon<T>()) / T(harmonic * (static_cast<int>(length) + 2));
    for (int i = 0; i < strip_count; ++i) {
      Strips& strips = strips_[i / lane_count<T>];
      const auto set = [&](V& lanes, const T& x) { set_lane(lanes, i % lane_count<T>, x); };
      const T step = exp(T(harmonic) * y);
      set(strips.inverse_y, 1 / y);
      set(strips.size, growth(size, step, [](const T& x) -> T { return (x + 1 / x) / 2 - 1; }));
      const auto odd = [](const T& x) -> T { return (x - 1 / x) / 2; };
      set(strips.swing, growth(size, step, odd));
      for (std::size_t k = 0; k < phase_count; ++k) {
        set(strips.phases[k], growth(phases[k], step, odd));
      }
      y *= ratio<T>(3, 4);
    }
  }

  /// The harmonic beyond which the function's coefficients are below exp(-depth).
  [[nodiscard]] int harmonics(int l, const std::array<T, phase_count>& factors, const T& depth,
                              const T& sharpness = T(0)) const {
    V least(1 << 30);
    for (const Strips& strips : strips_) {
      const V edge = V(sharpness) * strips.swing;
      V bound = V(depth) + V(l) * strips.size + edge * edge;
      for (std::size_t k = 0; k < phase_count; ++k) {
        bound += V(T(abs(factors[k]))) * strips.phases[k];
      }
      least = smaller<V>(least, bound * strips.inverse_y);
    }
    return ceil_to_int<T>(lane_min<T>(least));
  }

 private:
  using V = Lanes<T>;
  static constexpr int strip_count = 16;

  /// A lane-full of strips.
  struct Strips {
    V inverse_y{0};
    V size{0};   ///< How far the real part of `size` can exceed its greatest on the real axis.
    V swing{0};  ///< A bound on its imaginary part.
    std::array<V, phase_count> phases{};
  };

  /// Sum |s_n| rise(exp(n y)), given exp(y).
  static T growth(const Series& series, const T& step, T (*rise)(const T&)) {
    T sum(0);
    T factor(1);
    for (const T& term : series) {
      factor *= step;
      sum += abs(term) * rise(factor);
    }
    return sum;
  }

  std::array<Strips, strip_count / lane_count<T>> strips_;
};

/// For exp(i Theta - i kappa chi). The factors are kappa, omega and m.
template <Real T>
[[gnu::cold]] Bandwidth<T> polar_bandwidth(const KerrGeodesic<T>& orbit) {
  const Motion<T>& motion = polar_motion(orbit);
  return {motion.harmonic,
          {},
          {motion.delta_q.terms, motion.delta_t.terms, motion.delta_phi.terms, {}}};
}

/// The Fourier series of the two exponents of a radial solution, along a motion r(u). In the WKB
/// approximation R grows as exp(+-l Int dr/sqrt(Delta)) at most, and turns as omega r* at most.
template <Real T>
struct RadialExponents {
  std::vector<T> growth;
  std::vector<T> tortoise;

  [[gnu::cold]] RadialExponents(const KerrGeodesic<T>& orbit, const Stretch<T>& stretch) {
    const Horizons<T> hole(orbit.a());
    const auto along_orbit = [&](const std::function<T(const T&)>& f) {
      const auto series =
          cosine_coefficients<T>([&](const T& u) { return f(orbit.radius(stretch.psi(u))); });
      if (!series) {
        give_up("radial_bandwidth", most_fourier_nodes);
      }
      return std::vector<T>(series->begin() + 1, series->end());
    };
    // The constants keep each series' round-off, which is judged from its size, above that of r.
    const T lift =
        4 * abs(hole.tortoise(orbit.periapsis())) + 16 / (orbit.periapsis() - hole.outer);
    growth = along_orbit([&](const T& r) -> T { return 4 + log(barrier_radius(hole, r)); });
    tortoise = along_orbit([&](const T& r) -> T { return hole.tortoise(r) + lift; });
  }
};

/// For R alone, in the anomaly of a Stretch. The one factor is omega.
template <Real T>
[[gnu::cold]] Bandwidth<T> solution_bandwidth(const KerrGeodesic<T>& orbit,
                                              const Stretch<T>& stretch) {
  const RadialExponents<T> exponents(orbit, stretch);
  return {1, exponents.growth, {exponents.tortoise, {}, {}, {}}};
}

/// For R exp(i Psi - i n u). The factors are n, omega - n Omega_r, m and omega.
template <Real T>
[[gnu::cold]] Bandwidth<T> radial_bandwidth(const Anomaly<T>& anomaly) {
  const KerrGeodesic<T>& orbit = anomaly.orbit();
  const Motion<T>& motion = anomaly.motion();
  std::vector<T> mean_anomaly = motion.delta_q.terms;  // Less u.
  mean_anomaly.resize(std::max(mean_anomaly.size(), motion.delta_t.terms.size()), T(0));
  for (std::size_t i = 0; i < motion.delta_t.terms.size(); ++i) {
    mean_anomaly[i] += orbit.frequencies().r * motion.delta_t.terms[i];
  }
  const RadialExponents<T> exponents(orbit, anomaly.stretch());
  return {1,
          exponents.growth,
          {mean_anomaly, motion.delta_t.terms, motion.delta_phi.terms, exponents.tortoise}};
}

}  // namespace ssf::detail
