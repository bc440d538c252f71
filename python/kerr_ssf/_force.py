"""The self-force along an orbit, and its l-modes."""

from dataclasses import dataclass

from ._arguments import Numbers, choice, integers, optional, reals
from ._columns import Columns, DType
from ._drivers import Driver
from ._extension import Precision, library
from ._geodesic import KerrGeodesic, call_on_orbit
from ._objects import Path, array_of, precision_of
from ._radial import Solver, solver_arguments
from ._running import ProgressOption
from ._sums import ModeSum
from ._values import (
    Components,
    Estimate,
    Phase,
    Record,
    Side,
    SplitForce,
    ThetaScheme,
    Values,
    map_components,
)

_SPLIT_FORCE_COLUMNS = 20
_L_MODE_COLUMNS = 31


@dataclass(frozen=True)
class ForceAtPoint(SplitForce):
    """The regular field and the covariant self-force at a point."""

    phase: Phase
    accuracy: Values  #: The least tolerance met here.


@dataclass(frozen=True)
class LMode(Record):
    """Spherical-harmonic l-modes at a point. The last axis of each array is l."""

    l: Values
    inner: Components[Values]  #: The retarded mode, in the limit from smaller r.
    outer: Components[Values]  #: The same from larger r.
    conservative: Components[Values]  #: The conservative part of the regularized mode.
    dissipative: Components[Values]
    regularized: Components[Values]  #: The retarded mode less the singular one.
    error: Components[Values]  #: A bound on the error of each of the above.


@dataclass(frozen=True)
class ErrorBudget(Record):
    """The accuracy that each source of error would allow alone."""

    tail: Values  #: The end of the sum over l. A higher l_max or order lowers it.
    round_off: Values  #: A higher precision lowers it.
    dropped_modes: Values  #: It follows the tolerance down to round-off.
    interpolation: Values  #: So does the grid of phases.


def _force_at_point(columns: Columns) -> ForceAtPoint:
    force = columns.split_force()
    return ForceAtPoint(force.conservative, force.dissipative, columns.phase(), columns.measure())


def _l_modes(columns: Columns) -> LMode:
    l = columns.integer()
    kinds = [columns.components(columns.rounded) for _ in range(5)]
    values = [map_components(lambda pair: pair[0], kind) for kind in kinds]
    error = map_components(lambda *pairs: columns.error(sum(pair[1] for pair in pairs)), *kinds)
    inner, outer, conservative, dissipative, regularized = values
    return LMode(l, inner, outer, conservative, dissipative, regularized, error)


class RetardedModes(ModeSum):
    """The retarded l-modes at the charge, as retarded_modes() returns them."""

    _kind = "RetardedModes"
    _shown = ("orbit", "l_max", "theta_scheme")

    def at(self, psi: Numbers = 0, chi: Numbers = 0, side: Side | str = "mean") -> SplitForce:
        """The modes at a point, with l along a new last axis, for ModeSumRegularizer.sum()."""
        columns = self._call("at", reals(psi=psi, chi=chi), choice("side", side, Side), threads=1)
        return columns.as_lists(_SPLIT_FORCE_COLUMNS).split_force()

    @property
    def theta_scheme(self) -> Values:
        """How F_theta is split into l-modes."""
        return self._call("theta_scheme").member_of(ThetaScheme)


class SelfForce(ModeSum):
    """The self-force along an orbit, as self_force() returns it. Evaluating it is cheap."""

    _kind = "SelfForce"
    _shown = ("orbit", "l_max", "accuracy", "tolerance_met")

    def at(self, psi: Numbers = 0, chi: Numbers = 0) -> ForceAtPoint:
        """The force at any pair of phases."""
        return _force_at_point(self._call("at", reals(psi=psi, chi=chi)))

    def at_time(self, t: Numbers) -> ForceAtPoint:
        """The force where the charge is at a coordinate time."""
        return _force_at_point(self._call("at_time", reals(t=t)))

    def rest_mass_change(self, psi: Numbers = 0, chi: Numbers = 0) -> Estimate:
        """The rest mass at a point, less that at psi = chi = 0."""
        return self._call("rest_mass_change", reals(psi=psi, chi=chi)).estimate()

    def l_modes(self, psi: Numbers = 0, chi: Numbers = 0) -> LMode:
        """The l-modes from 0 to l_max at a point, before and after regularization."""
        return _l_modes(self._call("l_modes", reals(psi=psi, chi=chi)).as_lists(_L_MODE_COLUMNS))

    def error_budget(self) -> ErrorBudget:
        """What the accuracy is made of, and so what to change after a missed tolerance."""
        columns = self._call("error_budget")
        return ErrorBudget(*(columns.measure() for _ in range(4)))

    @property
    def retarded(self) -> RetardedModes:
        """The retarded l-modes whose regularized sum this is."""
        handles = [library(precision_of(one)).retarded(one) for one in self._handles.flat]
        return RetardedModes._of(array_of(handles, self.shape), self.dtype)

    @property
    def tolerance_met(self) -> Values:
        """Whether the tolerance is met all along the orbit. If not, the errors still hold."""
        return self._call("tolerance_met").flag()

    @property
    def accuracy(self) -> Values:
        """The least tolerance that is met all along the orbit."""
        return self._call("accuracy").measure()

    @property
    def order(self) -> Values:
        """The n of the last exact parameter D_2n."""
        return self._call("order").integer()


