"""Tiers 1 to 3 by EPOT on 100,000 hours that are made a batch at a time, and reduced to their peaks at once."""

import json
import shutil
import statistics
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from measuring import VVA, row, run, watched, write_definition
from vva_analysis.extrapolation.campaign import campaign_level, run_campaign
from vva_analysis.extrapolation.counting import counted_rate
from vva_analysis.extrapolation.envelope import declustered, envelope_peaks, run_decorrelation_s
from vva_analysis.extrapolation.epot import fit_pareto
from vva_analysis.extrapolation.tiers import TierOutcome, TierRule, tier_2, tier_3
from vva_analysis.motions.record import Floats, Record
from vva_analysis.reference import RollModel, Seaway, Ship
from vva_analysis.reference.ensemble import simulate_roll

ROLL = RollModel(natural_period_s=12, damping_ratio=0.05, quadratic_damping=0.4, vanishing_angle_deg=60)
SHIP = Ship(length_m=150, draught_m=5.5, roll=ROLL, wave_slope_factor=0.8)
HEIGHTS_M, HOURS, RUN_S, DT_S, BATCH = (7, 7.5, 8, 8.5), 100_000, 7200, 0.5, 500
HOURS_AS_FILES, FILE_S = 10_000, 36_000


def batch_of(height_m: float, rng: np.random.Generator, runs: int = BATCH, duration_s: float = RUN_S) -> Floats:
    sea = Seaway(wave_height_m=height_m, modal_period_s=14)
    return simulate_roll(SHIP, sea, runs=runs, duration_s=duration_s, dt_s=DT_S, rng=rng).roll


def stream() -> dict[str, float]:
    """As the check does it, except that the decorrelation time is the median over a condition's first batch."""
    rng, generating_s, exposure_s, start = np.random.default_rng(9), 0.0, 0.0, time.perf_counter()
    outcomes: list[tuple[float, TierOutcome]] = []
    for height_m in HEIGHTS_M:
        peaks, memory_s = [], 0.0
        for _ in range(HOURS * 3600 // RUN_S // BATCH // len(HEIGHTS_M)):
            before = time.perf_counter()
            records = [Record(roll, DT_S) for roll in batch_of(height_m, rng)]
            generating_s += time.perf_counter() - before
            memory_s = memory_s or statistics.median(map(run_decorrelation_s, records))
            peaks += [declustered(envelope_peaks(record), decorrelation_s=memory_s) for record in records]
            del records
        found = run_campaign(peaks, fit_pareto, target=campaign_level(peaks), data_set_s=40 * 3600, dt_s=DT_S)
        estimates = [None if isinstance(own, str) else own.rate_per_s for own in found.data_sets]
        true = counted_rate(found.events, exposure_s=found.exposure_s, confidence=0.95)
        outcomes.append((height_m, tier_2(estimates, true, TierRule()).outcome))
        exposure_s += found.exposure_s
    assert tier_3(outcomes)[2] == 0
    analysing_s = time.perf_counter() - start - generating_s
    return {"hours": exposure_s / 3600, "generating_s": generating_s, "analysing_s": analysing_s}


def rows(work: Path) -> Iterator[str]:
    cost = watched(sys.executable, __file__, work / "stream.json")
    found = json.loads((work / "stream.json").read_text())
    what = f"tiers 1 to 3 by EPOT on {found['hours']:,.0f} hours"
    yield row(f"{what}; generating them", found["analysing_s"], found["generating_s"], 1)
    yield row("its peak memory; 1 GB", cost.peak_mb, 1000, 1, "MB")
    yield from _through_a_project(work)


def _through_a_project(work: Path) -> Iterator[str]:
    folder, rng, generating_s = work / "long", np.random.default_rng(9), 0.0
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for batch in range(HOURS_AS_FILES * 3600 // FILE_S // 250):
        before = time.perf_counter()
        rolls = batch_of(8, rng, 250, FILE_S)
        generating_s += time.perf_counter() - before
        for number, roll in enumerate(rolls):
            np.savez(folder / f"{batch}-{number}.npz", roll_rad=roll[~np.isnan(roll)].astype(np.float32))
    criterion = {"id": "AC", "text": "Met.", "check": "extrapolation-tiers", "method": "epot"}
    details = [{"id": "D", "text": "Rates.", "metric": "Passing rate.", "criterion": criterion}]
    use = {"id": "U", "statement": "Use.", "requirements": [{"id": "H", "text": "Rates.", "details": details}]}
    run(
        VVA, "init", folder, "--from", write_definition(folder / "d.yaml", ["roll"], [{"id": "C"}], intended_uses=[use])
    )
    filed = ("--source", "simulation", "--condition", "C", "--kind", "campaign", "--dt", str(DT_S))
    cost = watched(VVA, "import", folder / "*.npz", "--project", folder, *filed)
    cost += watched(VVA, "assess", "--project", folder)
    what = f"import and assess {HOURS_AS_FILES:,} hours in {HOURS_AS_FILES * 3600 // FILE_S:,} NumPy files"
    yield row(f"{what}; generating them", cost.seconds, generating_s, None)
    shutil.rmtree(folder)


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(json.dumps(stream()))
