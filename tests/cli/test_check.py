"""`vva check`: what is missing from a project, or inconsistent in it."""

from builders import NON_RARE, ROLL, import_ready, import_run, pair, roll, start, write_run


def problems(vva, kind):
    found = vva("check", "--json", status=1).json["problems"]
    return [f"{problem['where']}: {problem['why']}" for problem in found if problem["kind"] == kind]


def test_check_finds_a_broken_flow_down(vva):
    start(vva, conditions=2, criteria=[NON_RARE, None, {"text": "Unchecked."}], use={"conditions": ["C1"]})
    assert problems(vva, "flow-down") == [
        "D2: has no criterion",
        "AC3: has no check",
        "C2: no intended use covers this, so it is never judged",
    ]


def test_check_finds_empty_sections(vva):
    start(vva, narrative={"risks": "Some.", "limitations": "  "})
    assert "narrative.limitations: is empty" in problems(vva, "sections")
    assert "narrative.risks: is empty" not in problems(vva, "sections")


def test_check_finds_conditions_without_runs_and_unequal_exposure(vva):
    start(vva, conditions=2, channels=[ROLL, {"name": "speed"}])
    import_run(vva, write_run("m.csv", roll(1, duration_s=600)))
    import_run(vva, write_run("s.csv", roll(2, duration_s=1200)), source="simulation")
    import_ready(vva, pair("C2", 20, None) + pair("C1", 20, None))
    assert problems(vva, "exposure") == [
        "condition C1: unequal exposure for roll: 10 min of model test against 20 min of simulation"
    ]
    assert {
        "condition C2: has no simulation runs or statistics",
        "condition C1: has no simulation data for speed",
        "condition C1: has both model-test runs and ready statistics for roll; the runs are used",
    } <= set(problems(vva, "evidence"))
