"""Measures how often nominal 95% intervals hold a known rate. Prints the figures in docs/extrapolation.md.

With an argument, only the rows whose name holds it.
"""

import sys

import numpy as np

from vva_analysis.extrapolation.comparison import compare_rates
from vva_analysis.extrapolation.epot import fit_pareto
from vva_analysis.reference.known_tails import TRIALS, oscillator_data_set, outcomes_by_limits
from vva_analysis.reference.piecewise_linear import CAPSIZED, DT_S, true_rate

COUNT = 2000
names = [name for name in TRIALS if "".join(sys.argv[1:]) in name]

print("| interval | holds the truth | wholly below it | no estimate | ITTC's limits: hold | wholly below |")
print("|---|---|---|---|---|---|")
for name in names:
    exact, printed = ([f"{share:.1%}" for share in row] for row in outcomes_by_limits(name, COUNT))
    print(f"| {name} | {' | '.join([*exact, *(printed[:2] if name.startswith(('EPOT', 'split')) else ['', ''])])} |")

if any("oscillator" in name for name in names):
    rng = np.random.default_rng(2024)
    data_sets = [oscillator_data_set(int(rng.integers(2**62))) for _ in range(COUNT)]
    exposure_s = sum(seconds for _, _, seconds in data_sets)
    print("\n| level | events counted | by theory |\n|---|---|---|")
    for level in (40, 50, 55, CAPSIZED):
        events = sum(np.count_nonzero(peaks >= level) for peaks, _, _ in data_sets)
        print(f"| {level:g}° | {events} | {true_rate(level) * exposure_s:.0f} |")

    print("\n| target | the simulation's roll | pass | null | fail | intervals overlap |\n|---|---|---|---|---|---|")
    tails = [(fit_pareto(peaks), seconds) for peaks, _, seconds in data_sets]
    for target in (30, 40):
        for scale in (1, 0.85, 0.7):
            rates = [
                tail.extrapolate(target / (scale if n % 2 else 1), exposure_s=seconds, dt_s=DT_S).rate_with("exact")
                for n, (tail, seconds) in enumerate(tails)
            ]
            pairs = zip(rates[::2], rates[1::2], strict=True)
            found = [compare_rates(model=model, simulation=simulation, factor=10) for model, simulation in pairs]
            shares = np.mean([[*(f.outcome == o for o in ("pass", "null", "fail")), f.overlap] for f in found], axis=0)
            case = f"× {scale:g}, rate × {true_rate(target / scale) / true_rate(target):.2g}"
            print(f"| {target}° | {case} | {' | '.join(f'{share:.1%}' for share in shares)} |")
