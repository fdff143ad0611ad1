"""One channel of one run."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Record:
    """Evenly spaced samples. NaN marks a gap: it is no exposure, and no half-cycle spans it."""

    values: Floats
    dt_s: float

    @cached_property
    def present(self) -> Floats:
        return without_gaps(self.values)

    @property
    def duration_s(self) -> float:
        return len(self.present) * self.dt_s


def without_gaps(values: Floats) -> Floats:
    """The same array, if it has none."""
    gaps = np.isnan(values)
    return values[~gaps] if gaps.any() else values


def mean_of(record: Record, *, circular: bool = False) -> float:
    """`circular` values are headings in degrees."""
    if circular:
        return float(np.degrees(np.angle(np.exp(1j * np.radians(record.present)).mean())) % 360)
    return float(record.present.mean())


def stretches(mask: NDArray[np.bool_]) -> list[slice]:
    """The unbroken stretches in which `mask` is true."""
    if mask.all():
        return [slice(0, len(mask))] if len(mask) else []
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return [slice(int(start), int(stop)) for start, stop in zip(edges[::2], edges[1::2], strict=True)]
