"""A project that is packaged or moved verifies elsewhere."""

import shutil
import zipfile
from pathlib import Path

import pytest

from builders import record, write

pytestmark = pytest.mark.usefixtures("database")


def test_a_moved_project_verifies_without_being_changed(vva, stage):
    stage("decided")
    moved, before = Path(shutil.copytree(".", "../another place")), record()
    found = vva("verify", "--project", moved, "--json").json
    assert (found["ok"], found["complete"], found["notes"]) == (True, True, [])
    assert found["checked"]["signatures"] == 30 and found["checked"]["files"] == 2 + 1 + 2 * 8
    assert record(moved) == before


def test_a_package_verifies_and_opens_elsewhere(vva, stage):
    stage("decided")
    Path("templates/link.html").symlink_to(write("../secret.txt", "Not ours.").absolute())
    head = vva("package", "--out", "../ferry.zip", "--json").json["head"]
    assert vva("verify", "../ferry.zip", "--head", head, "--json").json["complete"]
    with zipfile.ZipFile("../ferry.zip") as archive:
        assert not [name for name in archive.namelist() if name.endswith((".key", ".csv", "link.html"))]
        archive.extractall("../flag")
    assert vva("status", "--project", "../flag/ferry", "--json").json == vva("status", "--json").json
    assert "no sound ZIP" in vva("verify", write("bad.zip", Path("../ferry.zip").read_bytes()[:5000]), status=2).err


def test_a_package_without_runs_says_what_it_could_not_check(vva, stage):
    stage("decided")
    vva("package", "--out", "../light.zip", "--without-runs")
    found = vva("verify", "../light.zip", "--json").json
    assert (found["ok"], found["complete"]) == (True, False)
    assert "could not be computed again: SIGMA1." in found["notes"][-1]
    assert "Verified in part" in vva("verify", "../light.zip").out
