"""The best accuracy that each precision reaches as the eccentricity grows."""

import math

from .program import Bench, Orbit, Run, run
from .report import Table, duration

ECCENTRICITIES = (0.2, 0.35, 0.5, 0.65, 0.8)
PRECISIONS = ("double", "long-double", "double-double")
MOST_DIGITS = 32


def accuracy(one: Run) -> float:
    return one.largest("accuracy")


def best_run(bench: Bench, orbit: Orbit, precision: str, reached: float) -> tuple[Run, str]:
    """Asks for two digits more than were reached, until that is missed or a run is long."""
    long = 0.5 if bench.quick else 40
    runs: list[Run] = []
    for _ in range(MOST_DIGITS):
        tolerance = f"1e{math.ceil(math.log10(reached)) - 2}"
        options = ["--precision", precision, "--tol", tolerance, "--samples", 32]
        runs.append(run(bench.force(orbit, *options, threads=2), limit=3600))
        if runs[-1].status != 0:
            return min(runs, key=accuracy), "round-off"
        if runs[-1].seconds > long:
            break
        reached = accuracy(runs[-1])
    return runs[-1], "time"


def reach(bench: Bench) -> Table:
    rows = []
    for e in ECCENTRICITIES[:1] if bench.quick else ECCENTRICITIES:
        reached = 0.1
        for precision in PRECISIONS:
            best, reason = best_run(bench, Orbit(0.9, 10, e, 1), precision, reached)
            reached = accuracy(best)
            time = duration(best.seconds)
            rows.append([e, f"`{precision}`", f"{reached:.0e}", best.l_max, time, reason])
    header = ["e", "Precision", "Best accuracy", "l_max", "Time", "Stopped by"]
    return Table("Reach on (0.9, 10, e, 1), on two threads", header, rows)
