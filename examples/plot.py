#!/usr/bin/env python3
"""Draws the CSV files of the examples and of the program ssf: FILE.csv becomes FILE.png."""

import argparse
import csv
import math
import sys
from dataclasses import dataclass, field
from pathlib import Path

from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

# Okabe and Ito's colours, which colour-blind readers can tell apart. Markers and dashes differ too.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
DASHES = ["-", "--", "-.", ":", (0, (6, 1)), (0, (4, 1, 1, 1, 1, 1)), "-"]
MARKERS = "os^vD<>"

# The program's columns: keys that tell rows apart, and results named QUANTITY_PART.
KEYS = {
    "a": "$a/M$",
    "p": "$p/M$",
    "e": "$e$",
    "x": "$x$",
    "psi": r"$\psi$",
    "chi": r"$\chi$",
    "phase": r"$q_\theta$",
    "l": r"$\ell$",
    "r": "$r/M$",
    "theta": r"$\theta$",
    "phi": r"$\varphi$",
    "t": "$t/M$",
}
QUANTITIES = {
    "Phi": r"\Phi",
    "Ft": "F_t",
    "Fr": "F_r",
    "Ftheta": r"F_\theta",
    "Fphi": r"F_\phi",
    "Edot": r"\dot{E}\,",
    "Ldot": r"\dot{L}\,_z",
    "Qdot": r"\dot{Q}\,",
}
PARTS = {"cons": r"\mathrm{cons}", "diss": r"\mathrm{diss}", "inf": r"\infty", "hor": r"\mathrm{H}"}

NEGLIGIBLE = 1e-10  # Of a file's largest result. A larger one within its error is only inaccurate.
WIDE_RANGE = 100  # The ratio of largest to least beyond which a linear scale hides values.

Row = dict[str, str]
Point = tuple[float, float, float]  # x, y, and the value of a map or the error of a curve


@dataclass
class Panel:
    x_label: str
    y_label: str
    style: str  # linear, log, loglog, map, or plane: a map against r and phi
    curves: dict[str, list[Point]] = field(default_factory=dict)

    def add(self, curve: str, *point: str) -> None:
        x, y, z = map(float, point)
        self.curves.setdefault(curve, []).append((x, y, z))


def literal(text: str) -> str:
    """Stops matplotlib from reading dollar signs as TeX, or hiding a name that starts with _."""
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")


def read(path: Path) -> tuple[Row, list[Row]]:
    """Returns the `# key: value` comments and the rows."""
    lines = path.read_text(encoding="utf-8-sig").splitlines()
    notes = dict(line[2:].partition(": ")[::2] for line in lines if line.startswith("#"))
    rows = list(csv.DictReader(line for line in lines if not line.startswith("#")))
    if not rows or any(None in row or None in row.values() for row in rows):
        raise ValueError("expected a header and rows of the same length, separated by commas")
    return notes, rows


def example_panels(notes: Row, rows: list[Row]) -> tuple[str, list[Panel]]:
    """The title and the panels, in the layout that figure.hpp writes."""
    text = str if notes.get("labels") == "tex" else literal
    panels: dict[str, Panel] = {}
    for row in rows:
        n = row["panel"]
        panel = Panel(text(notes[f"x {n}"]), text(notes[f"y {n}"]), notes[f"style {n}"])
        panels.setdefault(n, panel).add(text(row["curve"]), row["x"], row["y"], row["z"])
    return text(notes.get("title", "")), list(panels.values())


def describe(row: Row, keys: list[str]) -> str:
    return ", ".join(f"{KEYS[key]} = {float(row[key]):.6g}" for key in keys)


def symbol(column: str) -> str:
    """The TeX for a column NAME_PART, without dollar signs."""
    name, _, part = column.rpartition("_")
    return f"{QUANTITIES[name]}^{{{PARTS[part]}}}"


def is_noise(row: Row, column: str) -> bool:
    """Whether the value is within its error, which several parts may share."""
    error = row.get(f"{column}_err") or row.get(f"{column.rpartition('_')[0]}_err", "0")
    return abs(float(row[column])) <= float(error)


def drawn_columns(rows: list[Row]) -> tuple[list[str], list[str]]:
    """The columns of results to draw, and those that vanish on every row."""
    names = [f"{name}_{part}" for name in QUANTITIES for part in PARTS]
    sizes = {name: max(abs(float(row[name])) for row in rows) for name in names if name in rows[0]}
    round_off = NEGLIGIBLE * max(sizes.values(), default=0)
    vanishing = [
        name
        for name, size in sizes.items()
        if size <= round_off and all(is_noise(row, name) for row in rows)
    ]
    return [name for name in sizes if name not in vanishing], vanishing


