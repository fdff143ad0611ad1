"""What an earlier release built and signed, today's vva reads alike, verifies completely and carries on."""

import hashlib
import shlex
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest

from compatibility.programs import TODAY, Program, ask, assert_verified, take_to_decision
from compatibility.releases import RELEASES, answers_of, installed, sample_of

pytestmark = pytest.mark.slow

# It is about the ropax sample, so the others answer no.
COVERS = (
    'covers --code-version 1.0 --failure-mode "Excessive lateral acceleration" --type RO/PAX --length 140 '
    "--displacement 10500 --beam 24 --draught 4.8 --speed 12 --heading 70 --wave-height 3.25 --period 9.7"
)
READING = (
    "status",
    "check",
    "runs",
    "runs show 1",
    "log",
    "documents",
    "comments",
    "diff",
    "key list",
    COVERS,
    "verify",
    "verify ../without-runs.zip",
)
# The package holds the same record, so the release need not spend its time on it too.
PACKAGE = "verify ../whole.zip"


def case(version, name, *values):
    """One process takes all the tests of a sample, so that it is read once and nobody waits for it to be built."""
    group = pytest.mark.xdist_group(f"{version}-{name.removesuffix('-decided')}")
    return pytest.param(*values, id=f"{version}-{name}", marks=group)


@dataclass(frozen=True)
class Reading:
    """The answers of the release and of today's vva by command, and the files before and after today's read them."""

    name: str
    release: Program
    project: Path
    then: dict
    now: dict
    files_before: dict
    files_after: dict


def files_in(folder):
    return {
        str(path.relative_to(folder)): hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else "folder"
        for path in folder.rglob("*")
    }


def keys_in(value, place=""):
    """Every key at any depth, as in `.next[].people`."""
    if isinstance(value, list):
        return {key for item in value for key in keys_in(item, f"{place}[]")}
    if isinstance(value, dict):
        return {key for name, item in value.items() for key in {f"{place}.{name}", *keys_in(item, f"{place}.{name}")}}
    return set()


def outcomes_in(value, place=""):
    """Every outcome and recommendation at any depth, by the ids that lead to it."""
    if isinstance(value, list):
        return [found for item in value for found in outcomes_in(item, place)]
    if not isinstance(value, dict):
        return []
    place = f"{place}/{value.get('id') or value.get('name', '')}"
    own = [(place, value[key]) for key in ("outcome", "recommendation") if key in value]
    return own + outcomes_in(list(value.values()), place)


@pytest.fixture(
    scope="module",
    params=[case(version, name, (version, name)) for version, (_, names) in RELEASES.items() for name in names],
)
def reading(request, tmp_path_factory):
    version, name = request.param
    folder = tmp_path_factory.mktemp("reading")
    then = answers_of(version, name, folder / "home", [*READING, "assess"])
    then[PACKAGE] = then["verify"]
    sample = shutil.copytree(sample_of(version, name, folder / "home"), folder / "sample")
    today, project = Program(TODAY, folder / "own-home"), sample / "project"
    before = files_in(sample)
    now = {command: ask(today, project, *shlex.split(command)) for command in (*READING, PACKAGE)}
    # On a copy, since this command may write.
    now["assess"] = ask(today, shutil.copytree(project, folder / "assessed"), "assess")
    yield Reading(name, installed(version, folder / "home"), project, then, now, before, files_in(sample))
    shutil.rmtree(folder)


def test_nothing_is_stale_or_due_and_the_process_is_where_it_was(reading):
    then, now = reading.then["status"], reading.now["status"]
    assert (now["stale"], now["due"]) == ([], [])
    assert now["phase"] == then["phase"] == ("decided" if reading.name.endswith("-decided") else "accreditation")
    for command, rows, keys in (
        ("status", "decisions", ("use", "code_version", "standing", "at")),
        ("documents", "revisions", ("document", "revision", "standing", "stale", "sha256")),
    ):
        old, new = ([[row[key] for key in keys] for row in said[command][rows]] for said in (reading.then, reading.now))
        assert new == old


def test_the_outcomes_are_the_same(reading):
    for command, part in (("status", "intended_uses"), ("assess", "criteria")):
        expected = outcomes_in(reading.then[command][part])
        assert expected and outcomes_in(reading.now[command][part]) == expected


def test_the_accreditation_covers_what_it_did(reading):
    assert reading.now[COVERS]["covered"] == reading.then[COVERS]["covered"] == (reading.name == "ropax-decided")


@pytest.mark.parametrize("command", ["verify", PACKAGE], ids=["project", "package"])
def test_it_verifies_completely(reading, command):
    then, now = reading.then[command], reading.now[command]
    assert_verified(now)
    assert then["checked"]["results"] > 0
    assert {what: now["checked"][what] for what in then["checked"]} == then["checked"]
    assert (now["head"], now["authority_keys"]) == (then["head"], then["authority_keys"])


def test_a_package_without_runs_verifies_as_far_as_it_did(reading):
    then, now = (said["verify ../without-runs.zip"] for said in (reading.then, reading.now))
    assert (now["ok"], now["problems"]) == (True, [])
    assert (now["complete"], now["checked"]["results"]) == (then["complete"], then["checked"]["results"])


def test_reading_changes_no_byte_so_the_release_still_opens_it(reading):
    assert reading.files_after == reading.files_before
    assert ask(reading.release, reading.project, "status") == reading.then["status"]


def test_every_json_key_is_still_there(reading):
    lost = {command: keys_in(reading.then[command]) - keys_in(now) for command, now in reading.now.items()}
    assert {command: keys for command, keys in lost.items() if keys} == {}


@pytest.mark.parametrize("version", [case(version, "ropax", version) for version in RELEASES])
def test_a_sample_in_review_goes_on_to_an_accreditation(version, tmp_path):
    then = answers_of(version, "ropax", tmp_path / "home", ["verify"])["verify"]
    sample = shutil.copytree(sample_of(version, "ropax", tmp_path / "home"), tmp_path / "sample")
    today, project = Program(TODAY, tmp_path / "own-home"), sample / "project"
    take_to_decision(today, project, sample / "keys")

    status = ask(today, project, "status")
    assert (status["phase"], status["stale"], status["due"]) == ("decided", [], [])
    # A decision that is signed today leaves out the null at 60°, which is a corner of this query's cell.
    refused = ask(today, project, *shlex.split(COVERS))
    assert refused["covered"] is False and "SS5-15-060 (too uncertain to judge)" in str(refused)
    abeam = COVERS.replace("--speed 12 --heading 70", "--speed 15 --heading 100")
    assert ask(today, project, *shlex.split(abeam))["covered"] is True
    assert ask(today, project, *shlex.split(abeam.replace("--length 140", "--length 200")))["covered"] is False
    ask(today, project, "package", "--out", "../decided.zip")
    for package in ([], ["../decided.zip"]):
        now = ask(today, project, "verify", *package, "--head", then["head"])
        assert_verified(now)
        assert now["checked"]["results"] >= then["checked"]["results"]
        assert now["checked"]["signatures"] > then["checked"]["signatures"]
