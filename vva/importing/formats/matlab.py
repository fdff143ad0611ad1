"""MATLAB files up to version 7.2, with nested structures. Version 7.3 is HDF5."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.io import loadmat

from vva.importing.data_file import Column, DataFile
from vva.importing.formats.arrays import array_columns
from vva.project.reading import Reading


def read(path: Path, reading: Reading) -> DataFile:
    variables = {name: value for name, value in loadmat(path, simplify_cells=True).items() if name[:2] != "__"}
    return DataFile("MATLAB", list(_walk("", variables)))


def _walk(name: str, value: object) -> Iterator[Column]:
    """Items of an array of structures or of cells are numbered from 1, as in MATLAB."""
    if isinstance(value, dict):
        for field, inner in value.items():
            yield from _walk(f"{name}/{field}".lstrip("/"), inner)
    elif isinstance(value, list) or (isinstance(value, np.ndarray) and value.dtype == object and value.ndim):
        for number, inner in enumerate(value, start=1):
            yield from _walk(f"{name}/{number}", inner)
    elif isinstance(value, np.ndarray):
        yield from array_columns(name, value)
