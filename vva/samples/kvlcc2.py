"""The MMG reference model as the code under review, with the public KVLCC2 tests if they are at hand."""

import shutil
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

import vva
from vva.project.fields import Entry
from vva.samples.files import read_campaign, write_columns, write_lines
from vva.support.errors import Problem, refuse
from vva.support.files import write_file
from vva.support.units import KNOT
from vva_analysis.reference.mmg import MmgShip, manoeuvre, runge_kutta

_UNITS = {"time": "s", "x": "m", "y": "m", "heading": "deg", "rudder": "deg", "rpm": "rpm"}
_CAPTIVE = "kvlcc2-captive/captive.csv"
# In project.yaml, this starts the lines that need the public data.
_WITH_DATA = "#data: "
_TIME_CONSTANT_S = 40


class Manoeuvre(Entry):
    condition: str
    rudder_deg: float
    check_deg: float | None = None
    duration_s: float
    test: str

    @property
    def kind(self) -> str:
        return "zigzag" if self.check_deg else "turning"


class Decay(Entry):
    condition: str
    test: str
    simulation: str


class Recipe(Entry):
    speed_kn: float
    dt_s: float
    ship: MmgShip
    manoeuvres: tuple[Manoeuvre, ...]
    decays: tuple[Decay, ...]
    steps_s: tuple[float, ...]
    varied: tuple[str, ...]


def add_public_data(source: Path, data: Path) -> None:
    recipe = read_campaign(source, Recipe)
    rows = [(f"kvlcc2-manoeuvres/{run.test}", "model", run.condition, run.kind, "MARIN") for run in recipe.manoeuvres]
    for decay in recipe.decays:
        for side, name in (("model", decay.test), ("simulation", decay.simulation)):
            rows.append((f"kvlcc2-roll-decay/{name}", side, decay.condition, "roll-decay", "SSPA"))
    names = [_CAPTIVE, *(row[0] for row in rows)]
    hint = "give --data the folder that holds kvlcc2-manoeuvres, kvlcc2-roll-decay and kvlcc2-captive"
    refuse(Problem(str(data / name), "no such file", hint) for name in names if not (data / name).is_file())
    for name in names:
        (source / name).parent.mkdir(exist_ok=True)
        shutil.copyfile(data / name, source / name)
    write_lines(source / "public.csv", ["file,source,condition,kind,profile", *map(",".join, rows)])
    definition = source / "project.yaml"
    text = definition.read_text(encoding="utf-8").replace(_WITH_DATA, "").replace("synthetic: true\n", "")
    write_file(definition, text.encode())


def build(source: Path, folder: Path, progress: Callable[[str], None]) -> None:
    progress("Simulating manoeuvres")
    recipe = read_campaign(source, Recipe)
    rows = [*_manoeuvres(source, recipe), *_step_responses(source, recipe)]
    write_lines(source / "manifest.csv", ["file,source,condition,kind,variant", *rows])
    project = vva.create(folder, source / "project.yaml")
    progress("Importing")
    for manifest in (source / "manifest.csv", source / "public.csv"):
        if manifest.exists():
            project.import_files(manifest)


def _manoeuvres(source: Path, recipe: Recipe) -> Iterator[str]:
    ship, (turn, zigzag, *_) = recipe.ship, recipe.manoeuvres
    runs = [(run, ship, recipe.dt_s, "") for run in recipe.manoeuvres]
    runs += [(turn, ship, step, f"step={step:g}") for step in recipe.steps_s]
    for name in recipe.varied:
        varied = replace(ship, coefficients={**ship.coefficients, name: 1.1 * ship.coefficients[name]})
        runs.append((zigzag, varied, recipe.dt_s, f"{name}=+10%"))
    for run, sailed, dt_s, variant in runs:
        order = run.model_dump(include={"rudder_deg", "check_deg", "duration_s"})
        found = manoeuvre(sailed, speed_m_s=KNOT * recipe.speed_kn, dt_s=dt_s, **order)
        name = f"mmg/{run.condition}_{variant.removesuffix('=+10%').replace('=', '') or 'base'}.csv"
        write_columns(source / name, {f"{key} [{_UNITS[key]}]": values for key, values in found.items()}, form="%.6f")
        yield f"{name},simulation,{run.condition},{run.kind},{variant}"


def _step_responses(source: Path, recipe: Recipe) -> Iterator[str]:
    for step in recipe.steps_s:
        time, states = np.arange(0, 6 * _TIME_CONSTANT_S, step), [np.zeros(1)]
        for _ in time[1:]:
            states.append(runge_kutta(lambda state, stage: (1 - state) / _TIME_CONSTANT_S, states[-1], step))
        name = f"mmg/Step_{step:g}s.csv"
        write_columns(source / name, {"time [s]": time, "response [-]": np.concatenate(states)}, form="%.14f")
        yield f"{name},simulation,Step,step-response,step={step:g}"
