/// \file
/// The whole library, except for the MPI executor in <ssf/parallel/mpi.hpp>.
#pragma once

#include <ssf/adiabatic_inspiral.hpp>
#include <ssf/flux.hpp>
#include <ssf/force_table.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/geodesic/kerr_spacetime.hpp>
#include <ssf/geodesic/resonance.hpp>
#include <ssf/geodesic/separatrix.hpp>
#include <ssf/harmonics/spherical_harmonic.hpp>
#include <ssf/harmonics/spheroidal_harmonic.hpp>
#include <ssf/local_inspiral.hpp>
#include <ssf/modes/mode_amplitude.hpp>
#include <ssf/numerics/double_double.hpp>
#include <ssf/orbit_average.hpp>
#include <ssf/parallel/threads.hpp>
#include <ssf/radial/paper_solver.hpp>
#include <ssf/radial/radial_teukolsky_scalar.hpp>
#include <ssf/radial/taylor_solver.hpp>
#include <ssf/regularization/mode_sum_regularizer.hpp>
#include <ssf/regularization/parameters.hpp>
#include <ssf/regularization/puncture.hpp>
#include <ssf/retarded_field.hpp>
#include <ssf/retarded_modes.hpp>
#include <ssf/self_force.hpp>
#include <ssf/storage.hpp>
#include <ssf/waveform.hpp>

// The installed target ssf::compiled defines this.
#ifdef SSF_COMPILED
#include <ssf/compiled/declarations.hpp>
#endif
