"""Times pybhpt on seeded samples of modes, on one thread."""

import ctypes
import os
import random
import time
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module, metadata
from typing import Any

from .program import Orbit, Unavailable

SEED = 1
# The box in which the modes that matter are sought.
SPARE_KAPPA = 12
MOST_N = 50
RADIAL_METHODS = ("AUTO", "HBL", "TEUK")


def version() -> str:
    try:
        return metadata.version("pybhpt")
    except metadata.PackageNotFoundError:
        return "not installed"


def load(module: str) -> Any:
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
    try:
        return import_module(f"pybhpt.{module}")
    except ImportError as error:
        raise Unavailable(f"pybhpt cannot be imported: {error}") from error


@contextmanager
def warnings_to_stderr() -> Iterator[None]:
    """pybhpt's C++ warns on standard output, where it would break up our tables."""
    saved = os.dup(1)
    os.dup2(2, 1)
    try:
        yield
    finally:
        ctypes.CDLL(None).fflush(None)
        os.dup2(saved, 1)
        os.close(saved)


def sourced_modes(l_max: int, spare: int = 0) -> list[tuple[int, int, int]]:
    """Every (l, m, k) with m >= 0, |m + k| <= l + spare and l + m + k even."""
    return [
        (degree, m, kappa - m)
        for degree in range(l_max + 1)
        for m in range(degree + 1)
        for kappa in range(-degree - spare, degree + spare + 1, 2)
    ]


def timed_mode(geodesic: Any, degree: int, m: int, k: int, n: int) -> tuple[Any, float]:
    """A solved TeukolskyMode, and the time of its solve()."""
    mode = load("teuk").TeukolskyMode(0, degree, m, k, n, geodesic)
    start = time.process_time()
    mode.solve(geodesic)
    return mode, time.process_time() - start


@warnings_to_stderr()
def circular_seconds(orbit: Orbit, l_max: int, count: int, seed: int) -> list[float]:
    """The times of a sample of the sourced modes."""
    geodesic = load("geo").KerrGeodesic(*orbit)
    sample = random.Random(seed).sample(sourced_modes(l_max), count)
    return [timed_mode(geodesic, *index, 0)[1] for index in sample]


@warnings_to_stderr()
def modes_that_matter(
    orbit: Orbit, l_max: int, least_force: float, count: int, seed: int
) -> tuple[int, list[float]]:
    """About how many modes with l <= l_max and m >= 0 matter, and the times of a sample of them.

    One matters if (l + 1)/r times its field, at a turning point, exceeds least_force there.
    """
    geodesic = load("geo").KerrGeodesic(*orbit)
    generator = random.Random(seed)
    candidates = sourced_modes(l_max, SPARE_KAPPA)
    times = []
    for _ in range(count):
        (degree, m, k), n = generator.choice(candidates), generator.randint(-MOST_N, MOST_N)
        mode, seconds = timed_mode(geodesic, degree, m, k, n)
        radial, radii = mode.radialsolutions, mode.radialpoints
        size = max(abs(radial["In"][0]) / radii[0], abs(radial["Up"][-1]) / radii[-1])
        if (degree + 1) * size * abs(mode.polarsolutions).max() > least_force:
            if abs(n) == MOST_N or abs(m + k) == degree + SPARE_KAPPA:
                raise Unavailable(f"the mode {degree, m, k, n} matters, at the edge of the sample")
            times.append(seconds)
    return round(len(candidates) * (2 * MOST_N + 1) * len(times) / count), times


@warnings_to_stderr()
def radial_seconds(orbit: Orbit, l_max: int, count: int) -> dict[str, float]:
    """Each method's mean time for In and Up at r = p. Like ours, it leaves out the eigenvalue."""
    geodesic = load("geo").KerrGeodesic(*orbit)
    radial = load("radial")
    radii = import_module("numpy").array([float(orbit.p)])
    means = dict.fromkeys(RADIAL_METHODS, 0.0)
    for degree, m, k in random.Random(SEED).sample(sourced_modes(l_max), count):
        omega = geodesic.mode_frequency(m, k, 0)
        for method in RADIAL_METHODS:
            solution = radial.RadialTeukolsky(0, degree, m, orbit.a, omega, radii)
            start = time.process_time()
            solution.solve(method)
            means[method] += (time.process_time() - start) / count
    return means
