"""A long campaign of roll. Its time histories are imported a batch at a time, and only their peaks are kept."""

import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

import vva
from vva.importing.result_tables import UPCROSSING_COLUMNS
from vva.project.fields import Entry
from vva.samples.files import read_recipe, write_columns, write_lines
from vva_analysis.extrapolation.split_time import perturb
from vva_analysis.motions.record import without_gaps
from vva_analysis.reference import RollModel, Ship
from vva_analysis.reference.ensemble import RollEnsemble, simulate_roll
from vva_analysis.reference.qualitative import backbone_from_gz, simulated_backbone, swept_response


class Recipe(Entry):
    seed: int
    batches: int
    runs: int
    duration_s: float
    dt_s: float
    capsize_deg: float
    split_time_condition: str
    split_time_level_deg: float
    regular_wave_slope_deg: float
    ship: Ship


def build(source: Path, folder: Path, progress: Callable[[str], None]) -> None:
    recipe, seaways = read_recipe(source, Recipe)
    _write_qualitative_validation(source, recipe.ship.roll, recipe)
    project = vva.create(folder, source / "project.yaml")
    import_runs = partial(project.import_files, source="simulation", kind="campaign", capsize_deg=recipe.capsize_deg)
    upcrossings = [f"# Synthetic data from vva_analysis.reference\ncondition,{','.join(UPCROSSING_COLUMNS)}"]
    generators = np.random.default_rng(recipe.seed).spawn(len(seaways))
    simulate = partial(simulate_roll, runs=recipe.runs, duration_s=recipe.duration_s, dt_s=recipe.dt_s)
    for (condition, seaway), rng in zip(seaways.items(), generators, strict=True):
        progress(f"Generating and importing synthetic runs for {condition}")
        with tempfile.TemporaryDirectory(prefix="vva-demo-") as scratch:
            for batch in range(recipe.batches):
                ensemble = simulate(recipe.ship, seaway, rng=rng)
                names = [f"{condition}_{batch * recipe.runs + run + 1:04}" for run in range(recipe.runs)]
                for name, roll in zip(names, ensemble.roll, strict=True):
                    if len(present := without_gaps(roll)) > 1:
                        np.savez(Path(scratch, name), roll_rad=present.astype(np.float32))
                if condition == recipe.split_time_condition:
                    upcrossings += (f"{condition},{row}" for row in _upcrossing_rows(ensemble, names, recipe))
            import_runs(Path(scratch, f"{condition}_*.npz"), condition=condition, dt_s=recipe.dt_s)
    write_lines(source / "upcrossings.csv", upcrossings)
    project.import_files(source / "upcrossings.csv")


def _upcrossing_rows(ensemble: RollEnsemble, names: list[str], recipe: Recipe) -> Iterator[str]:
    found = perturb(ensemble, level=np.radians(recipe.split_time_level_deg))
    columns = np.column_stack([found.times_s, found.rates, found.critical_rates, found.convergence_s])
    for run, (name, duration_s) in enumerate(zip(names, ensemble.durations_s, strict=True)):
        rows = [",".join(f"{value:.6g}" for value in row) for row in columns[found.runs == run]]
        yield from (f"{name},{duration_s:g},{row}" for row in (rows or [",,,"]) if duration_s)


def _write_qualitative_validation(source: Path, model: RollModel, recipe: Recipe) -> None:
    amplitudes = np.radians(np.linspace(1, 0.93 * model.vanishing_angle_deg, 30))
    backbone = {
        "amplitude [deg]": np.degrees(amplitudes),
        "period from the GZ curve [s]": backbone_from_gz(model, amplitudes),
        "simulated period [s]": simulated_backbone(model, amplitudes, dt_s=recipe.dt_s),
    }
    write_columns(source / "backbone.csv", backbone)
    tuning = np.linspace(0.6, 1.3, 57)
    frequencies = tuning * 2 * np.pi / model.natural_period_s
    rising, falling = swept_response(model, frequencies, wave_slope=np.radians(recipe.regular_wave_slope_deg))
    response = {
        "wave frequency over natural frequency": tuning,
        "frequency rising [deg]": np.degrees(rising),
        "frequency falling [deg]": np.degrees(falling),
    }
    write_columns(source / "response-curve.csv", response)
