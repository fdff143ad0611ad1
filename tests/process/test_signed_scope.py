"""One scope, from the proposal to the letters and `vva covers`; and what a departure cannot change."""

from dataclasses import replace

import pytest

import analytic_runs as runs
import proceedings
from builders import import_ready, intended_use, judged, pair, start, write
from deliveries import VERSION_2, table
from proceedings import AA, CHAIR, COVERED, PEOPLE, SEA, SECOND, THIRD, act, cast, change, draft, text_of, use
from trials import both
from vva.process.signed_scope import SignedScope

CONDITIONS = [{"id": f"C{n}", "heading_deg": 30 * n, **SEA} for n in range(1, 7)]
AT = ("--speed", 10, "--wave-height", 5)


def covered(vva, *where):
    return vva("covers", *COVERED, *where, "--json").json["covered"]


def test_what_failed_is_null_or_was_never_tested_lies_outside(vva):
    start(vva, conditions=9)
    rows = [row for n in range(1, 7) for row in pair(f"C{n}", 20, 20)]
    import_ready(vva, [*rows, *pair("C7", 20, 10), *pair("C8", 20, None)])
    found = intended_use(vva)
    assert (found["outcome"], found["recommendation"]) == ("pass", "use-with-modifications")
    assert found["scope"]["outside"] == {"C7": "fail", "C8": "null", "C9": "not-assessed"}


@pytest.mark.parametrize(("accreditation", "outside"), [("quantitative", ["Sea"]), ("qualitative", [])])
def test_a_judgement_alone_takes_in_a_seaway_only_for_a_qualitative_use(vva, accreditation, outside):
    conditions = [{"id": "Calm"}, {"id": "Sea", **SEA}]
    start(vva, conditions=conditions, criteria=[judged("pass")], use={"accreditation": accreditation})
    assert list(intended_use(vva)["scope"]["outside"]) == outside


def test_calm_water_takes_in_no_seaway(vva):
    start(vva, conditions=[{"id": "C1", **SEA}], criteria=[{"check": "roll-decay"}])
    both(vva, "roll-decay", runs.decay(), runs.decay(damping=0.031))
    found = intended_use(vva)
    assert (found["outcome"], found["scope"]["inside"], found["recommendation"]) == (
        "pass",
        [],
        "use-with-modifications",
    )


def test_the_letters_and_covers_have_the_scope_and_what_the_aa_took_in(vva, stage):
    stage("designated")
    change(vva, conditions=CONDITIONS, intended_uses=[use(1, [])])
    proceedings.plan_submitted(vva)
    act(vva, AA, "approve", "accreditation-plan")
    act(vva, "Proponent", "submit", "vv-plan")
    act(vva, proceedings.SCP, "approve", "vv-plan")
    import_ready(vva, [row for n in range(1, 6) for row in pair(f"C{n}", 20, 10 if n == 4 else 20)])
    vva("assess")
    proceedings.reported(vva)
    cast(vva, "GATE1", "yes", "yes")
    proceedings.in_review(vva)
    cast(vva, "U1", "yes", "yes")
    for step in (("confirm", "U1"), ("approve", "accreditation-report"), ("submit", "recommendation-letter")):
        act(vva, CHAIR, *step)
    assert "C4 (failed); C6 (not tested)" in text_of("documents/issued/recommendation-letter-r1.pdf")
    assert "needs a reason" in act(vva, AA, "decide", "U1", "accredit", "--include", "C6", status=2).err
    assert "inside the scope already" in act(vva, AA, "decide", "U1", "accredit", "--include", "C1", status=2).err
    act(vva, AA, "decide", "U1", "accredit", "--include", "C6", "--reason", "Head seas are mild.")
    letter = text_of("documents/issued/decision-letter-r1.pdf")
    assert "C1, C2, C3, C5 and C6" in letter and "C4 (failed)" in letter and "C6 (not tested)" in letter
    assert [covered(vva, "--condition", name) for name in ("C3", "C4", "C6")] == [True, False, True]
    assert [covered(vva, *AT, "--period", 11, "--heading", heading) for heading in (75, 105)] == [True, False]
    assert [covered(vva, *AT, "--heading", 30, "--period", period) for period in (10.7, 10.8, 11.2, 11.3)] == [
        False,
        True,
        True,
        False,
    ]
    assert "C4 (failed)" in vva("covers", *COVERED, "--condition", "C4", "--strict", status=1).out
    vva("covers", *COVERED, "--condition", "C3", "--strict")


def test_a_load_says_beforehand_that_an_accreditation_would_lapse(vva, stage):
    stage("decided")
    write("d.yaml", proceedings.described(intended_uses=[use(1, ["C1", "C2", "C3"]), use(2, ["C3"])]))
    assert "the accreditation of U1 for version 1 lapses" in vva("load", "d.yaml", "--dry-run").err


