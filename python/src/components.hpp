/// \file
/// Binds what needs no sum over modes: geodesics, harmonics, radial solutions and regularization.
#pragma once

#include <complex>
#include <cstddef>
#include <limits>
#include <tuple>
#include <vector>

#include "binder.hpp"

namespace ssf::python {

template <Real T>
void bind_geodesic(nb::module_& module) {
  using Hole = KerrSpacetime<T>;
  Class<T, Hole>(module, "KerrSpacetime")
      .template constructor<T>()
      .method("a", &Hole::a)
      .method("outer_horizon", &Hole::outer_horizon)
      .method("inner_horizon", &Hole::inner_horizon)
      .method("horizon_frequency", &Hole::horizon_frequency)
      .method("delta", &Hole::delta)
      .method("sigma", &Hole::sigma)
      .method("tortoise", &Hole::tortoise);

  using Orbit = KerrGeodesic<T>;
  Class<T, Orbit>(module, "KerrGeodesic")
      .template constructor<OrbitParameters<T>, Phase<T>>()
      .maker("from_angular_momentum", &Orbit::from_angular_momentum)
      .maker("from_iota", &Orbit::from_iota)
      .maker("from_constants", &Orbit::from_constants)
      .maker("from_state", &Orbit::from_state)
      .maker(
          "from_orbit", +[](const Orbit& orbit) { return orbit; })
      .method(
          "orbit", +[](const Orbit& orbit) { return orbit; })
      .method("a", &Orbit::a)
      .method("p", &Orbit::p)
      .method("e", &Orbit::e)
      .method("x", &Orbit::x)
      .method("periapsis", &Orbit::periapsis)
      .method("apoapsis", &Orbit::apoapsis)
      .method("energy", &Orbit::energy)
      .method("angular_momentum", &Orbit::angular_momentum)
      .method("carter_constant", &Orbit::carter_constant)
      .method("iota", &Orbit::iota)
      .method("is_stable", &Orbit::is_stable)
      .method("instability_rate", &Orbit::instability_rate)
      .method("mino_frequencies", &Orbit::mino_frequencies)
      .method("frequencies", &Orbit::frequencies)
      .method("mode_frequency", &Orbit::mode_frequency)
      .method("radius", &Orbit::radius)
      .method("polar_angle", &Orbit::polar_angle)
      .method("four_velocity", &Orbit::four_velocity)
      .method("at_mino_time", &Orbit::at_mino_time)
      .method("at_time", &Orbit::at_time)
      .method("at_polar_phase", &Orbit::at_polar_phase)
      .method("at_radial_phase", &Orbit::at_radial_phase);
  bind_function<T>(module, "separatrix", &separatrix<T>);
  bind_function<T>(module, "resonant_p", &resonant_p<T>);
}

template <Real T, std::copy_constructible Harmonic>
Class<T, Harmonic> bind_harmonic(nb::module_& module, const char* name) {
  return Class<T, Harmonic>(module, name)
      .method("l", &Harmonic::l)
      .method("m", &Harmonic::m)
      .method("value", nb::overload_cast<const T&>(&Harmonic::value, nb::const_))
      .method("complex_value", nb::overload_cast<const T&, const T&>(&Harmonic::value, nb::const_))
      .method("derivative", &Harmonic::derivative);
}

template <Real T>
void bind_harmonics(nb::module_& module) {
  using Spherical = SphericalHarmonic<T>;
  bind_harmonic<T, Spherical>(module, "SphericalHarmonic")
      .template constructor<int, int>()
      .method("delta", &Spherical::delta)
      .method("zeta", &Spherical::zeta);
  using Spheroidal = SpheroidalHarmonic<T>;
  bind_harmonic<T, Spheroidal>(module, "SpheroidalHarmonic")
      .template constructor<int, int, T>()
      .method("gamma", &Spheroidal::gamma)
      .method("eigenvalue", &Spheroidal::eigenvalue)
      .method("coupling", &Spheroidal::coupling);
}

/// One of the four plain values at many radii, from one solve. Where it is near the end of T's
/// range, the library's own function for one radius decides.
template <Real T, ScaledSolution<T> RadialSolutions<T>::*solution,
          std::complex<T> ScaledSolution<T>::*member,
          std::complex<T> (RadialTeukolskyScalar<T>::*alone)(const T&) const>
std::vector<std::complex<T>> plain_values(const RadialTeukolskyScalar<T>& radial,
                                          const Job& /*job*/, const std::vector<T>& radii) {
  using std::abs, std::isfinite, std::ldexp;
  std::vector<std::complex<T>> values;
  for (const RadialSolutions<T>& both : radial.scaled_at(radii)) {
    const ScaledSolution<T>& scaled = both.*solution;
    const std::complex<T> z(ldexp((scaled.*member).real(), scaled.exponent),
                            ldexp((scaled.*member).imag(), scaled.exponent));
    const T size = abs(z.real()) + abs(z.imag());
    const bool fits = isfinite(size) && size > 2 * std::numeric_limits<T>::min();
    values.push_back(fits ? z : (radial.*alone)(radii[values.size()]));
  }
  return values;
}

template <Real T>
void bind_radial(nb::module_& module) {
  using Radial = RadialTeukolskyScalar<T>;
  constexpr auto in = &RadialSolutions<T>::in;
  constexpr auto up = &RadialSolutions<T>::up;
  constexpr auto value = &ScaledSolution<T>::value;
  constexpr auto slope = &ScaledSolution<T>::derivative;
  Class<T, Radial>(module, "RadialTeukolskyScalar")
      .template constructor<T, int, int, T, const RadialSolver<T>*>()
      .method(
          "a", +[](const Radial& radial) { return radial.mode().a; })
      .method(
          "l", +[](const Radial& radial) { return radial.mode().l; })
      .method(
          "m", +[](const Radial& radial) { return radial.mode().m; })
      .method(
          "omega", +[](const Radial& radial) { return radial.mode().omega; })
      .method("eigenvalue", &Radial::eigenvalue)
      .batch(
          "scaled", +[](const Radial& radial, const Job&,
                        const std::vector<T>& radii) { return radial.scaled_at(radii); })
      .batch("in", &plain_values<T, in, value, &Radial::in>)
      .batch("up", &plain_values<T, up, value, &Radial::up>)
      .batch("in_derivative", &plain_values<T, in, slope, &Radial::in_derivative>)
      .batch("up_derivative", &plain_values<T, up, slope, &Radial::up_derivative>)
      .method("wronskian", &Radial::wronskian)
      .method("scaled_scattering", &Radial::scaled_scattering)
      .method("incidence", &Radial::incidence)
      .method("reflection", &Radial::reflection);
  bind_function<T>(module, "mode_amplitude", &mode_amplitude<T>);
  bind_function<T>(module, "scaled_mode_amplitude", &scaled_mode_amplitude<T>);
}

template <Real T, std::copy_constructible Mode>
auto sum_of(const ModeSumRegularizer<T>& regularizer, Side side, const std::vector<Mode>& modes) {
  return regularizer.sum(modes, side);
}

template <Real T>
SplitForce<T> sum_with_mirrored(
    const ModeSumRegularizer<T>& regularizer, Side side,
    const std::vector<std::tuple<Components<T>, Components<T>>>& pairs) {
  std::vector<Components<T>> retarded;
  std::vector<Components<T>> mirrored;
  for (const auto& [mode, image] : pairs) {
    retarded.push_back(mode);
    mirrored.push_back(image);
  }
  return regularizer.sum(retarded, mirrored, side);
}

template <Real T>
void bind_regularization(nb::module_& module) {
  using Regularizer = ModeSumRegularizer<T>;
  Class<T, Regularizer>(module, "ModeSumRegularizer")
      .template constructor<KerrGeodesic<T>, Phase<T>, int, ThetaScheme>()
      .method(
          "order", +[](const Regularizer& self) { return self.parameters().D.size() - 1; })
      .method("parameters", &Regularizer::parameters)
      .method(
          "l_mode", +[](const Regularizer& self, int l,
                        Side side) { return self.parameters().l_mode(l, side); })
      .method("regularize", &Regularizer::regularize)
      .method("sum", &sum_of<T, Components<T>>)
      .method("sum_estimates", &sum_of<T, Components<Estimate<T>>>)
      .method("sum_split", &sum_of<T, SplitForce<T>>)
      .method("sum_with_mirrored", &sum_with_mirrored<T>);

  Class<T, Puncture<T>>(module, "Puncture")
      .template constructor<KerrGeodesic<T>, T, int>()
      .method("order", &Puncture<T>::order)
      .method("particle", &Puncture<T>::particle)
      .method("contains", &Puncture<T>::contains)
      .method("at", &Puncture<T>::at)
      .method("effective_source", &Puncture<T>::effective_source);
}

}  // namespace ssf::python
