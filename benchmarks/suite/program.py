"""Runs the built programs, and measures their time and memory."""

import csv
import os
import resource
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
TOLERANCE_MISSED = 3  # the exit status of ssf, which still prints its rows
TIME_LIMIT = 900  # in seconds, after which a run counts as unavailable


class Unavailable(Exception):
    """A measurement cannot be made. The message says why."""


class Orbit(NamedTuple):
    a: float
    p: float
    e: float
    x: float

    def __str__(self) -> str:
        return f"({self.a:g}, {self.p:g}, {self.e:g}, {self.x:g})"

    def options(self) -> list[str]:
        return [word for name, value in zip("apex", self) for word in (f"--{name}", str(value))]


YARDSTICK = Orbit(0.9, 10, 0, 0.2)
GENERIC = Orbit(0.9, 10, 0.2, 0.5)


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    status: int
    output: str

    def rows(self) -> list[dict[str, str]]:
        lines = self.output.splitlines()
        return list(csv.DictReader(line for line in lines if not line.startswith("#")))

    def largest(self, column: str) -> float:
        return max(float(row[column]) for row in self.rows())

    @property
    def modes(self) -> int:
        return int(self.largest("mode_count"))

    @property
    def l_max(self) -> int:
        return int(self.largest("l_max"))

    @property
    def seconds_per_mode(self) -> float:
        return self.seconds / self.modes


@contextmanager
def on_one_core() -> Iterator[None]:
    """Keeps this process and its children on one core. Virtual ones can differ in speed."""
    if sys.platform != "linux":
        yield
        return
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def processor_seconds(command: Sequence[str], limit: float = TIME_LIMIT) -> float:
    start = children_seconds()
    try:
        result = subprocess.run(command, capture_output=True, text=True, check=False, timeout=limit)
    except subprocess.TimeoutExpired:
        raise Unavailable(f"{' '.join(command)} took more than {limit:g} s") from None
    if result.returncode != 0:
        raise Unavailable(f"{' '.join(command)} failed: {result.stderr.strip()}")
    return children_seconds() - start


def run(command: Sequence[str], limit: float = TIME_LIMIT) -> Run:
    """Runs a command once. GNU time gives its memory: a child of ours would inherit our peak."""
    gnu_time = shutil.which("time")
    if gnu_time is None:
        raise Unavailable("GNU time is not installed (the package is called time)")
    if shutil.which(command[0]) is None:
        raise Unavailable(f"there is no program {command[0]}")
    with tempfile.TemporaryDirectory() as folder:
        memory = Path(folder, "memory")
        start = time.perf_counter()
        with subprocess.Popen(
            [gnu_time, "--format=%M", f"--output={memory}", *command],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        ) as process:
            try:
                output, errors = process.communicate(timeout=limit)
            except subprocess.TimeoutExpired:
                raise Unavailable(f"{' '.join(command)} took more than {limit:g} s") from None
            finally:
                if process.poll() is None:
                    os.killpg(process.pid, signal.SIGTERM)
        seconds = time.perf_counter() - start
        if process.returncode not in (0, TOLERANCE_MISSED):
            raise Unavailable(f"{' '.join(command)} failed: {errors.strip()}")
        kibibytes = int(memory.read_text().split()[-1])
    return Run(seconds, kibibytes * 1024 / 1e6, process.returncode, output)


def median_runs(commands: Sequence[Sequence[str]], budget: float) -> list[Run]:
    """The median time and peak memory of each command, over as many turns as fit the budget.

    The commands take turns, so that a drift in the machine's speed cancels in their ratios.
    """
    turns: list[list[Run]] = []
    spent = 0.0
    while not turns or (len(turns) < 25 and spent + spent / len(turns) <= budget):
        turns.append([run(command) for command in commands])
        spent += sum(one.seconds for one in turns[-1])
    return [
        replace(
            runs[0],
            seconds=statistics.median(one.seconds for one in runs),
            megabytes=max(one.megabytes for one in runs),
        )
        for runs in zip(*turns)
    ]


@dataclass(frozen=True)
class Bench:
    """A build folder, and the size of the measurements to be made on it."""

    build: Path
    quick: bool

    @property
    def yardstick_l_max(self) -> int:
        return 8 if self.quick else 40

    @property
    def generic_tolerance(self) -> float:
        return 1e-2 if self.quick else 1e-8

    def ssf(self, command: str, *options: object, threads: int = 1) -> list[str]:
        words = [self.build / "ssf", command, *options, "--format", "csv", "--threads", threads]
        return [str(word) for word in words]

    def force(self, orbit: Orbit, *options: object, threads: int = 1) -> list[str]:
        return self.ssf("force", *orbit.options(), *options, threads=threads)

    def measure(self, *commands: Sequence[str], budget: float) -> list[Run]:
        return median_runs(commands, 0 if self.quick else budget)

    def cmake_setting(self, name: str) -> str:
        """An entry of the build's CMake cache, or nothing."""
        cache = self.build / "CMakeCache.txt"
        lines = cache.read_text().splitlines() if cache.exists() else []
        return next((line.partition("=")[2] for line in lines if line.startswith(f"{name}:")), "")
