"""Reading a sample's recipe, and writing its files."""

import io
from pathlib import Path
from typing import TypeVar

import numpy as np

from vva.project.definition import Definition
from vva.project.fields import Entry
from vva.project.validation import validated
from vva.project.yaml_file import read_yaml
from vva.support.files import write_file
from vva_analysis.motions.record import Floats
from vva_analysis.reference import Seaway

Recipe = TypeVar("Recipe", bound=Entry)


def read_campaign(source: Path, model: type[Recipe]) -> Recipe:
    recipe = read_yaml(source / "campaign.yaml")
    return validated(model, recipe.data, recipe.where)


def read_recipe(source: Path, model: type[Recipe]) -> tuple[Recipe, dict[str, Seaway]]:
    """`campaign.yaml`, and the seaway of each condition in `project.yaml`."""
    described = read_yaml(source / "project.yaml")
    fields = {"wave_height_m", "modal_period_s", "speed_kn", "heading_deg"}
    conditions = validated(Definition, described.data, described.where).conditions
    return read_campaign(source, model), {c.id: Seaway(**c.model_dump(include=fields)) for c in conditions}


def write_lines(path: Path, lines: list[str]) -> None:
    write_file(path, "\n".join([*lines, ""]).encode())


def write_columns(path: Path, columns: dict[str, Floats], *, form: str = "%.4f") -> None:
    text = io.BytesIO()
    heading = f"# Synthetic data from vva_analysis.reference\n{','.join(columns)}"
    np.savetxt(text, np.column_stack(list(columns.values())), form, ",", header=heading, comments="")
    write_file(path, text.getvalue())
