"""The singular field: its l-modes, the mode sum, and the puncture."""

from dataclasses import dataclass, field
from typing import Any, overload

from numpy.typing import ArrayLike

from ._arguments import Argument, Arguments, Numbers, choice, integers, reals, refuse
from ._columns import DType
from ._extension import Precision
from ._geodesic import KerrGeodesic, orbit_arguments, settings_of
from ._objects import Built
from ._values import (
    Components,
    Estimate,
    FourVector,
    Side,
    SplitForce,
    ThetaScheme,
    Values,
    members,
)

_COMPONENTS = 5


@dataclass(frozen=True)
class RegularizationParameters:
    """The singular l-modes: +-A (l + 1/2) + B + Sum_n D_2n/Prod_(k=1..n) ((2l + 1)^2 - 4k^2)."""

    A: Components[Values]  #: For the limit from outside.
    D: list[Components[Values]]  #: D[0] is B, and D[n] is D_2n.
    _regularizer: "ModeSumRegularizer" = field(repr=False, compare=False)

    @property
    def B(self) -> Components[Values]:
        """The parameter B."""
        return self.D[0]

    def l_mode(self, l: ArrayLike, side: Side | str) -> Components[Values]:
        """The singular l-mode with all the terms held: what to subtract from a retarded one."""
        columns = self._regularizer._call("l_mode", integers(l=l), choice("side", side, Side))
        return columns.components(columns.real)


def _numbers_of(name: str, modes: object) -> list[Any]:
    """The arrays in a record, in the order of C++."""
    if isinstance(modes, SplitForce):
        return _numbers_of(name, modes.conservative) + _numbers_of(name, modes.dissipative)
    if not isinstance(modes, Components):
        refuse(name, modes, "a Components or a SplitForce")
    parts = members(modes)
    with_errors = [isinstance(part, Estimate) for part in parts]
    if any(with_errors) != all(with_errors):
        refuse(name, modes, "with an Estimate for every component, or for none")
    return [number for part in parts for number in part] if all(with_errors) else parts


def _by_degree(numbers: list[Any]) -> Arguments:
    """All the numbers of l = 0, then those of l = 1, and so on. l is their last axis."""
    words = [reals(modes=number)[0].words for number in numbers]
    counts = {array.shape[-2] for array in words if array.ndim > 1}
    if len(counts) != 1:
        refuse("the number of l-modes", sorted(counts), "the same in every array, on its last axis")
    return [
        Argument("modes", array[..., l, :] if array.ndim > 1 else array)
        for l in range(counts.pop())
        for array in words
    ]


