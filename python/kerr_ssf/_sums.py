"""What all sums over the modes of an orbit share."""

from ._geodesic import KerrGeodesic, orbit_from
from ._objects import Solved
from ._values import Values


class ModeSum(Solved):
    """The solved modes of an orbit."""

    @property
    def orbit(self) -> KerrGeodesic:
        """The geodesic."""
        return orbit_from(self._call("orbit").words, self.precision, self.dtype)

    @property
    def l_max(self) -> Values:
        """The last l of the sum."""
        return self._call("l_max").integer()

    @property
    def mode_count(self) -> Values:
        """The number of (l, m, n, k) modes that were solved, all with m >= 0."""
        return self._call("mode_count").integer()
