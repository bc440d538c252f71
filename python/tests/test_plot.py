import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot

import kerr_ssf
from kerr_ssf import KerrGeodesic, plot

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def curve(figure, label):
    (axes,) = (axes for axes in figure.axes if axes.get_ylabel() == label)
    return axes.lines[0].get_xydata().T


def test_a_force_is_drawn_along_its_orbit(inclined, tmp_path):
    chi, values = curve(plot(inclined, tmp_path / "force.png"), r"$F_r^{\mathrm{cons}}$")
    assert chi[-1] == 2 * np.pi and values == pytest.approx(
        inclined.at(0, chi).conservative.r.value
    )
    assert (tmp_path / "force.png").read_bytes().startswith(b"\x89PNG")


def test_records_are_drawn(eccentric):
    psi, _ = curve(plot(eccentric.at([0, 1, 2])), r"$F_t^{\mathrm{diss}}$")
    assert psi.tolist() == [0, 1, 2]
    modes = eccentric.l_modes(1)
    _, sizes = curve(plot(modes), r"$|F_r^{\mathrm{cons}}|$")
    assert sizes[:5] == pytest.approx(abs(modes.conservative.r[:5]))
    orbits = KerrGeodesic(0, [8, 9, 10])
    fluxes = kerr_ssf.flux(orbits, tolerance=1e-3)
    _, values = curve(plot(fluxes, p=orbits.p), r"$\dot{E}\,^{\infty}$")
    assert values == pytest.approx(fluxes.energy.infinity.value)
    with pytest.raises(ValueError, match="p=orbit.p"):
        plot(fluxes)


def test_waves_fields_and_inspirals_are_drawn():
    orbit = KerrGeodesic(0.5, 12)
    waves = kerr_ssf.waveform(orbit, tolerance=1e-3)
    t, values = curve(plot(waves, theta=1), r"$r\Phi$")
    assert values == pytest.approx(waves.at("infinity", 1, 0, t).value)
    field = kerr_ssf.retarded_field(orbit, l_max=8)
    plane = plot(field, t=0, r=np.array([[20], [30], [40]]), theta=1.5, phi=np.arange(6))
    assert plane.axes[0].get_ylabel() == "$y/M$"
    _, p = curve(plot(kerr_ssf.adiabatic_inspiral(orbit, until_p=11, tolerance=1e-3)), "$p/M$")
    assert (p[0], p[-1]) == pytest.approx((12, 11))
