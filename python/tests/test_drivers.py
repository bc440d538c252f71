"""Each driver against another that shares little with it."""

import numpy as np
import pytest
from pytest import approx
from support import agree

import kerr_ssf
from kerr_ssf import KerrGeodesic


def test_the_fluxes_balance_the_averaged_force(inclined):
    fluxes, average = kerr_ssf.flux(inclined.orbit), kerr_ssf.orbit_average(inclined)
    assert fluxes.tolerance_met and fluxes.energy.horizon.value < 0 < fluxes.energy.infinity.value
    for name in ("energy", "angular_momentum", "carter_constant"):
        assert agree(getattr(fluxes, name).total(), getattr(average.total(), name))
        assert getattr(average.dissipative, name).error < 1e-9


def test_the_resonant_average_has_the_orbit_average_as_its_mean():
    orbit = KerrGeodesic(0.9, kerr_ssf.resonant_p(0.9, 0.02, 0.8, (5, 6)), 0.02, 0.8)
    force = kerr_ssf.self_force(orbit, tolerance=1e-4)
    losses = kerr_ssf.resonant_average(force, (5, 6), np.arange(4) * np.pi / 10).dissipative.energy
    assert losses.value.mean() == approx(kerr_ssf.orbit_average(force).dissipative.energy.value)


def test_amplitudes_add_up_to_the_flux():
    orbit = KerrGeodesic(0.9, 30)
    l, m = np.tril_indices(12)
    modes = kerr_ssf.mode_amplitude(orbit, l, m)
    power = 2 * np.sum(modes.omega**2 * abs(modes.up) ** 2) / (4 * np.pi)
    assert power == approx(kerr_ssf.flux(orbit).energy.infinity.value, rel=1e-8)
    scaled = kerr_ssf.scaled_mode_amplitude(orbit, l, m, solver="paper")
    factor = 2.0**scaled.in_exponent
    assert np.all(abs(scaled.in_ * factor - modes.in_) <= scaled.in_error * factor + modes.in_error)


def test_what_a_force_knows_of_itself(eccentric):
    assert eccentric.tolerance_met and eccentric.accuracy <= 1e-6
    assert 0.1 < eccentric.error_budget().tail / eccentric.accuracy <= 1
    assert eccentric.retarded.mode_count == eccentric.mode_count > 0
    assert eccentric.retarded.theta_scheme == "rotation" and eccentric.order >= 5
    assert eccentric.l_modes().l.tolist() == list(range(eccentric.l_max + 1))
    half_period = np.pi / eccentric.orbit.frequencies.r
    assert agree(eccentric.at_time(half_period).total().r, eccentric.at(psi=np.pi).total().r)
    change = eccentric.at(0).total().field - eccentric.at(2).total().field
    assert agree(eccentric.rest_mass_change(2), change)
    assert kerr_ssf.reachable_tolerance(eccentric.orbit) < 1e-6
    cheap, dear = kerr_ssf.expected_seconds(eccentric.orbit, tolerance=[1e-3, 1e-8])
    assert 0 < cheap < dear


def test_options_reach_the_library(inclined):
    options = {"l_max": 14, "order": 3, "theta_scheme": "window", "solver": "paper", "threads": 1}
    force = kerr_ssf.self_force(inclined.orbit, **options)
    assert (force.l_max, force.order, force.retarded.theta_scheme) == (14, 3, "window")
    assert agree(force.at(chi=1).conservative.theta, inclined.at(chi=1).conservative.theta)


