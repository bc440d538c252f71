"""The self-force on a scalar charge in Kerr spacetime, with G = c = M = q = 1.

>>> orbit = KerrGeodesic(a=0.998, p=4, e=0, x=0.5)
>>> force = self_force(orbit, tolerance=1e-8)
>>> value, error = force.at(psi=0, chi=1.0).conservative.r
>>> print(f"{value:.6e}")
-5.789673e-04

Names are those of the C++ library, with options as keyword arguments. Arguments broadcast as in
NumPy. Bad input raises ValueError, and a missed tolerance gives a ToleranceWarning.
"""

from ._extension import instruction_set
from ._extension import version as __version__
from ._field import (
    Boundary,
    FieldAtEvent,
    ModeAtEvent,
    RetardedField,
    Waveform,
    retarded_field,
    waveform,
)
from ._fluxes import (
    Flux,
    Fluxes,
    LossRates,
    ModeAmplitude,
    OrbitAverage,
    ScaledModeAmplitude,
    flux,
    mode_amplitude,
    orbit_average,
    resonant_average,
    scaled_mode_amplitude,
)
from ._force import (
    ErrorBudget,
    ForceAtPoint,
    LMode,
    RetardedModes,
    SelfForce,
    expected_seconds,
    load_self_force,
    reachable_tolerance,
    retarded_modes,
    self_force,
)
from ._geodesic import (
    Frequencies,
    GeodesicPoint,
    KerrGeodesic,
    KerrSpacetime,
    MinoFrequencies,
    resonant_p,
    separatrix,
)
from ._harmonics import SphericalHarmonic, SpheroidalHarmonic
from ._inspiral import (
    ElementRates,
    Inspiral,
    InspiralEnd,
    InspiralPoint,
    adiabatic_inspiral,
    element_rates,
    inspiral_region,
    local_inspiral,
)
from ._plot import plot
from ._radial import RadialSolutions, RadialTeukolskyScalar, ScaledScattering, ScaledSolution
from ._regularization import (
    ModeSumRegularizer,
    Puncture,
    RegularizationParameters,
    regularization_parameters,
)
from ._running import Progress, ToleranceWarning
from ._tables import ForceTable, TableRegion, force_table, load_force_table, save
from ._values import (
    ComplexDecimal,
    Components,
    Estimate,
    FourVector,
    Phase,
    Side,
    SplitForce,
    ThetaScheme,
)

__all__ = [
    "Boundary",
    "ComplexDecimal",
    "Components",
    "ElementRates",
    "ErrorBudget",
    "Estimate",
    "FieldAtEvent",
    "Flux",
    "Fluxes",
    "ForceAtPoint",
    "ForceTable",
    "FourVector",
    "Frequencies",
    "GeodesicPoint",
    "Inspiral",
    "InspiralEnd",
    "InspiralPoint",
    "KerrGeodesic",
    "KerrSpacetime",
    "LMode",
    "LossRates",
    "MinoFrequencies",
    "ModeAmplitude",
    "ModeAtEvent",
    "ModeSumRegularizer",
    "OrbitAverage",
    "Phase",
    "Progress",
    "Puncture",
    "RadialSolutions",
    "RadialTeukolskyScalar",
    "RegularizationParameters",
    "RetardedField",
    "RetardedModes",
    "ScaledModeAmplitude",
    "ScaledScattering",
    "ScaledSolution",
    "SelfForce",
    "Side",
    "SphericalHarmonic",
    "SpheroidalHarmonic",
    "SplitForce",
    "TableRegion",
    "ThetaScheme",
    "ToleranceWarning",
    "Waveform",
    "adiabatic_inspiral",
    "element_rates",
    "expected_seconds",
    "flux",
    "force_table",
    "inspiral_region",
    "load_force_table",
    "load_self_force",
    "local_inspiral",
    "mode_amplitude",
    "orbit_average",
    "plot",
    "reachable_tolerance",
    "regularization_parameters",
    "resonant_average",
    "resonant_p",
    "retarded_field",
    "retarded_modes",
    "save",
    "scaled_mode_amplitude",
    "self_force",
    "separatrix",
    "waveform",
]

# So that a pickle names no private module.
for _name in __all__:
    globals()[_name].__module__ = __name__

__all__ += ["__version__", "instruction_set"]
