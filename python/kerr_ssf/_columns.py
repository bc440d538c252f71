"""Reads results from the rows of src/rows.hpp, a member at a time."""

from collections.abc import Callable
from decimal import Context, Decimal
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._arguments import Words, refuse
from ._values import (
    ComplexDecimal,
    Components,
    Estimate,
    FourVector,
    Phase,
    SplitForce,
    Values,
)

DType: TypeAlias = type[float] | type[Decimal]
V = TypeVar("V")

_ALL_DIGITS = Context(prec=33)  # Those that tell any two double-doubles apart.
_decimals = np.frompyfunc(lambda high, low: _ALL_DIGITS.add(Decimal(high), Decimal(low)), 2, 1)


def checked_dtype(dtype: object) -> DType:
    if dtype is Decimal:
        return Decimal
    if dtype is not float and dtype is not np.float64:
        refuse("dtype", dtype, "float or decimal.Decimal")
    return float


def plain(array: NDArray[Any]) -> Values:
    """A Python scalar in place of an array of no dimensions."""
    return array if array.ndim else array.item()


class Columns:
    """Each method takes the next columns, which lie along axis -2."""

    def __init__(self, words: Words, dtype: DType) -> None:
        self.words = words
        self._dtype = dtype
        self._next = 0

    def _take(self) -> Words:
        self._next += 1
        if self.words.size == 0:
            return np.zeros((*self.words.shape[:-2], 2))
        return self.words[..., self._next - 1, :]

    def as_lists(self, width: int) -> "Columns":
        """The rest, as lists of records of this width. The lists make a new last axis."""
        rest = self.words[..., self._next :, :]
        shape = (*rest.shape[:-2], rest.shape[-2] // width, width, 2)
        return Columns(rest.reshape(shape), self._dtype)

    def rounded(self) -> tuple[Values, Values]:
        """A real number, and what the dtype has left out of it."""
        words = self._take()
        if self._dtype is Decimal:
            return _decimals(words[..., 0], words[..., 1]), 0
        return plain(words[..., 0].copy()), plain(np.abs(words[..., 1]))

    def rounded_complex(self) -> tuple[Values, Values]:
        (real, of_real), (imag, of_imag) = self.rounded(), self.rounded()
        if self._dtype is Decimal:
            return ComplexDecimal(real, imag), 0
        return real + 1j * imag, of_real + of_imag

    def error(self, rounding: Values) -> Values:
        """An error bar, which must also cover the rounding of its value."""
        bar = self.real()
        return bar if self._dtype is Decimal else bar + rounding

    def real(self) -> Values:
        return self.rounded()[0]

    def complex(self) -> Values:
        return self.rounded_complex()[0]

    def measure(self) -> Values:
        """An accuracy or a time, which is a float under any dtype."""
        return plain(self._take()[..., 0].copy())

    def integer(self) -> Values:
        return plain(self._take()[..., 0].astype(np.int64))

    def flag(self) -> Values:
        return plain(self._take()[..., 0].astype(bool))

    def member_of(self, kind: Any) -> Values:
        return np.array(list(kind), dtype=object)[self.integer()]

    def estimate(self) -> Estimate:
        value, rounding = self.rounded()
        return Estimate(value, self.error(rounding))

    def complex_estimate(self) -> Estimate:
        value, rounding = self.rounded_complex()
        return Estimate(value, self.error(rounding))

    def phase(self) -> Phase:
        return Phase(self.real(), self.real())

    def four_vector(self) -> FourVector:
        return FourVector(self.real(), self.real(), self.real(), self.real())

    def components(self, read: Callable[[], V]) -> Components[V]:
        return Components(read(), read(), read(), read(), read())

    def split_force(self) -> SplitForce:
        return SplitForce(self.components(self.estimate), self.components(self.estimate))
