"""The time and memory of a command, and a row of the table of targets."""

import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

Command = Sequence[str | Path]

VVA = Path(sys.executable).with_name("vva")


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_mb: float = 0.0

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(self.seconds + other.seconds, max(self.peak_mb, other.peak_mb))


def run(*command: str | Path, **environment: str) -> str:
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    return done.stdout


def timed(*command: str | Path, **environment: str) -> Cost:
    start = time.perf_counter()
    run(*command, **environment)
    return Cost(time.perf_counter() - start)


def watched(*command: str | Path, every_s: float = 0.25) -> Cost:
    """Memory is that of the command and all its workers together, with a page that they share counted once."""
    start, peak = time.perf_counter(), 0
    with psutil.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                sizes = [own.memory_full_info() for own in (process, *process.children(recursive=True))]
                peak = max(peak, sum(getattr(size, "pss", size.rss) for size in sizes))
            with suppress(psutil.TimeoutExpired):
                if process.wait(every_s):
                    sys.exit(f"{' '.join(map(str, command))} failed")
    if process.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed")
    return Cost(time.perf_counter() - start, peak / 1e6)


def medians(repeats: int, *measures: Callable[[], Cost]) -> list[Cost]:
    """The measures take turns, so that a slow spell of the machine falls on all of them."""
    rounds = [[measure() for measure in measures] for _ in range(repeats)]
    return [
        Cost(statistics.median(cost.seconds for cost in own), max(cost.peak_mb for cost in own))
        for own in zip(*rounds, strict=True)
    ]


def row(work: str, ours: float, baseline: float, target: float | None, unit: str = "s") -> str:
    ratio = ours / baseline
    verdict = "none" if target is None else f"≤ {target:g}: {'met' if ratio <= target else 'MISSED'}"
    return (
        f"| {work} | {_figure(ours)} {unit} | {_figure(baseline)} {unit} | "
        f"{ratio:.{2 if ratio >= 0.2 else 3}f} | {verdict} |"
    )


def sample(work: Path) -> Path:
    if not (work / "demo" / "documents" / "vv-report.pdf").exists():
        run(VVA, "demo", "--out", work / "demo")
    return work / "demo"


def write_definition(path: Path, channels: Sequence[str], conditions: Sequence[object], **more: object) -> Path:
    """One use, judged by the four boxes on σ and on A90."""
    details = [
        {
            "id": f"D-{motions}",
            "text": "Motions.",
            "metric": "Difference.",
            "criterion": {"id": motions, "text": "Met.", "check": "four-box", "motions": motions},
        }
        for motions in ("non-rare", "rare")
    ]
    described = {
        "name": "Benchmark",
        "synthetic": True,
        "simulation": {"name": "Code", "version": "1"},
        "channels": [{"name": name, "unit": "deg", "physical_limit": 30} for name in channels],
        "conditions": conditions,
        "intended_uses": [
            {"id": "U", "statement": "Use.", "requirements": [{"id": "H", "text": "Motions.", "details": details}]}
        ],
    }
    path.write_text(json.dumps(described | more))
    return path


def _figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
