/// \file
/// The amplitudes with which the charge sources one mode.
#pragma once

#include <array>
#include <complex>
#include <cstdlib>
#include <optional>
#include <string_view>
#include <type_traits>

#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/harmonics/spheroidal_harmonic.hpp>
#include <ssf/modes/detail/source/single_mode_errors.hpp>
#include <ssf/modes/detail/source/source.hpp>
#include <ssf/modes/detail/source/sourced_modes.hpp>
#include <ssf/numerics/detail/arithmetic.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/radial/detail/radial_family.hpp>
#include <ssf/radial/radial_solver.hpp>
#include <ssf/radial/taylor_solver.hpp>

namespace ssf {

/// The mode with omega = m Omega_phi + n Omega_r + k Omega_theta and spheroidal index l.
struct ModeIndex {
  int l = 0;  ///< In [0, max_l].
  int m = 0;  ///< In [-l, l].
  int n = 0;  ///< In [-10000, 10000].
  int k = 0;  ///< In [-10000, 10000].
};

/// The field of one mode is C R(r) S(theta) exp(i m phi - i omega t), with the normalised In
/// solution inside the orbit and Up outside. The phases are those of the geodesic that has
/// psi = chi = t = 0 together, and there phi = 0 (on a polar orbit, as the limit from x > 0).
template <Real T>
struct ModeAmplitude {
  T omega{};           ///< The frequency.
  std::complex<T> in;  ///< C_in.
  std::complex<T> up;  ///< C_up.
  T in_error{};        ///< A bound on the absolute error of C_in.
  T up_error{};        ///< A bound on the absolute error of C_up.
};

/// A ModeAmplitude with a power of two apart from each amplitude, since at high l or low frequency
/// they are beyond the range of T. The field is not: add the exponent to that of ScaledSolution.
template <Real T>
struct ScaledModeAmplitude {
  T omega{};           ///< The frequency.
  std::complex<T> in;  ///< C_in / 2^in_exponent.
  std::complex<T> up;  ///< C_up / 2^up_exponent.
  T in_error{};        ///< A bound on the absolute error of `in`.
  T up_error{};        ///< A bound on the absolute error of `up`.
  int in_exponent{};   ///< The binary exponent of C_in and of its error.
  int up_exponent{};   ///< The binary exponent of C_up and of its error.
};

namespace detail {

/// Solves one mode for the public function of that name.
template <Real T>
ScaledModeAmplitude<T> solve_amplitude(std::string_view function, const KerrGeodesic<T>& orbit,
                                       const ModeIndex& index, const RadialSolver<T>* solver) {
  constexpr int most_harmonic = 10000;
  require_ieee_arithmetic<T>(function);
  require_summable(function, orbit);
  require_between(function, "l", index.l, 0, max_l);
  require_between(function, "m", index.m, -index.l, index.l);
  require_between(function, "n", index.n, -most_harmonic, most_harmonic);
  require_between(function, "k", index.k, -most_harmonic, most_harmonic);
  ScaledModeAmplitude<T> result{orbit.mode_frequency(index.m, index.n, index.k), {}, {}};
  // The mode of -m, -n and -k is the conjugate, but for the Condon-Shortley sign.
  const int sign = index.m < 0 ? -1 : 1;
  const int m = sign * index.m;
  const int kappa = sign * index.k + (orbit.x() < 0 ? -m : m);
  const bool flat = orbit.x() == 1 || orbit.x() == -1;
  if ((index.l + kappa) % 2 != 0 || (orbit.e() == 0 && index.n != 0) || (flat && index.k != 0) ||
      (orbit.a() == 0 && std::abs(kappa) > index.l)) {
    return result;
  }

  const TaylorSolver<T> taylor;
  const Source<T> source(orbit, solver != nullptr ? *solver : taylor, Normalization::standard);
  const ModeBatch<T> batch(source, m, kappa, sign * index.n, 1, 1);
  // Stores the amplitude over the power of two that brings it near 1, and returns that exponent.
  const auto store = [&](const ComplexLanes<T>& raw, const T& bound, std::complex<T>& value,
                         T& error) {
    const T size = lane(magnitude(raw), 0) + bound;
    require(isfinite(size), function, "l", index.l,
            "lower: across the orbit, the solutions outgrow the scalar type");
    int bits = 0;
    static_cast<void>(frexp(size, &bits));
    const auto scaled = [&](const Lanes<T>& x) { return T(ldexp(lane(x, 0), -bits)); };
    const T parity(sign < 0 && m % 2 == 1 ? -1 : 1);
    value = std::complex<T>(parity * scaled(raw.re), parity * T(sign) * scaled(raw.im));
    error = ldexp(bound, -bits);
    return bits;
  };
  ModeSolver<T>(source, m).solve(
      batch, std::array{index.l},
      [](int /*j*/) {
        return ModeFloor<T>{std::nullopt, epsilon<T>() / 8};
      },
      [&](const SourcedModes<T>& modes) {
        const PerSolution<T> errors = single_mode_errors(source, batch, modes);
        result.in_exponent = store(modes.in[0].value, errors.in, result.in, result.in_error) -
                             modes.radial.in.exponent[0];
        result.up_exponent = store(modes.up[0].value, errors.up, result.up, result.up_error) -
                             modes.radial.up.exponent[0];
      },
      [](int /*j*/, const SkippedSizes<T>& /*sizes*/) {});
  return result;
}

}  // namespace detail

/// The amplitudes of one mode: Warburton (2014), Eqs. (27) and (58). They are zero unless l + m + k
/// is even, and on a circular orbit unless n = 0. One that is too small for T becomes zero.
/// \param orbit The geodesic. Its initial phases play no part.
/// \param index The mode.
/// \param solver If given, it is used in place of TaylorSolver.
/// \throws std::domain_error if an index is out of range, e > 0.95, or an amplitude is too large
/// for T.
/// \throws std::overflow_error if a radial solution outgrows T between periapsis and apoapsis.
template <Real T>
ModeAmplitude<T> mode_amplitude(const KerrGeodesic<T>& orbit, const ModeIndex& index,
                                const std::type_identity_t<RadialSolver<T>>* solver = nullptr) {
  using std::isfinite, std::ldexp;
  const ScaledModeAmplitude<T> scaled =
      detail::solve_amplitude("mode_amplitude", orbit, index, solver);
  const auto plain = [&](const T& x, int exponent) {
    T result = ldexp(x, exponent);
    detail::require(isfinite(result), "mode_amplitude", "l", index.l,
                    "lower, except in scaled_mode_amplitude: the amplitude overflows the scalar "
                    "type");
    return result;
  };
  return {
      scaled.omega,
      {plain(scaled.in.real(), scaled.in_exponent), plain(scaled.in.imag(), scaled.in_exponent)},
      {plain(scaled.up.real(), scaled.up_exponent), plain(scaled.up.imag(), scaled.up_exponent)},
      plain(scaled.in_error, scaled.in_exponent),
      plain(scaled.up_error, scaled.up_exponent)};
}

/// The same with the powers of two apart, so that no amplitude is too large or too small for T.
template <Real T>
ScaledModeAmplitude<T> scaled_mode_amplitude(
    const KerrGeodesic<T>& orbit, const ModeIndex& index,
    const std::type_identity_t<RadialSolver<T>>* solver = nullptr) {
  return detail::solve_amplitude("scaled_mode_amplitude", orbit, index, solver);
}

}  // namespace ssf
