"""Turns arguments into the rows of src/rows.hpp, where a number is a pair of doubles."""

import math
from decimal import Context, Decimal, InvalidOperation
from enum import Enum
from fractions import Fraction
from numbers import Rational
from typing import Any, NamedTuple, NoReturn, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

#: A number or an array of them. A string, Decimal or Fraction keeps all its digits.
Numbers: TypeAlias = ArrayLike | Decimal | Fraction
Words: TypeAlias = NDArray[np.float64]
Shape: TypeAlias = tuple[int, ...]

#: Twice the digits of a double-double, so that sums and products lose none of them.
WIDE = Context(prec=66)
_INT_MAX = 2**31 - 1


class Argument(NamedTuple):
    name: str
    words: Words  # The last axis holds the high and the low word.


Arguments: TypeAlias = list[Argument]


def refuse(name: str, value: object, rule: str) -> NoReturn:
    raise ValueError(f"{name} = {value!r}, but it must be {rule}") from None


def _exact(name: str, value: Any) -> Decimal:
    if isinstance(value, np.floating) and np.isfinite(value):
        value = Fraction(*value.as_integer_ratio())
    if isinstance(value, Rational):
        return WIDE.divide(int(value.numerator), int(value.denominator))
    try:
        number = Decimal(value if isinstance(value, float | Decimal) else str(value), WIDE)
    except InvalidOperation:
        refuse(name, value, "a real number or a decimal string")
    return Decimal("NaN") if number.is_nan() else number


def _split(name: str, value: object) -> tuple[float, float]:
    number = _exact(name, value)
    high = float(number)
    if not number.is_finite():
        return high, 0.0
    if math.isinf(high) or (high == 0 and number != 0):
        refuse(name, value, "within the range of a double")
    return high, float(WIDE.subtract(number, Decimal(high)))


def _words(name: str, value: Numbers) -> Words:
    if hasattr(value, "mask") and np.ma.is_masked(value):  # numpy.ma is slow to import.
        refuse(name, value, "free of masked entries")
    try:
        array = np.asarray(value)
    except ValueError:
        refuse(name, value, "an array whose rows are equally long")
    words = np.zeros((*array.shape, 2))
    if array.dtype.kind in "biuf" and array.dtype.itemsize <= words.itemsize:
        words[..., 0] = array
    else:
        # NumPy would turn the floats of a mixed list into strings, which are other numbers.
        for index, element in np.ndenumerate(np.asarray(value, dtype=object)):
            words[index] = _split(name, element)
    return words


def reals(**values: Numbers) -> Arguments:
    return [Argument(name, _words(name, value)) for name, value in values.items()]


def integers(**values: ArrayLike) -> Arguments:
    arguments = reals(**values)
    for name, words in arguments:
        high, low = words[..., 0], words[..., 1]
        wrong = (high != np.trunc(high)) | (low != 0) | (np.abs(high) > _INT_MAX)
        if wrong.any():
            refuse(name, high[wrong][0].item(), f"an integer of at most {_INT_MAX} in size")
    return arguments


def flags(**values: bool) -> Arguments:
    for name, value in values.items():
        if not isinstance(value, bool | np.bool_):
            refuse(name, value, "True or False")
    return reals(**values)


def optional(name: str, value: Any, *, whole: bool = False) -> Arguments:
    """Whether the value is given, and then the value or a stand-in."""
    convert = integers if whole else reals
    return flags(**{name: value is not None}) + convert(**{name: 0 if value is None else value})


def choice(name: str, value: object, kind: type[Enum]) -> Arguments:
    """The place of a member among those of its enumeration, which are in the order of C++."""
    names = [member.value for member in kind]
    if not isinstance(value, str) or value not in names:
        refuse(name, value, f"one of {names}")
    return reals(**{name: names.index(value)})


def from_rows(name: str, rows: Words) -> Arguments:
    """The arguments that stack() has made these rows of."""
    return [Argument(name, rows[..., column, :]) for column in range(rows.shape[-2])]


def stack(arguments: Arguments, own: Shape = ()) -> Words:
    """Broadcasts the arguments with each other and a shape, and lays them along axis -2."""
    shapes = {name: words.shape[:-1] for name, words in arguments if words.ndim > 1}
    try:
        shape = np.broadcast_shapes(own, *{words.shape[:-1] for _, words in arguments})
    except ValueError:
        named = {"the object": own, **shapes} if own else shapes
        listed = ", ".join(f"{name} {shape}" for name, shape in named.items())
        raise ValueError(f"these shapes do not broadcast together: {listed}") from None
    rows = np.empty((*shape, len(arguments), 2))
    for column, (_, words) in enumerate(arguments):
        rows[..., column, :] = words
    return rows
