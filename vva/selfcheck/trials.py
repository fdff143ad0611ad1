"""Seeded trials on synthetic data whose truth is known: how often does each interval hold it?"""

import math
from collections.abc import Callable, Iterator

from vva.assessment.result import Outcome
from vva.selfcheck.examples import Finding
from vva_analysis.reference.known_roll import MOTIONS, coverage
from vva_analysis.reference.known_tails import TRIALS, outcomes

# Runs, and the minutes of each.
_GAUSSIAN_CAMPAIGNS = ((1, 30), (6, 5), (10, 3), (20, 10))
_HARD_CAMPAIGNS = ((3, 10), (10, 3))
_LEAST, _MOST = 0.88, 0.95
_MOST_BELOW = 0.05
# The manual states how seldom these hold the truth, and how often they lie below it. They are never shown as a pass.
_KNOWN_SHORTFALLS = {
    "GPD logarithm, shape 0.1": (0.917, 0.082),
    "GPD logarithm, shape -0.1": (0.872, 0.127),
    "split-time by goodness of fit, exponential tail": (0.885, _MOST_BELOW),
}


def coverage_trials(trials: int, progress: Callable[[str], None]) -> Iterator[Finding]:
    for motion in MOTIONS:
        for runs, minutes in _GAUSSIAN_CAMPAIGNS if motion.endswith("damping") else _HARD_CAMPAIGNS:
            case = f"{motion}, {runs} × {minutes} min"
            progress(f"Trials of σ and A90: {case}")
            shares = coverage(motion, runs=runs, duration_s=60 * minutes, trials=trials)
            for name, share in zip(("σ", "A90"), shares, strict=True):
                yield of_statistic(f"{name}, {case}", share, trials)
    for name in TRIALS:
        progress(f"Trials of {name}")
        holding, below, _ = outcomes(name, trials)
        yield of_rate(name, holding, below, trials)


def of_statistic(subject: str, share: float, trials: int) -> Finding:
    """An interval that is too wide fails too, since it would meet Box 2 too easily."""
    least, most = _LEAST - _chance(_LEAST, trials), min(1, _MOST + _chance(_MOST, trials))
    outcome: Outcome = "pass" if least <= share <= most else "fail"
    return Finding(subject, "nominal 90%", f"{least:.1%} to {most:.1%}", f"{share:.1%}", outcome)


def of_rate(subject: str, holding: float, below: float, trials: int) -> Finding:
    least, most = _KNOWN_SHORTFALLS.get(subject, (0.95, _MOST_BELOW))
    least, most = least - _chance(least, trials), most + _chance(most, trials)
    fails = holding < least or below > most
    outcome: Outcome = "fail" if fails else "review" if subject in _KNOWN_SHORTFALLS else "pass"
    expected, found = f"at least {least:.1%}; at most {most:.1%} below", f"{holding:.1%}; {below:.1%} below"
    return Finding(subject[:1].upper() + subject[1:], "nominal 95%", expected, found, outcome)


def _chance(share: float, trials: int) -> float:
    """So many standard errors that a sound installation seldom fails a row by chance."""
    return 2.5 * math.sqrt(share * (1 - share) / trials)
