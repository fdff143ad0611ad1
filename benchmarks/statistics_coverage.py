"""Measures how often nominal 90% intervals hold the truth. Prints the table in docs/methods.md."""

from vva_analysis.reference.known_roll import coverage

print("| damping | runs | σ | A90 | A90, binomial |\n|---|---|---|---|---|")
for damping in (0.05, 0.15):
    for runs, minutes in ((1, 30), (6, 5), (10, 3), (20, 10)):
        case = {"runs": runs, "duration_s": 60 * minutes, "damping": damping}
        shares = (*coverage(**case), coverage(**case, a90_interval="binomial")[1])
        print(f"| {damping:.0%} | {runs} × {minutes} min | {' | '.join(f'{share:.0%}' for share in shares)} |")
