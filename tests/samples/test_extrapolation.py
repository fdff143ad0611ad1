"""The sample's passing rates are whatever comes out, so none is asserted."""

import re
import shutil
from pathlib import Path

import pytest

from builders import ROOT
from vva.samples import extrapolation


@pytest.mark.slow
def test_a_campaign_from_its_seed_to_the_report(vva):
    shutil.copytree(ROOT / "sample_projects/extrapolation", "source")
    # One heading of the five, which the other four would repeat at twenty seconds each.
    described = Path("source/project.yaml")
    text = re.sub(r"  - \{<<: \*sea.*\n", "", described.read_text(encoding="utf-8"))
    described.write_text(
        text.replace("H030, speed_kn: 6, heading_deg: 30", "H090, speed_kn: 6, heading_deg: 90"), "utf-8"
    )
    extrapolation.build(Path("source"), Path(), lambda step: None)
    assert vva("check").out == "No problems found.\n"
    runs = vva("runs", "--json").json["runs"]
    assert sum(run["duration_s"] for run in runs) / 3600 > 2000
    assert sum(path.stat().st_size for path in Path("runs").glob("*.parquet")) < 0.05 * 8 * sum(
        run["duration_s"] / run["dt_s"] for run in runs
    )
    tiers = [found for found in vva("assess", "--json").json["criteria"] if found["check"] == "extrapolation-tiers"]
    assert [len(found["conditions"]) for found in tiers] == [1, 1, 1]
    for condition in (condition for found in tiers for condition in found["conditions"]):
        assert int(re.search(r"of (\d+) intervals", condition["reason"])[1]) >= 50

    # A restart is interpolated, so a marginal capsize may go the other way; another may come just after a run's end.
    capsizes = sum("capsizes" in " ".join(run["notes"]) for run in runs if run["condition"] == "H090")
    by_metric = vva("analyse", "split-time", "source/upcrossings.csv", "--json").json["capsizes"]
    assert capsizes > 30 and by_metric == pytest.approx(capsizes, rel=0.1)

    vva("report", "--format", "html", "--document", "vv-report")
    page = Path("documents/vv-report.html").read_text(encoding="utf-8")
    for caption in ("passing rate against heading", "interval against the true rate", "choice of its threshold"):
        assert caption in page
    assert "not written" not in page
