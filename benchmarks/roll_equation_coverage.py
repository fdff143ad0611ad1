"""How often the roll equation's 90% intervals hold the coefficients of a synthetic ship, under sensor noise.

Run with the tests' generators on the path: PYTHONPATH=tests python benchmarks/roll_equation_coverage.py
"""

import numpy as np
from scipy.signal import lfilter

from mechanism_runs import ROLL, SLOPE_GAIN, forced, in_beam_seas
from vva_analysis.estimate import CannotEstimate
from vva_analysis.nonlinear.roll_equation import Forced, identify

RECORDS, DRAWS = 10, 40
# The duration, the noise on roll in degrees and on the excitation as a share of it, and the noise's memory a sample.
CASES = {
    "0.1° and 2%": (600, 0.1, 0.02, 0.0),
    "0.5° and 10%": (600, 0.5, 0.1, 0.0),
    "0.1° and 2%, correlated over 1 s": (600, 0.1, 0.02, np.exp(-0.25)),
    "0.1° and 2%, 5 minutes": (300, 0.1, 0.02, 0.0),
    "0.5° and 10%, 40 minutes": (2400, 0.5, 0.1, 0.0),
}


def main() -> None:
    random = np.random.default_rng(0)
    for channel, make, gain in (("moment", forced, ROLL[4]), ("wave", in_beam_seas, SLOPE_GAIN)):
        runs, truth = [make(duration_s=2400, seed=seed) for seed in range(RECORDS)], (*ROLL[:4], gain)
        for name, (duration_s, on_roll, on_forcing, memory) in CASES.items():
            held, count = [], 4 * duration_s
            for run in runs * DRAWS:
                noise = lfilter([np.sqrt(1 - memory**2)], [1, -memory], random.standard_normal((2, count)))
                roll, forcing = run["roll"][:count], run[channel][:count]
                record = Forced(roll + on_roll * noise[0], forcing + on_forcing * forcing.std() * noise[1], 0.25)
                try:
                    found = identify([record], free_phase=channel == "wave", most_misfit=0.2)
                except CannotEstimate:
                    continue
                terms = [*(found.coefficient(n, 0.9) for n in range(4)), found.gain(ROLL[2] ** 0.5, 0.9)]
                held.append([term.low <= true <= term.high for term, true in zip(terms, truth, strict=True)])
            shares = " ".join(f"{share:.0%}" for share in np.mean(held, axis=0)) if held else ""
            print(f"{channel}, {name}: {len(held)} of {RECORDS * DRAWS} fitted; {shares}")


if __name__ == "__main__":
    main()
