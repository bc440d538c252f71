"""Pickles and files."""

import multiprocessing
import pickle
from decimal import Decimal

import pytest
from support import HERE, numbers

import kerr_ssf
from kerr_ssf import KerrGeodesic


def samples(orbit, table):
    """One object of each kind, and a call that depends on all that it holds."""
    same = {"precision": orbit.precision}
    rough = {"tolerance": 1e-2}
    field = kerr_ssf.retarded_field(orbit, **rough, m=1)
    return [
        (orbit, lambda one: one.at_time(40)),
        (kerr_ssf.KerrSpacetime(0.3, **same), lambda one: one.tortoise(3)),
        (kerr_ssf.SphericalHarmonic([2, 3], 1, **same), lambda one: one.value(1)),
        (kerr_ssf.SpheroidalHarmonic(2, 1, 0.3, **same), lambda one: one.value(1)),
        (kerr_ssf.RadialTeukolskyScalar(0.3, 2, 1, 0.1, **same), lambda one: one.up(9)),
        (kerr_ssf.ModeSumRegularizer(orbit, 1, order=1), lambda one: one.parameters.D[1]),
        (kerr_ssf.Puncture(orbit, 5), lambda one: one.at(12.5, 1.5, 0.1)),
        (kerr_ssf.self_force(orbit, **rough), lambda one: one.at_time(40).total()),
        (kerr_ssf.retarded_modes(orbit, l_max=6, **rough), lambda one: one.at(1, 2)[3]),
        (field, lambda one: one.m_mode(1, 0, 40, 1).field),
        (kerr_ssf.waveform(orbit, **rough), lambda one: one.at("horizon", 1, 0, 40)),
        (kerr_ssf.adiabatic_inspiral(orbit, until_p=11.5, **rough), lambda one: one.at(1e5).p),
        (kerr_ssf.local_inspiral(orbit, table, until_time=500), lambda one: one.at(400).phase_phi),
        (kerr_ssf.flux(orbit, **rough), lambda one: one.energy.total()),
    ]


ORBIT = {"a": "0.5", "p": "12", "e": "0.01", "psi": 1}


@pytest.mark.parametrize("precision", ["double", "double-double"])
def test_a_pickle_gives_the_same_bits(precision, table):
    orbit = KerrGeodesic(**ORBIT, precision=precision, dtype=Decimal)
    for original, call in [*samples(orbit, table), (table, lambda one: one.at(12, 0.1, 1, 2))]:
        copy = pickle.loads(pickle.dumps(original))
        assert numbers(call(copy)) == numbers(call(original)) and repr(copy) == repr(original)


def test_pickles_of_version_1_still_open(table):
    stored = pickle.loads((HERE / "stored" / "version-1.pickle").read_bytes())
    for old, (new, call) in zip(stored, samples(KerrGeodesic(**ORBIT), table), strict=True):
        assert type(old) is type(new)
        found, wanted = numbers(call(old)), numbers(call(new))
        assert found == pytest.approx(wanted, rel=0, abs=2e-2 * max(map(abs, wanted)))


@pytest.mark.parametrize("method", ["fork", "spawn"])
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_multiprocessing(method):
    orbits = KerrGeodesic(0.5, [10, 12])
    with multiprocessing.get_context(method).Pool(2) as pool:
        forces = pool.map(kerr_ssf.self_force, orbits)
    assert forces[1].at() == kerr_ssf.self_force(orbits[1]).at()


def test_files(tmp_path, table):
    path = tmp_path / "näme with spaces"
    force = kerr_ssf.self_force(KerrGeodesic("0.1", 20), precision="double-double", dtype=Decimal)
    kerr_ssf.save(path, force)
    assert kerr_ssf.load_self_force(path, dtype=Decimal).at() == force.at()
    with pytest.raises(ValueError, match="is not a force table"):
        kerr_ssf.load_force_table(path)
    kerr_ssf.save(str(path), table)
    assert kerr_ssf.load_force_table(path).at(12, 0.1, 1) == table.at(12, 0.1, 1)
    path.write_bytes(path.read_bytes()[:-3])
    with pytest.raises(ValueError, match="cut short"):
        kerr_ssf.load_force_table(path)
