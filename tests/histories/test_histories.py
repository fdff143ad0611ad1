"""No history of imports and corrections makes a project claim more than a fresh one with the same evidence."""

import pytest

from histories.budget import examples
from histories.machine import explore

pytestmark = pytest.mark.usefixtures("vva")


def test_a_few_histories():
    assert explore(histories=4, steps=7)["compared", "exactly"] > 5


@pytest.mark.slow
def test_longer_histories():
    tally = explore(histories=examples(9), steps=14)
    print(dict(tally))
    # A project that refused everything, or always had a question, would agree with any model.
    commands = "import", "load", "move", "rename", "exclude", "confirm", "undo"
    assert all(tally["done", command] for command in commands), tally
    assert tally["compared", "exactly"] > 30 and tally["compared", "with a question"], tally
