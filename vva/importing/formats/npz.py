"""NumPy's npz and npy files. Arrays of objects are never unpickled."""

import zipfile
from pathlib import Path

import numpy as np

from vva.importing.data_file import Column, DataFile, require_size
from vva.importing.formats.arrays import array_columns
from vva.project.reading import Reading


def read(path: Path, reading: Reading) -> DataFile:
    if not zipfile.is_zipfile(path):
        return DataFile("NumPy", list(array_columns(path.stem, np.load(path, allow_pickle=False))))
    columns: list[Column] = []
    notes = []
    with np.load(path, allow_pickle=False) as archive:
        require_size(path, values=sum(member.file_size for member in archive.zip.infolist()) // 8)
        for name in archive.files:
            try:
                columns += array_columns(name, archive[name])
            except ValueError as error:
                if "pickle" not in str(error):
                    raise
                notes.append(f"'{name}' holds pickled objects, which vva never opens")
    if notes and not columns:
        raise ValueError(notes[0])
    return DataFile("NumPy", columns, notes)
