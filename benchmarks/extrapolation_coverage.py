"""Measures how often nominal 95% intervals hold a known rate. Prints the table in docs/extrapolation.md."""

from vva_analysis.reference.known_tails import TRIALS, outcomes

print("| interval | holds the truth | wholly below it | no estimate |\n|---|---|---|---|")
for name in TRIALS:
    print(f"| {name} | {' | '.join(f'{share:.1%}' for share in outcomes(name, 2000))} |")
