"""The small records and enumerations that many results share."""

import dataclasses
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal, localcontext
from enum import Enum
from typing import Any, Generic, TypeAlias, TypeVar

import numpy as np

from ._arguments import WIDE

#: A number, or an array of them if an argument was one. Reals are floats, or Decimals on request.
Values: TypeAlias = Any

V = TypeVar("V")
W = TypeVar("W")
R = TypeVar("R", bound="Record")

_HALF_EPSILON = 2.0**-53


class ThetaScheme(str, Enum):
    """How F_theta is split into l-modes. The l-modes differ; the force does not."""

    rotation = "rotation"  #: d/dtheta of the field's own l-mode. It works at the poles too.
    window = "window"  #: With the window function of Warburton (2014).


class Side(str, Enum):
    """The radial direction from which an l-mode's limit at the particle is taken."""

    inner = "inner"
    outer = "outer"
    mean = "mean"  #: The mean of both, in which the parameter A cancels.


@dataclass(frozen=True)
class Record:
    """Members that are arrays of one shape. An index applies to all of them."""

    def __getitem__(self: R, index: Any) -> R:
        return type(self)(*(getattr(self, f.name)[index] for f in dataclasses.fields(self)))


@dataclass(frozen=True)
class ComplexDecimal(Record):
    """A complex result under dtype=Decimal."""

    real: Values
    imag: Values


def _rounding(result: Values) -> Values:
    """A bound on that of one operation on floats. Decimals are computed with digits to spare."""
    return 0 if np.asarray(result).dtype == object else _HALF_EPSILON * abs(result)


@dataclass(frozen=True)
class Estimate(Record):
    """A value, real or complex, and a bound on its absolute error.

    It unpacks as ``value, error``. Estimates can be added, and multiplied by exact factors.
    """

    value: Values
    error: Values

    __array_ufunc__ = None  # An array leaves its product with an Estimate to __rmul__.

    def __iter__(self) -> Iterator[Values]:
        return iter((self.value, self.error))

    def __add__(self, other: "Estimate") -> "Estimate":
        if not isinstance(other, Estimate):
            return NotImplemented
        with localcontext(WIDE):
            value = self.value + other.value
            return Estimate(value, self.error + other.error + _rounding(value))

    def __mul__(self, factor: Values) -> "Estimate":
        if isinstance(factor, Estimate):
            return NotImplemented
        with localcontext(WIDE):
            value = factor * self.value
            return Estimate(value, abs(factor) * self.error + _rounding(value))

    __rmul__ = __mul__

    def __neg__(self) -> "Estimate":
        with localcontext(WIDE):
            return Estimate(-self.value, self.error)

    def __sub__(self, other: "Estimate") -> "Estimate":
        return self + -other

    def __str__(self) -> str:
        if np.ndim(self.error):
            return repr(self)
        value = f"{self.value:e}" if isinstance(self.value, Decimal) else self.value
        return f"{value} +- {self.error:.2g}"


@dataclass(frozen=True)
class Phase(Record):
    """A place on an orbit: r = p/(1 + e cos psi) and cos theta = sqrt(1 - x^2) cos chi."""

    psi: Values
    chi: Values


@dataclass(frozen=True)
class FourVector(Record):
    """Boyer-Lindquist coordinates, or the contravariant components of a vector."""

    t: Values
    r: Values
    theta: Values
    phi: Values

    def __iter__(self) -> Iterator[Values]:
        return iter((self.t, self.r, self.theta, self.phi))


@dataclass(frozen=True)
class Components(Record, Generic[V]):
    """The field Phi, and the covariant Boyer-Lindquist components of F = d Phi."""

    field: V
    t: V
    r: V
    theta: V
    phi: V


def members(components: Components[V]) -> list[V]:
    return [components.field, components.t, components.r, components.theta, components.phi]


def map_components(function: Callable[..., W], *several: Components[Any]) -> Components[W]:
    return Components(*map(function, *map(members, several)))


@dataclass(frozen=True)
class SplitForce(Record):
    """The field and the force, or one of their l-modes, in two parts."""

    conservative: Components[Estimate]
    dissipative: Components[Estimate]

    def total(self) -> Components[Estimate]:
        """The sum of both parts."""
        return map_components(Estimate.__add__, self.conservative, self.dissipative)
