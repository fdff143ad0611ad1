"""A project for the tests of documents."""

import pytest

from builders import import_ready, pair, start, write
from pages import picture

HOSTILE = "=1+1 <b>{{ 7 * 7 }}</b> \x1b"
WIDE = "\n".join("| " + " | ".join(row) + " |" for row in (["Measured"] * 11, ["---"] * 11, ["1234.5"] * 11))
SHORT = """
documents:
  - name: vv-report
    title: V&V Report
    purpose: reports
    report: true
    sections: [{title: Risks, narrative: risks}, {title: Results, template: results}]
"""


@pytest.fixture
def short(vva):
    """A project with a figure, a table, a wide table and a result, in a report of two sections."""
    picture("figures/hull form.jpg", "CMYK")
    risks = (
        f"{HOSTILE}. See [](#hull-form) and [](#sizes).\n\n![The hull](<figures/hull form.jpg>)\n\nTable: Sizes "
        f"{{#sizes}}\n\n{WIDE}\n\n1. One\n2. Two"
    )
    write("templates/outline.yaml", SHORT)
    start(vva, narrative={"risks": risks}, documents={"paper": "Letter", "marking": "RESTRICTED", "preparer": "Åse"})
    import_ready(vva, pair("C1", 20, 21))
