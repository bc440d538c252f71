"""Kerr spacetime and its bound geodesics."""

from collections.abc import Iterable
from dataclasses import dataclass

from numpy.typing import ArrayLike

from ._arguments import Arguments, Numbers, Words, from_rows, integers, reals, refuse
from ._columns import Columns, DType, checked_dtype
from ._extension import Precision, library
from ._objects import Built, call, evaluate
from ._values import FourVector, Phase, Record, Values

_STATE_COLUMNS = 8  # a, p, e, x, and psi, chi, t and phi at the start.


class KerrSpacetime(Built):
    """The Kerr spacetime of mass 1 and spin a, in Boyer-Lindquist coordinates."""

    _kind = "KerrSpacetime"
    _shown = ("a",)

    def __init__(
        self, a: Numbers, *, precision: Precision = "double", dtype: DType = float
    ) -> None:
        self._build("make", reals(a=a), precision, dtype)

    @property
    def a(self) -> Values:
        """The black hole's spin."""
        return self._call("a").real()

    @property
    def outer_horizon(self) -> Values:
        """r+ = 1 + sqrt(1 - a^2), the event horizon."""
        return self._call("outer_horizon").real()

    @property
    def inner_horizon(self) -> Values:
        """r- = 1 - sqrt(1 - a^2)."""
        return self._call("inner_horizon").real()

    @property
    def horizon_frequency(self) -> Values:
        """Omega_H = a/(2 r+)."""
        return self._call("horizon_frequency").real()

    def delta(self, r: Numbers) -> Values:
        """Delta = r^2 - 2r + a^2."""
        return self._call("delta", reals(r=r)).real()

    def sigma(self, r: Numbers, theta: Numbers) -> Values:
        """Sigma = r^2 + a^2 cos^2 theta."""
        return self._call("sigma", reals(r=r, theta=theta)).real()

    def tortoise(self, r: Numbers) -> Values:
        """r*, with dr*/dr = (r^2 + a^2)/Delta and the Toolkit's constant."""
        return self._call("tortoise", reals(r=r)).real()


@dataclass(frozen=True)
class Frequencies(Record):
    """Omega_r, Omega_theta and Omega_phi, in coordinate time."""

    r: Values
    theta: Values
    phi: Values


@dataclass(frozen=True)
class MinoFrequencies(Record):
    """Gamma, Upsilon_r, Upsilon_theta and Upsilon_phi, in Mino time."""

    t: Values
    r: Values
    theta: Values
    phi: Values


@dataclass(frozen=True)
class GeodesicPoint(Record):
    """An event on a worldline. Its phases and phi grow without wrapping."""

    mino_time: Values
    phase: Phase
    position: FourVector
    velocity: FourVector  #: dx/dtau.


def _point(columns: Columns) -> GeodesicPoint:
    return GeodesicPoint(
        columns.real(), columns.phase(), columns.four_vector(), columns.four_vector()
    )


def four_vector_arguments(name: str, vector: Iterable[Numbers]) -> Arguments:
    parts = list(vector) if isinstance(vector, Iterable) else []
    if len(parts) != 4:
        refuse(name, vector, "the four components t, r, theta and phi")
    return reals(
        **{f"{name}.{axis}": part for axis, part in zip(("t", "r", "theta", "phi"), parts)}
    )


