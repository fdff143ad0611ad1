"""Evidence counts while the definition agrees with what it was filed as."""

from pathlib import Path

import pytest

from builders import ROLL, criterion, import_ready, import_run, pair, record, reload, standings, start, write
from deliveries import CRITICAL_PITCH, PITCH, PITCHES, ROLLS, questions, run_of
from old_formats import format_0002
from proceedings import change

SEA = {"id": "C1", "speed_kn": 10, "heading_deg": 90, "wave_height_m": 3, "modal_period_s": 11, "loading": "Deep"}
FRIGATE = {"conditions": [SEA], "vessel": {"name": "F1", "length_m": 135}}
CHANGES = {
    "wave_height_m was 3 and is now 9": {"conditions": [SEA | {"wave_height_m": 9}]},
    "loading was 'Deep' and is now not stated": {"conditions": [SEA | {"loading": ""}]},
    "water was 'deep' and is now 'shallow'": {"conditions": [SEA | {"water": "shallow"}]},
    "vessel length_m was 135 and is now 40": {"vessel": {"name": "F1", "length_m": 40}},
    "code name was 'Code' and is now 'Other'": {"simulation": {"name": "Other", "version": "1"}},
}


@pytest.fixture
def passing(vva):
    start(vva, **FRIGATE)
    import_run(vva, run_of("m.csv", roll=ROLLS[0]))
    import_ready(vva, pair("C1", None, 3))
    assert criterion(vva)["outcome"] == "pass"


@pytest.mark.usefixtures("passing")
@pytest.mark.parametrize("said", CHANGES)
def test_a_changed_description_stops_the_evidence_until_it_is_confirmed(vva, said):
    assert said in reload(vva, **FRIGATE | CHANGES[said]).err
    assert criterion(vva)["outcome"] != "pass" and said in questions(vva)
    assert said in vva("check", status=1).out
    import_run(vva, "m.csv", "--replace")
    import_run(vva, "m.csv", "--skip", 10)
    import_ready(vva, pair("C1", None, 3))
    assert criterion(vva)["outcome"] != "pass"
    vva("runs", "confirm", "--reason", "It was mistyped.")
    found = criterion(vva)
    assert (found["outcome"], found["reservations"], questions(vva)) == ("pass", [], "")


@pytest.mark.usefixtures("database", "passing")
def test_a_dry_run_says_what_would_stop_counting_and_changing_back_mends_it(vva):
    before = record()
    reload(vva, **FRIGATE)
    write("e.yaml", Path("d.yaml").read_text(encoding="utf-8").replace('"wave_height_m": 3', '"wave_height_m": 9'))
    tried = vva("load", "e.yaml", "--dry-run")
    assert "does not count" in tried.err and "would go stale: result of AC1" in tried.out and record() == before
    vva("load", "e.yaml")
    assert standings(vva) == ["unconfirmed"]
    reload(vva, **FRIGATE)
    assert standings(vva) == ["active"] and vva("status", "--json").json["due"] == []


@pytest.mark.usefixtures("passing")
def test_what_is_said_for_the_first_time_is_no_change_but_is_then_held_to(vva):
    for beam_m, outcome in ((15, "pass"), (20, "not-assessed")):
        reload(vva, **FRIGATE | {"vessel": FRIGATE["vessel"] | {"beam_m": beam_m}})
        assert criterion(vva)["outcome"] == outcome


@pytest.mark.usefixtures("passing")
def test_evidence_of_something_else_is_set_apart_without_a_reservation_only_while_it_is(vva):
    other = FRIGATE | {"simulation": {"name": "Other", "version": "1"}}
    import_run(vva, run_of("s.csv", roll=ROLLS[1]), source="simulation")
    reload(vva, **other)
    vva("runs", "exclude", "unconfirmed", "--reason", "These are of the old code.")
    import_run(vva, run_of("t.csv", roll=PITCHES[0]), source="simulation")
    assert (criterion(vva)["outcome"], criterion(vva)["reservations"]) == ("pass", [])
    reload(vva, **FRIGATE)
    vva("runs", "confirm", "--reason", "It is one code after all.")
    assert criterion(vva)["reservations"] == ["Evidence was excluded from C1."]


