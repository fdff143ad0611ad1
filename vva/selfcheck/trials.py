"""Seeded trials on synthetic data whose truth is known: how often does each interval hold it?"""

import math
from collections.abc import Callable, Iterator

from vva.assessment.result import Outcome
from vva.selfcheck.examples import Finding
from vva_analysis.reference.known_roll import coverage
from vva_analysis.reference.known_tails import TRIALS, outcomes

_ALLOWANCE = 0.05
# The manual states that these cover too seldom. They are never shown as a pass, and fail if they are much worse still.
_KNOWN_SHORTFALLS = ("GPD logarithm, shape -0.1", "split-time by goodness of fit, exponential tail")
_FLOOR = 0.8


def coverage_trials(trials: int, progress: Callable[[str], None]) -> Iterator[Finding]:
    for damping in (0.05, 0.15):
        for runs, minutes in ((1, 30), (6, 5), (10, 3), (20, 10)):
            case = f"{damping:.0%} damping, {runs} × {minutes} min"
            progress(f"Trials of σ and A90: {case}")
            shares = coverage(runs=runs, duration_s=60 * minutes, damping=damping, trials=trials)
            for name, share in zip(("σ", "A90"), shares, strict=True):
                yield _finding(f"{name}, {case}", 0.9, share, trials)
    for name in TRIALS:
        progress(f"Trials of {name}")
        yield _finding(name, 0.95, outcomes(name, trials)[0], trials)


def _finding(subject: str, nominal: float, share: float, trials: int) -> Finding:
    known = subject in _KNOWN_SHORTFALLS
    least = _FLOOR if known else nominal - _ALLOWANCE
    # Three standard errors, so that chance alone fails no row.
    least -= 3 * math.sqrt(least * (1 - least) / trials)
    outcome: Outcome = "fail" if share < least else "review" if known else "pass"
    title = subject[:1].upper() + subject[1:] if subject[0] != "σ" else subject
    return Finding(title, f"nominal {nominal:.0%}", f"at least {least:.1%}", f"{share:.1%}", outcome)