class KerrGeodesic(Built):
    """A bound or circular timelike geodesic, or an array of them.

    It has r = p/(1 + e cos psi) and cos theta = sqrt(1 - x^2) cos chi, and at t = 0 the phases
    psi and chi. The spin is in [0, 1), and x < 0 is retrograde.

    precision is "double", "double-double" or "auto", and dtype is float or decimal.Decimal. What is
    computed from the orbit takes both from it, unless it is given its own. A parameter that is a
    decimal string keeps its digits for that.
    """

    _kind = "KerrGeodesic"
    _shown = ("a", "p", "e", "x")

    def __init__(
        self,
        a: Numbers,
        p: Numbers,
        e: Numbers = 0,
        x: Numbers = 1,
        *,
        psi: Numbers = 0,
        chi: Numbers = 0,
        precision: Precision = "double",
        dtype: DType = float,
    ) -> None:
        self._build("make", reals(a=a, p=p, e=e, x=x, psi=psi, chi=chi), precision, dtype)

    @classmethod
    def _from(
        cls, maker: str, arguments: Arguments, precision: Precision, dtype: DType
    ) -> "KerrGeodesic":
        orbit = object.__new__(cls)
        orbit._build(maker, arguments, precision, dtype)
        return orbit

    @classmethod
    def from_angular_momentum(
        cls,
        a: Numbers,
        p: Numbers,
        e: Numbers,
        lz: Numbers,
        *,
        psi: Numbers = 0,
        chi: Numbers = 0,
        precision: Precision = "double",
        dtype: DType = float,
    ) -> "KerrGeodesic":
        """The orbit with this Lz. If two share it, the one with the larger x."""
        arguments = reals(a=a, p=p, e=e, lz=lz, psi=psi, chi=chi)
        return cls._from("from_angular_momentum", arguments, precision, dtype)

    @classmethod
    def from_iota(
        cls,
        a: Numbers,
        p: Numbers,
        e: Numbers,
        iota: Numbers,
        *,
        psi: Numbers = 0,
        chi: Numbers = 0,
        precision: Precision = "double",
        dtype: DType = float,
    ) -> "KerrGeodesic":
        """The orbit with cos iota = Lz/sqrt(Lz^2 + Q), in radians. That is not arccos x."""
        arguments = reals(a=a, p=p, e=e, iota=iota, psi=psi, chi=chi)
        return cls._from("from_iota", arguments, precision, dtype)

    @classmethod
    def from_constants(
        cls,
        a: Numbers,
        energy: Numbers,
        lz: Numbers,
        carter: Numbers,
        *,
        psi: Numbers = 0,
        chi: Numbers = 0,
        precision: Precision = "double",
        dtype: DType = float,
    ) -> "KerrGeodesic":
        """The orbit with these E, Lz and Q."""
        arguments = reals(a=a, energy=energy, lz=lz, carter=carter, psi=psi, chi=chi)
        return cls._from("from_constants", arguments, precision, dtype)

    @classmethod
    def from_state(
        cls,
        a: Numbers,
        position: Iterable[Numbers],
        velocity: Iterable[Numbers],
        *,
        precision: Precision = "double",
        dtype: DType = float,
    ) -> "KerrGeodesic":
        """The geodesic through an event (t, r, theta, phi), with this four-velocity."""
        arguments = reals(a=a) + four_vector_arguments("position", position)
        arguments += four_vector_arguments("velocity", velocity)
        return cls._from("from_state", arguments, precision, dtype)

    @property
    def a(self) -> Values:
        """The black hole's spin."""
        return self._call("a").real()

    @property
    def p(self) -> Values:
        """The semi-latus rectum."""
        return self._call("p").real()

    @property
    def e(self) -> Values:
        """The eccentricity."""
        return self._call("e").real()

    @property
    def x(self) -> Values:
        """The cosine of the inclination."""
        return self._call("x").real()

    @property
    def periapsis(self) -> Values:
        """The least radius."""
        return self._call("periapsis").real()

    @property
    def apoapsis(self) -> Values:
        """The greatest radius."""
        return self._call("apoapsis").real()

    @property
    def energy(self) -> Values:
        """E = -u_t."""
        return self._call("energy").real()

    @property
    def angular_momentum(self) -> Values:
        """Lz = u_phi."""
        return self._call("angular_momentum").real()

    @property
    def carter_constant(self) -> Values:
        """Carter's Q, which vanishes on the equator."""
        return self._call("carter_constant").real()

    @property
    def iota(self) -> Values:
        """The angle with cos iota = Lz/sqrt(Lz^2 + Q), in radians."""
        return self._call("iota").real()

    @property
    def is_stable(self) -> Values:
        """Whether small radial perturbations stay small."""
        return self._call("is_stable").flag()

    @property
    def instability_rate(self) -> Values:
        """The growth rate in t of a perturbation, or zero if the orbit is stable."""
        return self._call("instability_rate").real()

    @property
    def frequencies(self) -> Frequencies:
        """The fundamental frequencies in coordinate time."""
        columns = self._call("frequencies")
        return Frequencies(columns.real(), columns.real(), columns.real())

    @property
    def mino_frequencies(self) -> MinoFrequencies:
        """The fundamental frequencies in Mino time."""
        return MinoFrequencies(*self._call("mino_frequencies").four_vector())

    def mode_frequency(self, m: ArrayLike, n: ArrayLike = 0, k: ArrayLike = 0) -> Values:
        """omega = m Omega_phi + n Omega_r + k Omega_theta."""
        return self._call("mode_frequency", integers(m=m, n=n, k=k)).real()

    def radius(self, psi: Numbers) -> Values:
        """r at a radial phase."""
        return self._call("radius", reals(psi=psi)).real()

    def polar_angle(self, chi: Numbers) -> Values:
        """theta at a polar phase."""
        return self._call("polar_angle", reals(chi=chi)).real()

    def four_velocity(self, psi: Numbers = 0, chi: Numbers = 0) -> FourVector:
        """The contravariant four-velocity at any pair of phases."""
        return self._call("four_velocity", reals(psi=psi, chi=chi)).four_vector()

    def at_time(self, t: Numbers) -> GeodesicPoint:
        """The event at a coordinate time."""
        return _point(self._call("at_time", reals(t=t)))

    def at_mino_time(self, mino_time: Numbers) -> GeodesicPoint:
        """The event at a Mino time."""
        return _point(self._call("at_mino_time", reals(mino_time=mino_time)))

    def at_radial_phase(self, psi: Numbers) -> GeodesicPoint:
        """The event at which the radial phase is psi."""
        return _point(self._call("at_radial_phase", reals(psi=psi)))

    def at_polar_phase(self, chi: Numbers) -> GeodesicPoint:
        """The event at which the polar phase is chi."""
        return _point(self._call("at_polar_phase", reals(chi=chi)))


