"""Figures at full size, as a page for a browser."""

from collections.abc import Sequence

from vva.assessment.result import AnyFigure
from vva.documents.html import rendered
from vva.documents.pictures import Pictures
from vva.project.state import ProjectState


def figure_page(state: ProjectState, title: str, figures: Sequence[AnyFigure]) -> str:
    pictures = Pictures()
    shown = pictures.exhibits(figures)
    project = state.definition.model_dump(include={"name", "synthetic", "documents"})
    data = {"project": project, "title": title, "figures": shown}
    return pictures.embedded(rendered(state.project.folder, "figures.html", data))
