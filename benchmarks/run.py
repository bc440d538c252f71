"""Measures a build of ssf, alone and against pybhpt, and prints tables in Markdown.

docs/performance.md describes each section. The exit status is 1 if one could not be measured;
a missed target is only reported.
"""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from suite import architectures, compile_time, growth, machine, package, reach, release, targets
from suite.program import Bench, Unavailable
from suite.report import Table, Target, target_table

Result = TypeVar("Result")

TARGETS: dict[str, Callable[[Bench], list[Target]]] = {
    "yardstick": targets.yardstick,
    "generic": targets.generic,
    "radial": targets.radial,
    "field": targets.field,
    "threads": targets.threads,
    "ranks": targets.ranks,
    "samples": targets.samples,
    "precision": targets.precision,
    "python": package.against_program,
}
TABLES: dict[str, Callable[[Bench], Table]] = {
    "tolerance": growth.tolerance,
    "e": growth.eccentricity,
    "lmax": growth.l_max,
    "sweeps": growth.sweeps,
    "release": release.against_release,
    "architectures": architectures.architectures,
    "reach": reach.reach,
    "eccentric": reach.eccentric,
    "compile": compile_time.compile_time,
}
SECTIONS = [*TARGETS, *TABLES]
ON_REQUEST = ["python", "architectures", "reach", "eccentric", "compile"]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path("build"), help="the build folder")
    parser.add_argument(
        "--only",
        nargs="+",
        action="extend",
        choices=SECTIONS,
        metavar="SECTION",
        help=f"any of {', '.join(SECTIONS)}; by default all but {', '.join(ON_REQUEST)}",
    )
    parser.add_argument("--quick", action="store_true", help="tiny sizes, to try the script")
    arguments = parser.parse_args()
    if not (arguments.build / "ssf").is_file():
        parser.error(f"there is no program {arguments.build / 'ssf'}: run make bench")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    bench = Bench(arguments.build.resolve(), arguments.quick)
    chosen = arguments.only or [name for name in SECTIONS if name not in ON_REQUEST]
    failures = []

    def attempt(name: str, section: Callable[[Bench], Result]) -> Result | None:
        if name not in chosen:
            return None
        print(f"Measuring {name}", file=sys.stderr)
        try:
            return section(bench)
        except Unavailable as error:
            failures.append(f"Not measured, {name}: {error}")
            return None

    if bench.quick:
        print("These are tiny runs: their figures mean nothing.\n")
    print(machine.describe(bench), flush=True)
    rows = [row for name, section in TARGETS.items() for row in attempt(name, section) or []]
    if rows:
        print(target_table(rows), flush=True)
    for name, tabulate in TABLES.items():
        if table := attempt(name, tabulate):
            print(table, flush=True)
    for failure in failures:
        print(failure)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
