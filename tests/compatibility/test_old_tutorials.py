"""A script that was written for an earlier release still works: its tutorial, word for word, in a shell."""

import re

import pytest

from compatibility.programs import TODAY, Program, ask, assert_verified, run
from compatibility.releases import RELEASES, text_at

pytestmark = pytest.mark.slow


def script_of(tutorial):
    """Its commands, with each other block saved under the name that the text before it gives."""
    script = []
    for before, kind, block in re.findall(r"(.*?)```(\w+)\n(.*?)```", tutorial, re.DOTALL):
        if kind == "sh":
            script.append(block)
        else:
            (name,) = re.findall(r"Save this as `(.+?)`", before)
            script.append(f"cat > {name} <<'END'\n{block}END\n")
    return "".join(script)


@pytest.mark.parametrize("version", RELEASES)
def test_the_tutorial_runs_unchanged(version, tmp_path):
    today, project = Program(TODAY, tmp_path / "home"), tmp_path / "ferry"
    project.mkdir()
    said = run(["sh", "-euc", script_of(text_at(version, "docs/tutorial.md"))], project, today.environment)
    assert re.search("^Covered", said, re.MULTILINE)
    status = ask(today, project, "status")
    assert (status["phase"], status["stale"]) == ("decided", [])
    assert [decision["standing"] for decision in status["decisions"]] == ["accredited"]
    assert (project / "documents/issued/decision-letter-r1.pdf").is_file()
    assert_verified(ask(today, project, "verify", "../ferry.zip"))

    # Its last step is given in words.
    definition = project / "ferry.yaml"
    text = definition.read_text(encoding="utf-8")
    definition.write_text(text.replace("physical_limit: 30", "physical_limit: 20"), encoding="utf-8")
    ask(today, project, "load", "ferry.yaml")
    stale = {(found["kind"], found["subject"]) for found in ask(today, project, "status")["stale"]}
    assert {("result", "AC-3"), ("approval", "vv-report")} <= stale
