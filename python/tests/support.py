import csv
import dataclasses
from pathlib import Path

import numpy as np

HERE = Path(__file__).resolve().parent
COMPONENTS = {"Phi": "field", "Ft": "t", "Fr": "r", "Ftheta": "theta", "Fphi": "phi"}


def reference_rows(name):
    with (HERE / "reference" / name).open() as file:
        return list(csv.DictReader(line for line in file if not line.startswith("#")))


def agree(first, second):
    """Whether two Estimates differ by no more than their errors."""
    return bool(np.all(abs(first.value - second.value) <= first.error + second.error))


def numbers(record):
    """Every number in a record, in one list."""
    if dataclasses.is_dataclass(record):
        return [number for member in vars(record).values() for number in numbers(member)]
    return np.ravel(record).tolist()
