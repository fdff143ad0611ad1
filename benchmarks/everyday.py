"""Starting the program, and writing the sample's documents."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from measuring import VVA, Cost, medians, row, run, sample, timed

_WEASYPRINT = "import sys, weasyprint\nfor name in sys.argv[1:]: weasyprint.HTML(name).write_pdf(name + '.pdf')"


def start_rows(work: Path) -> Iterator[str]:
    commands = ((sys.executable, "-c", "import pandas"), (VVA, "--help"), (VVA, "status", "--project", sample(work)))
    pandas, helping, status = medians(21, *(partial(timed, *command) for command in commands))
    yield row("`vva --help`; importing pandas", helping.seconds, pandas.seconds, 0.3)
    yield row("`vva status` on the sample; importing pandas", status.seconds, pandas.seconds, 1.5)


def report_rows(work: Path) -> Iterator[str]:
    report = (VVA, "report", "--project", sample(work), "--out", work / "drafts")
    run(*report, "--format", "html")
    pages = sorted((work / "drafts").glob("*.html"))
    assert len(pages) == 4

    def afresh() -> Cost:
        for draft in (work / "drafts").glob("*.pdf"):
            draft.unlink()
        return timed(*report)

    def unchanged() -> Cost:
        return timed(*report)

    alone, first, again = medians(3, partial(timed, sys.executable, "-c", _WEASYPRINT, *pages), afresh, unchanged)
    yield row("`vva report` on the sample; WeasyPrint alone", first.seconds, alone.seconds, 1.2)
    yield row("the same, unchanged", again.seconds, alone.seconds, 0.2)
