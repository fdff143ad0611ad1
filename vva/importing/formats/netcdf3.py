"""Classic netCDF."""

from pathlib import Path

from scipy.io import netcdf_file

from vva.importing.data_file import Column, DataFile
from vva.importing.formats.arrays import described_columns
from vva.project.reading import Reading


def read(path: Path, reading: Reading) -> DataFile:
    columns: list[Column] = []
    with netcdf_file(path, mmap=False) as file:
        for name, variable in file.variables.items():
            columns += described_columns(name, variable.data, vars(variable))
    return DataFile("netCDF", columns)
