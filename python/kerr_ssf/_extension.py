"""Loads the compiled library for this processor."""

import os
import sys
import warnings
from types import ModuleType
from typing import TYPE_CHECKING, Literal

from ._processor import has_avx2, lacks_sse42

Precision = Literal["double", "double-double", "auto"]


def _chosen() -> str:
    usable = ["baseline", "avx2"] if has_avx2 else ["baseline"]
    name = os.environ.get("KERR_SSF_INSTRUCTION_SET") or usable[-1]
    if name not in usable:
        raise ImportError(
            f"KERR_SSF_INSTRUCTION_SET = {name!r}, but on this processor it must be one of {usable}"
        )
    return name


def _warn_of_numpy() -> None:
    """Before NumPy is imported, since an illegal instruction leaves no message."""
    from importlib.metadata import version

    if tuple(map(int, version("numpy").split(".")[:2])) >= (2, 4):
        advice = 'If Python now crashes, run: pip install "numpy<2.4"'
        warnings.warn(
            f"NumPy's wheels need SSE4.2, which this processor lacks. {advice}", stacklevel=1
        )


if lacks_sse42 and "numpy" not in sys.modules:
    _warn_of_numpy()

instruction_set = _chosen()

if TYPE_CHECKING or instruction_set == "baseline":
    from . import _baseline as extension
else:
    from . import _avx2 as extension

version = extension.version
Job = extension.Job
Stopped = extension.Stopped

# Under "auto", what has no tolerance is computed in double.
_LIBRARIES = {
    "double": extension.double,
    "double-double": extension.double_double,
    "auto": extension.double,
}


def library(precision: Precision) -> ModuleType:
    """The bindings in one scalar type."""
    if not isinstance(precision, str) or precision not in _LIBRARIES:
        raise ValueError(f"precision = {precision!r}, but it must be one of {list(_LIBRARIES)}")
    return _LIBRARIES[precision]
