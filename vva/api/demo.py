"""Building a sample project the way a user would: files, a definition, an import, and the documents."""

import importlib
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from warnings import catch_warnings, simplefilter

from vva.api import acts
from vva.assessment.assess import assess
from vva.checks.judgement.votes import informing, votes_of
from vva.documents.drafts import write_documents
from vva.documents.pdf import PangoMissing, require_weasyprint
from vva.process import keys
from vva.process.document_order import CM_PLAN, PLAN, REPORT, REQUEST, VV_PLAN, VV_REPORT
from vva.process.keys import folder_beside
from vva.project.acts import offices_for
from vva.project.consistency import unknown
from vva.project.database import Project
from vva.project.state import read_state
from vva.support.errors import VvaError, VvaWarning, refuse
from vva.support.files import copy_file
from vva.support.installation import resource_folder
from vva.support.words import listing

PASSPHRASE = "throwaway"
_WITHOUT_DATA = (
    "without --data this sample has no model tests: most criteria are not assessed, and its documents describe tests "
    "that it does not hold. docs/manoeuvring.md says where to get them"
)


@dataclass(frozen=True)
class Demo:
    """With `keys`, the `voter` is one of the panel who have yet to vote on the `use`."""

    project: Project
    documents: list[Path]
    warnings: list[str]
    keys: Path | None = None
    voter: str = ""
    use: str = ""


def build_demo(
    sample: str,
    out: Path,
    *,
    data: Path | None = None,
    keys: Path | None = None,
    progress: Callable[[str], None] = lambda step: None,
) -> Demo:
    """The sample's source files are left in `out/source`, as an example to follow."""
    samples = resource_folder("sample_projects")
    refuse(unknown("sample", sample, sorted(path.parent.name for path in samples.glob("*/project.yaml")), "SAMPLE"))
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise VvaError(out, "this exists already, and is not an empty folder", "choose a new folder with --out")
    if keys and keys.resolve().is_relative_to(out.resolve()):
        raise VvaError("--keys", "a private key must not be kept inside a project", "name a folder outside --out")
    builder = importlib.import_module(f"vva.samples.{sample}")
    if data and not hasattr(builder, "add_public_data"):
        raise VvaError("--data", f"the sample {sample} is wholly synthetic", "leave --data out, or build kvlcc2")
    lacking = hasattr(builder, "add_public_data") and not data
    warnings = [_WITHOUT_DATA] if lacking else []
    source, project = out / "source", Project(out)
    try:
        shutil.copytree(samples / sample, source, copy_function=shutil.copyfile)
        if data:
            builder.add_public_data(source, data)
        with catch_warnings():
            # They would tell of the repairs and assumptions that the sample is made to show.
            simplefilter("ignore", VvaWarning)
            builder.build(source, out, progress)
        progress("Assessing")
        assess(project)
    except BaseException:
        # The folder was empty, and half a sample would only be in the way of the next try.
        for made in out.glob("*"):
            remove = shutil.rmtree if made.is_dir() else Path.unlink
            remove(made)
        raise
    try:
        require_weasyprint()
    except PangoMissing as error:
        warning = f"{error}\n  The documents are HTML drafts instead, and nothing has been submitted."
        return Demo(project, write_documents(project, format="html"), [*warnings, warning])
    keys = keys or folder_beside(project)
    take_through_process(project, keys, progress)
    record = acts.read_record(project)
    documents = []
    for name in (PLAN, VV_PLAN, VV_REPORT, REPORT):
        documents.append(out / "documents" / f"{name}.pdf")
        copy_file(record.revisions[name][-1].path(project, "pdf"), documents[-1])
    return Demo(project, documents, warnings, keys, record.holders(["arp"])[-1], record.definition.intended_uses[-1].id)


def take_through_process(project: Project, key_folder: Path, progress: Callable[[str], None]) -> None:
    """The sample's notional participants go as far as the ARP's vote on the recommendations."""
    progress("Making and enrolling throwaway keys")
    listed = read_state(project).definition.participants
    people = sorted((person for person in listed if person.role != "other"), key=lambda person: person.role != "aa")
    held = {person.name: keys.new_key(person.name, PASSPHRASE, key_folder) for person in people}

    def act(kind: str, by: str, **given: object) -> None:
        rule = acts.rule_of(kind, by, **given)
        found = acts.prepare(acts.read_record(project), rule, lambda title: progress(f"Issuing the {title}"))
        acts.sign(found, held[by].private)

    for person in people:
        act("enrol", people[0].name, file=held[person.name].public_file)
    record = acts.read_record(project)

    def holder(kind: str, subject: str = "") -> str:
        return record.holders(offices_for(kind, subject, scp=record.has_scp)[:1])[0]

    for document in (REQUEST, PLAN, CM_PLAN, VV_PLAN, VV_REPORT):
        if document == VV_REPORT:
            act("review", holder("review"), reason="The work follows the V&V Plan.")
            _vote_on_criteria(project, act)
            chair, proponent = holder("approve", VV_REPORT), holder("submit", VV_REPORT)
            act("comment", chair, target="test_information", text="Say how each run starts.", assignee=proponent)
            act("resolve", proponent, number=1, choice="done", reason="See the Test Information.")
        act("submit", holder("submit", document), document=document)
        act("approve", holder("approve", document), document=document)
    act("submit", holder("submit", REPORT), document=REPORT)


def _vote_on_criteria(project: Project, act: Callable[..., None]) -> None:
    """Each member votes as the computed outcomes suggest."""
    record = acts.read_record(project)
    for placed in votes_of(record.definition):
        others = [other.criterion.id for other in informing(record.definition, placed)]
        short = [name for name in others if record.criteria[name].result.outcome != "pass"]
        choice, reason = ("no", f"{listing(short)} did not pass.") if short else ("yes", "")
        for member in record.holders(["arp"]):
            act("vote", member, subject=placed.criterion.id, choice=choice, reason=reason)
