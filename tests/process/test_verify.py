"""What `vva verify` catches, and that a moved or packaged project passes."""

import json
import shutil
import zipfile
from functools import partial
from hashlib import sha256
from pathlib import Path

import numpy as np
import pyarrow.parquet
import pytest
from sqlalchemy import select, update

from builders import DT_S, ROLL, criterion, import_run, record, reload, roll, start, stored, write, write_run
from databases import opened, tamper
from proceedings import AA, CHAIR, COVERED, MSP, PASSPHRASE, SCP, THIRD, act, change, described
from vva.api import acts
from vva.process import keys, submissions
from vva.project import audit_log
from vva.project.acts import statement
from vva.project.database import open_project, writing
from vva.project.tables import ResultRow, Run

pytestmark = pytest.mark.usefixtures("database")


def problems(vva, *options):
    return [f"{p['where']}: {p['why']}" for p in vva("verify", "--json", *options, status=1).json["problems"]]


def flip(pattern):
    path = sorted(Path().glob(pattern))[0]
    path.write_bytes(path.read_bytes()[:-1] + b"?")


def rechain():
    """What a forger who has read the code would do after editing the log."""
    with opened() as connection:
        previous = ""
        for entry in connection.execute(select(audit_log.LOG).order_by("id")).mappings().all():
            own = audit_log.entry_hash({**entry, "previous": previous})
            connection.execute(update(audit_log.LOG).filter_by(id=entry["id"]).values(previous=previous, hash=own))
            previous = own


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


def test_a_moved_project_verifies_without_being_changed(vva, stage):
    stage("decided")
    moved, before = Path(shutil.copytree(".", "../another place")), record()
    found = vva("verify", "--project", moved, "--json").json
    assert (found["ok"], found["complete"], found["notes"]) == (True, True, [])
    assert found["checked"]["signatures"] == 30 and found["checked"]["files"] == 2 + 1 + 2 * 8
    assert record(moved) == before


def test_a_package_verifies_and_opens_elsewhere(vva, stage):
    stage("decided")
    Path("templates/link.html").symlink_to(write("../secret.txt", "Not ours.").absolute())
    head = vva("package", "--out", "../ferry.zip", "--json").json["head"]
    assert vva("verify", "../ferry.zip", "--head", head, "--json").json["complete"]
    with zipfile.ZipFile("../ferry.zip") as archive:
        assert not [name for name in archive.namelist() if name.endswith((".key", ".csv", "link.html"))]
        archive.extractall("../flag")
    assert vva("status", "--project", "../flag/ferry", "--json").json == vva("status", "--json").json
    assert "no sound ZIP" in vva("verify", write("bad.zip", Path("../ferry.zip").read_bytes()[:5000]), status=2).err


def test_a_package_without_runs_says_what_it_could_not_check(vva, stage):
    stage("decided")
    vva("package", "--out", "../light.zip", "--without-runs")
    found = vva("verify", "../light.zip", "--json").json
    assert (found["ok"], found["complete"]) == (True, False)
    assert "could not be computed again: SIGMA1." in found["notes"][-1]
    assert "Verified in part" in vva("verify", "../light.zip").out


def test_what_changed_while_the_passphrase_was_typed_is_not_signed(vva, stage, monkeypatch):
    stage("plan_submitted")

    def meanwhile(*_):
        change(vva, narrative=described()["narrative"] | {"risks": "Other."})
        monkeypatch.setattr("vva.cli.signing.passphrase", lambda *_: PASSPHRASE)
        act(vva, MSP, "submit", "accreditation-plan")
        return PASSPHRASE

    monkeypatch.setattr("vva.cli.signing.passphrase", meanwhile)
    error = act(vva, AA, "approve", "accreditation-plan", status=2).err
    assert "has changed in the meantime" in error and "Accreditation Plan, revision 2, submitted" in error
    assert "approved" not in json.dumps(vva("documents", "--json").json["revisions"][1:])


@pytest.fixture
def restored(vva, stage, monkeypatch):
    """A signed project that lost its runs, and had them imported again by an Arrow that writes other bytes."""
    stage("decided")
    before = vva("status", "--json").json
    shutil.rmtree("runs")
    assert "vva runs recover" in vva("verify", "--json", status=1).json["problems"][0]["hint"]
    with monkeypatch.context() as later:
        later.setattr(pyarrow.parquet, "write_table", partial(pyarrow.parquet.write_table, write_page_checksum=True))
        assert "1 lost run restored" in import_run(vva, "m.csv", "--dry-run").out and not Path("runs").exists()
        import_run(vva, "m.csv")
        import_run(vva, "s.csv", source="simulation")
    return before