def test_status_watches_a_version_that_is_no_longer_under_review(vva, stage):
    stage("decided")
    change(vva, simulation={"name": "Code", "version": "2"})
    assert not [task for task in vva("status", "--json").json["next"] if "revoke" in task["command"]]
    vva("import", write("new.csv", "condition,source,channel,statistic,value,low,high\nC2,model,roll,std,40,39,41\n"))
    status = vva("status", "--json").json
    assert "vva revoke U1 --code-version 1 --reason TEXT" in [task["command"] for task in status["next"]]
    assert "it now fails SIGMA1" in vva("status").out


def leave(vva, *names):
    for name in names:
        act(vva, AA, "key", "withdraw", name, "--reason", "Retired.")
    change(vva, participants=[person for person in PEOPLE if person["name"] not in names])
    return next(found for found in vva("assess", "--json").json["criteria"] if found["id"] == "GATE1")


def test_a_lost_vote_stays_lost_and_its_dissent_stays_in_the_reports(vva, stage, tmp_path):
    stage("reported")
    cast(vva, "GATE1", "yes", "no", "no")
    assert leave(vva, SECOND, THIRD)["outcome"] == "fail"
    change(vva, participants=PEOPLE[:2] + PEOPLE[4:], simulation={"name": "Code", "version": "2"})
    (tmp_path / "project/templates/outline.yaml").unlink()
    assert "So thinks Third." in draft(vva, "accreditation-report")


def test_a_vote_that_is_taken_again_without_its_objectors_leaves_a_reservation(vva, stage):
    stage("reported")
    cast(vva, "GATE1", "yes", "no", "no")
    leave(vva, SECOND, THIRD)
    change(
        vva,
        participants=PEOPLE[:2] + PEOPLE[4:],
        intended_uses=[use(1, ["C1", "C2"], statement="Reworded."), use(2, ["C3"])],
    )
    cast(vva, "GATE1", "yes")
    gate = next(found for found in vva("assess", "--json").json["criteria"] if found["id"] == "GATE1")
    assert gate["outcome"] == "pass" and "So thinks Third." in gate["reservations"][1]


@pytest.mark.parametrize("vote", ["GATE1", "VOTE1"])
def test_an_editorial_change_loses_no_objection(vva, stage, vote):
    stage("reported")
    cast(vva, "GATE1", "yes", "no", "no")
    leave(vva, SECOND, THIRD)
    uses = [use(1, ["C1", "C2"], vote={"id": vote}), use(2, ["C3"])]
    simulation = {"name": "Code", "version": "1", "developer": "Yard"}
    change(vva, participants=PEOPLE[:2] + PEOPLE[4:], intended_uses=uses, simulation=simulation)
    vva("assess")
    cast(vva, vote, "yes")
    cast(vva, "GATE2", "yes")
    found = {found["id"]: found["reservations"] for found in vva("assess", "--json").json["criteria"]}
    assert "So thinks Third." in found[vote][1] and not found["GATE2"]


def test_a_judgement_that_is_reversed_after_the_next_version_has_come(vva, stage):
    stage("decided")
    uses = [use(1, ["C1", "C2"]), use(2, ["C3"])]
    uses[0]["requirements"][0]["details"][0]["criterion"] |= {"judgement": "fail", "code_version": "1"}
    change(vva, intended_uses=uses, simulation={"name": "Code", "version": "2"})
    assert "version 1 FAILS DECAY1" in vva("covers", *COVERED, "--condition", "C1").out


def test_a_quorum_that_is_owed_to_departures_leaves_a_reservation(vva, stage):
    stage("reported")
    cast(vva, "GATE1", "yes")
    gate = leave(vva, SECOND, THIRD)
    assert gate["outcome"] == "pass" and "has its quorum only since" in gate["reservations"][0]
    cast(vva, "GATE1", "yes")
    again = next(found for found in vva("assess", "--json").json["criteria"] if found["id"] == "GATE1")
    assert again["reservations"] == gate["reservations"]


def test_a_departure_makes_no_majority_for_a_recommendation(vva, stage):
    stage("in_review")
    cast(vva, "U1", "yes", "do-not-use", "do-not-use")
    leave(vva, SECOND, THIRD)
    assert "no recommendation has a majority" in act(vva, CHAIR, "confirm", "U1", status=2).err