def test_a_corrected_profile_stops_what_it_read_until_that_is_read_again(vva):
    start(vva, profiles=[{"name": "basin", "columns": "roll=a"}])
    import_run(vva, run_of("m.csv", a=ROLLS[0], b=4 * ROLLS[1]), "--profile", "basin")
    import_ready(vva, pair("C1", None, 3))
    assert "the profile basin has changed" in reload(vva, profiles=[{"name": "basin", "columns": "roll=b"}]).err
    assert criterion(vva)["outcome"] == "not-assessed"
    import_run(vva, "m.csv", "--profile", "basin")
    assert (criterion(vva)["outcome"], questions(vva)) == ("fail", "")


def test_a_load_keeps_what_an_import_added_unless_it_knew_of_it(vva):
    start(vva)
    import_run(vva, run_of("m.csv", phi=ROLLS[0]), "--column", "roll=phi", "--save-profile", "basin")
    kept = reload(vva)
    assert "an import added the profile basin" in kept.err and kept.out == "No changes.\n"
    assert "remove profile basin" in vva("load", "d.yaml", "--overwrite").out
    assert standings(vva) == ["active"]


@pytest.mark.parametrize("pitch", [PITCH, CRITICAL_PITCH | {"critical": False}], ids=["no limit", "not critical"])
def test_a_channel_that_is_no_longer_judged_leaves_a_reservation(vva, pitch):
    start(vva, channels=[ROLL, CRITICAL_PITCH])
    import_ready(vva, pair("C1", 20, 20) + pair("C1", 20, 10, channel="pitch"))
    assert criterion(vva)["outcome"] == "fail"
    reload(vva, channels=[ROLL, pitch])
    assert criterion(vva)["outcome"] == "pass" and "pitch" in criterion(vva)["reservations"][0]


def test_evidence_of_the_first_release_is_of_what_it_was_on_the_day_of_the_upgrade(vva, on_server, database):
    format_0002(on_server=on_server)
    vva("upgrade")
    status = vva("status", "--json").json
    assert (status["stale"], status["due"], status["questions"]) == ([], [], [])
    write("decay.txt", "Synthetic.")
    assert "code name was 'Code'" in change(vva, simulation={"name": "Other", "version": "1"}).err
    assert standings(vva) == ["active", "unconfirmed"]
    vva("runs", "move", 1, "--condition", "C2", "--reason", "Misfiled.")
    vva("rename", "channel", "roll", "heel")
    verified = vva("verify", "--json").json
    assert verified["ok"] and verified["complete"] and verified["checked"]["results"] >= 12


@pytest.mark.usefixtures("passing")
def test_a_run_that_is_excluded_while_its_description_is_in_doubt_keeps_its_reservation(vva):
    import_run(vva, run_of("n.csv", roll=ROLLS[1]))
    reload(vva, **FRIGATE | {"vessel": {"name": "F1", "length_m": 135.4}})
    vva("runs", "exclude", "n.csv", "--reason", "An outlier.")
    vva("runs", "confirm", "--reason", "The length was mistyped.")
    assert criterion(vva)["reservations"] == ["Evidence was excluded from C1."]


@pytest.mark.parametrize(("scale", "asked"), [(1, False), (25, True)], ids=["renamed", "corrected too"])
def test_a_profile_under_a_new_name(vva, scale, asked):
    start(vva, profiles=[{"name": "basin", "columns": "roll=a"}])
    import_run(vva, run_of("m.csv", a=ROLLS[0]), "--column", "roll=a")
    import_run(vva, "m.csv", "--profile", "basin")
    reload(vva, profiles=[{"name": "tank", "columns": "roll=a", "scale": scale}])
    assert bool(questions(vva)) == asked
    import_run(vva, "m.csv", "--profile", "tank")
    assert questions(vva) == ""
