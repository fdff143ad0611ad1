"""The checklist of an intended use's elemental tests."""

import analytic_runs as runs
from builders import criterion, start
from trials import add, both


def test_the_checklist_needs_every_required_test(vva):
    checks = [
        {"check": "elemental-checklist"},
        {"check": "elemental-checklist", "required": "roll-decay"},
        {"check": "roll-decay"},
    ]
    start(vva, criteria=checks)
    both(vva, "roll-decay", runs.decay(), runs.decay(damping=0.031))
    assert [criterion(vva, n)["outcome"] for n in (0, 1)] == ["not-assessed", "pass"]
    add(vva, "roll-decay", runs.decay(damping=0.01), "--code-version", "2", source="simulation")
    assert [criterion(vva, n)["outcome"] for n in (0, 1)] == ["fail", "fail"]
