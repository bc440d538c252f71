"""The homogeneous solutions of the radial equation."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from numpy.typing import ArrayLike

from ._arguments import Arguments, Numbers, flags, integers, reals, refuse
from ._columns import Columns, DType
from ._extension import Precision
from ._objects import Built
from ._values import Record, Values

#: TaylorSolver, or the slower and independent PaperSolver.
Solver: TypeAlias = Literal["taylor", "paper"]


def solver_arguments(solver: Solver) -> Arguments:
    if not isinstance(solver, str) or solver not in ("taylor", "paper"):
        refuse("solver", solver, "one of ['taylor', 'paper']")
    return flags(solver=solver == "paper")


@dataclass(frozen=True)
class ScaledSolution(Record):
    """R and dR/dr, both over 2^exponent."""

    value: Values
    derivative: Values
    exponent: Values


@dataclass(frozen=True)
class RadialSolutions(Record):
    """Both solutions at one radius."""

    in_: ScaledSolution
    up: ScaledSolution


@dataclass(frozen=True)
class ScaledScattering(Record):
    """B_inc and B_ref, both over 2^exponent."""

    incidence: Values
    reflection: Values
    exponent: Values


def _solution(columns: Columns) -> ScaledSolution:
    return ScaledSolution(columns.complex(), columns.complex(), columns.integer())


class RadialTeukolskyScalar(Built):
    """The normalised solutions of one mode.

    In tends to exp(-i (omega - m Omega_H) r*) at the horizon, and Up to exp(i omega r*)/r at
    infinity. An array of radii takes one solve. A value beyond the range of a float raises an
    ArithmeticError; the scaled forms have no such limit.
    """

    _kind = "RadialTeukolskyScalar"
    _shown = ("a", "l", "m", "omega")

    def __init__(
        self,
        a: Numbers,
        l: ArrayLike,
        m: ArrayLike,
        omega: Numbers,
        *,
        solver: Solver = "taylor",
        precision: Precision = "double",
        dtype: DType = float,
    ) -> None:
        arguments = reals(a=a) + integers(l=l, m=m) + reals(omega=omega) + solver_arguments(solver)
        self._build("make", arguments, precision, dtype)

    @property
    def a(self) -> Values:
        """The black hole's spin."""
        return self._call("a").real()

    @property
    def l(self) -> Values:
        """The spheroidal index."""
        return self._call("l").integer()

    @property
    def m(self) -> Values:
        """The azimuthal number."""
        return self._call("m").integer()

    @property
    def omega(self) -> Values:
        """The frequency."""
        return self._call("omega").real()

    @property
    def eigenvalue(self) -> Values:
        """The Toolkit's eigenvalue, A + a^2 omega^2 - 2 a m omega."""
        return self._call("eigenvalue").real()

    def in_(self, r: Numbers) -> Values:
        """R_in(r)."""
        return self._call("in", reals(r=r)).complex()

    def up(self, r: Numbers) -> Values:
        """R_up(r)."""
        return self._call("up", reals(r=r)).complex()

    def in_derivative(self, r: Numbers) -> Values:
        """dR_in/dr."""
        return self._call("in_derivative", reals(r=r)).complex()

    def up_derivative(self, r: Numbers) -> Values:
        """dR_up/dr."""
        return self._call("up_derivative", reals(r=r)).complex()

    def scaled(self, r: Numbers) -> RadialSolutions:
        """Both solutions and their derivatives, each with a power of two apart."""
        columns = self._call("scaled", reals(r=r))
        return RadialSolutions(_solution(columns), _solution(columns))

    def wronskian(self, r: Numbers) -> Values:
        """Delta (R_in R_up' - R_up R_in') from the solutions at r. It does not depend on r."""
        return self._call("wronskian", reals(r=r)).complex()

    def incidence(self) -> Values:
        """B_inc, the coefficient of exp(-i omega r*)/r in In at infinity."""
        return self._call("incidence").complex()

    def reflection(self) -> Values:
        """B_ref, the coefficient of exp(i omega r*)/r in In at infinity."""
        return self._call("reflection").complex()

    def scaled_scattering(self) -> ScaledScattering:
        """Both, with a power of two apart."""
        columns = self._call("scaled_scattering")
        return ScaledScattering(columns.complex(), columns.complex(), columns.integer())
