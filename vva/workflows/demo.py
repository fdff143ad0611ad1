"""Building a sample project the way a user would: files, a definition, an import, and the documents."""

import importlib
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from vva.assessment.assess import assess
from vva.documents.pdf import PangoMissing, require_weasyprint
from vva.documents.report import write_documents
from vva.errors import VvaError, refuse
from vva.files import copy_file
from vva.process.controlled import PLAN, REPORT, VV_PLAN, VV_REPORT
from vva.process.keys import folder_beside
from vva.project.consistency import unknown
from vva.project.database import Project
from vva.resources import resource_folder
from vva.workflows.acting import read_record
from vva.workflows.demo_process import take_through_process

_WITHOUT_DATA = (
    "without --data this sample has no model tests: most criteria are not assessed, and its documents describe tests "
    "that it does not hold. docs/manoeuvring.md says where to get them"
)


@dataclass(frozen=True)
class Demo:
    project: Project
    documents: list[Path]
    warnings: list[str]
    keys: Path | None = None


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
    builder = importlib.import_module(f"vva.workflows.samples.{sample}")
    if data and not hasattr(builder, "add_public_data"):
        raise VvaError("--data", f"the sample {sample} is wholly synthetic", "leave --data out, or build kvlcc2")
    lacking = hasattr(builder, "add_public_data") and not data
    warnings = [_WITHOUT_DATA] if lacking else []
    source, project = out / "source", Project(out)
    try:
        shutil.copytree(samples / sample, source, copy_function=shutil.copyfile)
        if data:
            builder.add_public_data(source, data)
        builder.build(source, project, progress)
        progress("Assessing")
        assess(project)
    except BaseException:
        # The folder was empty, and half a sample would only be in the way of the next try.
        for made in out.glob("*"):
            shutil.rmtree(made) if made.is_dir() else made.unlink()
        raise
    try:
        require_weasyprint()
    except PangoMissing as error:
        warning = f"{error}\n  The documents are HTML drafts instead, and nothing has been submitted."
        return Demo(project, write_documents(project, format="html"), [*warnings, warning])
    keys = keys or folder_beside(project)
    take_through_process(project, keys, progress)
    record = read_record(project)
    documents = []
    for name in (PLAN, VV_PLAN, VV_REPORT, REPORT):
        documents.append(out / "documents" / f"{name}.pdf")
        copy_file(record.revisions[name][-1].path(project, "pdf"), documents[-1])
    return Demo(project, documents, warnings, keys)
