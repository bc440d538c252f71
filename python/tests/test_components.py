"""Each component against a closed form or an identity."""

import numpy as np
import pytest
from pytest import approx
from support import agree

import kerr_ssf
from kerr_ssf import Components, Estimate, KerrGeodesic


def test_spacetime():
    hole = kerr_ssf.KerrSpacetime(0.6)
    assert (hole.a, hole.outer_horizon, hole.inner_horizon) == approx((0.6, 1.8, 0.2))
    assert hole.horizon_frequency == approx(1 / 6)
    assert hole.delta([2, 3]) == approx([0.36, 3.36])
    assert hole.sigma(2, [0, np.pi / 2]) == approx([4.36, 4])
    assert kerr_ssf.KerrSpacetime(0).tortoise(6) == approx(6 + 2 * np.log(2))


def test_circular_orbits_of_schwarzschild():
    r = np.array([4.0, 7, 20])
    orbit = KerrGeodesic(0, r)
    assert orbit.energy == approx((1 - 2 / r) / np.sqrt(1 - 3 / r))
    assert orbit.angular_momentum == approx(np.sqrt(r / (1 - 3 / r)))
    assert orbit.is_stable.tolist() == [False, True, True]
    assert orbit.frequencies.phi == approx(r**-1.5)
    radial = orbit.frequencies.r**2 - orbit.instability_rate**2
    assert radial == approx((r - 6) / r**4)
    assert kerr_ssf.separatrix(0, [0, 0.5]) == approx([6, 7])
    assert kerr_ssf.resonant_p(0, 0, 1, (2, 3)) == approx(10.8)


@pytest.mark.parametrize("seed", range(4))
def test_every_way_to_name_an_orbit_agrees(seed):
    a, e, x = np.random.default_rng(seed).uniform([0, 0.1, -0.9], [0.99, 0.7, 0.9])
    p = kerr_ssf.separatrix(a, e, x) + 3
    orbit = KerrGeodesic(a, p, e, x, psi=1, chi=2)
    event = orbit.at_time(30)
    others = [
        KerrGeodesic.from_angular_momentum(a, p, e, orbit.angular_momentum),
        KerrGeodesic.from_iota(a, p, e, orbit.iota),
        KerrGeodesic.from_constants(a, orbit.energy, orbit.angular_momentum, orbit.carter_constant),
        KerrGeodesic.from_state(a, event.position, event.velocity),
    ]
    for other in others:
        assert (other.a, other.p, other.e, other.x) == approx((a, p, e, x))
    assert list(others[-1].at_time(50).position) == approx(list(orbit.at_time(50).position))
    assert (orbit.periapsis, orbit.apoapsis) == approx(orbit.radius([0, np.pi]))
    for again in (
        orbit.at_mino_time(event.mino_time),
        orbit.at_radial_phase(event.phase.psi),
        orbit.at_polar_phase(event.phase.chi),
    ):
        assert list(again.position) == approx(list(event.position))
    assert orbit.polar_angle(event.phase.chi) == approx(event.position.theta)
    velocity = orbit.four_velocity(event.phase.psi, event.phase.chi)
    assert list(velocity) == approx(list(event.velocity))
    mino = orbit.mino_frequencies
    assert orbit.mode_frequency(1, 2, 3) == approx(
        (mino.phi + 2 * mino.r + 3 * mino.theta) / mino.t
    )


def test_harmonics():
    theta = np.linspace(0, np.pi, 7)
    size = -np.sqrt(3 / (8 * np.pi))
    y = kerr_ssf.SphericalHarmonic(1, 1)
    assert y.value(theta, 0.3) == approx(size * np.sin(theta) * np.exp(0.3j))
    assert y.derivative(theta) == approx(size * np.cos(theta))
    for power, coupling, steps in ((1, y.delta, [1]), (3, y.zeta, [1, 3])):
        terms = [coupling(s) * kerr_ssf.SphericalHarmonic(1 + s, 1).value(theta) for s in steps]
        assert sum(terms) == approx(np.sin(theta) ** power * y.derivative(theta))

    s = kerr_ssf.SpheroidalHarmonic(l=3, m=2, gamma=0.7)
    l = np.arange(2, 24)
    basis = kerr_ssf.SphericalHarmonic(l, 2).value(theta[:, None])
    assert basis @ s.coupling(l) == approx(s.value(theta))
    assert (s.l, s.m, s.gamma) == (3, 2, 0.7)
    assert kerr_ssf.SpheroidalHarmonic([2, 3], 0, 0).eigenvalue == approx([6, 12])


