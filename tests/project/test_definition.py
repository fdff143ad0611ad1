"""Reading a definition from YAML, loading a changed one, and writing it out."""

import unicodedata
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from builders import ROOT, definition, record, reload, write
from vva.assessment.thresholds import Thresholds
from vva.project.database import open_project
from vva.project.definition import Definition
from vva.project.state import read_state
from vva.project.yaml_file import read_yaml, yaml_text

GOOD = """\
name: Test
channels:
  - {name: roll, unit: deg, physical_limit: 30}
conditions:
  - id: C1
    speed_kn: 5
intended_uses:
  - id: U1
    conditions: [C1]
    requirements:
      - id: H1
        details:
          - id: D1
            criterion:
              id: AC1
              check: four-box
              motions: rare
tailoring:
  - {setting: pass_percent, value: 80, rationale: Because.}
narrative:
  risks: Some.
"""


def held(folder="."):
    return read_state(open_project(folder)).definition


@pytest.mark.parametrize(
    ("old", "new", "line", "cause", "hint"),
    [
        ("physical_limit", "phisical_limit", 3, "unknown key 'phisical_limit'", "did you mean 'physical_limit'"),
        ("limit: 30", "limit: -30", 3, "greater than 0", "correct"),
        ("limit: 30", "limit: .nan", 3, "not a number", "12.5"),
        ("limit: 30", "limit: 30,5", 3, "unknown key '5'", "a comma ends the value"),
        ("physical_limit: 30", "critical: true", 3, "needs a physical_limit", "correct"),
        ("unit: deg, ", "", 3, "needs the unit", "correct"),
        ("name: roll, unit: deg", "name: speed, unit: m/s", 3, "speed is kept in kn", "correct"),
        ("speed_kn: 5", "speed_kn: 5 kn", 6, "'5 kn' is not a number", "without a unit"),
        ("speed_kn: 5", "speed_kn: 1,500", 6, "could be 1.500 or 1500", "12.5"),
        ("speed_kn: 5", "id: C2", 6, "'id' is given twice", "keep one"),
        ("    speed_kn: 5", "  - id: c1", 6, "already used at", "rename"),
        ("    speed_kn: 5", "\tspeed_kn: 5", 6, "a tab", "spaces"),
        ("[C1]", "[C11]", 9, "unknown condition 'C11'", "did you mean 'C1'"),
        ("[C1]", "[C1", 10, "not valid YAML", "indentation"),
        ("id: H1", "idd: H1", 11, "unknown key 'idd'", "did you mean 'id'"),
        ("id: AC1", "id: D1", 15, "already used at", "rename"),
        ("four-box", "fourbox", 16, "unknown check 'fourbox'", "did you mean 'four-box'"),
        ("check:", "chekc:", 16, "unknown key 'chekc'", "did you mean 'check'"),
        ("motions: rare", "motions: scarce", 17, "'scarce' is not allowed", "'non-rare' or 'rare'"),
        ("motions: rare", "motion: rare", 17, "unknown key 'motion'", "did you mean 'motions'"),
        ("motions: rare", "pass_percent: 50", 17, "is not set here", "tailoring"),
        ("four-box\n              motions: rare", "attachment\n              file: no.pdf", 17, "no file", "relative"),
        (
            "four-box\n              motions: rare",
            "attachment\n              judgement: pass",
            14,
            "judged_by",
            "correct",
        ),
        (", rationale: Because.", "", 19, "'rationale' is missing", "add 'rationale"),
        ("pass_percent", "pass_percentage", 19, "unknown setting", "did you mean 'pass_percent'"),
        ("value: 80", "value: 180", 19, "less than or equal to 100", "correct"),
        ("value: 80", "value: 0.8", 18, "pass and fail at once", "fail_percent"),
        ("value: 80", "value: 80, channel: roll", 19, "cannot differ between channels", "remove"),
        ("risks:", "risk:", 21, "unknown section 'risk'", "did you mean 'risks'"),
        ("Some.", "[a, b]", 21, "must be text", "quotes"),
        ("Some.", "&a [*a]", 21, "nested more than", "alias"),
        ("Some.", "[" * 5000, 21, "nested more than", "brackets"),
        (GOOD, "", 1, "not a project definition", "vva init"),
    ],
)
def test_a_bad_definition_gets_place_cause_and_hint_and_changes_nothing(vva, old, new, line, cause, hint):
    vva("init", ".", "--from", write("good.yaml", GOOD))
    before = record()
    bad = write("bad.yaml", GOOD.replace(old, new))
    error = vva("load", bad, status=2).err
    assert f"bad.yaml, line {line}: " in error
    assert cause in error
    assert hint in error.split("hint: ", 1)[1]
    assert record() == before
    vva("init", "other", "--from", bad, status=2)
    assert not Path("other").exists()


def test_all_mistakes_are_reported_together(vva):
    bad = write("bad.yaml", GOOD.replace("unit:", "unti:").replace("kn: 5", "kn: x"))
    error = vva("init", "p", "--from", bad, status=2).err
    assert "line 3" in error and "line 6" in error


def test_aliases_that_expand_without_end_are_refused(vva):
    levels = "".join(f"k{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 10)}]\n" for n in range(12))
    assert "aliases" in vva("init", "p", "--from", write("d.yaml", f"name: &a0 x\n{levels}"), status=2).err


