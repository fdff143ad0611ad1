"""`vva analyse statistics`, on loose files."""

import numpy as np
import pytest

from builders import roll, write_run


def test_statistics_pool_files_in_the_unit_of_the_first(vva):
    first, second = write_run("a.csv", roll(1)), write_run("b.csv", np.radians(roll(2)), heading="t,Roll (rad)")
    found = vva("analyse", "statistics", first, second, "--channel", "roll", "--json").json
    assert (found["unit"], found["duration_s"]) == ("deg", 1200)
    assert found["std"]["value"] == pytest.approx(np.concatenate([roll(1), roll(2)]).std())
    assert "A90" in vva("analyse", "statistics", first, "--channel", "roll").out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["a.csv", "--channel", "pitch"], "no column is named pitch"),
        (["a.csv", "a.csv", "--channel", "roll"], "named twice"),
        (["b.csv", "--channel", "roll"], "no such file"),
        (["a.csv", "--channel", "roll", "--unit", "m"], "cannot be converted"),
        (["a.csv", "--channel", "roll", "--dt", "fast"], "--dt: dt_s: 'fast' is not a number"),
        (["a.csv", "--channel", "roll", "--confidence", "100"], "--confidence"),
        (["a.csv", "--channel", "roll", "--skip", "598"], "at least 10 samples"),
    ],
)
def test_statistics_of_bad_input_are_refused(vva, arguments, cause):
    write_run("a.csv", roll())
    refused = vva("analyse", "statistics", *arguments, "--json", status=2)
    assert cause in refused.err
    assert refused.out == ""