@pytest.mark.parametrize("solver", ["taylor", "paper"])
def test_radial_solutions(solver):
    a, omega, r = 0.9, 0.3, np.array([30.0, 2, 8])
    radial = kerr_ssf.RadialTeukolskyScalar(a, 2, 1, omega, solver=solver)
    wronskian = radial.in_(r) * radial.up_derivative(r) - radial.up(r) * radial.in_derivative(r)
    hole = kerr_ssf.KerrSpacetime(a)
    assert hole.delta(r) * wronskian == approx(2j * omega * radial.incidence())
    assert radial.wronskian(5) == approx(2j * omega * radial.incidence())
    absorbed = abs(radial.incidence()) ** 2 - abs(radial.reflection()) ** 2
    assert absorbed == approx(2 * hole.outer_horizon * (1 - hole.horizon_frequency / omega))
    scaled, waves = radial.scaled(r), radial.scaled_scattering()
    assert scaled.up.derivative * 2.0**scaled.up.exponent == approx(radial.up_derivative(r))
    assert waves.reflection * 2.0**waves.exponent == approx(radial.reflection())
    assert radial.eigenvalue == approx(kerr_ssf.SpheroidalHarmonic(2, 1, a * omega).eigenvalue)


def test_a_radial_solution_beyond_a_float_is_refused():
    radial = kerr_ssf.RadialTeukolskyScalar(0.5, 400, 0, 0)
    with pytest.raises(OverflowError, match="use scaled"):
        radial.in_([2, 100])
    with pytest.raises(FloatingPointError, match="use scaled"):
        radial.up([2, 100])
    assert radial.scaled(100).in_.exponent > 1024


def test_the_regularizer_sums_modes_in_every_form(inclined):
    chi = np.array([0.4, 1.0])
    wanted = inclined.at(chi=chi)
    regularizer = kerr_ssf.ModeSumRegularizer(inclined.orbit, chi=chi)
    split = kerr_ssf.retarded_modes(inclined.orbit, l_max=25).at(chi=chi, side="outer")
    modes, mirrored = inclined.l_modes(chi=chi), inclined.l_modes(chi=-chi)
    bounded = Components(*map(Estimate, vars(modes.inner).values(), vars(modes.error).values()))
    for found in (
        regularizer.sum(split, "outer").total(),
        regularizer.sum(modes.outer, kerr_ssf.Side.outer),
        regularizer.sum(bounded, "inner"),
    ):
        assert agree(found.r, wanted.total().r) and agree(found.phi, wanted.total().phi)
        assert np.all(found.r.error < 1e-4 * abs(found.r.value))
    both = regularizer.sum(modes.outer, "outer", mirrored=mirrored.outer)
    assert agree(both.dissipative.theta, wanted.dissipative.theta)
    singular = regularizer.parameters.l_mode(9, "outer")
    assert modes.outer.r[:, 9] - singular.r == approx(modes.regularized.r[:, 9], abs=1e-15)
    regularized = regularizer.regularize(9, modes.outer[:, 9], "outer")
    assert regularized.r == approx(modes.regularized.r[:, 9], abs=1e-15)


def test_the_puncture_is_coulomb_like_and_its_source_continuous():
    puncture = kerr_ssf.Puncture(KerrGeodesic(0, 10), t=0)
    _, r, theta, phi = puncture.particle
    step = np.array([1e-3, 1e-4])
    assert puncture.contains([r, r + 0.1], theta, phi).tolist() == [False, True]
    near = puncture.at(r + step, theta, phi)
    assert near.field * step / np.sqrt(1 - 2 / r) == approx(1, rel=1e-3)
    assert near.r == approx(-near.field / step, rel=1e-3)
    source = puncture.effective_source(r + step, theta, phi)
    assert source[0] / source[1] == approx(10, rel=1e-2)
