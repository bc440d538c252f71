/// \file
/// The errors of one mode's amplitudes, from the terms of its averages.
///
/// A sum over modes estimates that round-off from the degree and the number of nodes, which costs
/// nothing. A single mode can afford to go over its nodes again.
#pragma once

#include <cstddef>
#include <vector>

#include <ssf/error_model/detail/amplitude_errors.hpp>
#include <ssf/error_model/detail/round_off.hpp>
#include <ssf/geodesic/detail/metric_functions.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/harmonics/detail/spherical_basis.hpp>
#include <ssf/harmonics/detail/spheroidal_lanes.hpp>
#include <ssf/modes/detail/source/mode_batch.hpp>
#include <ssf/modes/detail/source/radial_rule.hpp>
#include <ssf/modes/detail/source/source.hpp>
#include <ssf/modes/detail/source/sourced_modes.hpp>
#include <ssf/modes/detail/source/standard_amplitude.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The first lane.
template <Real T>
Complex<T> first_lane(const ComplexLanes<T>& z) {
  return {lane(z.re, 0), lane(z.im, 0)};
}

/// |z| in the first lane, whose square may be out of range.
template <Real T>
T first_modulus(const ComplexLanes<T>& z) {
  return in_quadrature<T>(lane(z.re, 0), lane(z.im, 0));
}

/// A bound on the round-off of the polar average of the first lane.
template <Real T>
T polar_average_error(const Source<T>& source, const ModeBatch<T>& batch,
                      const SpheroidalLanes<T>& harmonic) {
  const SphericalBasis<T> basis(batch.m, harmonic.last());
  T variance(0);
  for (const PolarNode<T>& node :
       source.polar(harmonic.last(), batch.m, batch.kappa_bound, batch.omega_bound())) {
    const std::vector<T> values =
        basis.polynomials(node.z, T(node.weight * power<T>(sqrt(norm(node.w)), batch.m)));
    const std::vector<T> slopes = basis.slopes(node.z, values);
    T term(0);
    T slope(0);
    for (int l = harmonic.first(); l <= harmonic.last(); l += 2) {
      term += lane(harmonic.coefficient(l), 0) * values[l];
      slope += lane(harmonic.coefficient(l), 0) * slopes[l];
    }
    variance += squared_polar_term_error<T>(term, node.z * slope, batch.m);
  }
  return sqrt(variance);
}

/// The sizes of the radial averages of r^2 R_in and r^2 R_up in the first lane, with bounds on
/// their round-off. A circular orbit has no average to take.
template <Real T>
PerSolution<Estimate<T>> radial_averages(const Source<T>& source, const ModeBatch<T>& batch,
                                         const SourcedModes<T>& modes) {
  const RadialRule<T>& rule = modes.rule;
  const RadialGrid<T>& grid = rule.grid;
  const Motion<T>& motion = source.anomaly().motion();
  const T omega = lane(batch.omega, 0);
  // Psi is linear in n, omega and m.
  const auto phase_size = [&](const T& per_n, const T& per_omega, const T& per_m) {
    return in_quadrature<T>(lane(batch.n, 0) * per_n, omega * per_omega, T(batch.m) * per_m);
  };
  const auto squared_rate = [&](const T& r) {
    const T K = kerr_k<T, T>(r, grid.hole.a, omega, grid.hole.a * T(batch.m));
    return squared_radial_rate(modes.harmonic.j(), r, grid.hole.delta(r), K);
  };
  std::vector<Complex<T>> turns;
  turns.reserve(rule.nodes.size());
  for (const RadialNode<T>& node : rule.nodes) {
    turns.push_back(first_lane<T>(phasor<T>(node.angles.phase(batch.n, batch.omega, batch.m))));
  }
  PerSolution<Estimate<T>> averages;
  for (const Homogeneous side : both_solutions) {
    const std::vector<ComplexLanes<T>>& column = modes.column(side).value;
    T unit(0);  // The squares of the solution may be out of range.
    for (const ComplexLanes<T>& value : column) {
      unit = larger<T>(unit, lane(magnitude(value), 0));
    }
    RadialTermSizes<T> sizes;
    Complex<T> sum;
    Complex<T> shifted;
    for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
      const RadialNode<T>& node = rule.nodes[i];
      const std::size_t place = rule.places[i];
      const T& r = grid.radii[place];
      const Complex<T> term = T(node.weight * square(r) / unit) * first_lane<T>(column[place]);
      sum += turns[i].re * term;
      shifted += T(turns[i].im * sin(node.angles.angles.anomaly)) * term;
      sizes.sum += sqrt(norm(term));
      sizes.squares += norm(term);
      sizes.of_radius += norm(term) * squared_rate(r);
    }
    const T& middle = grid.slope_radii[grid.meeting];
    const T slope = first_modulus<T>(modes.column(side).slope[grid.meeting]) / unit;
    sizes.raise_to_envelope(power(middle, 3) * slope / sqrt(squared_rate(middle)));
    sizes.neighbours = sqrt(norm(shifted));
    averages[side].value = unit * sqrt(norm(sum));
    if (source.orbit().e() > 0) {
      averages[side].error =
          unit * radial_average_error(sizes,
                                      phase_size(motion.delta_q.bound(), motion.delta_t.bound(),
                                                 motion.delta_phi.bound()),
                                      phase_size(T(1), 1 / source.orbit().frequencies().r,
                                                 motion.mean.precession / motion.mean.phase));
    }
  }
  return averages;
}

/// Bounds on the errors of both amplitudes of the first lane, in the units of those amplitudes.
template <Real T>
PerSolution<T> single_mode_errors(const Source<T>& source, const ModeBatch<T>& batch,
                                  const SourcedModes<T>& modes) {
  const ScaleRounding<T> rounding(source.orbit());
  const PerSolution<Lanes<T>> relative = rounding.relative(
      batch, modes.harmonic.j(), rounding.of_frequency(batch), Observer::boundary);
  const T of_polar = polar_average_error(source, batch, modes.harmonic);
  const PerSolution<Estimate<T>> radial = radial_averages(source, batch, modes);
  const RadialGrid<T>& grid = modes.rule.grid;
  const std::size_t s = grid.meeting;
  const std::size_t i = grid.slopes[s];
  const RadialTable<T>& table = modes.radial;
  const T w =
      first_modulus<T>(wronskian(Lanes<T>(grid.hole.delta(grid.radii[i])), table.in.value[i],
                                 table.in.slope[s], table.up.value[i], table.up.slope[s]));
  const T factor = 4 * pi<T>() / source.orbit().mino_frequencies().t / w;
  const auto error = [&](Homogeneous side, const Estimate<T>& average) -> T {
    const Amplitude<T>& amplitude = modes.amplitude(side);
    return in_quadrature<T>(lane(relative[side], 0) * first_modulus<T>(amplitude.value),
                            factor * average.value * of_polar,
                            factor * average.error * (lane(modes.polar_size, 0) + of_polar)) +
           lane(amplitude.solver_error, 0);
  };
  return {error(Homogeneous::in, radial.up), error(Homogeneous::up, radial.in)};
}

}  // namespace ssf::detail