def test_a_lost_run_is_restored_under_another_arrow_and_every_signature_stands(vva, restored):
    assert vva("status", "--json").json == restored
    vva("package", "--out", "../p.zip")
    for place in (".", "../p.zip"):
        found = vva("verify", place, "--json").json
        assert (found["ok"], found["complete"], found["checked"]["results"]) == (True, True, 24)
        assert found["notes"] == ["These runs were lost, and stored anew from their source files: 1 and 2."]
    flip("runs/*")
    assert "was altered" in problems(vva)[0]
    import_run(vva, "m.csv")
    import_run(vva, "s.csv", source="simulation")
    assert vva("verify", "--json").json["complete"]


def test_other_samples_cannot_stand_in_for_a_run(vva, restored):
    with writing(open_project()) as transaction:
        transaction.session.get(Run, 2).stand_in = transaction.session.get(Run, 1).stand_in
        transaction.audit("import", "forged")
    found = problems(vva)
    assert "run 2 (s.csv): the file that restored it has other samples" in found[0] and "result of SIGMA1" in found[1]


def test_recovering_changes_no_evidence_whatever_was_corrected_since(vva, monkeypatch):
    start(vva)
    heading, time = "time [s],roll [deg],pitch [deg]", DT_S * np.arange(len(roll()))
    source = write_run("m.csv", np.column_stack([roll(1), roll(2)]), time=time, heading=heading)
    import_run(vva, source, "--skip", 20)
    import_run(vva, source)
    vva("runs", "exclude", 2, "--reason", "In the wrong unit.")
    reload(vva, channels=[ROLL | {"unit": "rad"}, ROLL | {"name": "pitch"}])
    before = vva("runs", "--json").json
    shutil.rmtree("runs")
    assert "very file that was imported" in vva("runs", "recover", "d.yaml", status=2).err
    monkeypatch.setattr(pyarrow.parquet, "write_table", partial(pyarrow.parquet.write_table, write_page_checksum=True))
    found = vva("runs", "recover", "d.yaml", source.rename("renamed.txt"), "--json").json
    assert found == {"recovered": ["run 1 (m.csv)", "run 2 (m.csv)"], "still_lost": []}
    assert vva("runs", "--json").json == before and vva("verify", "--json").json["complete"]
    assert "Nothing is lost" in vva("runs", "recover", "renamed.txt").out


@pytest.mark.parametrize("options", [(), ("--column", "pitch=none")])
def test_a_run_is_recovered_as_it_was_mended_before_another_channel_became_critical(vva, options):
    motions = np.column_stack([roll(seed, duration_s=1800) for seed in (1, 2, 3)])
    for channel, first in enumerate((500, 1000, 1500)):
        motions[first : first + 30, channel] = motions[first, channel]
    heading, time = "time [s],roll [deg],pitch [deg],yaw [deg]", DT_S * np.arange(len(motions))
    channels = [ROLL, ROLL | {"name": "pitch"}, ROLL | {"name": "yaw"}]
    start(vva, channels=[*channels[:2], channels[2] | {"critical": False}])
    import_run(vva, write_run("delivery/m.csv", motions, time=time, heading=heading), *options)
    assert np.isnan(stored()["roll"][510]) and not np.isnan(stored()["yaw"]).any()
    reload(vva, channels=channels)
    before = record()
    shutil.rmtree("runs")
    vva("runs", "recover", "delivery")
    assert record() == before


def test_recovering_a_table_that_was_replaced_does_not_bring_it_back(vva):
    def table(name, hits):
        rows = (f"{n},{'2e-7,5e-8,6e-7' if n < hits else '5e-7,2e-7,9e-7'},1e-7,8e-8,1.2e-7" for n in range(50))
        return write(name, "\n".join(["dataset,value,low,high,true_value,true_low,true_high", *rows]))

    start(vva, criteria=[{"check": "extrapolation-tiers"}])
    for name, hits in (("first.csv", 47), ("corrected.csv", 20)):
        vva("import", table(name, hits), "--condition", "c1")
    assert criterion(vva)["outcome"] == "fail"
    before = record()
    shutil.rmtree("runs")
    assert "Still lost: result table 2" in vva("runs", "recover", "first.csv").out
    vva("runs", "recover", "*.csv")
    assert record() == before and vva("verify", "--json").json["complete"]


def test_the_peaks_that_stand_in_for_a_campaign_are_not_vouched_for(vva, monkeypatch):
    start(vva)
    import_run(vva, write_run("c.csv", roll(duration_s=3600)), "--kind", "campaign", source="simulation")
    Path("runs").rename("backup")
    monkeypatch.setattr(pyarrow.parquet, "write_table", partial(pyarrow.parquet.write_table, write_page_checksum=True))
    vva("runs", "recover", "c.csv")
    assert "Verified in part" in vva("verify").out
    shutil.rmtree("runs")
    shutil.copytree("backup", "runs")
    assert vva("verify", "--json").json["complete"]
    shutil.rmtree("runs")
    with writing(open_project()) as transaction:
        transaction.session.get(Run, 1).stand_in = write(f"runs/{sha256(b'Text.').hexdigest()}.parquet", "Text.").stem
        transaction.audit("import", "forged")
    assert "has other samples" in problems(vva)[0]
