"""Writing drafts: which, when, and always to the same bytes."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from builders import import_ready, pair, start, write


@pytest.mark.parametrize("format", ["pdf", "docx"])
def test_one_record_gives_identical_bytes_in_another_process_place_and_time(vva, short, format):
    vva("report", "--document", "vv-report", "--format", format, "--out", "first")
    environment = os.environ | {
        "PYTHONHASHSEED": "5",
        "TZ": "Asia/Tokyo",
        "XDG_CACHE_HOME": str(Path("cache").absolute()),
    }
    command = [
        "-m",
        "vva",
        "report",
        "--document",
        "vv-report",
        "--format",
        format,
        "--out",
        ".",
        "--project",
        Path.cwd(),
    ]
    subprocess.run([sys.executable, *command], cwd="figures", env=environment, check=True, capture_output=True)
    assert Path(f"first/vv-report.{format}").read_bytes() == Path(f"figures/vv-report.{format}").read_bytes()


def test_a_draft_is_laid_out_again_only_when_it_or_what_it_rests_on_has_changed(vva, short):
    def written():
        return "Writing" in vva("report", "--format", "html", "--document", "vv-report").err

    assert [written(), written()] == [True, False]
    for change in (
        lambda: write("documents/vv-report.html", "Edited by hand."),
        lambda: write("templates/style.css", "h1 { color: green }"),
        lambda: import_ready(vva, pair("C1", 20, 30)),
    ):
        change()
        assert [written(), written()] == [True, False]
    assert "over-predicted by 10" in Path("documents/vv-report.html").read_text(encoding="utf-8")


def test_an_unknown_document_gets_the_near_spelling(vva):
    start(vva)
    assert "did you mean 'vv-report'" in vva("report", "--document", "v&v-report", status=2).err
