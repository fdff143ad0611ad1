"""A stored run or table that is lost or altered is noticed, and put back from its source file."""

import shutil
from functools import partial
from hashlib import sha256
from pathlib import Path

import numpy as np
import pyarrow.parquet
import pytest

from builders import DT_S, ROLL, criterion, import_run, record, reload, roll, start, stored, write, write_run
from tampering import flip, problems
from vva.project.database import open_project, writing
from vva.project.tables import Run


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


@pytest.mark.usefixtures("database")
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


@pytest.mark.usefixtures("database")
def test_other_samples_cannot_stand_in_for_a_run(vva, restored):
    with writing(open_project()) as transaction:
        transaction.session.get(Run, 2).stand_in = transaction.session.get(Run, 1).stand_in
        transaction.audit("import", "forged")
    found = problems(vva)
    assert "run 2 (s.csv): the file that restored it has other samples" in found[0] and "result of SIGMA1" in found[1]


@pytest.mark.usefixtures("database")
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


@pytest.mark.usefixtures("database")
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


@pytest.mark.usefixtures("database")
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


@pytest.mark.usefixtures("database")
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


def test_an_altered_run_is_refused_until_it_is_imported_again(vva):
    start(vva)
    path = write_run("m.csv", roll())
    import_run(vva, path)
    (kept,) = Path("runs").iterdir()
    kept.write_bytes(kept.read_bytes()[:-1] + b"x")
    assert "was altered" in vva("assess", status=2).err
    assert "missing or was altered" in vva("check", status=1).out
    import_run(vva, path)
    assert criterion(vva)["conditions"][0]["channels"][0]["model"]["value"] == pytest.approx(roll().std())


@pytest.mark.usefixtures("both_motions")
def test_results_without_their_runs_are_warned_of(vva, tmp_path):
    import_run(vva, write_run("m.csv", roll()))
    vva("assess")
    next((tmp_path / "runs").iterdir()).unlink()
    assert "cannot be found" in vva("report", "--format", "html").err


@pytest.mark.usefixtures("both_motions")
def test_a_lost_run_is_still_mended_by_importing_it_after_an_upgrade(vva, after_an_upgrade):
    assert import_run(vva, "m.csv", "--json").json["added"] == 0
    for path in Path("runs").iterdir():
        path.unlink()
    assert "1 lost run restored" in import_run(vva, "m.csv").out
    import_run(vva, "s.csv", source="simulation")
    assert criterion(vva)["outcome"] == "pass"
    assert "cannot be found" not in vva("assess").err
