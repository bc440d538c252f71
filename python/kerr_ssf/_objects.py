"""Arrays of the library's objects, on which every call broadcasts."""

import copy
import math
import os
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any, ClassVar, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._arguments import Arguments, Shape, Words, refuse, stack
from ._columns import Columns, DType, checked_dtype
from ._extension import Job, Precision, library
from ._running import watch

Handles: TypeAlias = NDArray[Any]
Path: TypeAlias = str | os.PathLike[str]
Self = TypeVar("Self", bound="Objects")
SolvedSelf = TypeVar("SolvedSelf", bound="Solved")

_PICKLE_VERSION = 1
_UNWATCHED = Job(1)


def array_of(items: list[Any], shape: Shape = ()) -> Handles:
    handles = np.empty(len(items), dtype=object)
    for place, item in enumerate(items):
        handles[place] = item
    return handles.reshape(shape)


def flat_rows(rows: Words) -> Words:
    return rows.reshape(math.prod(rows.shape[:-2]), *rows.shape[-2:])


def evaluate(
    handles: Handles, name: str, arguments: Arguments, dtype: DType, threads: int | None = None
) -> Columns:
    """Calls a method of each handle on its rows. It takes `threads` if one row can take long."""
    broadcast = stack(arguments, handles.shape)
    shape, rows = broadcast.shape[:-2], flat_rows(broadcast)
    if len(rows) == 0:
        return Columns(np.empty((*shape, 0, 2)), dtype)

    def work(job: Job) -> Words:
        if handles.size == 1:
            return np.frombuffer(getattr(handles.item(), name)(rows, job))
        owners = np.broadcast_to(np.arange(handles.size).reshape(handles.shape), shape)
        order = np.argsort(owners, axis=None, kind="stable")
        shares = zip(handles.flat, order.reshape(handles.size, -1))
        parts = [getattr(handle, name)(rows[places], job) for handle, places in shares]
        if len({len(part) for part in parts}) > 1:
            raise ValueError(f"{name}: the lists of these objects differ in length; index one")
        return np.frombuffer(b"".join(parts)).reshape(len(rows), -1)[np.argsort(order)]

    is_quick = threads is None and len(rows) == 1
    words = work(_UNWATCHED) if is_quick else watch(work, 1 if threads is None else threads)
    return Columns(words.reshape(*shape, -1, 2), dtype)


def call(name: str, arguments: Arguments, precision: Precision, dtype: DType) -> Columns:
    """Calls a free function of the library."""
    return evaluate(array_of([library(precision)]), name, arguments, checked_dtype(dtype))


def precision_of(handle: Any) -> Precision:
    return "double" if handle.digits == np.finfo(float).nmant + 1 else "double-double"


def _text(value: object) -> str:
    if isinstance(value, np.ndarray):
        return np.array2string(value, separator=", ", threshold=8)
    return repr(str(value)) if isinstance(value, Decimal) else repr(getattr(value, "value", value))


