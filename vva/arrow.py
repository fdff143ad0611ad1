"""Columns of doubles between NumPy and Arrow.

Arrow's own conversions import pandas wherever it is installed, which takes longer than most commands do.
"""

from collections.abc import Mapping

import numpy as np
import pyarrow

from vva_analysis.motions.record import Floats


def table_of(columns: Mapping[str, Floats]) -> pyarrow.Table:
    arrays = [
        pyarrow.Array.from_buffers(
            pyarrow.float64(), len(own), [None, pyarrow.py_buffer(np.ascontiguousarray(own, float))]
        )
        for own in columns.values()
    ]
    # A column that cannot hold nulls takes half the time to write to Parquet, and to read back.
    schema = pyarrow.schema(pyarrow.field(name, pyarrow.float64(), nullable=False) for name in columns)
    return pyarrow.Table.from_arrays(arrays, schema=schema)


def floats_of(column: pyarrow.ChunkedArray) -> Floats:
    """Of a column without nulls. The array must not be written to."""
    parts = [
        np.frombuffer(chunk.buffers()[1], float, len(chunk), 8 * chunk.offset) for chunk in column.chunks if len(chunk)
    ]
    return parts[0] if len(parts) == 1 else np.concatenate([np.empty(0), *parts])