def self_force(
    orbit: KerrGeodesic,
    *,
    tolerance: Numbers = 1e-8,
    l_max: int | None = None,
    order: int | None = None,
    theta_scheme: ThetaScheme | str = "rotation",
    solver: Solver = "taylor",
    precision: Precision | None = None,
    dtype: DType | None = None,
    threads: int = 0,
    progress: ProgressOption = False,
) -> SelfForce:
    """Solves the modes of an orbit once, for the force anywhere along it.

    Args:
        orbit: A geodesic with e <= 0.95, or an array of them.
        tolerance: The accuracy wanted at every point, relative to the largest component of the
            force. A miss gives a ToleranceWarning.
        l_max: If given, the sum ends at this l, and the tolerance is not used.
        order: The n of the last exact parameter D_2n. By default it is chosen.
        theta_scheme: How F_theta is split into l-modes.
        solver: The radial solver.
        precision: "double", "double-double", or "auto" for the first that meets the tolerance. By
            default it is the orbit's.
        dtype: float, or decimal.Decimal for every digit. By default it is the orbit's.
        threads: How many to use, or 0 for all cores. The result does not depend on it.
        progress: True for a tqdm bar, or a function that takes a Progress.
    """
    options = reals(tolerance=tolerance) + optional("l_max", l_max, whole=True)
    options += optional("order", order, whole=True)
    options += choice("theta_scheme", theta_scheme, ThetaScheme) + solver_arguments(solver)
    driver = Driver("self_force", options, precision, dtype, threads, progress, orbit)
    return SelfForce._of(*driver.solve())


def retarded_modes(
    orbit: KerrGeodesic,
    *,
    l_max: int = 20,
    tolerance: Numbers | None = None,
    theta_scheme: ThetaScheme | str = "rotation",
    solver: Solver = "taylor",
    precision: Precision | None = None,
    dtype: DType | None = None,
    threads: int = 0,
    progress: ProgressOption = False,
) -> RetardedModes:
    """Solves the retarded l-modes of an orbit, with the options of self_force().

    With a tolerance they are only as precise as a force of that tolerance needs, which is quicker.
    """
    options = optional("tolerance", tolerance) + integers(l_max=l_max)
    options += choice("theta_scheme", theta_scheme, ThetaScheme) + solver_arguments(solver)
    driver = Driver("retarded_modes", options, precision, dtype, threads, progress, orbit)
    return RetardedModes._of(*driver.solve())


def reachable_tolerance(orbit: KerrGeodesic, *, precision: Precision | None = None) -> Values:
    """The order of magnitude of the least tolerance that self_force() can meet in a precision."""
    return call_on_orbit("reachable_tolerance", orbit, [], precision, float).measure()


def expected_seconds(
    orbit: KerrGeodesic,
    *,
    tolerance: Numbers = 1e-8,
    l_max: int | None = None,
    precision: Precision | None = None,
) -> Values:
    """The processor time of self_force() over all threads, to a factor of about 3."""
    options = reals(tolerance=tolerance) + optional("l_max", l_max, whole=True)
    return call_on_orbit("expected_seconds", orbit, options, precision, float).measure()


def load_self_force(path: Path, *, dtype: DType = float) -> SelfForce:
    """Reads what save() has written, here or in C++, in double or double-double."""
    return SelfForce._load(path, dtype)
