"""Parquet. A unit comes from the column's name or from its `unit` metadata."""

from pathlib import Path

import pyarrow.parquet

from vva.importing.data_file import Column, DataFile, require_size
from vva.importing.formats.arrays import array_columns
from vva.project.reading import Reading
from vva.support.arrow import array_of


def read(path: Path, reading: Reading) -> DataFile:
    with pyarrow.parquet.ParquetFile(path) as file:
        size = file.metadata
        require_size(path, columns=size.num_columns, values=size.num_columns * size.num_rows)
        table = file.read()
    columns: list[Column] = []
    for field, values in zip(table.schema, table.columns, strict=True):
        metadata = field.metadata or {}
        unit = (metadata.get(b"unit") or metadata.get(b"units") or b"").decode() or None
        columns += array_columns(field.name, array_of(values), unit=unit)
    return DataFile("Parquet", columns)