def test_the_field_is_the_sum_of_its_modes_and_tends_to_the_waveform():
    orbit = KerrGeodesic(0.5, 10, 0, 0.7)
    t, r, theta, phi = 3.0, np.array([60.0, 2e5]), 1.0, 0.4
    field = kerr_ssf.retarded_field(orbit, events=(t, r, theta, phi), tolerance=1e-6)
    whole = field.at(t, r, theta, phi)
    l = np.array([l for l in range(field.l_max + 1) for _ in range(2 * l + 1)])[:, None]
    m = np.arange(len(l))[:, None] - l * (l + 1)
    harmonics = kerr_ssf.SphericalHarmonic(l, m).value(theta, phi)
    modes = field.mode(l, m, t, r).field.value
    assert np.sum(modes * harmonics, axis=0) == approx(whole.field.value, rel=1e-6)
    of_one = np.sum(np.where(m == 1, modes * harmonics, 0), axis=0) * np.exp(-1j * phi)
    assert field.m_mode(1, t, r, theta).field.value == approx(of_one, rel=1e-5)

    waves = kerr_ssf.waveform(orbit, tolerance=1e-6)
    u = t - kerr_ssf.KerrSpacetime(0.5).tortoise(r[1])
    assert waves.at("infinity", theta, phi, u).value == approx(
        r[1] * whole.field.value[1], rel=1e-4
    )
    assert waves.mode("infinity", 1, 1, u).value == approx(r[1] * modes[3, 1], rel=1e-3)
    assert waves.m_mode("infinity", 1, theta, u).value == approx(r[1] * of_one[1], rel=1e-3)
    for boundary in kerr_ssf.Boundary:
        mean = waves.mode(boundary, 0, 0, np.linspace(0, 1e4, 999)).value.mean()
        assert mean / np.sqrt(4 * np.pi) == approx(waves.monopole(boundary), rel=1e-3)


def test_a_table_has_the_force_of_an_orbit_off_its_grid(table):
    assert table.tolerance_met and table.accuracy <= 1e-3 and table.orbit_count > 6
    assert table.contains([10, 12], 0.07, 1).tolist() == [False, True]
    assert (table.region.a, table.region.e_max, table.region.separatrix_gap) == (0.5, 0.15, 0.05)
    psi = np.linspace(0, 6, 5)
    force = kerr_ssf.self_force(KerrGeodesic(0.5, 11.7, 0.07), tolerance=1e-6).at(psi)
    assert agree(table.at(11.7, 0.07, 1, psi).conservative.r, force.conservative.r)


def test_an_inspiral_under_given_losses_follows_the_closed_form():
    def quadrupole(orbit):
        power = 32 / 5 / orbit.p**5
        return power, power / orbit.frequencies.phi, 0

    orbit = KerrGeodesic(0, 1e6)
    inspiral = kerr_ssf.adiabatic_inspiral(
        orbit, epsilon=1, until_p=5e5, other_losses=quadrupole, scalar_fluxes=False
    )
    t = np.linspace(0, inspiral.duration, 9)
    assert inspiral.end == kerr_ssf.InspiralEnd.p and inspiral.tolerance_met
    assert inspiral.at(t).p.value == approx((1e24 - 256 / 5 * t) ** 0.25, rel=1e-4)
    assert inspiral.orbit(inspiral.at(t)).p[-1] == approx(5e5)
    assert kerr_ssf.element_rates(orbit, quadrupole(orbit)).p == approx(-64 / 5e18, rel=1e-4)


def test_the_local_inspiral_follows_the_adiabatic_one(table):
    orbit = KerrGeodesic(0.5, 12, 0.1)
    options = {"epsilon": 1e-2, "until_p": 11.5}
    region = kerr_ssf.inspiral_region(orbit, **options)
    assert 11 < region.p_min < 11.5 and 12 < region.p_max < 12.5
    slow = kerr_ssf.adiabatic_inspiral(orbit, tolerance=1e-4, **options)
    local = kerr_ssf.local_inspiral(orbit, table, **options)
    assert local.duration == approx(slow.duration, rel=2e-2)
    still = kerr_ssf.local_inspiral(orbit, table, dissipative=False, until_time=5000)
    assert still.end == "time" and still.at(5000).p.value == approx(12, abs=1e-4)
    with pytest.warns(kerr_ssf.ToleranceWarning, match="edge of its table"):
        assert kerr_ssf.local_inspiral(orbit, table, epsilon=0.1).end == "table"


def test_a_journal_resumes(tmp_path):
    region, journal = kerr_ssf.TableRegion(0, 20, 22), tmp_path / "journal"
    first = kerr_ssf.force_table(region, journal=journal)
    written = journal.read_bytes()
    assert kerr_ssf.force_table(region, journal=journal).at(21, 0, 1) == first.at(21, 0, 1)
    assert journal.read_bytes() == written
    with pytest.raises(ValueError, match="journal"):
        kerr_ssf.force_table(region, journal=journal, tolerance=1e-3)
