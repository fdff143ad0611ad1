"""A result keeps its edition of the methods and its fingerprint, and says what made it."""

import json
import os
import platform
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy
import scipy

from builders import LATEST, ROOT, criterion, start, write
from databases import select, tamper
from old_formats import every_check_0002
from proceedings import MSP, act, text_of
from vva import __version__
from vva.assessment.editions import EDITIONS
from vva.assessment.registry import find_check
from vva.assessment.thresholds import Thresholds


def test_each_edition_names_real_settings_with_valid_values():
    for edition in EDITIONS.values():
        for new in edition.defaults:
            assert new.setting in (find_check(new.check).settings if new.check else Thresholds).model_fields
            assert new.check or getattr(Thresholds.model_validate({new.setting: new.value}), new.setting) == new.value
    assert list(EDITIONS) == list(range(1, LATEST + 1)) and not EDITIONS[1].defaults


def test_every_result_of_the_first_release_stands_and_is_computed_again(vva):
    every_check_0002()
    stored = {row["criterion"]: row["fingerprint"] for row in select("SELECT * FROM result")}
    assessed = vva("assess", "--json").json["criteria"]
    assert {result["id"]: result["fingerprint"] for result in assessed} == stored
    assert len({result["check"] for result in assessed}) == 31
    found = vva("verify", "--json").json
    assert (found["problems"], found["complete"], found["checked"]["results"]) == ([], True, 32)


def test_a_key_added_to_every_setting_and_record_changes_no_fingerprint(vva):
    every_check_0002()
    package = Path(shutil.copytree(ROOT / "vva", "later/vva", ignore=shutil.ignore_patterns("__pycache__")))
    fields, mark = package / "project/fields.py", "class Entry(BaseModel):\n"
    assert mark in fields.read_text(encoding="utf-8")
    write(fields, fields.read_text(encoding="utf-8").replace(mark, f"{mark}    added: str | None = None\n"))
    script = "from vva.cli import main; from vva.project.definition import Vessel; Vessel().added; main()"
    later = os.environ | {"PYTHONPATH": os.pathsep.join(["later", str(ROOT / "analysis")])}
    said = subprocess.run(
        [sys.executable, "-c", script, "status", "--json"], env=later, capture_output=True, check=True
    )
    assert json.loads(said.stdout)["due"] == []


def test_an_edition_that_this_vva_does_not_have_is_refused_and_not_accused(vva):
    start(vva)
    tamper(f"UPDATE edition SET number = {LATEST + 1}")
    for command in ("status", "assess", "methods", "verify"):
        assert "open it with the newer vva" in vva(command, status=2).err


def test_results_snapshots_and_packages_say_what_made_them(vva, stage):
    stage("planned")
    act(vva, MSP, "submit", "vv-report")
    versions = {"python": platform.python_version(), "numpy": numpy.__version__, "scipy": scipy.__version__}
    expected = {"edition": LATEST, "vva": __version__} | versions
    snapshot = json.loads(Path("documents/issued/vv-report-r1.json").read_bytes())
    vva("package", "--out", "../p.zip")
    with zipfile.ZipFile("../p.zip") as archive:
        package = json.loads(archive.read("p/package.json"))
    for made in (criterion(vva, 2), snapshot, snapshot["results"]["SIGMA1"], package):
        assert made["made_with"] == expected
    assert f"numpy {numpy.__version__}" in text_of("documents/issued/vv-report-r1.pdf")
