"""Projects and files for the tests of evidence."""

from functools import partial
from pathlib import Path

import pyarrow.parquet
import pytest

from builders import criterion, import_run, roll, start, write, write_run


@pytest.fixture
def three_runs(vva):
    """A project, and beside it `1.csv` to `3.csv`, with a σ of 5°, 10° and 15°."""
    start(vva)
    for seed in (1, 2, 3):
        write_run(f"{seed}.csv", roll(seed, std=5 * seed))


@pytest.fixture
def two_runs(vva):
    """A project with two conditions, and beside it a run without time and one with."""
    start(vva, conditions=2)
    write("basin/a.csv", "phi\n" + "\n".join(map(str, roll(1))) + "\n")
    write_run("b.csv", roll(2))


@pytest.fixture
def after_an_upgrade(vva, monkeypatch):
    """A project that passes, whose runs Arrow would now store as other bytes; and a copy of its simulation."""
    import_run(vva, write_run("m.csv", roll(1)))
    import_run(vva, write_run("s.csv", roll(2)), source="simulation")
    assert criterion(vva)["outcome"] == "pass"
    original = pyarrow.parquet.write_table
    monkeypatch.setattr(pyarrow.parquet, "write_table", partial(original, write_page_checksum=True))
    return write("copy.csv", Path("s.csv").read_text().replace("\n", "\r\n"))
