"""Moving, renaming and undoing lose nothing, and leave no reservation."""

from pathlib import Path

import numpy as np
import pytest

from builders import (
    ROLL,
    criterion,
    import_ready,
    import_run,
    pair,
    record,
    reload,
    roll,
    standings,
    start,
    write,
    write_run,
)
from deliveries import CRITICAL_PITCH, PITCHES, ROLLS, VERSION_2, questions, run_of, std
from proceedings import COVERED, draft, stale
from seaway_cases import page

WHY = ("--reason", "It was misfiled.")
TWO = [{"id": "C1", "wave_height_m": 3}, {"id": "C2", "wave_height_m": 9}]


def last_entry(vva):
    return max(entry["id"] for entry in vva("log", "--json").json["entries"] if entry["action"] != "assess")


def exported(vva):
    vva("export", "--out", "now.yaml")
    return Path("now.yaml").read_text(encoding="utf-8")


@pytest.fixture
def two_runs(vva):
    start(vva, conditions=TWO, use={"conditions": ["C1"]})
    import_run(vva, run_of("m.csv", roll=ROLLS[0]))
    import_run(vva, run_of("s.csv", roll=ROLLS[1]), source="simulation")


@pytest.mark.usefixtures("database")
@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        (("--condition", "C2"), ("--condition", "c1")),
        (("--source", "model"), ("--source", "simulation")),
        (("--code-version", "0.9"), ("--code-version", "1")),
    ],
    ids=["condition", "source", "version"],
)
def test_a_moved_run_counts_as_if_it_had_been_imported_there(vva, wrong, right):
    start(vva, conditions=TWO, use={"conditions": ["C1"]})
    import_run(vva, run_of("m.csv", roll=ROLLS[0]))
    import_ready(vva, pair("C2", None, 3))
    import_run(vva, run_of("s.csv", roll=ROLLS[1]), *wrong, source="simulation")
    assert criterion(vva)["outcome"] != "pass"
    assert vva("runs", "move", "s.csv", *right, *WHY, "--json").json["moved"] == [2]
    assert vva("assess", "--json").json["intended_uses"][0]["recommendation"] == "use-as-is"
    assert "moved from" in page(vva) and "It was misfiled." in page(vva)
    vva("verify")


@pytest.mark.usefixtures("two_runs")
def test_a_move_that_cannot_be_right_changes_nothing(vva):
    import_run(vva, write_run("gap.csv", np.append(roll(5), [np.nan] * 9)), condition="C2")
    import_ready(vva, pair("C1", 3, None) + pair("C2", 4, None))
    before = record()
    for arguments, why in {
        ("1",): "nothing says where to",
        ("1", "--condition", "C1"): "already",
        ("1", "--condition", "C9"): "unknown condition",
        ("1", "--code-version", "2"): "has no code version",
        ("3", "--source", "simulation"): "import its file again",
        ("s1", "--condition", "C2"): "two values",
    }.items():
        assert why in vva("runs", "move", *arguments, *WHY, status=2).err
    assert record() == before


def test_ready_results_are_listed_shown_and_named_as_runs_are(vva):
    start(vva, conditions=2)
    for folder, rows in (("basin", pair("C2", 20, None)), ("code", pair("C1", None, 21))):
        vva("import", write(f"{folder}/t.csv", "\n".join(["condition,source,channel,statistic,value,low,high", *rows])))
    assert "s2 t.csv simulation C1 std of roll 1 21 (20 to 22) deg active" in " ".join(vva("runs").out.split())
    assert vva("runs", "show", "basin/t.csv", "--json").json["value"] == 20
    vva("runs", "move", "basin/t.csv", "--condition", "C1", *WHY)
    assert criterion(vva)["conditions"][0]["outcome"] == "pass"


