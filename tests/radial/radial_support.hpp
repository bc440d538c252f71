// What the radial tests share: modes, and a distance between solutions.
#pragma once

#include <boost/math/special_functions/legendre.hpp>
#include <cmath>
#include <complex>
#include <utility>
#include <vector>

#include <ssf/geodesic/detail/horizons.hpp>
#include <ssf/harmonics/spheroidal_harmonic.hpp>
#include <ssf/radial/radial_mode.hpp>
#include <ssf/radial/radial_solver.hpp>

#include "support.hpp"

namespace test {

template <ssf::Real T>
ssf::RadialMode<T> radial_mode(const T& a, int l, int m, const T& omega) {
  return {a, l, m, omega, ssf::SpheroidalHarmonic<T>(l, m, a * omega).eigenvalue()};
}

template <ssf::Real T>
ssf::RadialSolutions<T> solve_at(const ssf::RadialSolver<T>& solver, const ssf::RadialMode<T>& mode,
                                 const T& r) {
  return solver.solve(mode, std::vector<T>{r}).at(0);
}

/// R'/R of the static In in Schwarzschild, which is Legendre's polynomial of x = r - 1.
inline double legendre_slope(int l, double r) {
  const double x = r - 1;
  double below = 1;
  double own = x;
  for (int degree = 1; degree < l; ++degree) {
    below = std::exchange(own, boost::math::legendre_next(degree, x, own, below));
  }
  return l * (x - below / own) / (x * x - 1);
}

/// The relative distance between two solutions at r. A derivative counts over the local wave
/// number, so that a zero of either part does no harm.
template <ssf::Real T>
T distance(const ssf::RadialMode<T>& mode, const T& r, const ssf::ScaledSolution<T>& got,
           const ssf::ScaledSolution<T>& wanted) {
  using std::abs, std::ldexp, std::sqrt;
  const T delta = ssf::detail::Horizons<T>(mode.a).delta(r);
  const T k = (r * r + mode.a * mode.a) * mode.omega - mode.a * T(mode.m);
  const T length = delta / sqrt(k * k + (abs(mode.eigenvalue) + 1) * delta);
  const auto size = [](const std::complex<T>& z) { return T(abs(z.real()) + abs(z.imag())); };
  const T scale = ldexp(T(1), got.exponent - wanted.exponent);
  return (size(scale * got.value - wanted.value) +
          length * size(scale * got.derivative - wanted.derivative)) /
         (size(wanted.value) + length * size(wanted.derivative));
}

/// Both solutions agree to `bound`.
template <ssf::Real T>
Comparison agree(const ssf::RadialMode<T>& mode, const T& r, const ssf::RadialSolutions<T>& got,
                 const ssf::RadialSolutions<T>& wanted, const std::type_identity_t<T>& bound) {
  using ssf::detail::to_text;
  const T in = distance(mode, r, got.in, wanted.in);
  const T up = distance(mode, r, got.up, wanted.up);
  return {in <= bound && up <= bound,
          "a = " + to_text(mode.a) + ", l = " + to_text(mode.l) + ", m = " + to_text(mode.m) +
              ", omega = " + to_text(mode.omega) + ", r = " + to_text(r) + ": In is off by " +
              to_text(in) + " and Up by " + to_text(up) + "; allowed " + to_text(bound)};
}

}  // namespace test
