"""Arrays from binary files as columns."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from vva.importing.data_file import COLUMN_LIMIT, Column, name_and_unit


def array_columns(label: str, array: Any, *, unit: str | None = None, dt_s: float | None = None) -> Iterator[Column]:
    """A vector is one column. A matrix has time along its longer side, and gives `name/1`, `name/2` and so on.

    What is no time history (text, a single number, three dimensions or more) gives none.
    """
    array = np.asarray(array).squeeze()
    if array.dtype.names:
        for field in array.dtype.names:
            yield from array_columns(f"{label}/{field}", array[field], dt_s=dt_s)
    elif array.ndim == 2 and min(array.shape) <= COLUMN_LIMIT:
        for number, values in enumerate(array.T if len(array) >= array.shape[1] else array, start=1):
            yield from array_columns(f"{label}/{number}", values, unit=unit, dt_s=dt_s)
    elif array.ndim == 1 and len(array) > 1:
        name, named_unit = name_and_unit(label)
        if array.dtype.kind in "Mm":
            known = array[~np.isnat(array)]
            if len(known):
                yield Column(name, (array - known[0]) / np.timedelta64(1, "s"), "s", label=label, is_clock=True)
        elif array.dtype.kind in "fiub":
            yield Column(name, array.astype(float), unit or named_unit, dt_s, label=label)
