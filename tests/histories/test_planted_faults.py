"""The random histories find faults that are planted in the product."""

import pytest

from histories import fresh
from histories.history import Disagreement
from histories.machine import explore

# What is made to find nothing, and the rules to draw from, which are few so that the search is short.
FAULTS = {
    "descriptions never differ": ("vva.project.state.ProjectState.is_astray", ["load", "rename"]),
    "namesakes raise no question": ("vva.evidence.questions.namesakes", ["redeliver_a_run"]),
    "another gain is not recognised": ("vva.evidence.admission.likenesses", ["redeliver_a_run"]),
    "undo revives nothing": ("vva.evidence.undoing._reversals", ["redeliver_a_table", "undo"]),
    "--replace withdraws nothing": ("vva.evidence.redelivery._withdrawn", ["redeliver_a_table"]),
    "dropped rows raise no question": ("vva.evidence.redelivery._asked", ["redeliver_a_table"]),
}


@pytest.mark.slow
@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_found(vva, monkeypatch, fault):
    target, rules = FAULTS[fault]
    monkeypatch.setattr(target, lambda *_, **__: [])
    # What a faulty product makes of a fresh project must not reach other tests.
    monkeypatch.setattr(fresh, "_BUILT", dict(fresh._BUILT))
    with pytest.raises(Disagreement) as found:
        explore(histories=40, steps=5, only=rules)
    print(found.value)
