"""The tutorial's own files and commands, with the documents cut short."""

import re
import shlex
from pathlib import Path

from builders import ROOT, write
from proceedings import OUTLINE, stale


def test_the_tutorial_ends_in_an_accreditation_that_verifies(vva, monkeypatch):
    blocks = re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(encoding="utf-8"), re.DOTALL)
    monkeypatch.chdir(write("ferry/templates/outline.yaml", OUTLINE).parent.parent)
    said = []
    for kind, text in blocks:
        if kind != "sh":
            write({"yaml": "ferry.yaml", "csv": "statistics.csv"}[kind], text)
            continue
        for program, *words in map(shlex.split, text.splitlines()):
            if program == "echo":
                write(words[-1], words[0])
            elif program == "export":
                for word in words:
                    monkeypatch.setenv(*word.split("="))
            else:
                said.append(vva(*(next(Path().glob(word)) if "*" in word else word for word in words)).out)
    assert said[-3].startswith("Covered") and "Verified." in said[-1]
    assert [found["standing"] for found in vva("status", "--json").json["decisions"]] == ["accredited"]
    assert Path("documents/issued/decision-letter-r1.pdf").is_file()
    vva("load", write("ferry.yaml", blocks[0][1].replace("physical_limit: 30", "physical_limit: 20")))
    assert {("result", "AC-3"), ("approval", "vv-report")} <= stale(vva)
