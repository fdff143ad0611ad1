"""Integrity values, on loose files and in a project."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import analytic_runs as runs
from analytic_runs import write_table
from builders import criterion, outcomes, start, write
from trials import add_named, both, with_gap


def test_integrity_has_clopper_pearson_limits(vva):
    time = np.arange(0, 100, 0.5)
    files = [write_table(f"{n}.csv", time=time, roll=(20 + n) * np.sin(time), heading=n * time / 10) for n in range(5)]
    assert vva("analyse", "integrity", *files, "--json").json["integrity"] == approx(
        {"value": 1, "low": 0.05**0.2, "high": 1}
    )
    assert vva("analyse", "integrity", *files, "--roll-limit", 23.5, "--json").json["integrity"]["value"] == 0.8
    assert vva("analyse", "integrity", *files, "--broach", 25, "--json").json["integrity"]["value"] == 0.6


def test_integrity_in_radians_cannot_pass(vva):
    start(vva, criteria=[{"check": "integrity", "minimum_runs": 1}])
    both(vva, "integrity", runs.regular(), runs.regular(rao=np.radians(5)))
    assert "check its unit" in criterion(vva)["reason"]


def test_integrity_values_and_their_figure(vva):
    conditions = [{"id": f"C{n}", "speed_kn": 10 + 5 * (n % 2), "heading_deg": 30 * (n // 2)} for n in range(1, 5)]
    start(vva, conditions=conditions, criteria=[{"check": "integrity"}])
    rng, time, rows = np.random.default_rng(1), np.arange(0, 60, 0.5), ["file,source,condition,kind"]
    for source, events in (("model", (0, 0, 2, 8)), ("simulation", (0, 1, 6, 0))):
        for number, count in enumerate(events, start=1):
            rows.append(f"{source}{number}_*.csv,{source},C{number},integrity")
            for run in range(8):
                roll = rng.uniform(10, 30) * np.sin(time) + (run < count) * 0.05 * time**2
                write_table(f"{source}{number}_{run}.csv", time=time, roll=roll)
    vva("import", write("manifest.csv", "\n".join(rows)))
    assert [c["outcome"] for c in criterion(vva)["conditions"]] == ["pass", "pass", "null", "fail"]
    vva("report", "--format", "html")
    assert "Integrity values (" in Path("documents/vv-report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("spoilt", "options", "expected"),
    [
        (lambda run: run, (), "fail"),
        (lambda run: with_gap(run, slice(400, None), "heading"), (), "review"),
        (lambda run: {name: values[:30] for name, values in run.items()}, (), "review"),
        (lambda run: run | {"roll": run["roll"] + np.clip(run["time"] - 150, 0, None)}, ("--capsize", 35), "fail"),
    ],
    ids=["seen", "in a gap", "after the end", "cut at a capsize"],
)
def test_an_event_that_was_not_seen_is_not_taken_for_none(vva, spoilt, options, expected):
    start(vva, criteria=[{"check": "integrity", "broach_deg": 20}])
    rng, time = np.random.default_rng(1), np.arange(0, 300, 0.5)

    def run(broach):
        roll = rng.uniform(10, 20) * np.sin(time) + rng.normal(0, 0.1, len(time))
        return {"time": time, "roll": roll, "heading": 30 + np.sin(time / 3) + broach * np.clip(time - 200, 0, 60)}

    for number in range(5):
        add_named(vva, f"m{number}", "integrity", run(broach=False), source="model")
        add_named(vva, f"s{number}", "integrity", spoilt(run(broach=True)), *options)
    assert outcomes(vva) == [expected]
