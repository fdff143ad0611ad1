"""A PDF's paper, markings and attachments, and what happens without Pango."""

import json
import os
import re
import subprocess
import sys

import pytest
from pypdf import PdfReader

from builders import start, write
from pdf_checks import assert_archival
from vva.documents import pdf


def test_a_pdf_has_its_paper_marking_fingerprint_and_results(vva, short):
    vva("report", "--document", "vv-report")
    assert_archival("documents/vv-report.pdf")
    reader = PdfReader("documents/vv-report.pdf")
    (attached,) = reader.attachments["results.json"]
    assert json.loads(attached)["results"]["AC1"]["outcome"] == "pass"
    texts = [" ".join(page.extract_text().split()) for page in reader.pages]
    for text in texts:
        assert text.count("RESTRICTED") == 2 and "DRAFT" in text and re.search("Snapshot [0-9a-f]{16}", text)
    sizes = {
        "Measured" in text: (page.mediabox.width, page.mediabox.height)
        for text, page in zip(texts, reader.pages, strict=True)
    }
    assert sizes == {True: (792, 612), False: (612, 792)}
    assert "See Figure 1 and Table 1." in " ".join(texts).replace("\xa0", " ")


def test_a_page_cannot_embed_a_local_file(tmp_path):
    secret = write(tmp_path / "secret.txt", "Not for print.")
    laid_out = pdf.lay_out(f'<link rel="attachment" href="{secret.as_uri()}"><p>Text</p>', {})
    assert not PdfReader(write(tmp_path / "out.pdf", laid_out.content)).attachments


def test_without_pango_only_pdf_output_is_refused(vva, tmp_path):
    start(vva)
    # This is how WeasyPrint fails: advice on standard output, then the loader's error.
    write("broken/weasyprint.py", "print('advice')\nraise OSError(\"cannot load library 'pango-1.0-0'\")")

    def report(*options):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "broken")}
        return subprocess.run(
            [sys.executable, "-m", "vva", "report", *options], env=environment, capture_output=True, text=True
        )

    refused = report("--json")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "Pango" in refused.stderr and pdf.pango_fix() in refused.stderr and "Traceback" not in refused.stderr
    assert report("--format", "html").returncode == 0


@pytest.mark.parametrize(
    ("system", "release", "fix"),
    [
        ("Linux", {"ID": "ubuntu", "ID_LIKE": "debian"}, "apt-get install libpango"),
        ("Linux", {"ID": "rocky", "ID_LIKE": "rhel centos fedora"}, "dnf install pango"),
        ("Darwin", {"ID": "none"}, "brew install pango"),
        ("Windows", {"ID": "none"}, "MSYS2"),
    ],
)
def test_the_fix_for_pango_suits_the_system(monkeypatch, system, release, fix):
    monkeypatch.setattr("platform.system", lambda: system)
    monkeypatch.setattr("platform.freedesktop_os_release", lambda: release)
    assert fix in pdf.pango_fix()
