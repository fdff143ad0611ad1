"""No chain of moves and undos answers a question that nobody answered."""

import pytest

from builders import ROLL, criterion, import_ready, import_run, pair, reload, start, write
from deliveries import CRITICAL_PITCH, PITCH, ROLLS, questions, run_of, table

WHY = ("--reason", "It was a slip.")
SPEEDS = [{"id": f"V{speed}", "speed_kn": speed} for speed in (5, 15, 25)]


def entry(vva):
    return max(entry["id"] for entry in vva("log", "--json").json["entries"] if entry["action"] != "assess")


def profiles(**columns):
    return [{"name": name, "columns": f"roll={column}"} for name, column in columns.items()]


@pytest.fixture
def read_by_basin(vva):
    start(vva, profiles=profiles(basin="a"))
    import_run(vva, run_of("m.csv", a=ROLLS[0], b=4 * ROLLS[1]), "--profile", "basin")


@pytest.mark.usefixtures("read_by_basin")
@pytest.mark.parametrize("later", [{"tank": "b"}, {}], ids=["renamed", "dropped"])
def test_a_confirmation_is_not_undone_to_no_effect(vva, later):
    reload(vva, profiles=profiles(basin="b"))
    vva("runs", "confirm", *WHY)
    confirmed = entry(vva)
    reload(vva, profiles=profiles(**later))
    assert "undo the later entry first" in vva("undo", confirmed, *WHY, status=2).err
    vva("undo", entry(vva), *WHY)
    vva("undo", confirmed, *WHY)
    assert "the profile basin has changed" in questions(vva)


@pytest.mark.usefixtures("read_by_basin")
@pytest.mark.parametrize(
    "loads", [[{"basin": "a", "tank": "b"}, {"tank": "b"}], [{"basin": "a", "tank": "a"}, {"tank": "a"}, {"tank": "b"}]]
)
def test_a_profile_that_is_replaced_in_steps_is_asked_about(vva, loads):
    for columns in loads:
        assert questions(vva) == ""
        reload(vva, profiles=profiles(**columns))
    assert "profile" in questions(vva)


def test_a_confirmation_cannot_be_undone_from_under_a_move(vva):
    start(vva, conditions=[{"id": "C1", "wave_height_m": 5}, {"id": "C2", "wave_height_m": 3}])
    import_run(vva, run_of("m.csv", roll=ROLLS[0]))
    reload(vva, conditions=[{"id": "C1", "wave_height_m": 7}, {"id": "C2", "wave_height_m": 3}])
    vva("runs", "confirm", *WHY)
    confirmed = entry(vva)
    vva("runs", "move", "m.csv", "--condition", "C2", *WHY)
    assert "undo the later entry first" in vva("undo", confirmed, *WHY, status=2).err


@pytest.mark.parametrize("second", ["V5", "V25"])
def test_what_a_manifest_rightly_said_outlasts_a_second_move(vva, second):
    start(vva, conditions=SPEEDS)
    run_of("m.csv", roll=ROLLS[0])
    vva("import", write("list.csv", "file,source,condition,speed_kn\nm.csv,model,V5,15\n"))
    vva("runs", "move", "m.csv", "--condition", "V15", *WHY)
    assert questions(vva) == ""
    vva("runs", "move", "m.csv", "--condition", second, *WHY)
    assert "speed_kn 15" in questions(vva)


def test_a_question_waits_where_the_evidence_was(vva):
    start(vva)
    import_ready(vva, pair("C1", 20, None))
    for name, value in (("good.csv", 20.1), ("bad.csv", 10), ("again.csv", 20.1)):
        table(vva, name, pair("C1", None, value))
    asked = questions(vva)
    for version in ("1.1", "1"):
        vva("runs", "move", "again.csv", "--code-version", version, *WHY)
    assert questions(vva) == asked != ""


def test_undoing_what_made_a_channel_critical_leaves_its_reservation(vva):
    start(vva, channels=[ROLL, PITCH])
    import_ready(vva, pair("C1", 20, 20) + pair("C1", 20, 10, channel="pitch"))
    reload(vva, channels=[ROLL, CRITICAL_PITCH])
    vva("undo", entry(vva), *WHY)
    assert "No longer judged" in criterion(vva)["reservations"][0]


def test_a_value_that_is_said_to_join_does_not_replace_unasked(vva):
    start(vva)
    import_ready(vva, pair("C1", 20, 12))
    table(vva, "second basin.csv", pair("C1", 12, None), "--add")
    assert "only one value can count" in questions(vva) and criterion(vva)["outcome"] == "review"


def test_a_redelivery_does_not_undo_an_erratum_unasked(vva):
    start(vva, conditions=2)
    import_ready(vva, pair("C1", None, 20) + pair("C2", None, 20))
    basin = pair("C1", 20.1, None) + pair("C2", 20.2, None)
    table(vva, "basin.csv", basin)
    table(vva, "erratum.csv", pair("C1", 30, None))
    table(vva, "basin.csv", basin, "--replace")
    assert "brings back evidence" in questions(vva) and criterion(vva)["outcome"] == "review"


def test_a_load_names_the_evidence_that_leaves_a_use(vva):
    start(vva, conditions=2)
    import_ready(vva, pair("C1", 20, 20) + pair("C2", 20, 10))
    assert "no longer takes in the evidence of C2" in reload(vva, conditions=2, use={"conditions": ["C1"]}).err


@pytest.mark.parametrize(("said", "asked"), [("full-scale trial", True), ("model test", False), ("The basin", False)])
def test_a_table_that_says_it_is_of_a_trial_is_not_taken_for_the_model_test(vva, said, asked):
    start(vva)
    table(vva, "t.csv", pair("C1", 20, 20), column=",measured_by", cell=f",{said}")
    assert ("measured_by" in questions(vva)) == asked
