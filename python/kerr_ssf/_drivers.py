"""Runs a driver on each orbit of an array, in the precision that its tolerance needs."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import Arguments, Words, stack
from ._columns import DType
from ._extension import Job, Precision, Stopped, library
from ._geodesic import KerrGeodesic, orbit_arguments, settings_of
from ._objects import Handles, array_of, evaluate, flat_rows
from ._running import ProgressOption, new_job, reporter, warn_of_miss, watch


@dataclass
class Driver:
    name: str
    options: Arguments
    precision: Precision | None
    dtype: DType | None
    threads: int
    progress: ProgressOption
    orbit: KerrGeodesic | None = None
    #: The arguments that are no numbers, for an attempt in a scalar type.
    extra: Callable[[Precision], tuple[Any, ...]] = lambda _: ()
    warns: bool = True

    def solve(self) -> tuple[Handles, DType]:
        precision, dtype = settings_of(self.orbit, self.precision, self.dtype)
        ladder: list[Precision] = (
            ["double", "double-double"] if precision == "auto" else [precision]
        )
        rows = cache(self._rows)
        shape = rows(ladder[0]).shape[:-2]
        count = len(flat_rows(rows(ladder[0])))

        def attempt(place: int, kind: Precision, is_tentative: bool, job: Job) -> Any:
            row = flat_rows(rows(kind))[place : place + 1]
            return getattr(library(kind), self.name)(row, job, is_tentative, *self.extra(kind))

        # A driver refuses its input before its first task. So no work is lost to a bad last orbit.
        stopped = new_job(self.threads)
        stopped.stop()
        for place in range(1, count):
            with suppress(Stopped):
                attempt(place, ladder[0], False, stopped)

        outcomes = []
        with reporter(self.progress, self.name, count) as report:
            for place in range(count):
                for kind in ladder:
                    work = partial(attempt, place, kind, kind != ladder[-1])
                    outcome = watch(work, self.threads, partial(report, place))
                    if outcome is not None and outcome[1]:
                        break
                outcomes.append(outcome)
        handles = array_of([handle for handle, _ in outcomes], shape)
        missed = np.array([not met for _, met in outcomes], dtype=bool)
        if self.warns and missed.any():
            warn_of_miss(self._describe_miss(handles.ravel(), missed, precision))
        return handles, dtype

    def _rows(self, precision: Precision) -> Words:
        orbit = [] if self.orbit is None else orbit_arguments(self.orbit, precision)
        return stack(orbit + self.options)

    def _describe_miss(
        self, handles: Handles, missed: NDArray[np.bool_], precision: Precision
    ) -> str:
        text = f"{self.name}: the tolerance is missed"
        if missed.size > 1:
            text += f" in {missed.sum()} of {missed.size} results"
        if hasattr(handles[0], "accuracy"):
            worst = evaluate(handles[missed], "accuracy", [], float).measure().max()
            text += f", with an accuracy of {worst:.1e}"
        advice = ' precision="auto" may reach it.' if precision == "double" else ""
        return f"{text}. The error bars still hold.{advice}"
