#!/usr/bin/env python3
"""Draws the CSV files of the examples and of the program ssf: FILE.csv becomes FILE.png."""

import argparse
import csv
import sys
from pathlib import Path

from matplotlib.figure import Figure

# The figures are those of the Python package, which need not be built for this.
sys.dont_write_bytecode = True
sys.path.append(str(Path(__file__).resolve().parents[1] / "python" / "kerr_ssf"))
from _figures.drawing import draw  # noqa: E402
from _figures.panels import Row, panels_of  # noqa: E402


def read(path: Path) -> tuple[Row, list[Row]]:
    """Returns the `# key: value` comments and the rows."""
    lines = path.read_text(encoding="utf-8-sig").splitlines()
    notes = dict(line[2:].partition(": ")[::2] for line in lines if line.startswith("#"))
    rows = list(csv.DictReader(line for line in lines if not line.startswith("#")))
    if not rows or any(None in row or None in row.values() for row in rows):
        raise ValueError("expected a header and rows of the same length, separated by commas")
    return notes, rows


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE.csv")
    parser.add_argument("--output", type=Path, help="for one file: a .png, .pdf or .svg to write")
    arguments = parser.parse_args()
    if arguments.output and len(arguments.files) > 1:
        parser.error("--output goes with one file")
    status = 0
    for path in arguments.files:
        try:
            output = arguments.output or path.with_suffix(".png")
            draw(Figure(), *panels_of(*read(path)), output)
            print(f"Wrote {output}")
        except (OSError, ValueError, KeyError, csv.Error) as error:
            cause = f"{error} is missing" if isinstance(error, KeyError) else error
            print(f"{parser.prog}: {path}: {cause}", file=sys.stderr)
            status = 2
    return status


if __name__ == "__main__":
    sys.exit(main())
