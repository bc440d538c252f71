"""Against the values of a separate program."""

import itertools
from decimal import Decimal

import numpy as np
import pytest
from support import COMPONENTS, reference_rows

import kerr_ssf


def by_orbit(*names):
    rows = [row for name in names for row in reference_rows(name)]
    groups = itertools.groupby(rows, lambda row: tuple(row[key] for key in "apex"))
    return [
        pytest.param(key, list(group), id=",".join(v[:7] for v in key)) for key, group in groups
    ]


def column(rows, name):
    return np.array([float(row[name]) for row in rows])


def phases(rows):
    return {name: np.pi * column(rows, f"{name}_over_pi") for name in ("psi", "chi")}


@pytest.mark.parametrize(("orbit", "rows"), by_orbit("force.csv", "force_eccentric.csv"))
def test_force(orbit, rows):
    orbit = kerr_ssf.KerrGeodesic(*orbit)
    tolerance = 1e-8 if orbit.e <= 0.2 else 1e-4
    force = kerr_ssf.self_force(orbit, tolerance=tolerance, precision="auto").at(**phases(rows))
    assert np.all(force.accuracy <= tolerance)
    for suffix, part in (("cons", force.conservative), ("diss", force.dissipative)):
        for name, member in COMPONENTS.items():
            value, error = getattr(part, member)
            wanted, slack = (column(rows, f"{name}_{suffix}{end}") for end in ("", "_err"))
            assert np.all(abs(value - wanted) <= error + slack), (name, suffix)


@pytest.mark.parametrize(("orbit", "rows"), by_orbit("regularization.csv"))
def test_regularization_parameters(orbit, rows):
    point = {name: values[0] for name, values in phases(rows).items()}
    parameters = kerr_ssf.regularization_parameters(kerr_ssf.KerrGeodesic(*orbit), **point, order=6)
    assert parameters.B is parameters.D[0]
    for name, found in zip(["B", "D2", "D4", "D6", "D8", "D10", "D12"], parameters.D, strict=True):
        wanted = column(rows, name)
        values = [getattr(found, COMPONENTS[row["quantity"]]) for row in rows]
        assert values == pytest.approx(wanted, rel=0, abs=1e-9 * abs(wanted).max())


def test_double_double_has_more_digits_than_a_float():
    (row,) = (row for row in reference_rows("force.csv") if row["p"] == "6.0")
    orbit = kerr_ssf.KerrGeodesic("0", "6", precision="double-double", dtype=Decimal)
    value, error = kerr_ssf.self_force(orbit, tolerance=1e-18).at().conservative.field
    assert error < Decimal("1e-20")
    assert abs(value - Decimal(row["Phi_cons"])) <= error + Decimal(row["Phi_cons_err"])
