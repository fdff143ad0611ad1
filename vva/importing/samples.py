"""One channel's values while they are screened. What several tests ask of them is worked out once."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from vva_analysis.motions.record import Floats, without_gaps

# Enough for a rough quantile.
_SORTED = 5000


@dataclass(frozen=True, eq=False)
class Samples:
    """NaN marks a gap. The figures are of the rest; where nothing is left, `lowest` and `highest` are NaN."""

    values: Floats

    @cached_property
    def present(self) -> Floats:
        return without_gaps(self.values)

    @property
    def missing(self) -> int:
        return len(self.values) - len(self.present)

    @cached_property
    def lowest(self) -> float:
        return float(self.present.min()) if len(self.present) else np.nan

    @cached_property
    def highest(self) -> float:
        return float(self.present.max()) if len(self.present) else np.nan

    @cached_property
    def mean(self) -> float:
        return float(self.present.sum()) / len(self.present)

    @cached_property
    def std(self) -> float:
        return math.sqrt(np.square(self.present - self.mean).sum() / len(self.present))

    @property
    def is_flat(self) -> bool:
        return self.lowest == self.highest

    def rough_quantile(self, level: float) -> float:
        at, part = divmod(level * (len(self._ordered) - 1), 1)
        below, above = self._ordered[int(at) : int(at) + 2].tolist()
        return float(below + part * (above - below))

    @cached_property
    def _ordered(self) -> Floats:
        """Sorting some of the values takes a fifth of the time of `numpy.quantile`."""
        return np.sort(self.present[:: max(1, len(self.present) // _SORTED) | 1])