def mode_panel(rows: list[Row], column: str, others: list[str]) -> Panel:
    panel = Panel(KEYS["l"], f"$|{symbol(column)}|$", "log")
    for row in rows:
        size = "0" if is_noise(row, column) else row[column].removeprefix("-")
        panel.add(describe(row, others), row["l"], size, "0")
    return panel


def map_panel(rows: list[Row], column: str, across: str, up: str) -> Panel:
    panel = Panel(KEYS[across], KEYS[up], "map")
    for row in rows:
        panel.add(f"${symbol(column)}$", row[across], row[up], row[column])
    return panel


def curve_panel(rows: list[Row], column: str, along: str, others: list[str]) -> Panel:
    """Against p, values of one sign may span decades, and then get a log scale."""
    values = [float(row[column]) for row in rows]
    sign = "-" if max(values) < 0 else ""
    least, most = (f(-value if sign else value for value in values) for f in (min, max))
    if along == "p" and 0 < WIDE_RANGE * least < most:
        panel = Panel(KEYS[along], f"${sign}{symbol(column)}$", "log")
    else:
        panel = Panel(KEYS[along], f"${symbol(column)}$", "linear")
    for row in rows:
        value = row[column].removeprefix("-") if panel.style == "log" else row[column]
        panel.add(describe(row, others), row[along], value, row.get(f"{column}_err", "0"))
    return panel


def program_panels(rows: list[Row]) -> tuple[str, list[Panel]]:
    """A title, and a panel for each column of results against the keys that vary."""
    columns, vanishing = drawn_columns(rows)
    counts = {key: len({row[key] for row in rows}) for key in KEYS if key in rows[0]}
    if not columns or not counts:
        raise ValueError("expected the CSV of an example, or of an ssf command other than orbit")
    along = "l" if "l" in counts else max(reversed(counts), key=lambda key: counts[key])
    others = [key for key in counts if counts[key] > 1 and key != along]
    grid = len(rows) == len({tuple(row[key] for key in counts) for row in rows})
    grid = grid and len(others) == 1 and len(rows) == counts[along] * counts[others[0]]
    if along == "l":
        panels = [mode_panel(rows, column, others) for column in columns]
    elif grid and counts[others[0]] > len(COLOURS):
        panels = [map_panel(rows, column, others[0], along) for column in columns]
    else:
        panels = [curve_panel(rows, column, along, others) for column in columns]
    title = describe(rows[0], [key for key in counts if counts[key] == 1])
    if vanishing:
        title += f"\n${' = '.join(map(symbol, vanishing))} = 0$"
    return title.strip(), panels


def field_panels(notes: Row, rows: list[Row]) -> tuple[str, list[Panel]]:
    """A slice as a plane. Otherwise the curves against the coordinate that varies most."""
    counts = {key: len({row[key] for row in rows}) for key in KEYS if key in rows[0]}
    along = max(reversed(counts), key=lambda key: counts[key])
    others = [key for key in counts if counts[key] > 1 and key != along]
    factor = "r" if all(row["r"] == "inf" for row in rows) else ""
    indices = ",".join(str(int(notes[index])) for index in "lm" if index in notes)
    panels = []
    for name in QUANTITIES:
        for suffix, part in (("", ""), ("_re", r"\mathrm{Re}\,"), ("_im", r"\mathrm{Im}\,")):
            if name + suffix not in rows[0]:
                continue
            mode = f"^{{({indices})}}" if indices else ""
            label = f"${part}{factor}{QUANTITIES[name]}{mode}$"
            if "slice" in notes and counts["t"] == counts["p"] == 1:
                panels.append(Panel("$x/M$", "$y/M$", "plane"))
                for row in rows:
                    panels[-1].add(label, row["r"], row["phi"], row[name + suffix])
                continue
            panels.append(Panel(KEYS[along], label, "linear"))
            for row in rows:
                point = row[along], row[name + suffix], row[f"{name}_err"]
                panels[-1].add(describe(row, others), *point)
    return describe(rows[0], [key for key in counts if counts[key] == 1]), panels


def inspiral_panels(rows: list[Row]) -> tuple[str, list[Panel]]:
    """p against time, and e and x against p."""
    panels = []
    for along, name in (("t", "p"), ("p", "e"), ("p", "x")):
        panels.append(Panel(KEYS[along], KEYS[name], "linear"))
        for row in rows:
            panels[-1].add("", row[along], row[name], "0")
    return describe(rows[0], ["a"]), panels


