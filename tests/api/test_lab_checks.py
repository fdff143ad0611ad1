"""A check from a lab's own package, by the manual's example."""

import sys
from pathlib import Path

import numpy as np
import pytest

from builders import (
    NON_RARE,
    ROOT,
    criterion,
    definition,
    import_ready,
    import_run,
    pair,
    reload,
    roll,
    start,
    write,
    write_run,
)
from vva.assessment import registry
from vva.checks.seaway import comparison

EXAMPLE = (ROOT / "docs/python.md").read_text(encoding="utf-8").split("```python\n")[2].split("```")[0]
LARGEST = {"check": "largest-roll", "limit_deg": 20}
PASS = "vva.CheckResult(outcome='pass', reason='Sound.')"


@pytest.fixture
def install(tmp_path, monkeypatch):
    def forget():
        sys.modules.pop("basin_checks", None)
        registry.find_check.cache_clear()
        registry._entry_points.cache_clear()

    def package(source=EXAMPLE, name="largest-roll"):
        write("site/basin_checks.py", source)
        write("site/basin-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: basin\nVersion: 1\n")
        write("site/basin-1.dist-info/entry_points.txt", f"[vva.checks]\n{name} = basin_checks:CHECK\n")
        monkeypatch.setattr(sys, "dont_write_bytecode", True)
        monkeypatch.syspath_prepend(tmp_path / "site")
        forget()

    yield package
    forget()


def simulate(vva, seed, std):
    values = roll(seed, std=std)
    import_run(vva, write_run(f"{seed}.csv", values), source="simulation")
    return np.abs(values).max()


def test_the_example_judges_goes_stale_and_is_disclosed(vva, install):
    install()
    start(vva, criteria=[LARGEST])
    assert criterion(vva)["outcome"] == "not-assessed"
    largest = simulate(vva, 1, std=4)
    assert [criterion(vva)[key] for key in ("outcome", "reason")] == [
        "pass",
        f"The largest simulated roll is {largest:.1f}°.",
    ]
    assert simulate(vva, 2, std=12) > 20
    assert vva("status", "--json").json["due"] == ["AC1"] and criterion(vva)["outcome"] == "fail"
    vva("runs", "exclude", "2.csv", "--reason", "Unwelcome.")
    assert criterion(vva)["reservations"] == ["Evidence was excluded from C1."]
    assert vva("verify", "--json").json["checked"]["results"] == 1
    (plan,) = vva("report", "--document", "vv-plan", "--format", "html", "--json").json["files"]
    assert "from the package basin. It is no part of vva" in Path(plan).read_text(encoding="utf-8")


@pytest.mark.parametrize("change", [("= 30", "= 3"), ("evaluate=evaluate", "evaluate=evaluate, version=1")])
def test_a_new_default_or_version_makes_its_result_stale(vva, install, change):
    install()
    start(vva, criteria=[{"check": "largest-roll"}])
    simulate(vva, 1, std=4)
    assert criterion(vva)["outcome"] == "pass"
    install(EXAMPLE.replace(*change))
    assert vva("status", "--json").json["due"] == ["AC1"]


@pytest.mark.parametrize(
    ("change", "why"),
    [
        (("largest = 0", "largest = 1 / 0"), "from the package basin: it failed: ZeroDivisionError"),
        (("largest = 0", "return 'pass'"), "it failed: ValidationError"),
        (("largest = 0", "raise SystemExit(0)"), "it failed: SystemExit"),
        (("largest = 0", f"return {PASS}.model_copy(update={{'outcome': 'PASS'}})"), "it failed: ValidationError"),
        (('"simulation")', '"sim")'), "unknown source 'sim'"),
        (("runs(condition.id,", "runs('c1',"), "unknown condition 'c1'"),
        (("import numpy", "import numpie"), "No module named 'numpie'"),
        (('name="largest-roll"', 'name="other"'), "is no vva.Check of that name"),
        (("evaluate=evaluate", "evaluate=evaluate, uses=lambda _: ['AC1']"), "its result rests on itself"),
        (("evaluate=evaluate", "evaluate=evaluate, uses=lambda _: ['AC7']"), "unknown criterion 'AC7'"),
    ],
)
def test_a_fault_in_the_package_is_explained(vva, install, change, why):
    install()
    start(vva, criteria=[LARGEST])
    install(EXAMPLE.replace(*change))
    assert why in vva("assess", status=2).err


