"""Double-double, every digit, and missed tolerances."""

from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest

import kerr_ssf
from kerr_ssf import KerrGeodesic, ToleranceWarning

PRECISE = {"precision": "double-double", "dtype": Decimal}


@pytest.mark.parametrize("p", ["10.1", Decimal("10.1"), Fraction(101, 10), ["10.1", 12.5]])
def test_decimals_keep_their_digits(p):
    energy = np.ravel(KerrGeodesic(0, p, **PRECISE).energy)[0]
    with localcontext() as context:
        context.prec = 50
        r = Decimal("10.1")
        assert abs(energy - (1 - 2 / r) / (1 - 3 / r).sqrt()) < Decimal("1e-30")


def test_a_float_counts_as_exact():
    assert abs(KerrGeodesic(0, [10.1, "12"], **PRECISE).p[0] - Decimal(10.1)) < Decimal("1e-30")


def test_an_orbit_in_double_keeps_its_strings_for_a_higher_precision():
    plain, precise = KerrGeodesic("0.9", "10.1"), KerrGeodesic("0.9", "10.1", **PRECISE)
    assert kerr_ssf.mode_amplitude(plain, 2, 2, **PRECISE) == kerr_ssf.mode_amplitude(precise, 2, 2)
    assert kerr_ssf.flux(plain, l_max=3, **PRECISE) == kerr_ssf.flux(precise, l_max=3)


def test_the_error_of_a_float_covers_its_rounding():
    orbit = KerrGeodesic("0.5", "12", precision="double-double")
    force = kerr_ssf.self_force(orbit, tolerance=1e-19)
    rounded, exact = (force.astype(dtype).at().total() for dtype in (float, Decimal))
    for name in ("field", "t", "r", "phi"):
        (value, error), (digits, bar) = getattr(rounded, name), getattr(exact, name)
        assert bar < abs(Decimal(value) - digits) <= error < 1e-15 * abs(value)
    modes, digits = force.l_modes(), force.astype(Decimal).l_modes()
    assert abs(Decimal(modes.outer.r[5]) - digits.outer.r[5]) <= modes.error.r[5]
    mode, digits = (kerr_ssf.mode_amplitude(orbit, 2, 2, dtype=d) for d in (float, Decimal))
    assert digits.up_error < abs(Decimal(mode.up.imag) - digits.up.imag) <= mode.up_error


def test_a_missed_tolerance_warns_and_auto_cures_it():
    orbits = KerrGeodesic(0.5, [10, 5000])
    with pytest.warns(ToleranceWarning, match="in 1 of 2 results.*auto") as caught:
        missed = kerr_ssf.self_force(orbits)
    assert caught[0].filename == __file__ and missed.tolerance_met.tolist() == [True, False]
    cured = kerr_ssf.self_force(orbits, precision="auto")
    assert cured.tolerance_met.all()
    assert [force.precision for force in cured] == ["double", "double-double"]
    (value, error), better = missed.at().total().r, cured.at().total().r
    assert np.all(abs(value - better.value) <= error + better.error)


@pytest.mark.parametrize("driver", [kerr_ssf.flux, kerr_ssf.waveform])
def test_other_drivers_warn_too(driver):
    orbit = KerrGeodesic(0.5, 1000)
    with pytest.warns(ToleranceWarning):
        driver(orbit, tolerance=1e-18)
    driver(orbit, tolerance=1e-18, precision="auto")  # A warning would fail the test.


def test_the_field_warns_where_it_misses():
    field = kerr_ssf.retarded_field(KerrGeodesic(0.5, 12), tolerance=1e-6)
    with pytest.warns(ToleranceWarning, match="at 1 of 2 events"):
        field.at(0, [13, 100], 1.5, 0)


def test_an_inspiral_reaches_its_rounded_end():
    orbits = KerrGeodesic(0, np.arange(20, 26), precision="double-double")
    inspirals = kerr_ssf.adiabatic_inspiral(orbits, until_p=19.9, tolerance=1e-2)
    assert inspirals.at(inspirals.duration).p.value == pytest.approx(19.9)
