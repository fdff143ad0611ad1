"""`vva inspect`: how a data file would be read."""

import numpy as np
import pytest

from builders import roll, write_run


def test_inspect_shows_the_columns_as_held_or_as_mapped(vva):
    values = roll()
    path = write_run("run.csv", np.radians(values), heading="t,phi")
    held = vva("inspect", path, "--json").json
    assert (held["rows"], held["dt_s"], held["warnings"]) == (1200, 0.5, [])
    assert held["columns"][1]["std"] == pytest.approx(np.radians(values).std())
    mapped = vva("inspect", path, "--column", "heave=-2:m", "--scale", 4, "--json").json
    assert (mapped["dt_s"], mapped["columns"][1]["name"]) == (1, "heave")
    assert mapped["columns"][1]["mean"] == pytest.approx(-4 * np.radians(values).mean())
    assert "phi" in vva("inspect", path).out
