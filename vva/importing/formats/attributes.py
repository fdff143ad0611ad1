"""The attributes with which HDF5 and netCDF describe an array: unit, step, fill value and packing."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from vva.importing.data_file import Column
from vva.importing.formats.arrays import array_columns
from vva.support.units import conversion_factor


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