@pytest.mark.usefixtures("database")
def test_a_renamed_channel_keeps_its_samples_its_limits_and_its_profile(vva):
    tailoring = [{"setting": "small_motion_percent", "value": 1, "channel": "pitch", "rationale": "Synthetic."}]
    start(vva, channels=[ROLL, CRITICAL_PITCH], tailoring=tailoring, profiles=[{"name": "p", "columns": "pitch=b"}])
    import_run(vva, run_of("m.csv", roll=ROLLS[0], b=2 * PITCHES[0]), "--profile", "p")
    import_ready(vva, pair("C1", None, 3) + pair("C1", None, 6, channel="pitch"))
    for old, new in (("roll", "spare"), ("pitch", "roll"), ("spare", "pitch")):
        vva("rename", "channel", old, new)
    found = {
        c["name"]: (c["model"]["value"], c["simulation"]["value"]) for c in criterion(vva)["conditions"][0]["channels"]
    }
    assert found == {"pitch": pytest.approx((ROLLS[0].std(), 3)), "roll": pytest.approx((2 * PITCHES[0].std(), 6))}
    assert "channel: roll" in exported(vva) and "roll=b" in exported(vva) and questions(vva) == ""
    assert "already" in vva("rename", "channel", "roll", "Pitch", status=2).err
    assert "not screened" in vva("rename", "channel", "roll", "speed", status=2).err


@pytest.mark.usefixtures("two_runs")
def test_a_lost_run_is_recovered_after_its_channel_was_renamed(vva, tmp_path):
    vva("rename", "channel", "roll", "heel")
    for stored in tmp_path.glob("runs/*"):
        stored.unlink()
    assert vva("runs", "recover", "m.csv", "s.csv", "--json").json["still_lost"] == []
    assert std(vva, "model") == pytest.approx(ROLLS[0].std())


def test_an_accreditation_follows_its_conditions_through_new_names(vva, stage):
    stage("decided")
    for old, new in (("C1", "Beam"), ("C3", "C1")):
        vva("rename", "condition", old, new)
    assert vva("status", "--json").json["decisions"][0]["standing"] == "accredited"
    covered = [vva("covers", *COVERED, "--condition", name, "--json").json["covered"] for name in ("Beam", "C1")]
    assert covered == [True, False] and vva("verify", "--json").json["complete"]
    assert "Beam and C2" in draft(vva, "decision-letter")


CHANGES = {
    "import": lambda vva: import_run(vva, run_of("m.csv", roll=4 * ROLLS[0])),
    "version": lambda vva: import_run(vva, run_of("t.csv", roll=PITCHES[0]), "--code-version", 2, source="simulation"),
    "pattern": lambda vva: [
        run_of("Hs5.csv", roll=PITCHES[0]),
        vva("import", "Hs{wave_height_m}.csv", "--source", "model"),
    ],
    "load": lambda vva: reload(vva, conditions=[TWO[1], {"id": "C0"}, TWO[0] | {"speed_kn": 5}], simulation=VERSION_2),
    "exclude": lambda vva: vva("runs", "exclude", 2, *WHY),
    "move": lambda vva: vva("runs", "move", 2, "--condition", "C2", *WHY),
    "rename": lambda vva: vva("rename", "condition", "C1", "Beam"),
}


@pytest.mark.usefixtures("two_runs")
@pytest.mark.parametrize("change", CHANGES)
def test_undo_brings_back_the_definition_and_the_result_and_can_be_undone(vva, change):
    def seen():
        return exported(vva), criterion(vva)["fingerprint"], questions(vva)

    before = seen()
    CHANGES[change](vva)
    entry, after = last_entry(vva), seen()
    assert after != before
    undone = vva("undo", entry, *WHY, "--json").json["entry"]
    assert seen() == before
    assert "undone already" in vva("undo", entry, *WHY, status=2).err
    vva("undo", undone, *WHY)
    assert seen() == after
    vva("verify")


@pytest.mark.usefixtures("database", "two_runs")
def test_undo_refuses_what_was_changed_again_or_signed(vva):
    entries = []
    for gain in (2, 3):
        import_run(vva, run_of("m.csv", roll=gain * ROLLS[0]))
        entries.append(last_entry(vva))
    assert "undo the later entry first" in vva("undo", entries[0], *WHY, status=2).err
    assert "cannot be undone" in vva("undo", 1, *WHY, status=2).err
    assert "no such entry" in vva("undo", 99, *WHY, status=2).err
    for entry in reversed(entries):
        vva("undo", entry, *WHY)
    assert standings(vva) == ["active", "active", "undone", "undone"]


def test_undoing_a_mistaken_move_lets_the_signatures_stand(vva, stage):
    stage("in_review")
    vva("runs", "move", 1, "--condition", "C2", *WHY)
    assert ("submission", "accreditation-report") in stale(vva)
    vva("undo", last_entry(vva), *WHY)
    assert stale(vva) == set() and vva("verify", "--json").json["complete"]
