"""Draws panels with matplotlib."""

import math
from os import PathLike

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from .panels import MOST_CURVES, Panel, Point

# Okabe and Ito's colours, which colour-blind readers can tell apart. Markers and dashes differ too.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
DASHES = ["-", "--", "-.", ":", (0, (6, 1)), (0, (4, 1, 1, 1, 1, 1)), "-"]
MARKERS = "os^vD<>"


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
    crowded = len(curves) > MOST_CURVES  # Too many to name: one cloud of points.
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


def draw_panels(figure: Figure, title: str, panels: list[Panel]) -> None:
    width = min(len(panels), 2)
    height = math.ceil(len(panels) / width)
    size = (7.5, 4.4) if len(panels) == 1 else (10, 0.8 + 2.8 * height)
    figure.set_size_inches(size)
    figure.set_layout_engine("constrained")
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
        if 1 < len(panel.curves) <= MOST_CURVES:
            if not shared:
                axes.legend()
            elif index == width - 1:
                axes.legend(loc="upper left", bbox_to_anchor=(1.02, 1), borderaxespad=0)


def draw(
    figure: Figure, title: str, panels: list[Panel], output: str | PathLike[str] | None
) -> Figure:
    """Fills an empty figure, and saves it if a file is named."""
    with rc_context({"axes.formatter.limits": (-2, 4), "axes.formatter.use_mathtext": True}):
        draw_panels(figure, title, panels)
        if output is not None:
            figure.savefig(output, dpi=100)
    return figure