def test_without_the_package_the_project_says_what_it_needs_and_the_check_can_be_dropped(vva, install):
    install()
    start(vva, criteria=[LARGEST])
    install(name="another")
    assert "install the package that brings it" in vva("status", status=2).err
    reload(vva)
    vva("status")


def test_no_package_takes_the_place_of_a_check_of_vva(vva, install):
    install(EXAMPLE.replace("largest-roll", "four-box"), name="four-box")
    start(vva)
    import_ready(vva, pair("C1", 20, 10))
    assert criterion(vva)["outcome"] == "fail"


def test_a_check_uses_another_s_result_which_is_computed_once(vva, install, monkeypatch):
    install("""
import vva
def evaluate(context):
    return vva.CheckResult(outcome=context.results["AC2"].outcome, reason="As AC2.")
CHECK = vva.Check(
    name="largest-roll", settings=vva.Settings, method=vva.plain_method("Echo", "Echo."), evaluate=evaluate,
    uses=lambda context: ["AC2"],
)""")
    judged, judge = [], comparison.judge_conditions
    monkeypatch.setattr(comparison, "judge_conditions", lambda *given: judged.append(1) or judge(*given))
    start(vva, criteria=[{"check": "largest-roll"}, NON_RARE])
    import_ready(vva, pair("C1", 20, 21))
    assert (criterion(vva)["outcome"], len(judged)) == ("pass", 1)
    import_ready(vva, pair("C1", 20, 10))
    assert (criterion(vva)["outcome"], len(judged)) == ("fail", 2)
    assert "unknown criterion 'AC2'" in reload(vva, criteria=[{"check": "largest-roll"}], status=2).err


def test_tailoring_for_one_channel_and_ready_statistics_make_it_stale(vva, install):
    install()
    start(vva, criteria=[LARGEST])
    vva("assess")
    entry = {"setting": "small_motion_percent", "value": 1, "channel": "roll", "rationale": "Agreed."}
    reload(vva, criteria=[LARGEST], tailoring=[entry])
    assert vva("status", "--json").json["due"] == ["AC1"]
    vva("assess")
    import_ready(vva, pair("C1", 20, 21))
    assert vva("status", "--json").json["due"] == ["AC1"]


def test_a_change_of_its_intended_use_makes_it_stale(vva, install):
    install()
    start(vva, criteria=[LARGEST])
    vva("assess")
    reload(vva, criteria=[LARGEST], use={"vessel_range": {"length_m": [100, 350]}})
    assert vva("status", "--json").json["due"] == ["AC1"]


def test_a_pass_with_a_failed_condition_has_a_reservation(vva, install):
    failed = "conditions=[vva.ConditionResult(id='C1', outcome='fail', reason='Too large.')])"
    install(EXAMPLE.replace("largest = 0", f"return {PASS[:-1]}, {failed}"))
    start(vva, criteria=[LARGEST])
    assert criterion(vva)["reservations"] == ["The check largest-roll does not pass in C1."]


def test_a_check_that_only_passes_on_another_s_outcome_vouches_for_no_condition(vva, install):
    echo = "evaluate=lambda c: vva.CheckResult(outcome=c.results['AC1'].outcome, reason=''), uses=lambda _: ['AC1']"
    install(EXAMPLE.replace("evaluate=evaluate", echo))
    (first,) = definition(use={"conditions": ["C1"]})["intended_uses"]
    details = [{"id": "D2", "criterion": {"id": "AC2", **LARGEST}}]
    second = {"id": "U2", "conditions": ["C2"], "requirements": [{"id": "H2", "details": details}]}
    start(vva, conditions=2, intended_uses=[first, second])
    import_ready(vva, pair("C1", 20, 20) + pair("C2", 20, 10))
    use = vva("assess", "--json").json["intended_uses"][1]
    assert (use["outcome"], use["scope"]["inside"]) == ("pass", [])
