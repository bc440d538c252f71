"""Spherical and spheroidal harmonics of spin weight zero."""

from numpy.typing import ArrayLike

from ._arguments import Numbers, integers, reals
from ._columns import DType
from ._extension import Precision
from ._objects import Built
from ._values import Values


class Harmonic(Built):
    """What the two kinds of harmonic share."""

    @property
    def l(self) -> Values:
        """The degree, or the spheroidal index."""
        return self._call("l").integer()

    @property
    def m(self) -> Values:
        """The azimuthal number."""
        return self._call("m").integer()

    def value(self, theta: Numbers, phi: Numbers | None = None) -> Values:
        """The real value at phi = 0, or if phi is given, that times exp(i m phi)."""
        if phi is None:
            return self._call("value", reals(theta=theta)).real()
        return self._call("complex_value", reals(theta=theta, phi=phi)).complex()

    def derivative(self, theta: Numbers) -> Values:
        """The derivative in theta, at phi = 0."""
        return self._call("derivative", reals(theta=theta)).real()


class SphericalHarmonic(Harmonic):
    """Y_lm, normalised to 1 on the sphere, with the Condon-Shortley phase."""

    _kind = "SphericalHarmonic"
    _shown = ("l", "m")

    def __init__(
        self, l: ArrayLike, m: ArrayLike, *, precision: Precision = "double", dtype: DType = float
    ) -> None:
        self._build("make", integers(l=l, m=m), precision, dtype)

    def delta(self, step: ArrayLike) -> Values:
        """The coefficient of Y_(l+step,m) in sin theta dY_lm/dtheta."""
        return self._call("delta", integers(step=step)).real()

    def zeta(self, step: ArrayLike) -> Values:
        """The coefficient of Y_(l+step,m) in sin^3 theta dY_lm/dtheta."""
        return self._call("zeta", integers(step=step)).real()


class SpheroidalHarmonic(Harmonic):
    """S_lm, which tends to Y_lm as gamma = a omega tends to zero, and is normalised like it."""

    _kind = "SpheroidalHarmonic"
    _shown = ("l", "m", "gamma")

    def __init__(
        self,
        l: ArrayLike,
        m: ArrayLike,
        gamma: Numbers,
        *,
        precision: Precision = "double",
        dtype: DType = float,
    ) -> None:
        self._build("make", integers(l=l, m=m) + reals(gamma=gamma), precision, dtype)

    @property
    def gamma(self) -> Values:
        """The spheroidicity, a omega."""
        return self._call("gamma").real()

    @property
    def eigenvalue(self) -> Values:
        """The Toolkit's eigenvalue, A + gamma^2 - 2 m gamma."""
        return self._call("eigenvalue").real()

    def coupling(self, spherical_l: ArrayLike) -> Values:
        """The coefficient of the spherical harmonic of that degree."""
        return self._call("coupling", integers(spherical_l=spherical_l)).real()
