"""Orbits that evolve under their self-force."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum
from functools import partial
from typing import TypeAlias

import numpy as np

from ._arguments import Arguments, Numbers, flags, optional, reals, refuse, stack
from ._columns import DType
from ._drivers import Driver
from ._extension import Precision
from ._geodesic import KerrGeodesic, call_on_orbit, orbit_from, settings_of
from ._objects import Solved, evaluate
from ._running import ProgressOption, warn_of_miss
from ._tables import SEPARATRIX_GAP, ForceTable, TableRegion, region_of
from ._values import Estimate, Record, Values

#: -dE/dt, -dLz/dt and -dQ/dt, per unit of epsilon.
Losses: TypeAlias = Iterable[Numbers]


class InspiralEnd(str, Enum):
    """Why an inspiral ended."""

    p = "p"
    time = "time"
    separatrix = "separatrix"
    table = "table"  #: It reached the edge of its ForceTable.


@dataclass(frozen=True)
class InspiralPoint(Record):
    """The state of an inspiral. The errors are those of the calculation, not of its order."""

    t: Values
    p: Estimate
    e: Estimate
    x: Estimate
    phase_r: Estimate  #: The integral of Omega_r, or under the local force psi.
    phase_theta: Estimate  #: The integral of Omega_theta, or chi.
    phase_phi: Estimate  #: The integral of Omega_phi, or phi.
    mass: Values  #: The rest mass over that at the start.


@dataclass(frozen=True)
class ElementRates(Record):
    """dp/dt, de/dt and dx/dt, per unit of epsilon."""

    p: Values
    e: Values
    x: Values


class Inspiral(Solved):
    """An inspiral, as adiabatic_inspiral() and local_inspiral() return it."""

    _kind = "Inspiral"
    _shown = ("a", "duration", "end", "accuracy")

    def at(self, t: Numbers) -> InspiralPoint:
        """The state at any time from 0 to the duration."""
        columns = self._call("at", reals(t=t))
        time = columns.real()
        p, e, x, phase_r, phase_theta, phase_phi = (columns.estimate() for _ in range(6))
        return InspiralPoint(time, p, e, x, phase_r, phase_theta, phase_phi, columns.real())

    def orbit(self, point: InspiralPoint | Numbers) -> KerrGeodesic:
        """The geodesic that has the p, e and x of a state, or of a time."""
        t = point.t if isinstance(point, InspiralPoint) else point
        return orbit_from(self._call("orbit", reals(t=t)).words, self.precision, self.dtype)

    @property
    def a(self) -> Values:
        """The black hole's spin."""
        return self._call("a").real()

    @property
    def duration(self) -> Values:
        """The time at which it ends."""
        return self._call("duration").real()

    @property
    def end(self) -> Values:
        """Why it ends there, as an InspiralEnd."""
        return self._call("end").member_of(InspiralEnd)

    @property
    def accuracy(self) -> Values:
        """The relative error of the fluxes or of the force, with that of the integration."""
        return self._call("accuracy").measure()

    @property
    def tolerance_met(self) -> Values:
        """Whether the fluxes or the table met their tolerance."""
        return self._call("tolerance_met").flag()


def _loss_arguments(name: str, losses: Losses) -> Arguments:
    parts = list(losses) if isinstance(losses, Iterable) else []
    if len(parts) != 3:
        refuse(name, losses, "the three losses of E, Lz and Q")
    return reals(**{f"{name}[{place}]": part for place, part in enumerate(parts)})


def _limits(until_p: Numbers | None, until_time: Numbers | None, gap: Numbers) -> Arguments:
    ends = optional("until_p", until_p) + optional("until_time", until_time)
    return ends + reals(separatrix_gap=gap)


def element_rates(
    orbit: KerrGeodesic,
    losses: Losses,
    *,
    precision: Precision | None = None,
    dtype: DType | None = None,
) -> ElementRates:
    """The rates of p, e and x under the losses (-dE/dt, -dLz/dt, -dQ/dt)."""
    arguments = _loss_arguments("losses", losses)
    columns = call_on_orbit("element_rates", orbit, arguments, precision, dtype)
    return ElementRates(columns.real(), columns.real(), columns.real())


