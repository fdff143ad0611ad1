"""Every long job of the TUI, in a real terminal and at default settings, on the sample that the picker builds."""

import os
import re
import shutil
import signal
from pathlib import Path

import pytest
from ruamel.yaml import YAML

from builders import ROOT, record, write
from proceedings import text_of
from terminal import Machine, Terminal
from vva.api.demo import PASSPHRASE

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("terminal")]
AA, MSP, MEMBER = "Head of ship safety", "Simulation lead", "Stability expert"
DRAFTS = "Write drafts of the four documents"


@pytest.fixture(scope="module")
def machine(tmp_path_factory):
    return Machine(tmp_path_factory.mktemp("machine"))


@pytest.fixture(scope="module")
def built(machine):
    """The sample's folder, and the most workers that built it."""
    with Terminal(machine, "tui", cwd=machine.home) as tui:
        tui.sees("The demo")
        tui.keys("enter")
        workers = tui.sees("Phase: accreditation")
        tui.keys("q")
    return machine.home / "demo", workers


@pytest.fixture
def sample(built, machine, tmp_path, monkeypatch):
    """Opens the TUI on a copy, which is the current folder."""
    shutil.copytree(built[0], tmp_path / "copy", ignore=shutil.ignore_patterns("source"))
    monkeypatch.chdir(tmp_path / "copy")

    def opened(user=MSP, **options):
        tui = Terminal(machine, "tui", "--as", user, "--keys", machine.home / "demo-keys", **options)
        tui.sees("Intended uses")
        return tui

    return opened


def drafts():
    return {path.name: path.read_bytes() for path in Path("documents").glob("*.pdf")}


def sign(tui):
    tui.sees("You are about to sign this")
    tui.type(PASSPHRASE)
    tui.keys("enter")


def test_the_picker_builds_the_sample_with_workers(built):
    folder, workers = built
    assert workers >= 2 and len(list(folder.glob("documents/*.pdf"))) == 4


def test_drafts_are_written_after_a_try_that_was_cancelled(sample):
    # All four take a minute or two, and the picker has laid them out in full.
    outline = YAML(typ="safe").load(ROOT / "templates/outline.yaml")
    for document in outline["documents"]:
        if document["name"] in ("accreditation-plan", "vv-plan", "vv-report"):
            document |= {"sections": document["sections"][:1], "appendices": []}
    write("templates/outline.yaml", outline)
    before = drafts()
    with sample() as tui:
        tui.choose(DRAFTS)
        tui.until(lambda: len(tui.workers) >= 2)
        # Stopped, they can never finish: only a cancel that ends them gets past this.
        for worker in tui.workers:
            worker.suspend()
        tui.keys("ctrl+x")
        tui.sees("Cancelled.")
        assert tui.workers == [] and drafts() == before
        tui.choose(DRAFTS)
        assert tui.sees("Wrote 4 drafts") >= 2 and tui.workers == []
        tui.choose("Write and read a draft of the Designation Request")
        tui.until(lambda: "designation-request.pdf" in tui.words.replace(" ", ""))
        tui.close("There is no desktop")
        tui.keys("q")
    assert all(drafts()[name] != before[name] for name in before)
    assert "Notional" in text_of("documents/designation-request.pdf")


def test_quitting_does_not_wait_for_the_workers(sample):
    before = record(), drafts()
    with sample() as tui:
        tui.choose(DRAFTS)
        tui.until(lambda: len(tui.workers) >= 2)
        for worker in tui.workers:
            worker.suspend()
        tui.keys("q")
        tui.sees("Work is still going on")
        tui.keys("enter")
    assert (record(), drafts()) == before


def test_closing_the_window_in_mid_job_leaves_nothing(sample, machine):
    before = drafts()
    with sample(status=-signal.SIGHUP) as tui:
        tui.choose(DRAFTS)
        tui.until(lambda: len(tui.workers) >= 2 and list(machine.temporary.glob("**/weasyprint-*")))
        os.killpg(tui.process.pid, signal.SIGHUP)
    assert drafts() == before


def test_a_member_verifies_views_votes_and_makes_a_key(sample, machine):
    with sample(MEMBER) as tui:
        tui.choose("Verify the whole record")
        assert tui.sees("Head of the log") >= 2
        assert "Verified Log entries" in tui.words
        tui.close("Head of the log")

        tui.choose("See the evidence of AC-2.2")
        tui.sees("SIU-1 › AC-2.2")
        tui.keys("o")
        tui.sees("There is no desktop")
        (figure,) = machine.temporary.glob("**/figure-*.html")
        assert "image/svg" in figure.read_text(encoding="utf-8")
        tui.close("There is no desktop")

        tui.choose("Read the Accreditation Report")
        tui.sees("There is no desktop")
        assert list(machine.temporary.glob("**/accreditation-report-r1.pdf"))
        tui.close("There is no desktop")

        tui.choose("Vote on the recommendation for SIU-2")
        tui.sees("Review (Ctrl+S)")
        tui.keys("down space")
        tui.sees("●▌ Use the simulation with modifications")
        tui.keys("ctrl+s")
        sign(tui)
        tui.sees("Signed: vote on SIU-2")

        tui.choose("Make my key")
        tui.sees("Make (Ctrl+S)")
        tui.type("several words")
        tui.sees("•" * len("several words"))
        tui.tab_to("Once more")
        tui.type("several words")
        tui.keys("enter")
        tui.sees("Your key is made")
        tui.close("Your key is made")
        tui.keys("q")
    assert len(list(machine.home.glob("demo-keys/stability-expert-*.key"))) == 2


def test_a_proponent_imports_assesses_supposes_edits_and_submits(built, machine, vva, monkeypatch):
    source, keys = built[0] / "source", machine.home / "demo-keys"
    vva("init", ".", "--from", source / "project.yaml")
    monkeypatch.setenv("VVA_PASSPHRASE", PASSPHRASE)
    for name in ("head-of-ship-safety", "simulation-lead"):
        vva("key", "enrol", *keys.glob(f"{name}*.pub"), "--as", AA, "--keys", keys)
    with Terminal(machine, "tui", "--as", MSP, "--keys", keys) as tui:
        tui.sees("Intended uses")
        tui.choose("Import runs or results")
        tui.sees("Preview (Ctrl+S)")
        tui.type(str(source / "manifest.csv"))
        tui.sees("manifest.csv")
        tui.keys("ctrl+s")
        assert tui.sees("If you import:") >= 2
        tui.keys("enter")
        assert tui.sees("Imported:") >= 2

        tui.choose("Assess")
        assert tui.sees("Every outcome is up to date") >= 2

        tui.choose("What if: try other limits")
        tui.sees("Passing")
        tui.keys("down down enter")
        tui.sees("Try (Ctrl+S)")
        tui.type("0.01\r")
        tui.until(lambda: re.search(r"\d+ → \d+ of 30", tui.words))
        tui.close("nothing is recorded")

        tui.choose("Edit SIU-1")
        tui.sees("Save (Ctrl+S)")
        tui.type("Amended ")
        tui.sees("Amended")
        tui.keys("ctrl+s")
        tui.sees("Saved:")

        tui.choose("Submit the Designation Request")
        tui.sees("Review (Ctrl+S)")
        tui.keys("ctrl+s")
        sign(tui)
        tui.sees("Signed:")
        tui.keys("q")
    actions = [entry["action"] for entry in vva("log", "--json").json["entries"]]
    assert actions[-4:] == ["import", "assess", "load", "submit"]
    assert Path("documents/issued/designation-request-r1.pdf").is_file()
