"""Draws results, by turning them into the rows that the program ssf would write."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import refuse
from ._field import RetardedField, Waveform
from ._figures.panels import KEYS, Row, panels_of
from ._fluxes import Fluxes
from ._force import ForceAtPoint, LMode, SelfForce
from ._geodesic import KerrGeodesic
from ._inspiral import Inspiral
from ._objects import Objects, Path
from ._values import Components, Estimate, members

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Table = dict[str, Any]  # Columns that broadcast together.

_NAMES = ("Phi", "Ft", "Fr", "Ftheta", "Fphi")
_CURVE_POINTS = 257
_MAP_POINTS = 49
_WAVE_PERIODS = 4


def _orbit_columns(orbit: KerrGeodesic) -> Table:
    return {"a": orbit.a, "p": orbit.p, "e": orbit.e, "x": orbit.x}


def _estimate_columns(components: Components[Estimate], suffix: str = "") -> Table:
    table: Table = {}
    for name, (value, error) in zip(_NAMES, members(components)):
        table |= {name + suffix: value, f"{name}{suffix}_err": error}
    return table


def _point_columns(force: ForceAtPoint) -> Table:
    table = {"psi": force.phase.psi, "chi": force.phase.chi}
    table |= _estimate_columns(force.conservative, "_cons")
    return table | _estimate_columns(force.dissipative, "_diss")


def _force_columns(force: SelfForce, where: Table) -> Table:
    """By default over a turn of each phase that the force depends on."""
    force = force.astype(float)[..., np.newaxis, np.newaxis]
    orbit = force.orbit
    varies = {"psi": np.any(orbit.e > 0), "chi": np.any(np.abs(orbit.x) < 1)}
    free = [name for name in varies if varies[name] and name not in where]
    if not free and not where:
        free = ["chi"]
    turn = np.linspace(0, 2 * math.pi, _MAP_POINTS if len(free) > 1 else _CURVE_POINTS)
    phases = dict(zip(free, (turn, turn[:, np.newaxis]))) | where
    return _orbit_columns(orbit) | _point_columns(force.at(**phases))


def _mode_columns(modes: LMode) -> Table:
    table = {"l": modes.l}
    for suffix, part in (("cons", modes.conservative), ("diss", modes.dissipative)):
        table |= {f"{name}_{suffix}": value for name, value in zip(_NAMES, members(part))}
    return table | {f"{name}_err": error for name, error in zip(_NAMES, members(modes.error))}


def _flux_columns(fluxes: Fluxes) -> Table:
    table: Table = {}
    kinds = fluxes.energy, fluxes.angular_momentum, fluxes.carter_constant
    for name, flux in zip(("Edot", "Ldot", "Qdot"), kinds):
        for suffix, (value, error) in (("inf", flux.infinity), ("hor", flux.horizon)):
            table |= {f"{name}_{suffix}": value, f"{name}_{suffix}_err": error}
    return table


def _wave_columns(waves: Waveform, where: Table) -> Table:
    """By default over a few of the longest period, from 60 degrees off the axis."""
    orbit = waves.orbit
    omega = orbit.frequencies
    duration = _WAVE_PERIODS * 2 * math.pi / (omega.r if orbit.e > 0 else omega.theta)
    times = np.linspace(0, duration, _WAVE_PERIODS * _CURVE_POINTS)
    where = {"theta": math.pi / 3, "phi": 0, "t": times, **where}
    value, error = waves.at("infinity", where["theta"], where["phi"], where["t"])
    return _orbit_columns(orbit) | where | {"r": math.inf, "Phi": value, "Phi_err": error}


def _inspiral_columns(inspiral: Inspiral, where: Table) -> Table:
    """Times crowd towards the end, where the orbit changes fastest."""
    state = inspiral.at(
        where.get("t", inspiral.duration * (1 - np.linspace(1, 0, _CURVE_POINTS) ** 3))
    )
    return {"a": inspiral.a, "t": state.t} | {name: getattr(state, name).value for name in "pex"}


def _one(result: Objects) -> Any:
    result._single("result")
    return result.astype(float)


def _require_keys(where: Table, allowed: tuple[str, ...], needed: tuple[str, ...] = ()) -> None:
    if not set(needed) <= where.keys() <= set(allowed):
        refuse("the keywords", list(where), f"{'' if needed else 'among '}{list(allowed)}")


def _table_of(result: object, where: Table) -> tuple[Row, Table]:
    """The notes that the program's file would begin with, and its columns."""
    if isinstance(result, SelfForce):
        _require_keys(where, ("psi", "chi"))
        return {}, _force_columns(result, where)
    if isinstance(result, Waveform):
        _require_keys(where, ("t", "theta", "phi"))
        return {"command": "field"}, _wave_columns(_one(result), where)
    if isinstance(result, RetardedField):
        _require_keys(where, ("t", "r", "theta", "phi"), ("t", "r", "theta", "phi"))
        field = _one(result)
        value, error = field.at(**where).field
        is_slice = (
            np.broadcast(where["r"], where["phi"]).size
            > max(np.size(where["r"]), np.size(where["phi"]))
            and np.size(where["theta"]) == 1
        )
        notes = {"command": "field"} | ({"slice": ""} if is_slice else {})
        return notes, _orbit_columns(field.orbit) | where | {"Phi": value, "Phi_err": error}
    if isinstance(result, Inspiral):
        _require_keys(where, ("t",))
        return {"command": "inspiral"}, _inspiral_columns(_one(result), where)
    _require_keys(where, tuple(KEYS))
    if isinstance(result, ForceAtPoint):
        return {}, where | _point_columns(result)
    if isinstance(result, LMode):
        return {}, where | _mode_columns(result)
    if isinstance(result, Fluxes):
        if not where:
            refuse("the keywords", [], "those that the fluxes vary with, as in p=orbit.p")
        return {}, where | _flux_columns(result)
    kinds = "SelfForce, ForceAtPoint, LMode, Fluxes, Waveform, RetardedField or Inspiral"
    refuse("the type of the result", type(result).__name__, f"one of {kinds}")


def _rows(table: Table) -> Iterator[Row]:
    arrays = [np.asarray(column, dtype=float) for column in table.values()]
    shape = np.broadcast_shapes(*{array.shape for array in arrays})
    if 0 in shape:
        refuse("the shape of the result", shape, "that of at least one value")
    for cells in zip(*(np.broadcast_to(array, shape).ravel().tolist() for array in arrays)):
        yield dict(zip(table, map(repr, cells)))


def plot(result: object, output: Path | None = None, **where: ArrayLike) -> "Figure":
    """Draws a result with matplotlib, and saves the figure if a file is named.

    A SelfForce is drawn along its orbit, or at the given psi and chi; a Waveform at infinity, at t,
    theta and phi; an Inspiral from start to end, or at t; and a RetardedField at t, r, theta and
    phi, all of which it needs. For a ForceAtPoint, an LMode or Fluxes, the keywords say what the
    arrays vary with, as in ``plot(fluxes, p=orbit.p)``.
    """
    try:
        from matplotlib import pyplot

        from ._figures.drawing import draw
    except ImportError as error:
        raise ImportError("plot() needs matplotlib: pip install matplotlib") from error

    notes, table = _table_of(result, where)
    title, panels = panels_of(notes, list(_rows(table)))
    return draw(pyplot.figure(), title, panels, output)
