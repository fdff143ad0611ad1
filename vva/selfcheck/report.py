"""Running the self-check, and writing its qualification report."""

import platform
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

import vva_analysis
from vva import __version__
from vva.assessment.result import Cell, Table
from vva.documents.html import rendered
from vva.documents.pdf import lay_out, require_weasyprint
from vva.project.audit_log import now
from vva.selfcheck.examples import Finding, worked_examples
from vva.selfcheck.trials import coverage_trials
from vva.support.digests import fingerprint_of
from vva.support.errors import VvaError
from vva.support.files import sha256_of, write_file


@dataclass(frozen=True)
class Qualification:
    examples: list[Finding]
    coverage: list[Finding]
    trials: int
    machine: dict[str, str]

    @property
    def failures(self) -> list[Finding]:
        return [finding for finding in (*self.examples, *self.coverage) if finding.outcome == "fail"]


def self_check(out: Path, *, trials: int, progress: Callable[[str], None] = lambda step: None) -> Qualification:
    if out.suffix.lower() not in (".pdf", ".html"):
        raise VvaError(out, "the report is written as PDF or HTML", "give the file the ending .pdf or .html")
    if out.suffix.lower() == ".pdf":
        require_weasyprint()
    found = Qualification(list(worked_examples()), list(coverage_trials(trials, progress)), trials, _machine())
    data = {
        "at": now(),
        "trials": trials,
        "machine": list(found.machine.items()),
        "failures": [finding.subject for finding in found.failures],
        "examples": _table("Worked examples", ("Example", "Source", "Expected"), found.examples),
        "coverage": _table("Coverage of intervals", ("Interval", "Confidence", "Required"), found.coverage),
    }
    html = rendered(None, "selfcheck.html", data)
    write_file(out, lay_out(html, {}).content if out.suffix.lower() == ".pdf" else html.encode())
    return found


def _machine() -> dict[str, str]:
    folder = Path(vva_analysis.__file__).parent
    code = fingerprint_of({path.relative_to(folder).as_posix(): sha256_of(path) for path in folder.rglob("*.py")})
    libraries = {name: version(name) for name in ("numpy", "scipy")}
    versions = {"vva": __version__, "Python": platform.python_version(), **libraries}
    return versions | {"System": platform.platform(), "Analysis code": f"SHA-256 begins {code[:16]}"}


def _table(title: str, columns: Sequence[str], findings: Sequence[Finding]) -> dict[str, object]:
    rows = tuple((f.subject, f.source, f.expected, f.found, Cell(outcome=f.outcome)) for f in findings)
    return Table(title=title, columns=(*columns, "Found here", "Outcome"), rows=rows).model_dump()
