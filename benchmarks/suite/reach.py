"""The best accuracy that each precision reaches as the eccentricity grows."""

from .program import Bench, Orbit, Run, TooSlow, run
from .report import Table, duration

ECCENTRICITIES = (0.2, 0.5, 0.65, 0.8)
PRECISIONS = ("double", "long-double", "double-double")
DIGITS = (1, 3, 5, 8, 11, 14, 18, 22, 26, 30)


def best_run(bench: Bench, orbit: Orbit, precision: str) -> tuple[Run | None, str]:
    """Tightens the tolerance until it is missed or time is up, and says which it was."""
    limit = 2 if bench.quick else 20
    runs: list[Run] = []
    reason = "the least tolerance tried"
    for digits in DIGITS:
        options = ["--precision", precision, "--tol", f"1e-{digits}", "--samples", 32]
        left = limit - sum(one.seconds for one in runs)
        try:
            runs.append(run(bench.force(orbit, *options, threads=2), left))
        except TooSlow:
            reason = f"the limit of {limit} s"
            break
        if runs[-1].status != 0:
            reason = "the precision"
            break
    return min(runs, key=lambda one: one.largest("accuracy"), default=None), reason


def reach(bench: Bench) -> Table:
    rows = []
    for e in ECCENTRICITIES[:1] if bench.quick else ECCENTRICITIES:
        for precision in PRECISIONS:
            best, reason = best_run(bench, Orbit(0.9, 10, e, 1), precision)
            figures: list[object] = ["none", "", ""]
            if best is not None:
                figures = [f"{best.largest('accuracy'):.0e}", best.l_max, duration(best.seconds)]
            rows.append([e, f"`{precision}`", *figures, reason])
    header = ["e", "Precision", "Best accuracy", "l_max", "Time", "Stopped by"]
    return Table("Reach on (0.9, 10, e, 1), on two threads", header, rows)