class Objects:
    """One object of the library, or an array of them if it was made from arrays."""

    _kind: ClassVar[str]  # The name of the compiled class.
    _shown: ClassVar[tuple[str, ...]]  # The properties that the repr has.
    _handles: Handles
    _dtype: DType

    @property
    def shape(self) -> Shape:
        """The shape with which the arguments of its methods broadcast."""
        return self._handles.shape

    @property
    def precision(self) -> Precision:
        """The scalar type that it computes in; of an array, the widest."""
        wide = any(precision_of(handle) != "double" for handle in self._handles.flat)
        return "double-double" if wide else "double"

    @property
    def dtype(self) -> DType:
        """The type of its real results."""
        return self._dtype

    def astype(self: Self, dtype: DType) -> Self:
        """The same object with results as floats, or as Decimals with every digit."""
        other = copy.copy(self)
        other._dtype = checked_dtype(dtype)
        return other

    def __getitem__(self: Self, index: Any) -> Self:
        places = np.arange(self._handles.size).reshape(self.shape)[index]
        other = copy.copy(self)
        other._select(np.asarray(places))
        return other

    def __iter__(self: Self) -> Iterator[Self]:
        return (self[place] for place in range(len(self)))

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError(f"this is a single {type(self).__name__}, and no array of them")
        return self.shape[0]

    def __bool__(self) -> bool:
        return True

    def __copy__(self: Self) -> Self:
        other = object.__new__(type(self))
        other.__dict__.update(self.__dict__)
        return other

    def __repr__(self) -> str:
        parts = [f"{name}={_text(getattr(self, name))}" for name in self._shown]
        if self.precision != "double":
            parts.append(f"precision={self.precision!r}")
        return f"{type(self).__name__}({', '.join(parts)})"

    def _select(self, places: NDArray[np.intp]) -> None:
        self._handles = array_of(list(self._handles.ravel()[places.ravel()]), places.shape)

    def _call(self, name: str, *arguments: Arguments, threads: int | None = None) -> Columns:
        joined = [argument for some in arguments for argument in some]
        return evaluate(self._handles, name, joined, self._dtype, threads)

    def _single(self, name: str) -> Any:
        if self.shape:
            refuse(f"the shape of {name}", self.shape, "(): index one of the array")
        return self._handles.item()

    def __getstate__(self) -> tuple[Any, ...]:
        return (_PICKLE_VERSION, self._dtype, *self._state())

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        version, self._dtype, *rest = state
        if version != _PICKLE_VERSION:
            refuse("the version of the pickle", version, f"{_PICKLE_VERSION}: upgrade kerr-ssf")
        self._restore(*rest)

    _state: Callable[..., tuple[Any, ...]]
    _restore: Callable[..., None]


class Built(Objects):
    """What a few numbers make. It keeps them, with all their digits."""

    def _build(self, maker: str, arguments: Arguments, precision: Precision, dtype: DType) -> None:
        self._dtype = checked_dtype(dtype)
        self._restore(maker, stack(arguments), precision)

    def _state(self) -> tuple[str, Words, Precision]:
        return self._maker, self._rows, self._precision

    def _restore(self, maker: str, rows: Words, precision: Precision) -> None:
        self._maker, self._rows, self._precision = maker, rows, precision
        self._handles = self._make(precision)

    def _make(self, precision: Precision) -> Handles:
        make = getattr(getattr(library(precision), self._kind), self._maker)
        handles = [make(row[np.newaxis]) for row in flat_rows(self._rows)]
        return array_of(handles, self._rows.shape[:-2])

    def _select(self, places: NDArray[np.intp]) -> None:
        super()._select(places)
        self._rows = np.ascontiguousarray(flat_rows(self._rows)[places])

    @property
    def precision(self) -> Precision:
        """The precision that was asked for."""
        return self._precision


class Solved(Objects):
    """What a driver returns. A pickle holds its numbers, so nothing is solved again."""

    def __init__(self) -> None:
        raise TypeError(f"a {type(self).__name__} is not made directly; see its docstring")

    @classmethod
    def _of(cls: type[SolvedSelf], handles: Handles, dtype: DType) -> SolvedSelf:
        result = object.__new__(cls)
        result._handles, result._dtype = handles, checked_dtype(dtype)
        return result

    @classmethod
    def _load(cls: type[SolvedSelf], path: Path, dtype: DType) -> SolvedSelf:
        """The file says which scalar type it holds."""
        try:
            handle = getattr(library("double"), cls._kind).load(path)
        except ValueError as refusal:
            try:
                handle = getattr(library("double-double"), cls._kind).load(path)
            except ValueError:
                raise refusal from None
        return cls._of(array_of([handle]), dtype)

    def _state(self) -> tuple[Shape, list[tuple[Precision, bytes]]]:
        return self.shape, [(precision_of(one), one.record()) for one in self._handles.flat]

    def _restore(self, shape: Shape, records: list[tuple[Precision, bytes]]) -> None:
        handles = [getattr(library(kind), self._kind).restore(data) for kind, data in records]
        self._handles = array_of(handles, shape)
