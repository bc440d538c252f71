"""Tables of the force over a region of orbits, and the files that keep them."""

import os
from dataclasses import dataclass, fields

from ._arguments import Numbers, reals, refuse
from ._columns import Columns, DType
from ._drivers import Driver
from ._extension import Precision
from ._force import SelfForce
from ._objects import Path, Solved
from ._running import ProgressOption
from ._values import Record, SplitForce, Values

SEPARATRIX_GAP = "0.05"  # That of C++, in any precision.


@dataclass(frozen=True)
class TableRegion(Record):
    """The orbits of one spin within these ranges, each of which may be a single value."""

    a: Values
    p_min: Values
    p_max: Values
    e_min: Values = 0
    e_max: Values = 0
    x_min: Values = 1
    x_max: Values = 1
    separatrix_gap: Values = SEPARATRIX_GAP  #: The least distance in p from the separatrix.


def region_of(columns: Columns) -> TableRegion:
    return TableRegion(*(columns.real() for _ in fields(TableRegion)))


class ForceTable(Solved):
    """An interpolant of the self-force in p, e, x and both phases, as force_table() returns it."""

    _kind = "ForceTable"
    _shown = ("region", "accuracy", "tolerance_met")

    def contains(self, p: Numbers, e: Numbers, x: Numbers) -> Values:
        """Whether it covers an orbit."""
        return self._call("contains", reals(p=p, e=e, x=x)).flag()

    def at(
        self, p: Numbers, e: Numbers, x: Numbers, psi: Numbers = 0, chi: Numbers = 0
    ) -> SplitForce:
        """The field and the force at a point of an orbit."""
        return self._call("at", reals(p=p, e=e, x=x, psi=psi, chi=chi)).split_force()

    @property
    def region(self) -> TableRegion:
        """The orbits that it covers."""
        return region_of(self._call("region"))

    @property
    def accuracy(self) -> Values:
        """The error anywhere, relative to the largest component of the force."""
        return self._call("accuracy").measure()

    @property
    def tolerance_met(self) -> Values:
        """Whether that meets the tolerance. If not, a smaller region may."""
        return self._call("tolerance_met").flag()

    @property
    def orbit_count(self) -> Values:
        """The number of orbits that went into it."""
        return self._call("orbit_count").integer()


def force_table(
    region: TableRegion,
    *,
    tolerance: Numbers = 1e-4,
    journal: Path | None = None,
    precision: Precision = "double",
    dtype: DType = float,
    threads: int = 0,
    progress: ProgressOption = False,
) -> ForceTable:
    """Solves the self-force on as many orbits of a region as its interpolation needs.

    Each orbit is added to the file journal, if one is given, so that a build that was stopped
    resumes. Under precision="auto", those in double-double go to its name plus ".double-double".
    The other options are those of self_force().
    """
    if not isinstance(region, TableRegion):
        refuse("region", region, "a TableRegion")
    options = reals(**vars(region), tolerance=tolerance)
    if journal is not None and any(words.ndim > 1 for _, words in options):
        refuse("journal", journal, "left out for an array of tables")

    def journal_in(kind: Precision) -> tuple[str | None]:
        suffix = f".{kind}" if precision == "auto" and kind != "double" else ""
        return (None if journal is None else os.fspath(journal) + suffix,)

    driver = Driver("force_table", options, precision, dtype, threads, progress, extra=journal_in)
    return ForceTable._of(*driver.solve())


def save(path: Path, result: SelfForce | ForceTable) -> None:
    """Writes a force or a table to the last bit, in the file format of C++ and of the program."""
    if not isinstance(result, SelfForce | ForceTable):
        refuse("result", result, "a SelfForce or a ForceTable; pickle takes any other")
    result._single("result").save(path)


def load_force_table(path: Path, *, dtype: DType = float) -> ForceTable:
    """Reads what save() has written, here or in C++, in double or double-double."""
    return ForceTable._load(path, dtype)
