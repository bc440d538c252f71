"""Runs the compiled library so that Ctrl-C stops it, and shows its progress."""

import inspect
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from ._arguments import integers, refuse
from ._extension import Job

V = TypeVar("V")

_SECONDS_BETWEEN_REPORTS = 0.1


class ToleranceWarning(RuntimeWarning):
    """A tolerance is missed, or an inspiral has left its table. The error bars still hold."""


@dataclass(frozen=True)
class Progress:
    """How far a calculation has come. It goes in rounds, each up to a higher l."""

    l_max: int  #: The l that this round reaches.
    done: int  #: The tasks of this round that are finished.
    total: int  #: All the tasks of this round.
    fraction: float | None  #: The finished part of the whole job, if that is known.
    seconds_left: float | None


#: True for a tqdm bar, or a function that is called about ten times a second.
ProgressOption: TypeAlias = bool | Callable[[Progress], object] | None
Report: TypeAlias = Callable[[int, Progress], object]  # It takes the number of the job too.


def warn_of_miss(message: str) -> None:
    """The warning points to the first line outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ToleranceWarning, stacklevel=level)


def new_job(threads: int) -> Job:
    words = integers(threads=threads)[0].words
    if words.ndim > 1:
        refuse("threads", threads, "one integer")
    return Job(int(words[0]))


def watch(
    work: Callable[[Job], V], threads: int, report: Callable[[Progress], object] | None = None
) -> V:
    """Waits for work on another thread, since Python sees a signal only between its own steps."""
    job = new_job(threads)
    with ThreadPoolExecutor(1, "kerr_ssf") as pool:
        try:
            future = pool.submit(work, job)
            while True:
                finished = wait([future], _SECONDS_BETWEEN_REPORTS).done
                if report is not None and (now := job.progress()) is not None:
                    report(Progress(*now))
                if finished:
                    return future.result()
        finally:
            job.stop()


@contextmanager
def reporter(progress: ProgressOption, name: str, jobs: int) -> Iterator[Report]:
    if callable(progress):
        yield lambda _, now: progress(now)
    elif progress is True:
        with _bar(name, jobs) as report:
            yield report
    elif progress is False or progress is None:
        yield lambda _, now: None
    else:
        refuse("progress", progress, "True, False or a function")


@contextmanager
def _bar(name: str, jobs: int) -> Iterator[Report]:
    try:
        from tqdm.auto import tqdm
    except ImportError as error:
        raise ImportError("progress=True needs tqdm: pip install tqdm") from error

    layout = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}<{remaining}{postfix}"
    with tqdm(desc=name, total=jobs, bar_format=layout) as bar:

        def report(job: int, now: Progress) -> None:
            share = now.done / max(now.total, 1) if now.fraction is None else now.fraction
            if now.l_max:
                bar.set_postfix_str(f"l <= {now.l_max}", refresh=False)
            bar.update(job + share - bar.n)

        yield report
        bar.update(jobs - bar.n)
