"""Columns between NumPy and Arrow.

Arrow's own conversions import pandas wherever it is installed, which takes longer than most commands do.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow
from numpy.typing import NDArray

from vva_analysis.motions.record import Floats


def table_of(columns: Mapping[str, Floats]) -> pyarrow.Table:
    arrays = []
    for values in columns.values():
        buffer = pyarrow.py_buffer(np.ascontiguousarray(values, float))
        arrays.append(pyarrow.Array.from_buffers(pyarrow.float64(), len(values), [None, buffer]))
    # A column that cannot hold nulls takes half the time to write to Parquet, and to read back.
    schema = pyarrow.schema(pyarrow.field(name, pyarrow.float64(), nullable=False) for name in columns)
    return pyarrow.Table.from_arrays(arrays, schema=schema)


def floats_of(column: pyarrow.ChunkedArray) -> Floats:
    """Of a column of doubles without nulls. The array must not be written to."""
    chunks = (chunk for chunk in column.chunks if len(chunk))
    parts = [np.frombuffer(chunk.buffers()[1], float, len(chunk), 8 * chunk.offset) for chunk in chunks]
    return parts[0] if len(parts) == 1 else np.concatenate([np.empty(0), *parts])


def array_of(column: pyarrow.ChunkedArray) -> NDArray[Any]:
    """Numbers as doubles and times as NumPy's, with NaN or NaT for a null. Of any other type, nothing."""
    types = pyarrow.types
    column = column.cast(column.type.value_type) if types.is_dictionary(column.type) else column
    column = column.cast(pyarrow.timestamp("s")) if types.is_date(column.type) else column
    kind = column.type
    null: Any
    if types.is_timestamp(kind) or types.is_duration(kind):
        values, null = floats_of(column).view(f"m8[{kind.unit}]"), np.timedelta64("NaT", kind.unit)
    elif types.is_floating(kind) or types.is_integer(kind) or types.is_decimal(kind) or types.is_boolean(kind):
        values, null = floats_of(column.cast(pyarrow.float64(), safe=False)), np.nan
    else:
        return np.empty(0)
    return np.where(floats_of(column.is_null().cast(pyarrow.float64())), null, values) if column.null_count else values
