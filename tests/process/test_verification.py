"""What `vva verify` catches, and that nothing is signed over it."""

from functools import partial
from pathlib import Path

import pytest
from sqlalchemy import select, update

from databases import opened, tamper
from proceedings import AA, CHAIR, COVERED, MSP, PASSPHRASE, SCP, THIRD, act
from tampering import flip, problems
from vva.api import acts
from vva.process import keys, submissions
from vva.project import audit_log
from vva.project.acts import statement
from vva.project.database import open_project, writing
from vva.project.tables import ResultRow

pytestmark = pytest.mark.usefixtures("database")


def rechain():
    """What a forger who has read the code would do after editing the log."""
    with opened() as connection:
        previous = ""
        for entry in connection.execute(select(audit_log.LOG).order_by("id")).mappings().all():
            digest = audit_log.entry_hash({**entry, "previous": previous})
            connection.execute(update(audit_log.LOG).filter_by(id=entry["id"]).values(previous=previous, hash=digest))
            previous = digest


@pytest.mark.parametrize(
    ("pattern", "named"),
    [
        ("runs/*", "the stored copy of run"),
        ("attachments/*", "attachment decay.txt was altered"),
        ("documents/issued/vv-plan-r1.pdf", "V&V Plan, revision 1 was altered"),
        ("documents/issued/vv-report-r1.json", "V&V Report, revision 1 was altered"),
        ("documents/issued/decision-letter-r1.pdf", "Decision Letter, revision 1 was altered"),
    ],
)
def test_an_altered_or_missing_file_is_named(vva, stage, pattern, named):
    stage("decided")
    flip(pattern)
    (found,) = problems(vva)
    assert named in found
    assert "altered" in vva("package", "--out", "p.zip", status=2).err
    sorted(Path().glob(pattern))[0].unlink()
    assert "is missing" in problems(vva)[0]


@pytest.mark.parametrize(
    ("sql", "named"),
    [
        ("UPDATE channel SET physical_limit = 500", "row roll of table channel: it was altered"),
        ("UPDATE ready_statistic SET value = 20 WHERE value = 10", "of table ready_statistic: it was altered"),
        ("UPDATE run SET state = 'excluded' WHERE id = 1", "row 1 of table run: it was altered"),
        ("DELETE FROM narrative WHERE section = 'risks'", "row risks of table narrative: it was deleted"),
        ("INSERT INTO narrative VALUES ('data', 'New.')", "row data of table narrative: it was added"),
        ("UPDATE reduction SET content = '{}'", "of table reduction: it was altered"),
        ("UPDATE act SET choice = 'accredit' WHERE choice = 'deny'", "its signature does not match"),
        ("DELETE FROM act WHERE choice = 'deny'", "of table act: it was deleted"),
        ("UPDATE audit_entry SET actor = 'Nobody' WHERE id = 3", "log entry 3: it was altered"),
        ("UPDATE audit_entry SET rows = '7' WHERE id = 3", "log entry 3: it was altered"),
        ("DELETE FROM audit_entry WHERE id = 5", "log entry 6: it follows entry 4"),
        ("DELETE FROM audit_entry WHERE id = (SELECT max(id) FROM audit_entry)", "it was added outside vva"),
    ],
)
def test_an_altered_row_or_log_entry_is_named_and_nothing_rests_on_it(vva, stage, sql, named):
    stage("decided")
    tamper(sql)
    assert named in " ".join(problems(vva))
    assert "restore" in vva("covers", *COVERED, "--condition", "C1", status=2).err
    assert "restore" in act(vva, AA, "key", "withdraw", THIRD, "--reason", "R", status=2).err


@pytest.mark.parametrize("database", ["sqlite"])
@pytest.mark.parametrize(
    ("sql", "named"),
    [
        ("UPDATE channel SET physical_limit = 'wide'", "row roll of table channel: it was altered"),
        ("UPDATE run SET channels = '{' WHERE id = 1", "the database"),
        ("UPDATE result SET content = replace(content, '\"fail\"', '\"pass\"')", "as pass, and comes out as fail"),
    ],
)
def test_so_are_the_alterations_that_only_sqlite_allows(vva, stage, sql, named):
    test_an_altered_row_or_log_entry_is_named_and_nothing_rests_on_it(vva, stage, sql, named)


def test_a_later_write_does_not_launder_an_altered_row(vva, stage):
    stage("planned")
    tamper("UPDATE run SET dt_s = 1 WHERE id = 1")
    vva("runs", "exclude", "1", "--reason", "R")
    assert "row 1 of table run: it was altered outside vva before log entry" in problems(vva)[0]


def test_a_rewritten_chain_is_caught_by_the_signatures_that_pin_it(vva, stage):
    stage("planned")
    tamper("UPDATE audit_entry SET actor = 'Nobody' WHERE id = 1")
    rechain()
    found = problems(vva)
    assert len(found) == 12 and all("no longer the one that it pinned" in problem for problem in found)


def test_a_false_result_is_caught_though_it_was_logged_and_issued(vva, stage):
    stage("planned")
    with writing(open_project()) as transaction:
        row = transaction.session.get(ResultRow, "SIGMA2")
        honest, row.content = row.content, row.content | {"outcome": "pass", "fingerprint": "other"}
        transaction.audit("assess", "forged")
    act(vva, MSP, "submit", "vv-report")
    with writing(open_project()) as transaction:
        transaction.session.get(ResultRow, "SIGMA2").content = honest
        transaction.audit("assess", "covered up")
    assert problems(vva) == [
        (
            "result of SIGMA2 in the V&V Report, revision 1: it is not what the runs give: outcome is "
            "recorded as pass, and comes out as fail"
        )
    ]


def test_a_valid_signature_without_the_right_does_not_count(vva, stage):
    stage("plan_submitted")
    project = open_project()
    found = acts.prepare(acts.read_record(project), partial(submissions.approve, by=AA, document="accreditation-plan"))
    proponent, forged = found.record.person(MSP), found.as_act(found.record.state)
    forged.participant, forged.role, forged.key = MSP, "msp", proponent.key
    forged.signature = (
        keys.unlock(keys.key_file(proponent, keys.key_folders(project)), PASSPHRASE).sign(statement(forged)).hex()
    )
    with writing(project) as transaction:
        transaction.session.add(forged)
        transaction.audit("approve", "forged", [{"kind": "act", "key": str(forged.id)}])
    assert "the MSP has no right to it" in problems(vva)[0]
    status = vva("status", "--json")
    assert status.json["phase"] == "designation" and "does not count" in status.err


def test_a_record_cut_short_is_caught_only_by_a_head_known_from_elsewhere(vva, stage):
    stage("gated")
    act(vva, SCP, "review", "--reason", "Something awkward.")
    head = vva("verify", "--json").json["head"]
    tamper(f"DELETE FROM audit_entry WHERE hash = '{head}'")
    tamper("DELETE FROM act WHERE reason = 'Something awkward.'")
    vva("verify")
    vva("verify", "--head", "", status=2)
    assert "cut short" in problems(vva, "--head", head[:16])[0]
    assert "not one that you named" in problems(vva, "--authority", "0000-1111")[0]


def test_an_altered_revision_cannot_be_approved_or_voted_on(vva, stage):
    stage("in_review")
    flip("documents/issued/accreditation-report-r1.pdf")
    assert "was altered" in act(vva, CHAIR, "vote", "U1", "yes", status=2).err


def test_no_decision_is_signed_over_an_altered_report(vva, stage):
    stage("recommended")
    flip("documents/issued/vv-report-r1.pdf")
    assert "was altered" in act(vva, AA, "decide", "U1", "accredit", status=2).err
