"""One reader for each format. The content decides which; only a lab's own readers go by the file's ending."""

import importlib
import zipfile
from dataclasses import replace
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path

import numpy as np

from vva.importing.data_file import FILE_LIMIT_MB, DataFile, require_size
from vva.project.reading import Reading
from vva.support.errors import VvaError
from vva.support.files import require_file

_SIGNATURES = {
    b"PAR1": "parquet",
    b"\x89HDF": "hdf5",
    b"MATLAB 7.3 MAT": "hdf5",
    b"MATLAB 5.0 MAT": "matlab",
    b"CDF\x01": "netcdf3",
    b"CDF\x02": "netcdf3",
    b"TDSm": "tdms",
    b"\x93NUMPY": "npz",
    b"\xd0\xcf\x11\xe0": "workbook",
}
_LAB_MODULES = {"h5py", "nptdms"}


def read_data_file(path: Path, reading: Reading | None = None) -> DataFile:
    require_file(path, limit_mb=FILE_LIMIT_MB)
    plug_in = _plug_ins().get(path.suffix.lower().lstrip("."))
    kind = f"the reader {plug_in.value}" if plug_in else file_kind(path)
    try:
        if plug_in:
            data: DataFile = plug_in.load()(path)
        else:
            data = importlib.import_module(f"{__name__}.{kind}").read(path, reading or Reading())
        columns = [
            replace(column, number=column.number or number, values=np.asarray(column.values, float).ravel())
            for number, column in enumerate(data.columns, start=1)
        ]
    except VvaError:
        raise
    except Exception as error:  # Other people's parsers raise anything at all on a damaged file.
        if isinstance(error, ModuleNotFoundError) and error.name in _LAB_MODULES:
            hint = "in vva's source folder, run: pip install '.[lab]' (or: pip install h5py nptdms)"
            raise VvaError(path, f"this format needs {error.name}, from the extra vva[lab]", hint) from None
        why = f"cannot be read ({kind}: {error or type(error).__name__})"
        raise VvaError(path, why, "check that the file is complete, or export it as CSV") from error
    require_size(path, columns=len(columns))
    if not any(len(column.values) for column in columns):
        raise VvaError(path, "the file holds no time histories", "check that this is the right file")
    return replace(data, columns=columns)


def file_kind(path: Path) -> str:
    """The name of the module that reads this file."""
    with path.open("rb") as file:
        head = file.read(16)
    if head.startswith(b"PK\x03\x04") and zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            return "npz" if any(name.endswith(".npy") for name in archive.namelist()) else "workbook"
    if path.suffix.lower() in (".pkl", ".pickle"):
        raise VvaError(path, "a pickle can run code when opened, so vva reads none", "export it as Parquet or CSV")
    by_ending = "matlab" if path.suffix.lower() == ".mat" else "text"
    return next((kind for signature, kind in _SIGNATURES.items() if head.startswith(signature)), by_ending)


@cache
def _plug_ins() -> dict[str, EntryPoint]:
    return {entry.name.lower().lstrip("."): entry for entry in entry_points(group="vva.readers")}
