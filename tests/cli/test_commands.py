import os
import re
import subprocess
import sys

import numpy as np
import pytest

from builders import NON_RARE, ROLL, ROOT, import_ready, import_run, pair, roll, start, write_run
from vva.assessment.thresholds import Thresholds
from vva.cli import parser_of
from vva.cli.menu import MODULES
from vva.project.definition import Definition


def problems(vva, kind):
    found = vva("check", "--json", status=1).json["problems"]
    return [f"{problem['where']}: {problem['why']}" for problem in found if problem["kind"] == kind]


def test_check_finds_a_broken_flow_down(vva):
    start(vva, conditions=2, criteria=[NON_RARE, None, {"text": "Unchecked."}], use={"conditions": ["C1"]})
    assert problems(vva, "flow-down") == [
        "D2: has no criterion",
        "AC3: has no check",
        "C2: no intended use covers this, so it is never judged",
    ]


def test_check_finds_empty_sections(vva):
    start(vva, narrative={"risks": "Some.", "limitations": "  "})
    assert "narrative.limitations: is empty" in problems(vva, "sections")
    assert "narrative.risks: is empty" not in problems(vva, "sections")


def test_check_finds_conditions_without_runs_and_unequal_exposure(vva):
    start(vva, conditions=2, channels=[ROLL, {"name": "speed"}])
    import_run(vva, write_run("m.csv", roll(1, duration_s=600)))
    import_run(vva, write_run("s.csv", roll(2, duration_s=1200)), source="simulation")
    import_ready(vva, pair("C2", 20, None) + pair("C1", 20, None))
    assert problems(vva, "exposure") == [
        "condition C1: unequal exposure for roll: 10 min of model test against 20 min of simulation"
    ]
    assert {
        "condition C2: has no simulation runs or statistics",
        "condition C1: has no simulation data for speed",
        "condition C1: has both model-test runs and ready statistics for roll; the runs are used",
    } <= set(problems(vva, "evidence"))


def test_statistics_pool_files_in_the_unit_of_the_first(vva):
    first, second = write_run("a.csv", roll(1)), write_run("b.csv", np.radians(roll(2)), heading="t,Roll (rad)")
    found = vva("analyse", "statistics", first, second, "--channel", "roll", "--json").json
    assert (found["unit"], found["duration_s"]) == ("deg", 1200)
    assert found["std"]["value"] == pytest.approx(np.concatenate([roll(1), roll(2)]).std())
    assert "A90" in vva("analyse", "statistics", first, "--channel", "roll").out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["a.csv", "--channel", "pitch"], "no column is named pitch"),
        (["a.csv", "a.csv", "--channel", "roll"], "named twice"),
        (["b.csv", "--channel", "roll"], "no such file"),
        (["a.csv", "--channel", "roll", "--unit", "m"], "cannot be converted"),
        (["a.csv", "--channel", "roll", "--dt", "fast"], "--dt: dt_s: 'fast' is not a number"),
        (["a.csv", "--channel", "roll", "--confidence", "100"], "--confidence"),
        (["a.csv", "--channel", "roll", "--skip", "598"], "at least 10 samples"),
    ],
)
def test_statistics_of_bad_input_are_refused(vva, arguments, cause):
    write_run("a.csv", roll())
    refused = vva("analyse", "statistics", *arguments, "--json", status=2)
    assert cause in refused.err
    assert refused.out == ""


def test_users_text_cannot_drive_the_terminal(vva):
    start(vva, name="[bold]roll [/s] \x1b[2J")
    assert vva("status").out.splitlines()[0] == r"[bold]roll [/s] \x1b[2J"


@pytest.mark.parametrize(
    ("command", "unwanted"),
    [
        ("--help", {"typer", "sqlalchemy", "pydantic", "textual", "numpy"}),
        ("status", {"numpy", "alembic", "textual", "pyarrow"}),
    ],
)
def test_light_commands_import_nothing_heavy(vva, command, unwanted):
    start(vva)
    import_run(vva, write_run("m.csv", roll()))
    vva("assess")
    log = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "vva", command], capture_output=True, text=True, check=True
    )
    imported = set(re.findall(r"\| +(\w+)", log.stderr))
    assert "vva" in imported
    assert imported & {"scipy", "matplotlib", "weasyprint", *unwanted} == set()


def test_the_program_leaves_with_its_status_and_all_its_output(vva, monkeypatch):
    start(vva)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    done = subprocess.run([sys.executable, "-m", "vva", "check", "--json"], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (1, vva("check", "--json", status=1).out)


@pytest.mark.parametrize(("command", "status"), [("--help", 0), ("verify", 0), ("check", 1), ("import", 2)])
def test_a_reader_that_has_gone_does_not_change_the_status(vva, command, status):
    start(vva)
    reading, writing = os.pipe()
    os.close(reading)
    arguments = [sys.executable, "-m", "vva", command, *["absent.csv"] * (command == "import")]
    with os.fdopen(writing) as pipe:
        assert subprocess.run(arguments, stdout=pipe, stderr=pipe).returncode == status


def test_every_command_and_option_is_documented():
    def spellings(command, name):
        yield from (option for parameter in command.params for option in parameter.opts if option.startswith("--"))
        for inner, child in getattr(command, "commands", {}).items():
            yield f"{name} {inner}"
            yield from spellings(child, f"{name} {inner}")

    manual = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    assert {word for name in MODULES for word in spellings(parser_of(name), "vva") if word not in manual} == set()
    assert [list(parser_of(name).commands) for name in MODULES] == [[name] for name in MODULES]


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
