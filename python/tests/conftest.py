import pytest

import kerr_ssf


@pytest.fixture(scope="session")
def inclined():
    return kerr_ssf.self_force(kerr_ssf.KerrGeodesic(a=0.9, p=8, e=0, x=0.5))


@pytest.fixture(scope="session")
def eccentric():
    return kerr_ssf.self_force(kerr_ssf.KerrGeodesic(a=0.9, p=10, e=0.2), tolerance=1e-6)


@pytest.fixture(scope="session")
def table():
    region = kerr_ssf.TableRegion(a=0.5, p_min=11, p_max=12.5, e_min=0, e_max=0.15)
    return kerr_ssf.force_table(region, tolerance=1e-3)
