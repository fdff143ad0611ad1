"""Opening a PDF or a full figure in the desktop's viewer."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from vva.api.status import Status
from vva.assessment.passing_domain import passing_domain
from vva.assessment.result import AnyFigure, PlotFigure
from vva.process.document_order import TITLES
from vva.process.revisions import Revision
from vva.support.files import write_file
from vva.tui.dialogs.message import MessageDialog
from vva.tui.jobs import Progress
from vva.tui.outside import open_outside

if TYPE_CHECKING:
    from vva.tui.app import PanelApp


async def show_file(app: "PanelApp", path: Path) -> None:
    if open_outside(path):
        return app.say(f"Opened {path.name} in your viewer.")
    await app.push_screen_wait(MessageDialog("There is no desktop here to show it", f"The file is\n{path.absolute()}"))


async def show_subject(app: "PanelApp", subject: str) -> None:
    status = app.view.status
    if subject in TITLES:
        if latest := status.record.latest(subject):
            return await show_revision(app, latest)
        return app.run_entry(
            next(entry for entry in app.entries() if entry.title.endswith(f"draft of the {TITLES[subject]}"))
        )
    if figures := _figures_of(status, subject):
        return await show_figures(app, subject, lambda: figures)
    app.say("There is no figure or document for this.")


async def show_revision(app: "PanelApp", revision: Revision) -> None:
    """A checked copy, so that a viewer that saves its annotations cannot alter what was issued."""
    copy = app.scratch / revision.path(app.project, "pdf").name
    write_file(copy, revision.read(app.project, "pdf"))
    await show_file(app, copy)


async def show_figures(app: "PanelApp", title: str, figures: Callable[[], Sequence[AnyFigure]]) -> None:
    def drawn(progress: Progress) -> Path:
        from vva.documents.figure_page import figure_page

        path = app.scratch / f"figure-{len(list(app.scratch.iterdir())) + 1}.html"
        write_file(path, figure_page(app.view.status.state, title, figures()).encode())
        return path

    await show_file(app, await app.jobs.run("Drawing", drawn))


def _figures_of(status: Status, subject: str) -> list[AnyFigure]:
    if node := status.node(subject):
        domain = passing_domain(status.state, node) if node.level == "SIU" else None
        leaf = node.decisive()
        return (
            [domain.figure] if domain and domain.figure else list(leaf.standing.result.figures) if leaf.standing else []
        )
    name = next((name for name in status.criteria if subject.startswith(f"{name}/")), None)
    figures = list(status.criteria[name].result.figures) if name else []
    condition = subject.removeprefix(f"{name}/")
    own = (
        f.model_copy(update={"plots": tuple(p for p in f.plots if p.condition == condition)})
        for f in figures
        if isinstance(f, PlotFigure)
    )
    return [figure for figure in own if figure.plots] or figures
