"""`docs/python.md` is true: its example prints what it says, and it names the whole library."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd

import vva as library
from builders import ROOT, import_run, roll, start, write

MANUAL = (ROOT / "docs/python.md").read_text(encoding="utf-8")


def test_the_example_prints_what_its_comments_say(vva, capsys):
    example = MANUAL.split("```python\n")[1].split("```")[0]
    exec(example, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^# (.*)", example, re.MULTILINE)
    assert Path("differences.png").read_bytes().startswith(b"\x89PNG")
    assert "Roll of a ferry" in Path("ferry/documents/vv-report.html").read_text(encoding="utf-8")
    assert vva("verify", "--project", "ferry", "--json").json["complete"]


def test_every_public_name_and_column_is_documented(create):
    project = create()
    classes = (library.Project, library.Assessment, library.Result, library.Imported)
    names = [*library.__all__, *(name for kind in classes for name in (*vars(kind), *kind.__annotations__))]
    for frame in (project.assess().outcomes(), project.comparisons(), project.statistics(), project.runs()):
        names += [re.sub(r"_(low|high)$|(?<=box)_\d", "", column) for column in frame.columns]
    assert [name for name in names if not name.startswith("_") and name.casefold() not in MANUAL.casefold()] == []
    assert all(getattr(library, name).__doc__ for name in library.__all__)


def test_pandas_is_imported_only_for_a_frame(vva):
    start(vva)
    values = roll()
    pd.DataFrame({"time": pd.to_timedelta(0.5 * np.arange(len(values)), "s"), "roll": values}).to_parquet("a.parquet")
    import_run(vva, write("b.csv", "time,roll\n" + "".join(f"{n / 2},{x}\n" for n, x in enumerate(roll(2)))))
    script = """
import sys, warnings, vva
assert not {"numpy", "pydantic", "sqlalchemy"} & set(sys.modules)
warnings.simplefilter("ignore")
project = vva.open()
project.import_files("a.parquet", source="simulation", condition="C1")
project.assess().result("AC1"), project.what_if({"pass_percent": 80}), project._repr_html_()
print("pandas" in sys.modules, len(project.runs()), "pandas" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "False 2 True\n"
