"""Outcomes carried up to an intended use, which stand only while what they rest on does."""

import pytest

from builders import (
    NON_RARE,
    RARE,
    ROLL,
    import_ready,
    import_run,
    intended_use,
    judged,
    pair,
    record,
    reload,
    roll,
    start,
    write_run,
)


@pytest.mark.parametrize(
    ("others", "outcome", "recommendation"),
    [
        (["pass"], "pass", "use-as-is"),
        (["review"], "review", "additional-vv"),
        (["fail", "review", None], "fail", "do-not-use"),
        (["review", None], "not-assessed", "additional-vv"),
        ([{"text": "No check."}], "not-assessed", "additional-vv"),
        ([{"check": "attachment"}], "not-assessed", "additional-vv"),
        ([{"check": "attachment", "file": "minutes.txt"}], "not-assessed", "additional-vv"),
        ([NON_RARE], "not-assessed", "additional-vv"),
    ],
)
def test_absent_evidence_is_never_a_pass(vva, others, outcome, recommendation):
    start(vva, criteria=[judged("pass"), *(judged(other) if isinstance(other, str) else other for other in others)])
    found = intended_use(vva)
    assert (found["outcome"], found["requirements"][0]["outcome"]) == (outcome, outcome)
    assert found["recommendation"] == recommendation


@pytest.mark.parametrize("requirements", [[], [{"id": "H1"}]])
def test_an_empty_flow_down_is_not_assessed(vva, requirements):
    start(vva, use={"requirements": requirements})
    assert intended_use(vva)["outcome"] == "not-assessed"


def test_a_pass_with_reservations_calls_for_modifications(vva):
    start(vva, conditions=2)
    import_ready(vva, pair("C1", 20, 20))
    assert intended_use(vva)["recommendation"] == "use-with-modifications"


@pytest.mark.parametrize(
    "change",
    [
        lambda vva: reload(vva, channels=[ROLL | {"physical_limit": 99}]),
        lambda vva: reload(vva, criteria=[RARE]),
        lambda vva: reload(vva, conditions=2),
        lambda vva: reload(vva, simulation={"version": "2"}),
        lambda vva: reload(vva, tailoring=[{"setting": "pass_percent", "value": 80, "rationale": "Because."}]),
        lambda vva: import_ready(vva, pair("C1", None, 10)),
        lambda vva: import_run(vva, write_run("m.csv", roll())),
    ],
)
def test_a_pass_does_not_outlive_what_it_rests_on(vva, change):
    start(vva)
    import_ready(vva, pair("C1", 20, 20))
    assert intended_use(vva)["outcome"] == "pass"
    change(vva)
    assert intended_use(vva, "status")["outcome"] == "not-assessed"
    assert vva("status", "--json").json["due"] == ["AC1"]


def test_a_change_of_text_leaves_results_standing_and_reading_alters_nothing(vva):
    start(vva)
    import_ready(vva, pair("C1", 20, 20))
    vva("assess")
    reload(vva, narrative={"risks": "Some."})
    before = record()
    assert intended_use(vva, "status")["outcome"] == "pass"
    for command in (["assess"], ["log"], ["runs"], ["export", "--out", "e.yaml"], ["report", "--format", "html"]):
        vva(*command)
    vva("check", status=1)
    assert record() == before
