"""`vva status` and opening the TUI, with 100,000 runs and on the sample."""

import sys
from collections.abc import Iterator
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np

from measuring import VVA, medians, row, run, sample, timed, watched, write_definition
from vva_analysis.reference.known_roll import DT_S, gaussian_roll

RUNS, CHANNELS = 100_000, ("roll", "pitch")
# As far as its first screen, with no terminal.
_OPEN_THE_TUI = """
import sys
from vva.project.database import open_project
from vva.tui.app import PanelApp

async def leave(pilot):
    await pilot.pause()
    pilot.app.exit()

PanelApp(open_project(sys.argv[1]), read_only=True).run(headless=True, size=(120, 40), auto_pilot=leave)
"""


def project(work: Path) -> Path:
    folder = work / "many"
    if not (folder / "built").exists():
        conditions = [
            {"id": f"H{hs}-V{speed}-{heading:03}", "wave_height_m": hs, "speed_kn": speed, "heading_deg": heading}
            for hs, speed, heading in product(range(2, 12), range(0, 25, 5), range(0, 200, 20))
        ]
        rng, lines, each = np.random.default_rng(5), ["file,source,condition"], RUNS // len(conditions)
        for condition in (condition["id"] for condition in conditions):
            (folder / "data" / str(condition)).mkdir(parents=True, exist_ok=True)
            motions = 3 * gaussian_roll(rng, runs=each * len(CHANNELS), duration_s=150, damping=0.1)
            for number, pair in enumerate(motions.reshape(each, len(CHANNELS), -1)):
                name = f"data/{condition}/{number}.npz"
                np.savez(folder / name, **{f"{channel}_deg": m for channel, m in zip(CHANNELS, pair, strict=True)})
                lines.append(f"{name},{('model', 'simulation')[number % 2]},{condition}")
        (folder / "runs.csv").write_text("\n".join(lines))
        run(VVA, "init", folder, "--from", write_definition(folder / "d.yaml", CHANNELS, conditions))
        run(VVA, "import", folder / "runs.csv", "--project", folder, "--dt", str(DT_S), "--accept", "spikes,clipping")
        run(VVA, "assess", "--project", folder)
        (folder / "built").touch()
    return folder


def rows(work: Path) -> Iterator[str]:
    folders = project(work), sample(work)
    commands = {"`vva status`": (VVA, "status", "--project"), "opening the TUI": (sys.executable, "-c", _OPEN_THE_TUI)}
    for what, command in commands.items():
        ours, baseline = medians(9, *(partial(timed, *command, folder) for folder in folders))
        yield row(f"{what}: 100,000 runs; the sample", ours.seconds, baseline.seconds, 2)
        yield row("its peak memory; 300 MB", watched(*command, folders[0], every_s=0.02).peak_mb, 300, 1, "MB")
