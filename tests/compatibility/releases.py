"""Earlier releases, installed from git history, and the samples that they build. Both are kept in .releases."""

import fcntl
import json
import os
import shlex
import shutil
import subprocess
import sys
from contextlib import contextmanager

import pytest

from builders import DATA, ROOT
from compatibility.programs import Program, ask, run, take_to_decision

# Each release adds a line: its commit, and its samples. NAME-decided is NAME, signed on to the AA's decisions.
RELEASES = {
    "0.1.0": ("0fc282cb29306f08b8e4e63a5322bea2c263678b", ("ropax-decided", "extrapolation", "kvlcc2")),
}
KEPT = ROOT / ".releases"


def commit_of(version):
    commit, _ = RELEASES[version]
    lookup = ["git", "cat-file", "-e", f"{commit}^{{tree}}"]
    if not shutil.which("git") or subprocess.run(lookup, cwd=ROOT, capture_output=True).returncode:
        why = f"git does not find vva {version}, commit {commit[:7]}; in a shallow clone, run 'git fetch --unshallow'"
        if os.environ.get("CI"):
            pytest.fail(why, pytrace=False)
        pytest.skip(why)
    return commit


def text_at(version, path):
    return run(["git", "show", f"{commit_of(version)}:{path}"], ROOT)


@contextmanager
def _alone_with(path):
    """Tests run in several processes."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.with_name(f"{path.name}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def _made_once(folder, make):
    """It gets its name only when it is whole, so an interrupted run leaves nothing that the next would trust."""
    with _alone_with(folder):
        if not folder.exists():
            partial = folder.with_name(f"{folder.name}.partial")
            shutil.rmtree(partial, ignore_errors=True)
            partial.mkdir()
            make(partial)
            partial.rename(folder)
    return folder


def installed(version, home):
    """With the libraries that its own constraints.txt pins, whatever today's are."""
    commit = commit_of(version)

    def install(folder):
        run(["git", "archive", "--output", folder / "source.zip", commit], ROOT)
        shutil.unpack_archive(folder / "source.zip", folder / "source")
        uv, pins = [sys.executable, "-m", "uv"], "source/constraints.txt"
        run([*uv, "venv", "--relocatable", "--python", sys.executable, "venv"], folder)
        pinned = ["--constraints", pins, "--build-constraints", pins]
        run([*uv, "pip", "install", "--python", "venv", *pinned, "./source"], folder)

    release = Program(_made_once(KEPT / version / "program", install) / "venv/bin", home)
    assert run([release.scripts / "vva", "--version"], KEPT, release.environment) == f"vva {version}\n"
    return release


def sample_of(version, name, home):
    """A folder with `project`, its `keys`, and its packages `whole.zip` and `without-runs.zip`. Work on a copy."""
    release = installed(version, home)
    sample, decided, _ = name.partition("-decided")
    data = ["--data", DATA] if sample == "kvlcc2" and DATA.is_dir() else []

    def build(folder):
        if decided:
            for part in ("project", "keys"):
                shutil.copytree(sample_of(version, sample, home) / part, folder / part)
            take_to_decision(release, folder / "project", folder / "keys")
        else:
            ask(release, folder, "demo", sample, "--out", "project", "--keys", "keys", *data)
        ask(release, folder / "project", "package", "--out", "../whole.zip")
        ask(release, folder / "project", "package", "--out", "../without-runs.zip", "--without-runs")

    return _made_once(KEPT / version / "samples" / (f"{name}-with-data" if data else name), build)


def answers_of(version, name, home, commands):
    """What a release itself says of its sample, by command."""
    release, sample = installed(version, home), sample_of(version, name, home)
    path = sample.with_name(f"{sample.name}.json")
    with _alone_with(path):
        answers = json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
        if unasked := [command for command in commands if command not in answers]:
            project = shutil.copytree(sample, home / "asked") / "project"
            answers |= {command: ask(release, project, *shlex.split(command)) for command in unasked}
            path.write_text(json.dumps(answers), encoding="utf-8")
            shutil.rmtree(project.parent)
    return answers
