"""The retarded field away from the charge, and its waves at infinity and on the horizon."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Arguments, Numbers, choice, integers, optional, reals, stack
from ._columns import Columns, DType
from ._drivers import Driver
from ._extension import Precision
from ._geodesic import KerrGeodesic, four_vector_arguments
from ._running import ProgressOption, warn_of_miss
from ._sums import ModeSum
from ._values import Components, Estimate, Values


@dataclass(frozen=True)
class FieldAtEvent(Components[Estimate]):
    """The retarded Phi and its covariant gradient."""

    accuracy: Values  #: The least tolerance met here.


@dataclass(frozen=True)
class ModeAtEvent(Components[Estimate]):
    """A complex mode of the retarded Phi and of its gradient."""

    accuracy: Values  #: The error of the mode of Phi, over the size of the monopole.


class RetardedField(ModeSum):
    """The field of a charge that follows KerrGeodesic.at_time(), as retarded_field() returns it.

    Each call solves the radial equations at its radii, so give it many events at once. The errors
    grow towards the charge's radius, and an event that misses the tolerance warns.
    """

    _kind = "RetardedField"
    _shown = ("orbit", "l_max")

    def at(
        self, t: Numbers, r: Numbers, theta: Numbers, phi: Numbers, *, threads: int = 0
    ) -> FieldAtEvent:
        """Phi and its gradient."""
        event = reals(t=t, r=r, theta=theta, phi=phi)
        return FieldAtEvent(*self._sum("at", event, Columns.estimate, threads))

    def mode(
        self, l: ArrayLike, m: ArrayLike, t: Numbers, r: Numbers, *, threads: int = 0
    ) -> ModeAtEvent:
        """The spherical mode phi_lm(t, r). At the charge's radius it is the limit from outside."""
        arguments = reals(t=t, r=r, theta=0, phi=0) + integers(l=l, m=m)
        return ModeAtEvent(*self._sum("mode", arguments, Columns.complex_estimate, threads))

    def m_mode(
        self, m: ArrayLike, t: Numbers, r: Numbers, theta: Numbers, *, threads: int = 0
    ) -> ModeAtEvent:
        """The mode Phi_m(t, r, theta), for |m| <= l_max - 6."""
        arguments = reals(t=t, r=r, theta=theta, phi=0) + integers(m=m)
        return ModeAtEvent(*self._sum("m_mode", arguments, Columns.complex_estimate, threads))

    def _sum(
        self, method: str, arguments: Arguments, read: Callable[[Columns], Estimate], threads: int
    ) -> tuple[Estimate, Estimate, Estimate, Estimate, Estimate, Values]:
        columns = self._call(method, arguments, threads=threads)
        field, t, r, theta, phi = (read(columns) for _ in range(5))
        accuracy = columns.measure()
        missed = np.asarray(accuracy > self._call("wanted").measure())
        if missed.any():
            warn_of_miss(
                f"RetardedField: the tolerance is missed at {missed.sum()} of {missed.size} "
                f"events, with an accuracy of {np.max(accuracy):.1e}. The error bars still hold. "
                "retarded_field() aims at the events that it is given."
            )
        return field, t, r, theta, phi, accuracy


def retarded_field(
    orbit: KerrGeodesic,
    *,
    tolerance: Numbers = 1e-8,
    events: Iterable[Numbers] | None = None,
    l_max: int | None = None,
    l: int | None = None,
    m: int | None = None,
    precision: Precision | None = None,
    dtype: DType | None = None,
    threads: int = 0,
    progress: ProgressOption = False,
) -> RetardedField:
    """Solves the modes of an orbit once, for the field at any event.

    Args:
        events: A tuple (t, r, theta, phi) of numbers or arrays: where the tolerance is wanted. By
            default that is beyond twice the apoapsis, and close to the hole.
        l_max: If given, the sum ends at this degree.
        m: If given, only the modes of this m and of -m are solved.
        l: If given with m, only this spherical mode must meet the tolerance.

    The other options are those of self_force().
    """
    options = reals(tolerance=tolerance) + optional("l_max", l_max, whole=True)
    options += optional("l", l, whole=True) + optional("m", m, whole=True)
    rows = np.empty(0) if events is None else stack(four_vector_arguments("events", events))
    row = rows.reshape(1, rows.size // 2, 2)
    driver = Driver("retarded_field", options, precision, dtype, threads, progress, orbit)
    driver.extra = lambda _: (row,)
    driver.warns = False  # Each evaluation does.
    return RetardedField._of(*driver.solve())


class Boundary(str, Enum):
    """Where a waveform is read."""

    infinity = "infinity"  #: r Phi against the retarded time t - r*.
    horizon = "horizon"  #: Phi against the advanced time t + r*, with the ingoing azimuth.


class Waveform(ModeSum):
    """The waves of a charge that follows KerrGeodesic.at_time(), as waveform() returns them."""

    _kind = "Waveform"
    _shown = ("orbit", "l_max", "accuracy")

    def at(
        self,
        boundary: Boundary | str,
        theta: Numbers,
        phi: Numbers,
        times: Numbers,
        *,
        threads: int = 0,
    ) -> Estimate:
        """The wave in a direction. Many times in one direction are cheap."""
        where = reals(theta=theta, phi=phi)
        return self._series("at", boundary, where, times, threads).estimate()

    def mode(
        self,
        boundary: Boundary | str,
        l: ArrayLike,
        m: ArrayLike,
        times: Numbers,
        *,
        threads: int = 0,
    ) -> Estimate:
        """Its complex spherical (l, m) mode."""
        return self._series("mode", boundary, integers(l=l, m=m), times, threads).complex_estimate()

    def m_mode(
        self,
        boundary: Boundary | str,
        m: ArrayLike,
        theta: Numbers,
        times: Numbers,
        *,
        threads: int = 0,
    ) -> Estimate:
        """Its complex m-mode at one theta."""
        where = integers(m=m) + reals(theta=theta)
        return self._series("m_mode", boundary, where, times, threads).complex_estimate()

    def monopole(self, boundary: Boundary | str) -> Values:
        """The mean of the wave over time and angles, to which the tolerance is relative."""
        return self._call("monopole", choice("boundary", boundary, Boundary)).real()

    @property
    def accuracy(self) -> Values:
        """The error at early times over the monopole, at the worse boundary."""
        return self._call("accuracy").measure()

    def _series(
        self, method: str, boundary: Boundary | str, where: Arguments, times: Numbers, threads: int
    ) -> Columns:
        place = choice("boundary", boundary, Boundary) + where
        return self._call(method, reals(times=times), place, threads=threads)


def waveform(
    orbit: KerrGeodesic,
    *,
    tolerance: Numbers = 1e-8,
    l_max: int | None = None,
    precision: Precision | None = None,
    dtype: DType | None = None,
    threads: int = 0,
    progress: ProgressOption = False,
) -> Waveform:
    """Solves the modes of an orbit once, for its waves. The options are those of self_force()."""
    options = reals(tolerance=tolerance) + optional("l_max", l_max, whole=True)
    driver = Driver("waveform", options, precision, dtype, threads, progress, orbit)
    return Waveform._of(*driver.solve())
