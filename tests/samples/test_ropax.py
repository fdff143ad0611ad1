"""The sample, built as a user would: from a wheel, outside the checkout."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import zipfile
from functools import cache
from pathlib import Path

import pytest
from pypdf import PdfReader

from builders import ROOT
from pdf_checks import assert_archival

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("sample")]

COMMON = [
    "1 Problem Statement",
    "2 M&S Requirements and Acceptability Criteria",
    "3 M&S Assumptions, Capabilities, Limitations & Risks/Impacts",
]
APPENDICES = [
    "M&S Description",
    "M&S Requirements Traceability Matrix",
    "Basis of Comparison",
    "References",
    "Acronyms",
    "Glossary",
]
# Table 1 of Reed and Zuzick (2015): sections from 4, and appendices from G.
TABLE_1 = {
    "accreditation-plan": (
        ["Accreditation Methodology", "Accreditation Issues", "Key Participants", "Planned Accreditation Resources"],
        ["Accreditation Programmatics", "Distribution List"],
    ),
    "vv-plan": (
        ["V&V Methodology", "V&V Issues", "Key Participants", "Planned V&V Resources"],
        ["V&V Programmatics", "Distribution List", "Accreditation Plan"],
    ),
    "vv-report": (
        ["V&V Task Analysis", "V&V Recommendations", "Key Participants",
         "Actual V&V Resources Expended", "V&V Lessons Learned"],
        ["V&V Programmatics", "Distribution List", "V&V Plan", "Test Information"],
    ),
    "accreditation-report": (
        ["Accreditation Assessment", "Accreditation Recommendations", "Key Participants",
         "Actual Accreditation Resources Expended", "Accreditation Lessons Learned"],
        ["Accreditation Programmatics", "Distribution List", "Accreditation Plan", "V&V Report"],
    ),
}  # fmt: skip


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Runs Python with the wheel's contents ahead of the checkout."""
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder / "site")

    def run(*arguments):
        environment = os.environ | {"PYTHONPATH": str(folder / "site")}
        done = subprocess.run([sys.executable, *arguments], cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    templates = "from vva.support.installation import resource_folder; print(resource_folder('templates'))"
    assert str(folder) in run("-c", templates)
    run.advice = run("-m", "vva", "demo", "--out", "demo")
    run.documents = folder / "demo" / "documents"
    return run


@cache
def pages(path):
    """The PDF's own tools are ten times as fast, where they are installed."""
    if shutil.which("pdftotext"):
        texts = (
            subprocess.run(["pdftotext", "-raw", path, "-"], capture_output=True, check=True)
            .stdout.decode()
            .split("\f")[:-1]
        )
    else:
        texts = [page.extract_text() for page in PdfReader(path).pages]
    return [" ".join(text.split()) for text in texts]


def test_the_sample_is_complete_and_shows_every_outcome(installed):
    assert installed("-m", "vva", "check", "--project", "demo") == "No problems found.\n"
    criteria = json.loads(installed("-m", "vva", "assess", "--project", "demo", "--json"))["criteria"]
    widest = max(criteria, key=lambda found: len(found["conditions"]))
    assert len(widest["conditions"]) >= 24
    assert len(widest["conditions"][0]["channels"]) >= 4
    assert {condition["outcome"] for found in criteria for condition in found["conditions"]} == {"pass", "fail", "null"}


@pytest.mark.parametrize("name", TABLE_1)
def test_each_document_has_its_sections_on_the_pages_that_its_contents_give(installed, name):
    sections, appendices = TABLE_1[name]
    expected = ["Executive Summary", *COMMON, *(f"{n} {title}" for n, title in enumerate(sections, start=4))]
    expected += [
        f"Appendix {letter} {title}"
        for letter, title in zip("ABCDEFGHIJK", [*APPENDICES, *appendices, "Methods"], strict=False)
    ]
    path = installed.documents / f"{name}.pdf"
    assert [mark.title for mark in PdfReader(path).outline if not isinstance(mark, list)][2:] == expected
    contents = PdfReader(path).pages[2].extract_text().replace(" ", "")
    for heading in (heading.replace(" ", "") for heading in expected):
        number = int(re.search(rf"^{re.escape(heading)}\.+(\d+)$", contents, re.MULTILINE)[1])
        assert heading in pages(path)[number - 1].replace(" ", "")
        assert f"Page {number} of {len(pages(path))}" in pages(path)[number - 1]


@pytest.mark.parametrize("name", TABLE_1)
def test_every_page_says_that_the_data_are_synthetic_and_none_is_unwritten(installed, name):
    for page in pages(installed.documents / f"{name}.pdf"):
        assert "SYNTHETIC DATA" in page
        assert "not written" not in page and "not given" not in page


def test_an_appendix_holds_the_whole_of_another_document(installed):
    inner, outer = (pages(installed.documents / f"{name}.pdf") for name in ("vv-plan", "vv-report"))
    first = outer.index(inner[0])
    assert outer[first : first + len(inner)] == inner
    assert "Appendix I V&V Plan" in outer[first - 1]
    assert "Appendix J Test Information" in outer[first + len(inner)]


def test_the_sample_awaits_the_vote_of_a_member_who_follows_its_advice(installed):
    assert json.loads(installed("-m", "vva", "status", "--project", "demo", "--json"))["phase"] == "accreditation"
    (command,) = (line for line in installed.advice.splitlines() if "vva vote" in line)
    Path(installed.documents.parent.parent, "passphrase").write_text("throwaway")
    assert "Signed: vote on SIU-2" in installed("-m", *shlex.split(command), "--passphrase-file", "passphrase")
    assert not list(installed.documents.parent.rglob("*.key"))
    assert "Verified." in installed("-m", "vva", "verify", "--project", "demo")


def test_the_first_page_after_the_contents_gives_the_recommendation_its_grounds_and_its_limits(installed):
    page = pages(installed.documents / "accreditation-report.pdf")[3]
    for words in (
        "Executive Summary",
        "Proposed for SIU-1",
        "Proposed for SIU-2",
        "Grounds.",
        "Limits.",
        "Do not rely on",
    ):
        assert words in page


@pytest.mark.parametrize("name", TABLE_1)
def test_a_document_with_others_bound_in_keeps_the_marks_of_pdf_a(installed, name):
    assert_archival(installed.documents / f"{name}.pdf")


def test_plans_hold_no_results(installed):
    telltale = re.compile(r"[✓✗○]|-predicted by|\d+ of \d+ conditions|Proposed for|simulation runs \(")
    assert telltale.search(" ".join(pages(installed.documents / "vv-report.pdf")))
    assert not telltale.search(" ".join(pages(installed.documents / "vv-plan.pdf")))