def _checked(orbit: object) -> KerrGeodesic:
    if not isinstance(orbit, KerrGeodesic):
        refuse("orbit", orbit, "a KerrGeodesic")
    return orbit


def settings_of(
    orbit: KerrGeodesic | None, precision: Precision | None, dtype: DType | None
) -> tuple[Precision, DType]:
    """Those that are given, or else the orbit's."""
    if precision is None:
        precision = _checked(orbit).precision
    library(precision)
    return precision, _checked(orbit).dtype if dtype is None else checked_dtype(dtype)


def orbit_arguments(orbit: KerrGeodesic, precision: Precision) -> Arguments:
    """The orbit as the compiled library takes it, made anew if it is in another scalar type."""
    same = library(precision) is library(_checked(orbit).precision)
    handles = orbit._handles if same else orbit._make(precision)
    return _state_arguments(evaluate(handles, "orbit", [], float).words)


def _state_arguments(words: Words) -> Arguments:
    return from_rows("orbit", words.reshape(*words.shape[:-2], _STATE_COLUMNS, 2))


def orbit_from(words: Words, precision: Precision, dtype: DType) -> KerrGeodesic:
    """The orbit that the compiled library has given."""
    return KerrGeodesic._from("from_orbit", _state_arguments(words), precision, dtype)


def call_on_orbit(
    name: str,
    orbit: KerrGeodesic,
    arguments: Arguments,
    precision: Precision | None,
    dtype: DType | None,
) -> Columns:
    precision, dtype = settings_of(orbit, precision, dtype)
    return call(name, orbit_arguments(orbit, precision) + arguments, precision, dtype)


def resonance_arguments(resonance: tuple[ArrayLike, ArrayLike]) -> Arguments:
    if not isinstance(resonance, tuple | list) or len(resonance) != 2:
        refuse("resonance", resonance, "a pair of integers, such as (2, 3)")
    return integers(**{"resonance[0]": resonance[0], "resonance[1]": resonance[1]})


def separatrix(
    a: Numbers,
    e: Numbers = 0,
    x: Numbers = 1,
    *,
    precision: Precision = "double",
    dtype: DType = float,
) -> Values:
    """The p below which no orbit is stable. At e = 0 it is the innermost stable circular orbit."""
    return call("separatrix", reals(a=a, e=e, x=x), precision, dtype).real()


def resonant_p(
    a: Numbers,
    e: Numbers,
    x: Numbers,
    resonance: tuple[ArrayLike, ArrayLike] = (2, 3),
    *,
    precision: Precision = "double",
    dtype: DType = float,
) -> Values:
    """The p at which Omega_r/Omega_theta = resonance[0]/resonance[1]."""
    arguments = reals(a=a, e=e, x=x) + resonance_arguments(resonance)
    return call("resonant_p", arguments, precision, dtype).real()