def test_values_that_yaml_would_reinterpret_stay_as_written(vva):
    text = "name: no\nsimulation: {version: 1.10}\nconditions: [{id: 010}, {id: 1e3}, {id: 2026-01-02}]\n"
    vva("init", ".", "--from", write("d.yaml", text))
    vva("export", "--out", "e.yaml")
    vva("init", "again", "--from", "e.yaml")
    found = held("again")
    assert (found.name, found.simulation.version) == ("no", "1.10")
    assert [condition.id for condition in found.conditions] == ["010", "1e3", "2026-01-02"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_definition_as_windows_saves_it(vva, encoding):
    text = GOOD.replace("Some.", "Gîte à 5°").replace("speed_kn: 5", "Speed_KN: 5,5").replace("rare", "Rare")
    text = text.replace("  - id: U1", "\xa0\xa0-\xa0id:\xa0U1")
    vva("init", ".", "--from", write("d.yaml", text.replace("\n", "\r\n").encode(encoding)))
    assert (held().narrative, held().conditions[0].speed_kn) == ({"risks": "Gîte à 5°"}, 5.5)


def test_loading_twice_changes_nothing_and_a_dry_run_shows_the_changes(vva):
    vva("init", ".", "--from", write("d.yaml", GOOD))
    before = record()
    assert vva("load", "d.yaml", "--json").json["changes"] == []
    changed = write("e.yaml", GOOD.replace("limit: 30", "limit: 25").replace("risks", "limitations"))
    assert vva("load", changed, "--dry-run").out.splitlines() == [
        "change channel roll: physical_limit 30.0 → 25.0",
        "add narrative limitations",
        "remove narrative risks",
        "3 changes would be made.",
    ]
    assert record() == before
    vva("load", changed)
    entries = vva("log", "--json").json["entries"]
    assert [entry["action"] for entry in entries] == ["init", "load"]
    assert entries[1]["details"][0]["before"] == {"physical_limit": 30}


def test_requirements_can_be_moved_renamed_reordered_and_removed(vva):
    vva("init", ".", "--from", write("d.yaml", GOOD))
    for text in (GOOD.replace("U1", "U2").replace("D1", "D2"), GOOD.replace("AC1", "AC2"), "name: Test"):
        vva("load", write("d.yaml", text))
        vva("init", f"fresh{len(list(Path().iterdir()))}", "--from", "d.yaml")
        assert held() == held(max(Path().glob("fresh*")))
    reload(vva, conditions=[{"id": "A"}, {"id": "B"}])
    reload(vva, conditions=[{"id": "B"}, {"id": "A"}])
    assert [condition.id for condition in held().conditions] == ["B", "A"]


def test_export_then_load_loses_nothing(vva):
    sample = (ROOT / "sample_projects/ropax/project.yaml").read_text(encoding="utf-8")
    profiles = "profiles: [{name: basin, columns: 'roll=-2:rad', scale: 40, accept: spikes}]\n"
    for name in ("roll-decay.csv", "theory-review.md"):
        write(f"in/{name}", name)
    vva("init", ".", "--from", write("in/d.yaml", sample + profiles))
    vva("export", "--out", "out/e.yaml")
    assert vva("load", "out/e.yaml", "--json").json["changes"] == []
    vva("init", "copy", "--from", "out/e.yaml")
    assert held("copy") == held()
    assert held("copy").profiles[0].scale == 40
    assert record("copy").keys() == record().keys()


@given(
    st.text(
        st.sampled_from(" \n\t\r#:-'\"\\[]{}|>&*!%@`~é\x1b\x85\u2028a1") | st.characters(codec="utf-8"), max_size=20
    )
)
def test_any_text_survives_export(tmp_path_factory, text):
    text = unicodedata.normalize("NFC", text).strip() or "null"
    path = write(tmp_path_factory.mktemp("yaml") / "t.yaml", yaml_text({"text": text}))
    assert read_yaml(path).data == {"text": text}


def test_the_starter_has_a_whole_flow_down_and_passes_nothing(vva):
    vva("init", "p")
    assert "#" in Path("p/project.yaml").read_text(encoding="utf-8")
    assert vva("load", "p/project.yaml", "--project", "p", "--json").json["changes"] == []
    kinds = {problem["kind"] for problem in vva("check", "--project", "p", "--json", status=1).json["problems"]}
    assert kinds == {"evidence", "sections"}
    assert {found["outcome"] for found in vva("assess", "--project", "p", "--json").json["criteria"]} == {
        "not-assessed"
    }


def test_init_overwrites_neither_a_project_nor_a_definition(vva):
    mine = write("p/project.yaml", definition())
    assert "would overwrite" in vva("init", "p", status=2).err
    vva("init", "p", "--from", mine)
    assert "a project here already" in vva("init", "p", "--from", mine, status=2).err


def test_every_key_of_a_definition_is_documented():
    schema = Definition.model_json_schema()
    keys = {key for model in (schema, *schema["$defs"].values()) for key in model["properties"]} | set(
        Thresholds.model_fields
    )
    manual = "".join(
        (ROOT / "docs" / name).read_text(encoding="utf-8")
        for name in ("definition.md", "methods.md", "importing.md", "manoeuvring.md")
    )
    assert {key for key in keys if f"`{key}`" not in manual} == set()
