"""HDF5, and with it netCDF-4 and MATLAB 7.3. Links and data outside the file are not followed."""

from collections.abc import Iterator
from pathlib import Path

import h5py

from vva.importing.data_file import Column, DataFile, require_size
from vva.importing.formats.arrays import attribute, described_columns
from vva.project.reading import Reading

_DEPTH_LIMIT = 30


def read(path: Path, reading: Reading) -> DataFile:
    with h5py.File(path, "r") as file:
        datasets = list(_datasets("", file, set()))
        require_size(path, columns=len(datasets), values=sum(dataset.size for _, dataset in datasets))
        columns: list[Column] = []
        for name, dataset in datasets:
            columns += described_columns(name, dataset[()], dataset.attrs)
    return DataFile("HDF5", columns)


def _datasets(name: str, item: h5py.HLObject, seen: set[object]) -> Iterator[tuple[str, h5py.Dataset]]:
    if item.id in seen or name.count("/") > _DEPTH_LIMIT:
        return
    seen.add(item.id)
    if isinstance(item, h5py.Group):
        for key in item:
            if not key.startswith("#") and isinstance(item.get(key, getlink=True), h5py.HardLink):
                yield from _datasets(f"{name}/{key}".lstrip("/"), item[key], seen)
    elif isinstance(item, h5py.Dataset) and item.size and not item.external and not item.is_virtual:
        if h5py.check_ref_dtype(item.dtype):
            # MATLAB keeps an array of structures as one array of references for each field.
            parent, _, field = name.rpartition("/")
            in_structure = attribute(item.attrs, "MATLAB_class") != "cell"
            for number, reference in enumerate(item[()].ravel(), start=1):
                if reference:
                    inner = f"{parent}/{number}/{field}" if in_structure else f"{name}/{number}"
                    yield from _datasets(inner, item.file[reference], seen)
        elif _holds_data(item):
            yield name, item


def _holds_data(dataset: h5py.Dataset) -> bool:
    """MATLAB stores text and empty arrays as numbers, and netCDF a bare dimension as zeros."""
    is_bare_dimension = "not a netCDF variable" in str(attribute(dataset.attrs, "NAME"))
    is_text = attribute(dataset.attrs, "MATLAB_class") == "char"
    return not (is_bare_dimension or is_text or "MATLAB_empty" in dataset.attrs)
