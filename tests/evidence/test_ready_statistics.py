"""Statistics delivered in place of runs: reading, correcting and excluding them."""

import pytest

from builders import criterion, import_ready, pair, record, start, write
from databases import select
from deliveries import SAVED, outcome


@pytest.mark.usefixtures("two_runs")
@pytest.mark.parametrize("saved", SAVED)
def test_ready_statistics_however_they_were_saved(vva, saved):
    text = "condition,source,channel,statistic,value,low,high\nC1,model,roll,std,20.5,10.5,30.5\n"
    vva("import", write("table.csv", SAVED[saved](text)))
    assert criterion(vva)["conditions"][0]["channels"][0]["model"] == {"value": 20.5, "low": 10.5, "high": 30.5}


@pytest.mark.usefixtures("two_runs")
@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("C1,model,roll,std,20,1,1", "needs an interval"),
        ("C1,model,roll,std,20,1,2", "not its half-widths"),
        ("C1,model,roll,std,20,,", "needs an interval"),
        ("C1,model,roll,std,-2,-3,-1", "cannot be negative"),
        ("C1,model,roll,std,NaN,1,2", "not a number"),
        ("C1,model,roll,rms,20,19,21", "'rms' is not allowed"),
        ("C1,model,rol,std,20,19,21", "did you mean 'roll'"),
        ("C2,model,roll,std,21,19,23", "another value at ready.csv, line 2"),
    ],
)
def test_bad_ready_statistics_are_refused_whole(vva, row, cause):
    before = record()
    error = import_ready(vva, [*pair("C2", 20, 20), row], status=2).err
    assert "ready.csv, line 4" in error and cause in error
    assert record() == before


@pytest.mark.usefixtures("two_runs")
def test_a_corrected_statistic_replaces_the_old_one_and_says_so(vva):
    import_ready(vva, pair("C1", 20, 20))
    assert "21 replaces 20" in import_ready(vva, pair("C1", 21, 20)).err
    assert criterion(vva)["conditions"][0]["channels"][0]["model"]["value"] == 21


def test_statistics_under_the_wrong_source_are_not_compared_with_themselves(vva):
    start(vva)
    table = write("st.csv", "condition,channel,statistic,value,low,high\nC1,roll,std,10,9.5,10.5\n")
    vva("import", table, "--source", "simulation")
    assert "now read another way" in vva("import", table, "--source", "model").err
    assert outcome(vva) == "null"


def test_an_exclusion_of_statistics_follows_their_file_and_its_reason_is_kept(vva):
    start(vva)
    heading = "condition,channel,statistic,value,low,high"
    table = write("st.csv", f"{heading}\nC1,roll,std,10,9.5,10.5\n")
    vva("import", table, "--source", "model")
    vva("runs", "exclude", table, "--source", "simulation", "--reason", "A bad gauge.", status=2)
    vva("runs", "exclude", table, "--source", "model", "--reason", "A bad gauge.")
    assert "stay excluded" in vva("import", table, "--source", "simulation").err
    write("st.csv", f"{heading}\nC1,roll,std,10.1,9.5,10.5\n")
    assert "had been excluded (A bad gauge.)" in vva("import", table, "--source", "simulation").err
    rows = select("SELECT state, reason FROM ready_statistic ORDER BY id")
    assert [(row["state"], "A bad gauge." in row["reason"]) for row in rows] == [
        *[("replaced", True)] * 2,
        ("active", False),
    ]


def test_statistics_under_the_wrong_condition_can_be_excluded_and_restored(vva):
    start(vva, conditions=2)
    import_ready(vva, pair("C2", 20, 21))
    assert "vva runs exclude ready.csv --condition C2" in import_ready(vva, pair("C1", 20, 21)).err
    moved = vva("runs", "exclude", "ready.csv", "--condition", "C2", "--reason", "Misfiled.", "--json").json
    found = criterion(vva)
    assert moved == {"excluded": [], "results": 2}
    assert [condition["outcome"] for condition in found["conditions"]] == ["pass", "not-assessed"]
    assert "Evidence was excluded from C2." in found["reservations"]
    assert "stay excluded" in import_ready(vva, pair("C2", 20, 21)).err
    assert "none of its results for C1" in vva("runs", "restore", "ready.csv", "--condition", "C1", status=2).err
    assert "2 ready results of C2 are restored" in vva("runs", "restore", "ready.csv").out
    assert [condition["outcome"] for condition in criterion(vva)["conditions"]] == ["pass", "pass"]
    vva("verify")


@pytest.mark.parametrize(("simulated_s", "outcome"), [(3600, "pass"), (1800, "review")])
def test_an_exposure_that_a_table_states_is_held_against_the_simulation(vva, simulated_s, outcome):
    start(vva)
    rows = [f"{row},{seconds}" for row, seconds in zip(pair("C1", 20, 21), (3600, simulated_s), strict=True)]
    vva("import", write("t.csv", "\n".join(["condition,source,channel,statistic,value,low,high,exposure_s", *rows])))
    assert criterion(vva)["outcome"] == outcome
