"""The main job from end to end, which only `make test-floors` runs."""

import os
import shutil
import sys
from importlib.metadata import version

import docx
import pytest
from packaging.requirements import Requirement
from pypdf import PdfReader

from builders import ROOT
from compatibility.programs import TODAY, Program, ask, assert_verified, run, take_to_decision
from databases import PASSWORD, needs_server, new_address
from pdf_checks import assert_archival

pytestmark = [pytest.mark.slow, pytest.mark.floors, pytest.mark.xdist_group("main-job")]


@pytest.fixture(scope="module")
def today(tmp_path_factory):
    return Program(TODAY, tmp_path_factory.mktemp("home"))


@pytest.fixture(scope="module")
def project(today, tmp_path_factory):
    """The ropax sample, signed to its decisions."""
    folder = tmp_path_factory.mktemp("main-job")
    ask(today, folder, "demo", "--out", "project", "--keys", "keys")
    take_to_decision(today, folder / "project", folder / "keys")
    return folder / "project"


@pytest.mark.skipif(not os.environ.get("VVA_TEST_FLOORS"), reason="run 'make test-floors'")
def test_every_library_is_at_its_floor():
    wanted = map(Requirement, run([sys.executable, ".ci/floors.py"], ROOT).splitlines())
    floors = [found for found in wanted if found.specifier and (not found.marker or found.marker.evaluate())]
    assert floors and [str(found) for found in floors if version(found.name) not in found.specifier] == []


@pytest.mark.parametrize("name", ["accreditation-plan", "vv-plan", "vv-report", "accreditation-report"])
def test_each_document_is_an_archival_pdf(project, name):
    path = project / f"documents/issued/{name}-r1.pdf"
    assert_archival(path)
    pages = PdfReader(path).pages
    assert len(pages) > 10
    assert "Executive Summary" in pages[3].extract_text() and "SYNTHETIC DATA" in pages[-1].extract_text()


def test_a_report_is_written_for_word(today, project, tmp_path):
    ask(today, project, "report", "--format", "docx", "--document", "vv-report", "--out", tmp_path)
    document = docx.Document(tmp_path / "vv-report.docx")
    assert document.tables and document.inline_shapes
    assert any("Executive Summary" in paragraph.text for paragraph in document.paragraphs)


@pytest.mark.parametrize("suffix", ["xlsx", "reqif"])
def test_the_definition_comes_back_unchanged(today, project, tmp_path, suffix):
    ask(today, project, "export", "--out", tmp_path / f"definition.{suffix}")
    assert ask(today, project, "load", tmp_path / f"definition.{suffix}", "--dry-run")["changes"] == []


def test_the_project_and_its_package_verify(today, project, tmp_path):
    assert ask(today, project, "status")["phase"] == "decided"
    ask(today, project, "package", "--out", tmp_path / "project.zip")
    for package in ([], [tmp_path / "project.zip"]):
        verdict = ask(today, project, "verify", *package)
        assert_verified(verdict)
        assert verdict["checked"]["results"] > 0


@needs_server
def test_it_verifies_on_a_server(today, project, tmp_path):
    moved = shutil.copytree(project, tmp_path / "moved")
    ask(today, moved, "move", "--to", new_address(), VVA_DB_PASSWORD=PASSWORD)
    assert not (moved / "project.db").exists()
    assert_verified(ask(today, moved, "verify", VVA_DB_PASSWORD=PASSWORD))
