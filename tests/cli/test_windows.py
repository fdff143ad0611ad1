"""What can be imitated of Windows: a shell that expands nothing, a share, and a code page. Windows is untested."""

import errno
import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from builders import import_ready, import_run, pair, roll, start, write, write_run
from proceedings import AA, CHAIR, act
from terminal import Machine
from vva.cli import output
from vva.tui.outside import open_outside


@pytest.fixture
def runs(vva):
    return [write_run(f"basin/run{seed}.csv", roll(seed)) for seed in (1, 2)]


def files_of(vva):
    return [run["file"] for run in vva("runs", "--json").json["runs"]]


@pytest.mark.parametrize("pattern", ["basin/*.csv", "b*/run?.csv", "basin/run[12].csv", "~/basin/*.csv"])
def test_a_list_of_files_is_expanded(vva, runs, pattern, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    options = ("--channel", "roll", "--json")
    assert vva("analyse", "statistics", pattern, *options).json == vva("analyse", "statistics", *runs, *options).json


def test_one_file_is_expanded_and_several_or_none_are_refused(vva, runs):
    assert vva("inspect", "basin/*1.csv").out.startswith("basin/run1.csv:")
    assert "matches 2 files: run1.csv and run2.csv" in vva("inspect", "basin/*.csv", status=2).err
    assert "basin/*.dat: no such file" in vva("inspect", "basin/*.dat", status=2).err
    shutil.copy(runs[0], "basin/run[12].csv")
    assert vva("inspect", "basin/run[12].csv").out.startswith("basin/run[12].csv:")


def test_a_key_is_enrolled_as_the_tutorial_has_it_and_text_stays_as_typed(vva, stage):
    stage("started")
    for name in (AA, CHAIR):
        vva("key", "new", name, "--keys", "../keys")
        act(vva, AA, "key", "enrol", f"../keys/{name.lower()}*.pub", "--keys", "../keys", "--reason", "*.yaml")
    act(vva, CHAIR, "comment", "U1", "*.yaml")
    *_, enrolment, _ = vva("log", "--json").json["entries"]
    assert enrolment["details"][0]["after"]["reason"] == "*.yaml"
    assert "*.yaml" in vva("comments").out


def test_a_wildcard_never_chooses_the_file_to_overwrite(vva):
    start(vva)
    kept = write("kept.yaml", "Mine.")
    vva("load", "d.*")
    vva("export", "--out", "k*.yaml")
    assert kept.read_text() == "Mine."


def test_import_takes_a_table_by_wildcard_and_still_takes_a_pattern(vva, runs):
    start(vva)
    write("list-a.csv", "file,source,condition\nbasin\\RUN1.*,model,C1\n")
    vva("import", "list-*.csv")
    write_run("sim/C1_a.csv", roll(3))
    vva("import", "sim/{condition}_*.csv", "--source", "simulation")
    assert "for runs, add --source and --condition" in vva("import", "basin/*.csv", status=2).err
    import_run(vva, "basin/*.csv")
    assert [Path(name).name for name in files_of(vva)] == ["run1.csv", "C1_a.csv", "run2.csv"]


def test_runs_are_named_by_wildcard(vva, runs, monkeypatch, tmp_path):
    start(vva)
    import_run(vva, "basin/*.csv")
    monkeypatch.chdir("basin")
    assert vva("runs", "show", "*2.csv", "--project", tmp_path, "--json").json["file"] == "run2.csv"
    vva("runs", "exclude", "*.csv", "--reason", "*", "--project", tmp_path)
    listed = vva("runs", "--project", tmp_path, "--json").json["runs"]
    assert [(run["standing"], run["reason"]) for run in listed] == [("excluded", "*")] * 2


@pytest.mark.parametrize("how", ["pattern", "wildcard", "manifest"])
def test_files_are_found_on_a_share_whose_server_cannot_be_listed(vva, tmp_path, monkeypatch, how):
    start(vva)
    write_run("share/C1_a.CSV", roll())
    share, listed = f"/{tmp_path}/share", os.scandir

    def on_a_share(folder):
        if str(folder).startswith("//") and not str(folder).startswith(share):
            raise OSError(errno.ENOENT, "The network path was not found")
        return listed(folder)

    monkeypatch.setattr(os, "scandir", on_a_share)
    if how == "pattern":
        vva("import", f"{share}/{{condition}}_{{run}}.csv", "--source", "model")
    elif how == "wildcard":
        import_run(vva, f"{share}/*.csv")
    else:
        vva("import", write("list.csv", f"file,source,condition\n{share}/*.csv,model,C1\n".replace("/", "\\")))
    assert files_of(vva) == ["C1_a.CSV"]


def test_brackets_in_a_name_do_not_hide_it_from_a_pattern(vva):
    start(vva)
    write_run("Tests [2024]/C1 [a].csv", roll())
    assert "1 run added" in vva("import", "Tests [2024]/{condition} [a].csv", "--source", "model").out


@pytest.mark.slow
def test_redirected_output_is_utf_8_unless_an_encoding_was_chosen(vva, tmp_path):
    locale = ["localedef", "-f", "CP1252", "-i", "en_US", tmp_path / "en_US.CP1252"]
    if not shutil.which("localedef") or subprocess.run(locale, capture_output=True).returncode:
        pytest.skip("a locale cannot be built here; install the package 'locales'")
    start(vva, name="Fähre")
    import_ready(vva, pair("C1", 20, 21))
    windows = {"LOCPATH": str(tmp_path), "LC_ALL": "en_US.CP1252", "PYTHONUTF8": "0"}
    assert "✓ pass" in Machine(tmp_path, **windows).run("assess").out
    assert "error: é: no such" in Machine(tmp_path, **windows).run(os.fsdecode(b"\xe9"), status=2).err
    assert (
        "\\u2713 pass" in Machine(tmp_path, **windows, PYTHONIOENCODING="cp1252").run("assess", encoding="cp1252").out
    )


def test_a_reader_that_has_had_enough_is_no_error(tmp_path, monkeypatch):
    class ClosedPipe(io.TextIOWrapper):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    with ClosedPipe((tmp_path / "pipe").open("wb")) as pipe, monkeypatch.context() as windows:
        windows.setattr(sys, "stdout", pipe)
        with pytest.raises(OSError):
            output.say("lost")
        windows.setattr(sys, "platform", "win32")
        output.say("not wanted")
        assert os.path.samestat(os.fstat(pipe.fileno()), Path(os.devnull).stat())


def test_a_file_that_no_program_opens_is_named_instead(monkeypatch):
    def refuse(path):
        raise OSError("No application is associated with the specified file for this operation")

    with monkeypatch.context() as windows:
        windows.setattr(os, "startfile", refuse, raising=False)
        windows.setattr(sys, "platform", "win32")
        opened = open_outside(Path("report.pdf"))
    assert opened is False
