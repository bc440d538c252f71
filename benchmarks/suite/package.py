"""The Python package against the program."""

import statistics
import subprocess
import sys
from pathlib import Path

from .program import GENERIC, ROOT, YARDSTICK, Bench, Orbit, Unavailable, run
from .report import Target, duration

# It prints the time of the work that `ssf force` does, without that of Python's own start.
SCRIPT = """
import time, kerr_ssf
start = time.perf_counter()
kerr_ssf.self_force(kerr_ssf.KerrGeodesic(*{orbit}), threads=1, {option}).at()
print(time.perf_counter() - start)
"""
TURNS = {YARDSTICK: 61, GENERIC: 11}  # Short runs scatter more.


def install(folder: Path) -> Path:
    """The interpreter of an environment that has the package, built from this checkout."""
    python = folder / "bin" / "python"
    for command in (
        [sys.executable, "-m", "venv", str(folder)],
        [str(python), "-m", "pip", "install", "--quiet", str(ROOT)],
    ):
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise Unavailable(f"{' '.join(command)} failed: {done.stderr.strip()}")
    return python


def compare(
    bench: Bench, python: Path, orbit: Orbit, flag: str, option: str, value: float
) -> Target:
    script = SCRIPT.format(orbit=tuple(orbit), option=f"{option}={value}")
    turns = [
        (
            float(run([str(python), "-c", script]).output),
            run(bench.force(orbit, flag, value)).seconds,
        )
        for _ in range(1 if bench.quick else TURNS[orbit])
    ]
    package, program = (statistics.median(times) for times in zip(*turns))
    name = f"Python against the program, {orbit} at {option} = {value:g}"
    basis = f"{duration(package)} against {duration(program)}"
    return Target(name, package / program, 1.15, basis, at_most=True)


def against_program(bench: Bench) -> list[Target]:
    python = install(bench.build / "wheel")
    return [
        compare(bench, python, YARDSTICK, "--lmax", "l_max", bench.yardstick_l_max),
        compare(bench, python, GENERIC, "--tol", "tolerance", bench.generic_tolerance),
    ]
