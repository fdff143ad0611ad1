"""A "model test" and a "simulation" of a notional RO/PAX ship, as CSV files with a manifest."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

import vva
from vva.project.fields import Entry
from vva.samples.files import read_recipe, write_columns, write_lines
from vva_analysis.reference import Ship, integrate_roll, simulate

_COLUMNS = {
    "roll_deg": "roll [deg]",
    "roll_rate_deg_s": "roll_rate [deg/s]",
    "pitch_deg": "pitch [deg]",
    "heave_m": "heave [m]",
    "lateral_acceleration_m_s2": "lateral_acceleration [m/s^2]",
    "speed_kn": "speed [kn]",
    "heading_deg": "heading [deg]",
}
_DECAY_S = 240


class Recipe(Entry):
    seed: int
    runs: int
    duration_s: float
    dt_s: float
    model: Ship
    simulation: Ship


def build(source: Path, folder: Path, progress: Callable[[str], None]) -> None:
    progress("Generating synthetic runs")
    recipe, seaways = read_recipe(source, Recipe)
    ships = {"model": recipe.model, "simulation": recipe.simulation}
    manifest, time = ["file,source,condition"], np.arange(0, recipe.duration_s, recipe.dt_s)
    campaign = recipe.model_dump(include={"runs", "duration_s", "dt_s"})
    for (side, ship), rng in zip(ships.items(), np.random.default_rng(recipe.seed).spawn(2), strict=True):
        motions = simulate(ship, list(seaways.values()), **campaign, rng=rng)
        for condition, motion in zip(seaways, motions, strict=True):
            manifest.append(f"{side}/{condition}_*.csv,{side},{condition}")
            for run in range(recipe.runs):
                columns = {heading: getattr(motion, name)[run] for name, heading in _COLUMNS.items()}
                write_columns(source / side / f"{condition}_{run + 1}.csv", {"time [s]": time} | columns)
    write_lines(source / "manifest.csv", manifest)
    decays = {"time [s]": np.arange(0, _DECAY_S, recipe.dt_s)}
    calm = np.zeros((1, round(2 * _DECAY_S / recipe.dt_s) + 1))
    for side, ship in ships.items():
        roll = integrate_roll(ship.roll, calm, dt_s=recipe.dt_s, initial_roll=np.radians(10))[0][0]
        decays[f"{side} [deg]"] = np.degrees(roll)
    write_columns(source / "roll-decay.csv", decays)
    project = vva.create(folder, source / "project.yaml")
    progress("Importing")
    project.import_files(source / "manifest.csv")
