"""Broadcasting, bad input, and how objects present themselves."""

import doctest
import inspect
import re
from importlib import metadata, resources

import numpy as np
import pytest
from support import numbers

import kerr_ssf
from kerr_ssf import Estimate, KerrGeodesic

ORBIT = KerrGeodesic(0.5, 12)


def test_arguments_broadcast(eccentric):
    psi, chi = np.linspace(0, 6, 4)[:, None], [0.5, 1, 2]
    force = eccentric.at(psi=psi, chi=chi)
    assert force.total().r.error.shape == force.accuracy.shape == (4, 3)
    assert force[2, 1] == eccentric.at(psi[2, 0], chi[1])
    assert eccentric.l_modes(psi).error.t.shape == (4, 1, eccentric.l_max + 1)
    assert type(eccentric.at().conservative.r.value) is float
    assert eccentric.at(np.empty((0, 3))).conservative.r.value.shape == (0, 3)
    assert eccentric.at(np.arange(8, dtype=">f4")[::-2])[0] == eccentric.at(7)


def test_objects_broadcast():
    orbits = KerrGeodesic(a=[[0], [0.5]], p=[10, 12, 14])
    forces = kerr_ssf.self_force(orbits, tolerance=1e-4)
    assert forces.shape == forces.orbit.p.shape == (2, 3) and len(list(forces)) == 2
    chi = np.arange(4.0)[:, None, None]
    alone = kerr_ssf.self_force(ORBIT, tolerance=1e-4)
    assert forces.at(chi=chi)[3, 1, 1] == forces[1, 1].at(chi=3) == alone.at(chi=3)
    assert kerr_ssf.flux(orbits)[1, 1] == kerr_ssf.flux(orbits[1, 1]) == kerr_ssf.flux(ORBIT)
    assert kerr_ssf.flux(orbits[:0]).energy.total().value.shape == (0, 3)
    with pytest.raises(ValueError, match="index one"):
        kerr_ssf.self_force(ORBIT, l_max=[7, 8]).l_modes()


def test_directions_of_a_waveform_broadcast():
    waves = kerr_ssf.waveform(ORBIT, tolerance=1e-4)
    theta, t = np.array([1.0, 2, 1])[:, None], [0.0, 50]
    together = waves.at("horizon", theta, 0.3, t)
    for row, one in enumerate(theta):
        assert numbers(together[row]) == numbers(waves.at("horizon", one, 0.3, t))


def test_estimates_carry_their_errors():
    value, error = np.array([1, -2]) * (Estimate(3.0, 0.5) - Estimate(1.0, 0.25))
    assert value.tolist() == [2, -4] and error == pytest.approx([0.75, 1.5])
    assert (Estimate(1.0, 0.0) + Estimate(1e-20, 0.0)).error >= 1e-20
    assert str(Estimate(1.5, 0.01234)) == "1.5 +- 0.012"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: KerrGeodesic(1.5, 10), "a = 1.5, but it must be in [0, 0.99999999]"),
        (lambda: KerrGeodesic(0.5, [10, 3], 0.5), "p = 3, but it must be above the separatrix"),
        (lambda: KerrGeodesic(0.5, np.nan), "p = nan"),
        (lambda: KerrGeodesic(0.5, None), "p = None, but it must be a real number"),
        (lambda: KerrGeodesic(0.5, "1,5"), "p = '1,5', but it must be a real number"),
        (lambda: KerrGeodesic(0.5, 10 + 1j), "p = (10+1j), but it must be a real number"),
        (lambda: KerrGeodesic("1e-400", 10), "within the range of a double"),
        (lambda: KerrGeodesic(0.5, [[10], [11, 12]]), "rows are equally long"),
        (lambda: KerrGeodesic(0, np.ma.array([9, 10], mask=[0, 1])), "free of masked entries"),
        (lambda: KerrGeodesic([0, 0.1], [9, 10, 11]), "a (2,), p (3,)"),
        (lambda: KerrGeodesic(0, 10, precision="quad"), "precision = 'quad', but it must be one"),
        (lambda: KerrGeodesic(0, 10, dtype=int), "float or decimal.Decimal"),
        (lambda: ORBIT.at_time([0, np.inf]), "t = inf"),
        (lambda: kerr_ssf.self_force((0.5, 12, 0, 1)), "it must be a KerrGeodesic"),
        (
            lambda: kerr_ssf.self_force(ORBIT, tolerance=0),
            "tolerance = 0, but it must be in (0, 1)",
        ),
        (lambda: kerr_ssf.self_force(ORBIT, tolerance=-1, precision="auto"), "tolerance = -1"),
        (lambda: kerr_ssf.self_force(ORBIT, l_max=2.5), "l_max = 2.5, but it must be an integer"),
        (lambda: kerr_ssf.self_force(ORBIT, l_max=2**40), "must be an integer of at most"),
        (lambda: kerr_ssf.self_force(ORBIT, l_max=np.nan), "l_max = nan"),
        (lambda: kerr_ssf.self_force(ORBIT, theta_scheme="x"), "one of ['rotation', 'window']"),
        (lambda: kerr_ssf.flux(ORBIT, threads=-1), "threads = -1"),
        (lambda: kerr_ssf.flux(ORBIT, progress="yes"), "progress = 'yes'"),
        (lambda: kerr_ssf.mode_amplitude(ORBIT, 2, 3), "m = 3, but it must be in [-2, 2]"),
        (lambda: kerr_ssf.retarded_field(ORBIT, events=(0, 20, 1)), "the four components"),
        (lambda: kerr_ssf.adiabatic_inspiral(ORBIT, until_p=13), "the last p = 13"),
        (lambda: kerr_ssf.load_self_force("no such file"), "'no such file' cannot be read"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        call()


def test_a_bad_last_orbit_is_refused_before_any_work():
    reports = []
    with pytest.raises(ValueError, match="e = 0.96"):
        kerr_ssf.flux(KerrGeodesic(0, 20, [0, 0.96]), progress=reports.append)
    assert not reports


def test_reprs(inclined, table):
    assert repr(ORBIT) == "KerrGeodesic(a=0.5, p=12.0, e=0.0, x=1.0)"
    assert "p=[10., 12.]" in repr(KerrGeodesic(0, [10, 12]))
    assert repr(inclined).startswith(f"SelfForce(orbit={inclined.orbit!r}, l_max={inclined.l_max}")
    assert "p_min=11.0" in repr(table)


def test_the_package_is_documented_and_typed():
    assert kerr_ssf.__version__ == metadata.version("kerr-ssf")
    assert (resources.files(kerr_ssf) / "py.typed").is_file()
    results = doctest.testmod(kerr_ssf)
    assert results.attempted > 0 and results.failed == 0
    for public in filter(callable, (getattr(kerr_ssf, name) for name in kerr_ssf.__all__)):
        assert public.__doc__, public
        for name, member in vars(public).items():
            if not name.startswith("_") and (
                inspect.isfunction(member) or type(member) is property
            ):
                assert member.__doc__, (public, name)
