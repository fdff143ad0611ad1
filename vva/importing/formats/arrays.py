"""Arrays from binary files as columns, with what HDF5 and netCDF say of them: unit, step, fill value and packing."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from vva.importing.data_file import COLUMN_LIMIT, Column, name_and_unit
from vva.support.units import conversion_factor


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


def attribute(attributes: Mapping[str, Any], *names: str) -> Any:
    """The first of these attributes that holds a single value, as text or a number."""
    for name in names:
        if name in attributes and (value := np.asarray(attributes[name])).size == 1:
            item = value.item()
            return item.decode(errors="replace") if isinstance(item, bytes) else item
    return None


def described_columns(name: str, array: Any, attributes: Mapping[str, Any]) -> Iterator[Column]:
    array = np.asarray(array)
    if array.dtype.kind in "fiu":
        fills = [fill for key in ("_FillValue", "missing_value") if (fill := attribute(attributes, key)) is not None]
        array = np.where(np.isin(array, fills), np.nan, array.astype(float))
        array = array * (attribute(attributes, "scale_factor") or 1) + (attribute(attributes, "add_offset") or 0)
    unit = str(attribute(attributes, "units", "unit", "Unit", "Units", "yunit") or "").partition(" since ")[0]
    step = attribute(attributes, "delta", "dt")
    seconds = conversion_factor(str(attribute(attributes, "xunit") or "s"), "s")
    dt_s = float(step) * seconds if isinstance(step, int | float) and seconds else None
    return array_columns(name, array, unit=unit or None, dt_s=dt_s)
