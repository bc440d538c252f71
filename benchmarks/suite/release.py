"""Whole jobs against release 0.1.0, both built from one source with the same flags."""

import statistics
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .program import GENERIC, ROOT, Bench, Orbit, Run, on_one_core, processor_seconds
from .report import Table, duration, figure

RELEASE = "c0e88c8"
FLAGS = ["-O3", "-DNDEBUG", "-ffp-contract=fast", "-fno-math-errno", "-pthread"]
HARD_JOBS = (
    ("force", Orbit(0.9, 10, 0.3, 0.5), "1e-8"),
    ("force", Orbit(0.9, 10, 0.5, 0.5), "1e-8"),
    ("force", Orbit(0.9, 6, 0.5, 0.5), "1e-6"),
    ("force", Orbit(0.9, 8, 0.7, 0.5), "1e-4"),
    ("force", Orbit(0.9, 10, 0.8, 1), "1e-6"),
    ("force", Orbit(0.99, 7, 0.9, 1), "1e-4"),
)
OTHER_JOBS = (("force", GENERIC, "1e-8"), ("flux", Orbit(0.9, 6, 0.5, 0.5), "1e-8"))


def compiler() -> list[str]:
    eigen = subprocess.check_output(["pkg-config", "--cflags", "eigen3"], text=True).split()
    return ["g++", "-std=c++20", "-march=native", *eigen]


def released_headers(folder: Path) -> Path:
    archive = f"{folder}/old.tar"
    processor_seconds(["git", "-C", str(ROOT), "archive", "-o", archive, RELEASE, "include"])
    processor_seconds(["tar", "-xf", archive, "-C", str(folder)])
    return folder / "include"


def outcome(one: Run) -> str:
    return duration(one.largest("seconds")) + ("" if one.status == 0 else ", missed")


def against_release(bench: Bench) -> Table:
    rows: list[list[object]] = []
    ratios = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        headers = {f"{name}/old": released_headers(folder), f"{name}/new": ROOT / "include"}
        source = str(ROOT / "benchmarks" / "studies" / "one_job.cpp")
        builds = [
            [*compiler(), *FLAGS, f"-I{path}", source, "-o", to] for to, path in headers.items()
        ]
        with ThreadPoolExecutor() as pool:
            list(pool.map(processor_seconds, builds))
        for job, orbit, tolerance in HARD_JOBS[:1] if bench.quick else HARD_JOBS + OTHER_JOBS:
            words = [
                *map(str, orbit),
                "1e-1" if bench.quick else tolerance,
                str(int(job == "flux")),
            ]
            with on_one_core():
                old, new = bench.measure(*([program, *words] for program in headers), budget=10)
            ratios.append(old.largest("seconds") / new.largest("seconds"))
            figures = [outcome(old), outcome(new), figure(ratios[-1]), figure(new.megabytes)]
            rows.append([job, orbit, tolerance, *figures])
    mean = statistics.geometric_mean(ratios[: len(HARD_JOBS)])
    rows.insert(len(HARD_JOBS), ["Their geometric mean", "", "", "", "", figure(mean), ""])
    header = ["Job", "Orbit", "Tolerance", "Release 0.1.0", "Now", "Times faster", "Memory (MB)"]
    return Table("Processor time against release 0.1.0, on one thread", header, rows)
