"""A judgement belongs to the file, the version and the code that were judged, and to a participant."""

import hashlib

import pytest

from builders import criterion, import_ready, judged, pair, reload, start, write
from deliveries import VERSION_2

PEOPLE = [{"name": "Reviewer", "role": "arp"}, {"name": "Developer", "role": "msp"}]


@pytest.fixture
def memo(vva):
    judgement = judged("pass")
    start(vva, criteria=[judgement])
    return judgement


def outcome_of(vva, judgement, **more):
    reload(vva, criteria=[judgement], **more)
    return criterion(vva)["outcome"]


@pytest.mark.parametrize("edit", [{}, {"rationale": "Seen again."}, {"judged_by": "The panel"}, {"id": "AC9"}], ids=str)
def test_no_edit_carries_it_to_another_file_or_version(vva, memo, edit):
    assert outcome_of(vva, memo | edit, simulation=VERSION_2) == "not-assessed"
    assert outcome_of(vva, memo | edit) == "pass"
    write("minutes.txt", "Erratum.")
    assert "not the file that was judged" in reload(vva, criteria=[memo | edit]).err
    assert criterion(vva)["outcome"] == "not-assessed"


def test_nor_does_removing_it_or_a_round_trip(vva, memo):
    reload(vva, simulation=VERSION_2)
    assert outcome_of(vva, memo, simulation=VERSION_2) == "not-assessed"
    write("minutes.txt", "Erratum.")
    reload(vva, criteria=[memo])
    for ending in ("yaml", "xlsx"):
        vva("export", "--out", f"out.{ending}")
        assert vva("load", f"out.{ending}").out == "No changes.\n"
    assert criterion(vva)["outcome"] == "not-assessed"


def test_a_new_file_is_judged_anew_by_its_hash_or_by_a_new_name_and_grounds(vva, memo):
    sha256 = hashlib.sha256(write("minutes.txt", "Second issue.").read_bytes()).hexdigest()
    assert outcome_of(vva, memo | {"judged_sha256": sha256}) == "pass"
    assert outcome_of(vva, memo) == "pass"
    third = memo | {"file": str(write("third.txt", "Third issue."))}
    assert outcome_of(vva, third, simulation=VERSION_2) == "not-assessed"
    assert outcome_of(vva, third | {"rationale": "Within 2%."}, simulation=VERSION_2) == "pass"


def test_another_code_needs_its_own_judgement_or_a_reason(vva, memo):
    assert outcome_of(vva, memo, simulation={"name": "Other", "version": "1"}) == "not-assessed"
    entry = vva("runs", "confirm", "--about", "judgement", "--reason", "Only the name is new.", "--json").json["entry"]
    assert outcome_of(vva, memo, simulation={"name": "Other", "version": "1"}) == "pass"
    vva("undo", entry, "--reason", "It is another code.")
    assert criterion(vva)["outcome"] == "not-assessed"


@pytest.mark.parametrize(
    ("judge", "outcome"),
    [
        ("reviewer", "pass"),
        ("the Accreditation Review Panel", "pass"),
        ("Simulation Control Panel", "review"),
        ("Somebody", "review"),
        ("Developer (lead)", "review"),
        ("M&S Proponent", "review"),
    ],
)
def test_its_judge_is_a_participant(vva, judge, outcome):
    start(vva, criteria=[judged("pass") | {"judged_by": judge}], participants=PEOPLE)
    assert criterion(vva)["outcome"] == outcome


@pytest.mark.parametrize(("height_m", "outcome"), [(3, "pass"), (4, "not-assessed")], ids=["the same", "another"])
def test_it_is_confirmed_with_the_evidence_only_if_the_same_description_was_wrong(vva, height_m, outcome):
    memo, other = judged("pass"), {"name": "Other", "version": "1"}
    start(vva, criteria=[memo], conditions=[{"id": "C1", "wave_height_m": 3}])
    import_ready(vva, pair("C1", 20, 20 if height_m == 3 else None))
    reload(vva, criteria=[memo], simulation=other, conditions=[{"id": "C1", "wave_height_m": height_m}])
    vva("runs", "confirm", "--reason", "It was mistyped.")
    assert criterion(vva)["outcome"] == outcome
