"""Fluxes, the amplitudes of single modes, and the averaged effect of the local force."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from ._arguments import Numbers, integers, optional, reals, refuse
from ._columns import Columns, DType
from ._drivers import Driver
from ._extension import Precision
from ._force import SelfForce
from ._geodesic import KerrGeodesic, call_on_orbit, resonance_arguments
from ._objects import evaluate
from ._radial import Solver, solver_arguments
from ._running import ProgressOption
from ._values import Estimate, Record, Values


@dataclass(frozen=True)
class Flux(Record):
    """The rate at which the orbit loses one constant of motion."""

    infinity: Estimate
    horizon: Estimate  #: Superradiance can make it negative.

    def total(self) -> Estimate:
        """Both together."""
        return self.infinity + self.horizon


@dataclass(frozen=True)
class Fluxes(Record):
    """-dE/dt, -dLz/dt and -dQ/dt, averaged over the orbit."""

    energy: Flux
    angular_momentum: Flux
    carter_constant: Flux
    tolerance_met: Values
    l_max: Values
    mode_count: Values


def flux(
    orbit: KerrGeodesic,
    *,
    tolerance: Numbers = 1e-8,
    l_max: int | None = None,
    solver: Solver = "taylor",
    precision: Precision | None = None,
    dtype: DType | None = None,
    threads: int = 0,
    progress: ProgressOption = False,
) -> Fluxes:
    """The fluxes, with the options of self_force(). The tolerance is relative to each total."""
    options = reals(tolerance=tolerance) + optional("l_max", l_max, whole=True)
    options += solver_arguments(solver)
    handles, dtype = Driver("flux", options, precision, dtype, threads, progress, orbit).solve()
    columns = evaluate(handles, "values", [], dtype)
    energy, lz, carter = (Flux(columns.estimate(), columns.estimate()) for _ in range(3))
    return Fluxes(energy, lz, carter, columns.flag(), columns.integer(), columns.integer())


@dataclass(frozen=True)
class ModeAmplitude(Record):
    """The C of the field C R(r) S(theta) exp(i m phi - i omega t) inside and outside the orbit."""

    omega: Values
    in_: Values
    up: Values
    in_error: Values
    up_error: Values


@dataclass(frozen=True)
class ScaledModeAmplitude(ModeAmplitude):
    """Each amplitude and its error are over 2 to the power of its exponent."""

    in_exponent: Values
    up_exponent: Values


def _amplitudes(columns: Columns) -> tuple[Values, Values, Values, Values, Values]:
    omega = columns.real()
    (inner, of_inner), (outer, of_outer) = columns.rounded_complex(), columns.rounded_complex()
    return omega, inner, outer, columns.error(of_inner), columns.error(of_outer)


def mode_amplitude(
    orbit: KerrGeodesic,
    l: ArrayLike,
    m: ArrayLike,
    n: ArrayLike = 0,
    k: ArrayLike = 0,
    *,
    solver: Solver = "taylor",
    precision: Precision | None = None,
    dtype: DType | None = None,
) -> ModeAmplitude:
    """The amplitudes of the mode with omega = m Omega_phi + n Omega_r + k Omega_theta."""
    index = integers(l=l, m=m, n=n, k=k) + solver_arguments(solver)
    columns = call_on_orbit("mode_amplitude", orbit, index, precision, dtype)
    return ModeAmplitude(*_amplitudes(columns))


def scaled_mode_amplitude(
    orbit: KerrGeodesic,
    l: ArrayLike,
    m: ArrayLike,
    n: ArrayLike = 0,
    k: ArrayLike = 0,
    *,
    solver: Solver = "taylor",
    precision: Precision | None = None,
    dtype: DType | None = None,
) -> ScaledModeAmplitude:
    """mode_amplitude() with powers of two apart, so that none is beyond the range of a float."""
    index = integers(l=l, m=m, n=n, k=k) + solver_arguments(solver)
    columns = call_on_orbit("scaled_mode_amplitude", orbit, index, precision, dtype)
    return ScaledModeAmplitude(*_amplitudes(columns), columns.integer(), columns.integer())


@dataclass(frozen=True)
class LossRates(Record):
    """-dE/dt, -dLz/dt and -dQ/dt."""

    energy: Estimate
    angular_momentum: Estimate
    carter_constant: Estimate


@dataclass(frozen=True)
class OrbitAverage(Record):
    """The averaged rates that each part of the local force causes."""

    conservative: LossRates
    dissipative: LossRates

    def total(self) -> LossRates:
        """Those of the whole force."""
        first, second = self.conservative, self.dissipative
        return LossRates(
            first.energy + second.energy,
            first.angular_momentum + second.angular_momentum,
            first.carter_constant + second.carter_constant,
        )


def _average(columns: Columns) -> OrbitAverage:
    return OrbitAverage(*(LossRates(*(columns.estimate() for _ in range(3))) for _ in range(2)))


def _checked(force: object) -> SelfForce:
    if not isinstance(force, SelfForce):
        refuse("force", force, "a SelfForce")
    return force


def orbit_average(force: SelfForce) -> OrbitAverage:
    """The average over both phases, which is the long-time average away from a resonance."""
    return _average(_checked(force)._call("orbit_average"))


def resonant_average(
    force: SelfForce, resonance: tuple[ArrayLike, ArrayLike], phase: Numbers
) -> OrbitAverage:
    """The average along one closed orbit, whose p came from resonant_p().

    phase is the polar Mino angle at periapsis.
    """
    arguments = resonance_arguments(resonance) + reals(phase=phase)
    return _average(_checked(force)._call("resonant_average", arguments))
