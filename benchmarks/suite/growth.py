"""How time and memory grow with the accuracy, e, l_max and the number of orbits."""

import random
import tempfile
from pathlib import Path

from .program import GENERIC, YARDSTICK, Bench, Run
from .report import Table, duration, figure

COST = ["l_max", "Modes", "Time", "Per mode", "Memory (MB)"]
SWEEPS = (["orbit"], ["flux", "--tol", "1e-4"], ["force", "--tol", "1e-4", "--order", "2"])


def cost(one: Run) -> list[object]:
    times = map(duration, (one.seconds, one.seconds_per_mode))
    return [one.l_max, f"{one.modes:,}", *times, figure(one.megabytes)]


def tolerance(bench: Bench) -> Table:
    rows = []
    for orbit, digits in ((YARDSTICK, (4, 6, 8, 10)), (GENERIC, (4, 6, 8))):
        for wanted in ["1e-2"] if bench.quick else [f"1e-{count}" for count in digits]:
            (one,) = bench.measure(bench.force(orbit, "--tol", wanted, "--samples", 8), budget=1)
            rows.append([orbit, wanted, f"{one.largest('accuracy'):.1e}", *cost(one)])
    return Table("Time against tolerance", ["Orbit", "Tolerance", "Accuracy", *COST], rows)


def eccentricity(bench: Bench) -> Table:
    rows = []
    for x, values in ((1, (0.1, 0.3, 0.5, 0.7, 0.8)), (0.5, (0.1, 0.3, 0.5))):
        for e in values[:1] if bench.quick else values:
            orbit = GENERIC._replace(e=e, x=x)
            (one,) = bench.measure(bench.force(orbit, "--tol", "1e-6"), budget=1)
            rows.append([orbit, *cost(one)])
    return Table("Time against eccentricity, at 1e-6", ["Orbit", *COST], rows)


def l_max(bench: Bench) -> Table:
    rows = []
    for last in (8, 12) if bench.quick else (20, 40, 60, 100, 150, 200):
        (one,) = bench.measure(bench.force(YARDSTICK, "--lmax", last), budget=1)
        rows.append(cost(one))
    return Table(f"Time and memory against l_max on {YARDSTICK}", COST, rows)


def orbit_file(count: int) -> str:
    """Circular equatorial orbits: the cheapest, so that the sweep's own cost shows most."""
    generator = random.Random(1)
    rows = (f"{generator.uniform(0, 0.99)},{generator.uniform(8, 50)}\n" for _ in range(count))
    return "a,p\n" + "".join(rows)


def sweeps(bench: Bench) -> Table:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        orbits = Path(folder, "orbits.csv")
        files = ["--orbits", orbits, "--output", Path(folder, "results.csv"), "--overwrite"]
        for command, *options in SWEEPS:
            for count in (10, 100) if bench.quick else (1000, 10000):
                orbits.write_text(orbit_file(count))
                (one,) = bench.measure(bench.ssf(command, *options, *files, threads=2), budget=1)
                times = map(duration, (one.seconds, one.seconds / count))
                name = f"`{' '.join([command, *options])}`"
                rows.append([name, f"{count:,}", *times, figure(one.megabytes)])
    header = ["Command", "Orbits", "Time", "Per orbit", "Memory (MB)"]
    return Table("Sweeps on two threads", header, rows)
