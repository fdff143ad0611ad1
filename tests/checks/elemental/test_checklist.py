"""The checklist of an intended use's elemental tests."""

import analytic_runs as runs
from builders import criterion, reload, start
from trials import add, both
from vva.checks.elemental import trials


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


def test_a_run_is_measured_once_however_many_checks_judge_it(vva, monkeypatch):
    checklist = {"check": "elemental-checklist", "required": "turning"}
    others = [{"check": name} for name in ("turning", "imo-limits", "manoeuvring-errors")]
    start(vva, criteria=[checklist, *others], vessel={"length_m": 200})
    both(vva, "turning", runs.turn(drift_deg=10), runs.turn(drift_deg=10, radius_m=410))
    measured, measure = [], trials.measure
    monkeypatch.setattr(trials, "measure", lambda *given: measured.append(given) or measure(*given))
    assert [found["outcome"] for found in vva("assess", "--json").json["criteria"]] == ["pass"] * 4
    assert len(measured) == 2
    reload(vva, criteria=[checklist | {"required": "zigzag"}, *others], vessel={"length_m": 200})
    assert (criterion(vva)["outcome"], len(measured)) == ("not-assessed", 2)