def draw_plane(axes: Axes, name: str, points: list[Point]) -> None:
    """The colours span all but the highest hundredth of the values, which lie at the charge."""
    values = {(r, phi): z for r, phi, z in points}
    radii, angles = (sorted({key[i] for key in values}) for i in (0, 1))
    turn = [*angles, angles[0]]
    xs, ys = ([[r * f(phi) for phi in turn] for r in radii] for f in (math.cos, math.sin))
    zs = [[values[r, phi] for phi in turn] for r in radii]
    top = sorted(values.values())[99 * len(values) // 100]
    mesh = axes.pcolormesh(xs, ys, zs, shading="gouraud", vmax=top)
    axes.set_aspect("equal")
    axes.figure.colorbar(mesh, ax=axes, label=name, extend="max")


def draw_map(axes: Axes, name: str, points: list[Point]) -> None:
    values = {(x, y): z for x, y, z in points}
    xs, ys = (sorted({key[i] for key in values}) for i in (0, 1))
    mesh = axes.pcolormesh(xs, ys, [[values[x, y] for x in xs] for y in ys], shading="nearest")
    axes.figure.colorbar(mesh, ax=axes, label=name)


def draw_curves(axes: Axes, panel: Panel) -> None:
    log = panel.style != "linear" and any(y > 0 for c in panel.curves.values() for _, y, _ in c)
    curves = panel.curves
    crowded = len(curves) > len(COLOURS)  # Too many to name: one cloud of points.
    if crowded:
        curves = {"": [point for points in curves.values() for point in points]}
    for (name, points), colour, dash, marker in zip(curves.items(), COLOURS, DASHES, MARKERS):
        xs, ys, errors = zip(*sorted(points))
        shown = [y if y > 0 or not log else math.nan for y in ys]
        few = len(points) != 2 and len(points) <= 200 if log else len(points) <= 32
        dots = marker if crowded or few else ""
        line = "none" if crowded else dash
        axes.plot(xs, shown, label=name, color=colour, linestyle=line, marker=dots, markersize=3)
        if any(errors):
            axes.errorbar(xs, ys, [e if e < math.inf else 0 for e in errors], fmt="none", c=colour)
    if log:
        axes.set_yscale("log")
        whole = all(x.is_integer() for points in curves.values() for x, _, _ in points)
        axes.xaxis.set_major_locator(MaxNLocator("auto", integer=whole, steps=[1, 2, 5, 10]))
    if panel.style == "loglog":
        axes.set_xscale("log")
        axes.xaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), minor_formatter=NullFormatter())
        axes.xaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3)


def draw(path: Path, output: Path) -> None:
    notes, rows = read(path)
    if "panel" in rows[0]:
        title, panels = example_panels(notes, rows)
    elif notes.get("command") == "inspiral":
        title, panels = inspiral_panels(rows)
    elif notes.get("command") == "field":
        title, panels = field_panels(notes, rows)
    else:
        title, panels = program_panels(rows)
    width = min(len(panels), 2)
    height = math.ceil(len(panels) / width)
    size = (7.5, 4.4) if len(panels) == 1 else (10, 0.8 + 2.8 * height)
    figure = Figure(figsize=size, constrained_layout=True)
    figure.suptitle(title)
    shared = all(panel.curves.keys() == panels[0].curves.keys() for panel in panels)
    for index, panel in enumerate(panels):
        axes = figure.add_subplot(height, width, index + 1)
        axes.set(xlabel=panel.x_label, ylabel=panel.y_label)
        if panel.style in ("map", "plane"):
            (draw_map if panel.style == "map" else draw_plane)(
                axes, *next(iter(panel.curves.items()))
            )
            continue
        draw_curves(axes, panel)
        if 1 < len(panel.curves) <= len(COLOURS):
            if not shared:
                axes.legend()
            elif index == width - 1:
                axes.legend(loc="upper left", bbox_to_anchor=(1.02, 1), borderaxespad=0)
    figure.savefig(output, dpi=100)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE.csv")
    parser.add_argument("--output", type=Path, help="for one file: a .png, .pdf or .svg to write")
    arguments = parser.parse_args()
    if arguments.output and len(arguments.files) > 1:
        parser.error("--output goes with one file")
    rcParams["axes.formatter.limits"] = (-2, 4)
    rcParams["axes.formatter.use_mathtext"] = True
    status = 0
    for path in arguments.files:
        try:
            output = arguments.output or path.with_suffix(".png")
            draw(path, output)
            print(f"Wrote {output}")
        except (OSError, ValueError, KeyError, csv.Error) as error:
            cause = f"{error} is missing" if isinstance(error, KeyError) else error
            print(f"{parser.prog}: {path}: {cause}", file=sys.stderr)
            status = 2
    return status


if __name__ == "__main__":
    sys.exit(main())
