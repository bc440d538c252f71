/// \file
/// The fitted constants of the error model. The calibration study checks them.
#pragma once

#include <ssf/numerics/scalar.hpp>

namespace ssf::detail::fitted {

struct Fraction {
  int numerator;
  int denominator = 1;

  template <Real T>
  friend T operator*(const Fraction& factor, const T& x) {
    return T(factor.numerator) * x / T(factor.denominator);
  }
};

// The round-off of one mode, in units of epsilon: see mode_noise.hpp.

/// A polar average has this round-off for each radian of phase at one node. |Y| is about 1/4.
constexpr Fraction polar_noise{1, 80};
/// The radians that stand for its other operations.
constexpr int polar_operations = 8;
/// The same two for a radial average.
constexpr Fraction radial_average_noise{1, 3};
constexpr int radial_average_operations = 2;
/// The same two for the phase of a mode where it is evaluated.
constexpr Fraction phase_noise{1, 8};
constexpr int phase_operations = 6;
/// The degree from which round-off that grows with the degree prevails.
constexpr int coherent_degree = 12;
/// The radius inside which a radial solution takes many more steps.
constexpr int strong_field_radius = 3;
/// The radial steps whose errors add up in a mode, and the least gain from a step to an l-mode.
constexpr int radial_steps = 16;
constexpr int least_solver_gain = 1024;
/// A bound on the error of a normalised solution where it reaches the orbit, over that of one step.
constexpr int path_gain = 48;
/// A number that is only round-off stays below this many times its typical round-off.
constexpr int clear_of_noise = 12;
/// A bound on the round-off of a mode where it is evaluated, for each degree, and the degrees that
/// stand for the rest.
constexpr int evaluation_rounding = 16;
constexpr int amplitude_operations = 4;

// Bounds on the round-off of a normalised amplitude, in units of epsilon. Their causes are
// unrelated, so they add in quadrature: see amplitude_errors.hpp.

/// That of the radial steps, for each factor e in the radius of the source.
constexpr int path_rounding = 13;
/// That of each term of a frequency.
constexpr int frequency_rounding = 5;
/// That of r+ - r-, of which each is rounded.
constexpr int horizon_rounding = 4;
/// That of the radius of the source, which r+ and the orbit's constants also add to.
constexpr int radius_rounding = 6;
/// That of the place and the phase of one node of an average.
constexpr Fraction node_rounding{5, 2};
/// The roundings that stand for the other operations at a polar node.
constexpr int polar_node_operations = 3;
/// That of a radial solution from one step to the next, which neighbouring nodes share.
constexpr int step_rounding = 2;
/// That of the first harmonic of t and phi along the orbit, relative to their mean rates.
constexpr int harmonic_rounding = 6;

// The end of a sum over n: see SpectrumTail.

/// The least fall from the peak. A smaller one may be a ripple on a plateau.
constexpr int fall_from_peak = 4;
/// The fall over which the decay length is measured, enough to span the ripples.
constexpr int measured_fall = 64;
/// The decay lengths that round-off can hide: clear_of_noise is about exp(5/2).
constexpr int hidden_lengths = 3;
/// The height of the spectrum of a window's edge, over the peak of the whole spectrum.
constexpr Fraction edge_level{1, 32};

// The errors of one l-mode: see l_mode_errors.hpp.

/// The variance across the orbit over that along it, where the source's round-off mostly lies.
constexpr Fraction across_variance{1, 3};
/// What the couplings below the floor, and the digits that small modes are solved without, add.
/// Coefficients end below a quarter of the floor, and each enters both the source and the field.
constexpr Fraction unseen_share{1, 2};
/// The epsilons by which a node lies off an eccentric orbit, which rounds r twice at the node and
/// twice at the source. On a circular orbit it is 1, and 1/2 on the equator.
constexpr Fraction eccentric_displacement{3, 2};
/// The part of the effect that rounded phases move into the dissipative modes.
constexpr Fraction dissipative_leak{1, 6};
/// That effect on a value is l epsilons, and on a slope l^2. Each factor rises to this limit.
constexpr Fraction value_bias{5, 2};
constexpr Fraction slope_bias{1};
/// The effect starts at about a third of the limit, and gets there at this degree.
constexpr int bias_onset = 16;
/// The epsilons that radial steps, which all l share, add to a slope and to an eccentric source.
constexpr int constant_bias = 10;
/// A mode radiates more the higher its frequency, which a derivative in t or r adds to.
constexpr Fraction time_radiation{3};
constexpr Fraction radial_radiation{3, 2};
/// The harmonics peak at the poles. This power of cos theta is the closeness to one.
constexpr int pole_sharpness = 16;
/// What a pole adds to the errors of conservative and of dissipative modes, in their own units.
constexpr Fraction pole_gain{3, 2};
constexpr Fraction dissipative_pole_gain{3};
/// From this degree on those errors grow there in proportion to l, and in F_t by this much faster.
constexpr int pole_onset = 7;
constexpr Fraction pole_time_gain{7, 3};
/// A bound on the relative round-off of a dissipative l-mode, for each degree.
constexpr int dissipative_rounding = 8;
/// The epsilons of a m that are left in K where its terms cancel.
constexpr int cancellation_rounding = 2;

// The round-off of the regularization parameters: see parameter_errors.hpp.

/// The epsilons of A and B, and those that they gain for each unit of (u^t)^2.
constexpr int parameter_operations = 4;
constexpr int boost_rounding = 3;
/// The share of the round-off of B's largest component that reaches the others. B_r has it all.
constexpr Fraction component_leak{1, 5};
/// The terms of D_2n grow from one order to the next by this times the parameter's own growth, and
/// by that of flat space.
constexpr Fraction term_growth{3, 2};
constexpr Fraction flat_growth{1, 2};
/// The relative round-off of those terms, over that of B.
constexpr int higher_parameter_margin = 5;

// Sums over l: see round_off.hpp and truncation.hpp.

/// A random error stays below this many times its typical size.
constexpr int noise_margin = 4;
/// The margin on a measured scatter, which as the least of several small samples is biased low.
constexpr Fraction scatter_margin{3};
/// The margin on bare bounds of l-modes. An error at its bound in every mode moves the sum, and
/// also hides part of the tail from the fit. At order 0 the two reach a little over twice the
/// first.
constexpr int bound_margin = 3;

/// How far the tilt a sin(iota)/r of an orbit lengthens the decay of its l-modes.
constexpr Fraction tilt_lengthening{3, 4};
/// The weight of the decay length at periapsis in that of any other point.
constexpr Fraction periapsis_memory{1, 8};

/// The margin of a power-law tail on the tail that the movement of its sum with the cut implies.
constexpr Fraction cut_margin{3, 2};
/// The decay lengths over which that movement is watched, beyond the scale of the power law.
constexpr Fraction cut_window{2};
/// How much the later terms of the asymptotic series add to that margin, over their ratio.
constexpr Fraction later_terms_weight{5};
/// The factors of (2 order)! by which the ratio of those terms is taken further on: two orders.
constexpr int later_terms_offset = 4;
/// The weight of the distance to the sum of the next order.
constexpr Fraction order_weight{1};

/// The margin of an exponential tail on its extrapolation.
constexpr Fraction exponential_margin{2};
/// The same for a flux to infinity, whose terms no superradiance takes through zero.
constexpr Fraction outgoing_margin{4, 3};
/// The decay lengths over which the size of its terms is judged.
constexpr Fraction exponential_window{3};
/// The power of l in front of the exponential, which delays the fall.
constexpr Fraction exponential_onset{11, 4};
/// The slowest fall from one term to the next that is read from the terms themselves.
constexpr Fraction slowest_measured_fall{19, 20};
/// The same from a single step, which may only be the rise after a zero.
constexpr Fraction slowest_single_fall{1, 2};

// Fluxes: see Radiation.

/// A polar average within this many times the floor may have been skipped at other frequencies.
constexpr int near_floor = 10;
/// The margin on the rest of a sum over n, which can fall more slowly than its last modes did.
constexpr Fraction spectrum_margin{2};
/// The largest relative error of a radial path that is still first order in the amplitudes.
constexpr Fraction most_path_error{1, 10000};

// The field off the worldline: see field_errors.hpp.

/// The fall of a spheroidal coefficient from one degree to the next of its parity.
constexpr Fraction coupling_fall{1, 8};
/// The margin of the tail in l on its geometric series.
constexpr Fraction field_tail_margin{4};

// A table of the force: see TableBuilder.

/// The margin on the worst error of the few orbits that are checked off the grid.
constexpr Fraction off_grid_margin{2};

// Interpolation: see aliasing.hpp.

/// The nodes in one period at which the spectrum falls by 4 from one harmonic to the next.
constexpr int quick_fall_nodes = 24;
/// The harmonics in each of the two groups that are watched.
constexpr int top_harmonics = 4;
/// The slowest fall that is read from them is n/(n + this) on n nodes.
constexpr int plateau_nodes = 8;
/// The lowest harmonic whose size says how quickly the spectrum falls.
constexpr int least_falling_harmonic = 4;
/// A zero of a spectrum depresses about one part in this of the harmonics before it.
constexpr int zero_widths = 3;
/// The nodes for each harmonic beyond the grid that matters.
constexpr int nodes_per_alias = 12;
/// The margin on the errors of nodes that add in quadrature.
constexpr Fraction quadrature_margin{9, 8};
/// Near a zero of symmetry, aliasing vanishes with this many times the weights.
constexpr Fraction aliasing_slope{4};

// Interpolation of one l-mode: see l_mode_aliasing.hpp.

/// A lobe of its spectrum spans up to one part in this of the grid's harmonics.
constexpr int lobes = 4;
/// The margin on the sum of the last lobe. A harmonic beyond the grid is both lost and aliased,
/// which accounts for 2.
constexpr int lobe_margin = 4;

}  // namespace ssf::detail::fitted