class ModeSumRegularizer(Built):
    """The mode sum at one point of an orbit. It takes retarded l-modes from any code.

    order is the n of the last exact parameter D_2n. Further ones are fitted.
    """

    _kind = "ModeSumRegularizer"
    _shown = ("order",)

    def __init__(
        self,
        orbit: KerrGeodesic,
        psi: Numbers = 0,
        chi: Numbers = 0,
        *,
        order: int = 6,
        scheme: ThetaScheme | str = "rotation",
        precision: Precision | None = None,
        dtype: DType | None = None,
    ) -> None:
        precision, dtype = settings_of(orbit, precision, dtype)
        arguments = orbit_arguments(orbit, precision) + reals(psi=psi, chi=chi)
        arguments += integers(order=order) + choice("scheme", scheme, ThetaScheme)
        self._build("make", arguments, precision, dtype)

    @property
    def order(self) -> Values:
        """The n of the last exact D_2n."""
        return self._call("order").integer()

    @property
    def parameters(self) -> RegularizationParameters:
        """A, B and the exact D_2n."""
        columns = self._call("parameters")
        count = max(columns.words.shape[-2] // _COMPONENTS, 2)  # An empty array has A and B too.
        A, *D = (columns.components(columns.real) for _ in range(count))
        return RegularizationParameters(A, D, self)

    def regularize(
        self, l: ArrayLike, retarded: Components[Values], side: Side | str
    ) -> Components[Values]:
        """A retarded l-mode, less the singular one."""
        numbers = _numbers_of("retarded", retarded)
        if len(numbers) != _COMPONENTS:
            refuse("retarded", retarded, "a Components of numbers without errors")
        mode = [argument for number in numbers for argument in reals(retarded=number)]
        columns = self._call("regularize", integers(l=l), mode, choice("side", side, Side))
        return columns.components(columns.real)

    @overload
    def sum(self, retarded: SplitForce, side: Side | str) -> SplitForce: ...

    @overload
    def sum(self, retarded: Components[Any], side: Side | str) -> Components[Estimate]: ...

    @overload
    def sum(
        self, retarded: Components[Values], side: Side | str, *, mirrored: Components[Values]
    ) -> SplitForce: ...

    def sum(
        self,
        retarded: SplitForce | Components[Any],
        side: Side | str,
        *,
        mirrored: Components[Values] | None = None,
    ) -> SplitForce | Components[Estimate]:
        """The regular field and the force, from the modes l = 0, 1, ... along the last axis.

        Modes that are Estimates bring their errors. Otherwise those are judged from the scatter.
        The result is split into two parts if the modes are, as RetardedModes.at() gives them, or if
        the modes at (-psi, -chi) are given as mirrored.
        """
        numbers = _numbers_of("retarded", retarded)
        if mirrored is not None:
            numbers += _numbers_of("mirrored", mirrored)
            if len(numbers) != 2 * _COMPONENTS:
                refuse("mirrored", mirrored, "given only if no mode has an error")
            method = "sum_with_mirrored"
        elif isinstance(retarded, SplitForce):
            method = "sum_split"
        else:
            method = "sum" if len(numbers) == _COMPONENTS else "sum_estimates"
        columns = self._call(method, choice("side", side, Side), _by_degree(numbers))
        if method in ("sum", "sum_estimates"):
            return columns.components(columns.estimate)
        return columns.split_force()


def regularization_parameters(
    orbit: KerrGeodesic,
    psi: Numbers = 0,
    chi: Numbers = 0,
    *,
    order: int = 6,
    scheme: ThetaScheme | str = "rotation",
    precision: Precision | None = None,
    dtype: DType | None = None,
) -> RegularizationParameters:
    """A, B and D_2 to D_2n at a point of an orbit, for an order n of at most 16."""
    return ModeSumRegularizer(
        orbit, psi, chi, order=order, scheme=scheme, precision=precision, dtype=dtype
    ).parameters


class Puncture(Built):
    """The first orders of the singular field on the slice of time t, and its effective source.

    With order 4 the effective source is continuous at the particle.
    """

    _kind = "Puncture"
    _shown = ("particle", "order")

    def __init__(
        self,
        orbit: KerrGeodesic,
        t: Numbers = 0,
        order: int = 4,
        *,
        precision: Precision | None = None,
        dtype: DType | None = None,
    ) -> None:
        precision, dtype = settings_of(orbit, precision, dtype)
        arguments = orbit_arguments(orbit, precision) + reals(t=t) + integers(order=order)
        self._build("make", arguments, precision, dtype)

    @property
    def order(self) -> Values:
        """The number of orders that it holds."""
        return self._call("order").integer()

    @property
    def particle(self) -> FourVector:
        """Where the particle is."""
        return self._call("particle").four_vector()

    def contains(self, r: Numbers, theta: Numbers, phi: Numbers) -> Values:
        """Whether it exists at a point. It does near the particle, but not on it."""
        return self._call("contains", reals(r=r, theta=theta, phi=phi)).flag()

    def at(self, r: Numbers, theta: Numbers, phi: Numbers) -> Components[Values]:
        """The puncture and its covariant gradient."""
        columns = self._call("at", reals(r=r, theta=theta, phi=phi))
        return columns.components(columns.real)

    def effective_source(self, r: Numbers, theta: Numbers, phi: Numbers) -> Values:
        """Minus the wave operator on the puncture, without its delta function."""
        return self._call("effective_source", reals(r=r, theta=theta, phi=phi)).real()