def test_a_decision_of_the_first_release_keeps_its_scope_with_a_warning():
    signed = {"conditions": CONDITIONS, "excepted": ["C1"]}
    scope = replace(SignedScope.of(signed), included={"C4": "fail"})
    assert scope.inside == ["C2", "C3", "C4", "C5", "C6"] and scope.period_band_percent == 0
    assert "takes in what did not pass: C4 (failed)" in scope.warning


def test_a_use_with_fewer_conditions_bridges_none_that_fails_under_another(vva, stage):
    stage("decided")
    assert covered(vva, *AT, "--period", 11, "--heading", 45)
    between = [{"id": f"C{n}", "heading_deg": heading, **SEA} for n, heading in ((1, 30), (2, 60), (3, 45))]
    change(vva, conditions=between)
    vva("runs", "confirm", "--reason", "The heading was mistyped.")
    assert not covered(vva, *AT, "--period", 11, "--heading", 45) and covered(vva, "--condition", "C1")


def test_a_failure_nearby_bars_a_cell_and_its_exclusion_is_told(vva, stage):
    stage("decided")
    query, nearby = (*AT, "--period", 11, "--heading", 45), {"id": "C4", "heading_deg": 40, **SEA, "wave_height_m": 5.1}
    change(vva, conditions=[*CONDITIONS[:3], nearby, {"id": "C5", "heading_deg": 225, **SEA}])
    import_ready(vva, pair("C4", 20, 10) + pair("C5", 30, 15))
    assert not covered(vva, *query)
    change(
        vva, conditions=[*CONDITIONS[:3], nearby | {"modal_period_s": 11.1}, {"id": "C5", "heading_deg": 225, **SEA}]
    )
    assert "an open question on C4" in vva("covers", *COVERED, *query).out
    change(vva, conditions=[*CONDITIONS[:3], nearby | {"wave_height_m": 7}, {"id": "C5", "heading_deg": 225, **SEA}])
    assert not covered(vva, *query)
    change(vva, conditions=[*CONDITIONS[:3], nearby, {"id": "C5", "heading_deg": 225, **SEA}])
    vva("runs", "exclude", "ready.csv", "--condition", "C4", "--source", "simulation", "--reason", "Odd.")
    assert covered(vva, *query) and "C4 is null or had evidence excluded" in vva("covers", *COVERED, *query).out


def test_nor_one_that_no_use_has_while_another_version_is_under_review(vva, stage):
    stage("decided")
    change(vva, conditions=[*CONDITIONS[:3], {"id": "C4", "heading_deg": 45, **SEA}])
    import_ready(vva, pair("C4", 20, 20))
    assert covered(vva, *AT, "--period", 11, "--heading", 45)
    import_ready(vva, pair("C4", 20, 10))
    change(vva, conditions=[*CONDITIONS[:3], {"id": "C4", "heading_deg": 45, **SEA}], simulation=VERSION_2)
    assert not covered(vva, *AT, "--period", 11, "--heading", 45)


def test_no_later_change_widens_what_was_decided(vva, stage):
    stage("planned")
    conditions = [*CONDITIONS[:3], {"id": "C4", "heading_deg": 45, **SEA}]
    change(vva, conditions=conditions)
    import_ready(vva, pair("C4", 20, 10))
    vva("assess")
    for step in (proceedings.reported, proceedings.gated, proceedings.in_review, proceedings.recommended):
        step(vva)
    proceedings.decided(vva)
    query = (*AT, "--period", 11, "--heading", 45)
    looser = [{"setting": "non_rare_under_margin_percent", "value": 50, "rationale": "For the next campaign."}]
    change(vva, conditions=conditions, tailoring=looser, simulation=VERSION_2)
    assert "fails in C4 (as it was at the decision)" in vva("covers", *COVERED, *query).out


def test_a_lapsed_no_is_not_forgotten_while_its_voter_is_silent(vva, stage):
    stage("reported")
    cast(vva, "GATE1", "yes", "no", "no")
    change(vva, intended_uses=[use(1, ["C1", "C2"], statement="Reworded."), use(2, ["C3"])])
    cast(vva, "GATE1", "yes", "abstain")
    gate = next(found for found in vva("assess", "--json").json["criteria"] if found["id"] == "GATE1")
    assert gate["outcome"] == "pass" and "has not voted again" in gate["reservations"][0]


def test_a_condition_is_not_forgotten_by_removing_it(vva, stage):
    stage("decided")
    change(vva, conditions=[*CONDITIONS[:3], {"id": "C4", "heading_deg": 45, **SEA}])
    table(vva, "more.csv", pair("C4", 20, 10))
    vva("runs", "exclude", "more.csv", "--reason", "Odd.")
    change(vva, conditions=CONDITIONS[:3])
    assert "C4 is null or had evidence excluded" in vva("covers", *COVERED, *AT, "--period", 11, "--heading", 45).out