def adiabatic_inspiral(
    orbit: KerrGeodesic,
    *,
    epsilon: Numbers = "0.001",
    until_p: Numbers | None = None,
    until_time: Numbers | None = None,
    separatrix_gap: Numbers = SEPARATRIX_GAP,
    tolerance: Numbers = 1e-8,
    other_losses: Callable[[KerrGeodesic], Losses] | None = None,
    scalar_fluxes: bool = True,
    precision: Precision | None = None,
    dtype: DType | None = None,
    threads: int = 0,
    progress: ProgressOption = False,
) -> Inspiral:
    """Evolves p, e and x by the fluxes, and integrates the frequencies, from t = 0.

    Args:
        epsilon: q^2/(mu M), so that dE/dt = -epsilon Edot. The time taken does not depend on it.
        until_p, until_time, separatrix_gap: It ends at the first of these that it meets.
        tolerance: The relative accuracy wanted of the rates.
        other_losses: A function from an orbit to (-dE/dt, -dLz/dt, -dQ/dt), which are added to the
            scalar fluxes. They too are multiplied by epsilon.
        scalar_fluxes: Whether those act at all.

    The other options are those of self_force().
    """
    if other_losses is not None and not callable(other_losses):
        refuse("other_losses", other_losses, "a function of the orbit")
    precision, dtype = settings_of(orbit, precision, dtype)

    def losses_in(kind: Precision, words: list[float]) -> list[float]:
        assert other_losses is not None and dtype is not None
        losses = other_losses(orbit_from(np.reshape(words, (-1, 2)), kind, dtype))
        row = stack(_loss_arguments("other_losses", losses))
        if row.ndim > 2:
            refuse("other_losses", losses, "three numbers, not arrays")
        return list(row.ravel())

    options = reals(tolerance=tolerance, epsilon=epsilon)
    options += _limits(until_p, until_time, separatrix_gap) + flags(scalar_fluxes=scalar_fluxes)
    driver = Driver("adiabatic_inspiral", options, precision, dtype, threads, progress, orbit)
    driver.extra = lambda kind: (None if other_losses is None else partial(losses_in, kind),)
    return Inspiral._of(*driver.solve())


def inspiral_region(
    orbit: KerrGeodesic,
    *,
    epsilon: Numbers = "0.001",
    until_p: Numbers | None = None,
    until_time: Numbers | None = None,
    separatrix_gap: Numbers = SEPARATRIX_GAP,
    precision: Precision | None = None,
    dtype: DType | None = None,
    threads: int = 0,
) -> TableRegion:
    """The region that a table must cover for local_inspiral() with these options."""
    options = reals(epsilon=epsilon) + _limits(until_p, until_time, separatrix_gap)
    driver = Driver("inspiral_region", options, precision, dtype, threads, False, orbit)
    handles, dtype = driver.solve()
    return region_of(evaluate(handles, "values", [], dtype))


def local_inspiral(
    orbit: KerrGeodesic,
    table: ForceTable,
    *,
    epsilon: Numbers = "0.001",
    until_p: Numbers | None = None,
    until_time: Numbers | None = None,
    separatrix_gap: Numbers = SEPARATRIX_GAP,
    conservative: bool = True,
    dissipative: bool = True,
    tolerance: Numbers = 1e-5,
    dtype: DType | None = None,
    progress: ProgressOption = False,
) -> Inspiral:
    """Evolves an orbit from its initial phases under the local force, in the table's precision.

    conservative and dissipative say which parts of the force act. The tolerance is that of the
    integration. The other options are those of adiabatic_inspiral(), but the time taken goes as
    1/epsilon.
    """
    if not isinstance(table, ForceTable):
        refuse("table", table, "a ForceTable")
    handle = table._single("table")
    options = reals(tolerance=tolerance, epsilon=epsilon)
    options += _limits(until_p, until_time, separatrix_gap)
    options += flags(conservative=conservative, dissipative=dissipative)
    driver = Driver("local_inspiral", options, table.precision, dtype, 1, progress, orbit)
    driver.extra = lambda _: (handle,)
    driver.warns = False  # The tolerance that can be missed is the table's, which has warned.
    inspiral = Inspiral._of(*driver.solve())
    if InspiralEnd.table in np.array(inspiral.end, dtype=object, ndmin=1).ravel().tolist():
        warn_of_miss(
            "local_inspiral: it has ended early, at the edge of its table. "
            "inspiral_region() gives the region that it needs."
        )
    return inspiral
