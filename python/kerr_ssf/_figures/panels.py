"""Says what to draw of the rows that the program ssf or an example writes."""

from dataclasses import dataclass, field

MOST_CURVES = 7  # That a legend can tell apart.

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
    elif grid and counts[others[0]] > MOST_CURVES:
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


def panels_of(notes: Row, rows: list[Row]) -> tuple[str, list[Panel]]:
    """The title and the panels of any file."""
    if "panel" in rows[0]:
        return example_panels(notes, rows)
    if notes.get("command") == "inspiral":
        return inspiral_panels(rows)
    if notes.get("command") == "field":
        return field_panels(notes, rows)
    return program_panels(rows)
