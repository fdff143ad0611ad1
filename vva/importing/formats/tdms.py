"""National Instruments TDMS."""

from pathlib import Path

from nptdms import TdmsFile

from vva.importing.data_file import Column, DataFile
from vva.importing.formats.arrays import array_columns
from vva.project.reading import Reading


def read(path: Path, reading: Reading) -> DataFile:
    file = TdmsFile.read(path)
    columns: list[Column] = []
    for group in file.groups():
        for channel in group.channels():
            unit, dt_s = (channel.properties.get(name) or None for name in ("unit_string", "wf_increment"))
            columns += array_columns(f"{group.name}/{channel.name}", channel[:], unit=unit, dt_s=dt_s)
    cut = file.file_status.incomplete_final_segment
    return DataFile("TDMS", columns, ["the file is cut off; the samples before the cut are read"] if cut else [])
