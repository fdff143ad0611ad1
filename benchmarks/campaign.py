"""Import and assessment of a synthetic campaign in CSV: 36 conditions, 8 channels, 2,000 s a run at 10 Hz."""

import shutil
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow.csv

from measuring import VVA, Cost, medians, row, run, timed, watched, write_definition

CHANNELS = ("roll", "pitch", *(f"angle_{number}" for number in range(3, 9)))
CONDITIONS = [{"id": f"C{n}", "speed_kn": 5 * (n // 12), "heading_deg": 15 * (n % 12)} for n in range(36)]
RUNS, SAMPLES, DT_S = 720, 20_000, 0.1


def write_run(folder: Path, number: int) -> str:
    """Narrow-banded Gaussian motions with a little noise, to five decimals. Returns its row of a manifest."""
    path, rng = folder / f"{number}.csv", np.random.default_rng(number)
    if not path.exists():
        tuning = np.fft.rfftfreq(SAMPLES, DT_S) * np.linspace(7, 14, len(CHANNELS))[:, None]
        response = 1 / (1 - tuning**2 + 0.2j * tuning)
        motions = np.fft.irfft(np.fft.rfft(rng.standard_normal((len(CHANNELS), SAMPLES))) * response)
        motions = np.round(12 * motions + 0.01 * rng.standard_normal(motions.shape), 5)
        columns = {f"{name} [deg]": values for name, values in zip(CHANNELS, motions, strict=True)}
        table = pyarrow.table({"time [s]": np.round(DT_S * np.arange(SAMPLES), 1)} | columns)
        pyarrow.csv.write_csv(table, path.with_suffix(".partial"))
        path.with_suffix(".partial").rename(path)
    return f"runs/{path.name},{('model', 'simulation')[number % 2]},C{number // 2 % len(CONDITIONS)}"


def manifest(work: Path, numbers: range) -> Path:
    (work / "runs").mkdir(exist_ok=True)
    with ProcessPoolExecutor() as pool:
        lines = pool.map(partial(write_run, work / "runs"), numbers, chunksize=20)
        path = work / f"runs-{numbers.start}-{numbers.stop}.csv"
        path.write_text("\n".join(["file,source,condition", *lines]))
    return path


def imported_and_assessed(work: Path, runs: Path, *options: str, measure: Callable[..., Cost] = timed) -> Cost:
    project = work / "campaign"
    shutil.rmtree(project, ignore_errors=True)
    run(VVA, "init", project, "--from", write_definition(work / "campaign.yaml", CHANNELS, CONDITIONS))
    cost = measure(VVA, "import", runs, "--project", project, *options)
    return cost + measure(VVA, "assess", "--project", project, *options)


def after_a_margin(work: Path, percent: float) -> Cost:
    """That of A90, whose criterion takes longer than that of σ."""
    margin = {"setting": "rare_over_margin_percent", "value": percent, "rationale": "A trial."}
    changed = write_definition(work / "campaign.yaml", CHANNELS, CONDITIONS, tailoring=[margin])
    run(VVA, "load", changed, "--project", work / "campaign")
    return timed(VVA, "assess", "--project", work / "campaign")


def after_a_run(work: Path, number: int) -> Cost:
    run(VVA, "import", manifest(work, range(number, number + 1)), "--project", work / "campaign")
    return timed(VVA, "assess", "--project", work / "campaign")


def rows(work: Path, *, tenfold: bool) -> Iterator[str]:
    runs, project = manifest(work, range(RUNS)), work / "campaign"
    size = sum((work / "runs" / f"{number}.csv").stat().st_size for number in range(RUNS))
    baseline, first, *again = medians(
        9,
        partial(timed, sys.executable, Path(__file__).with_name("pandas_loop.py"), runs),
        partial(imported_and_assessed, work, runs),
        partial(after_a_margin, work, 7),
        partial(after_a_run, work, RUNS),
    )
    yield row(f"import and assess {RUNS} runs, {size / 1e9:.2f} GB; a pandas loop", first.seconds, baseline.seconds, 1)
    for what, cost in zip(("a changed margin", "one more run"), again, strict=True):
        yield row(f"assess after {what}; the first import and assessment", cost.seconds, first.seconds, 0.1)
    alone = imported_and_assessed(work, runs, "--workers", "1")
    yield row("import and assess with one worker; the pandas loop", alone.seconds, baseline.seconds, None)
    if tenfold:
        # Watching memory takes processor time from the workers, so both sizes are watched, and only here.
        small = partial(imported_and_assessed, work, runs, measure=watched)
        many = manifest(work, range(10 * RUNS))
        (before,), large, (after,) = (
            medians(2, small),
            imported_and_assessed(work, many, measure=watched),
            medians(2, small),
        )
        yield row(f"{10 * RUNS:,} runs; {RUNS} runs", large.seconds, (before + after).seconds / 2, 11)
        yield row("their peak memory", large.peak_mb, (before + after).peak_mb, 1.5, "MB")
        yield row("their peak memory; 1 GB", large.peak_mb, 1000, 1, "MB")
    shutil.rmtree(project)
