"""Measures how often nominal 90% intervals hold the truth, and how often a code passes, for docs/methods.md."""

import math
from functools import partial

import numpy as np
from scipy import stats

from vva_analysis.acceptance import BoxLimits, four_box
from vva_analysis.estimate import Estimate
from vva_analysis.motions import Record, condition_statistics
from vva_analysis.reference import hard_motions
from vva_analysis.reference.known_roll import MOTIONS, campaigns, coverage, true_values

TRIALS = 1000
# These took no part in fitting the adaptive intervals.
UNSEEN = {
    "following seas, 12 kn and 8 s": partial(hard_motions.following_seas, speed_kn=12, period_s=8),
    "stronger parametric roll": partial(hard_motions.parametric_roll, variation=0.32),
    "rarer bursts of parametric roll": partial(hard_motions.parametric_roll, variation=0.2),
    "drift at 80 s": partial(hard_motions.with_slow_drift, period_s=80),
}
LIMITS = BoxLimits(small_motion=1.5, over_margin=0.9, under_margin=0.6, uncertainty=1.5)
Both = tuple[Estimate, Estimate | None]


def by_vva(records: list[Record], intervals: str) -> Both:
    found = condition_statistics(records, intervals=intervals)
    return found.std, found.a90


def by_whole_runs(records: list[Record]) -> Both:
    """The simpler remedy: a jackknife, over whole runs (three batches at least) if the motion shows memory."""
    values = np.concatenate([record.values for record in records])
    squares = (values - values.mean()) ** 2
    pieces = np.log([piece.mean() for piece in np.array_split(squares, 30)])
    has_memory = stats.kurtosis(values) > 1 or np.corrcoef(pieces[1:], pieces[:-1])[0, 1] > 0.4
    least = 3 if has_memory else 10
    count = len(records) * math.ceil(least / len(records))
    batches = np.array([batch.mean() for batch in np.array_split(squares, count)])
    rest, whole = np.log((batches.sum() - batches) / (count - 1)), math.log(batches.mean())
    centre = count * whole - (count - 1) * rest.mean()
    spread = stats.t.ppf(0.95, count - 1) * math.sqrt((count - 1) * rest.var())
    std = Estimate(*(math.exp(x / 2) for x in (whole, centre - spread, centre + spread)))
    a90 = condition_statistics(records, intervals="plain", minimum_batches=least).a90
    if a90 and has_memory:
        low, high = (a90.value * limit / std.value for limit in (std.low, std.high))
        a90 = Estimate(a90.value, min(a90.low, low), max(a90.high, high))
    return std, a90


METHODS = (partial(by_vva, intervals="plain"), by_whole_runs, partial(by_vva, intervals="adaptive"))


def held(found: list[Both], truths: tuple[float, float]) -> str:
    shares = (np.mean([bool(e[i]) and e[i].low <= truth <= e[i].high for e in found]) for i, truth in enumerate(truths))
    return " / ".join(f"{100 * share:.0f}" for share in shares)


def passing(stds: list[Estimate], gain: float) -> float:
    """Of 1,000 campaigns of 20 conditions, with σ from 2° to 8° and a limit of 30°, drawn from these trials."""
    rng, passed = np.random.default_rng(1), 0
    for _ in range(1000):
        outcomes = []
        for size in np.linspace(2, 8, 20):
            drawn = zip(rng.choice(len(stds), 2, replace=False), (size, gain * size), strict=True)
            model, simulation = (Estimate(k * stds[i].value, k * stds[i].low, k * stds[i].high) for i, k in drawn)
            sizes = model.value, simulation.value
            outcomes.append(
                four_box(model=model, simulation=simulation, standard_deviations=sizes, limits=LIMITS).outcome
            )
        passed += outcomes.count("pass") >= 14
    return passed / 1000


def main() -> None:
    heading = "| 1 × 30 min | 3 × 10 min, plain | whole runs | adaptive | 6 × 5 min | 10 × 3 min | 20 × 10 min |"
    print(f"| motion {heading}\n{'|---' * 8}|")
    gaussian = []
    for name, motion in (MOTIONS | UNSEEN).items():
        cells = []
        for runs, minutes in ((1, 30), (3, 10), (6, 5), (10, 3), (20, 10)):
            methods = METHODS if runs == 3 else METHODS[-1:]
            trials = campaigns(motion, runs=runs, duration_s=60 * minutes, trials=TRIALS)
            found = list(zip(*([method(records) for method in methods] for records in trials), strict=True))
            cells += [held(list(each), true_values(motion)) for each in found]
            gaussian = found if (name, runs) == ("5% damping", 3) else gaussian
        print(f"| {name} | {' | '.join(cells)} |", flush=True)
    print("\n| bias of the code | plain | whole runs | adaptive |\n|---|---|---|---|")
    for gain in (1.0, 0.9, 0.8, 1.2):
        shares = (passing([std for std, _ in each], gain) for each in gaussian)
        print(f"| {gain - 1:+.0%} | {' | '.join(f'{share:.0%}' for share in shares)} |")
    binomial = (coverage(name, runs=3, duration_s=600, a90_interval="binomial")[1] for name in list(MOTIONS)[:2])
    print("\nThe binomial interval on A90, at 5% and 15% damping:", *(f"{share:.0%}" for share in binomial))


if __name__ == "__main__":
    main()
