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


def sourced_modes(l_max: int) -> list[tuple[int, int, int]]:
    """Every (l, m, k) with m >= 0, |m + k| <= l and l + m + k even."""
    return [
        (degree, m, kappa - m)
        for degree in range(l_max + 1)
        for m in range(degree + 1)
        for kappa in range(-degree, degree + 1, 2)
    ]


@warnings_to_stderr()
def mode_seconds(orbit: Orbit, l_max: int, n_max: int, count: int) -> list[float]:
    """The times of TeukolskyMode.solve on a sample of the sourced modes with |n| <= n_max."""
    geodesic = load("geo").KerrGeodesic(*orbit)
    teukolsky = load("teuk")
    generator = random.Random(SEED)
    times = []
    for degree, m, k in generator.sample(sourced_modes(l_max), count):
        n = generator.randint(-n_max, n_max)
        mode = teukolsky.TeukolskyMode(0, degree, m, k, n, geodesic)
        start = time.perf_counter()
        mode.solve(geodesic)
        times.append(time.perf_counter() - start)
    return times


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
            start = time.perf_counter()
            solution.solve(method)
            means[method] += (time.perf_counter() - start) / count
    return means
