"""The same walk through the TUI in the sample, and in a project of 1,000 conditions and 10,000 runs."""

import asyncio
import statistics
import time
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import numpy as np

from measuring import VVA, row, run, sample, write_definition
from vva.project.database import open_project
from vva.tui.app import PanelApp
from vva.tui.messages import OpenEvidence
from vva_analysis.reference.known_roll import DT_S, gaussian_roll

CHANNELS = ("roll", "pitch", "yaw_angle", "rudder")
# Each is a step of the walk. A name in capitals opens the criterion with most conditions.
WALK = {
    "the nine tabs": "2 3 4 5 6 7 8 9 1",
    "moving in the results and the runs": "3 down down pagedown end home 6 down down pagedown end home 1",
    "from a criterion down to a run, and back": "CRITERION right down enter down enter down escape escape escape",
    "search and filter": "3 f f slash 0 9 enter escape 1",
}


def large(work: Path) -> Path:
    folder = work / "panel"
    if not (folder / "built").exists():
        (folder / "data").mkdir(parents=True)
        conditions = [
            {"id": f"H{hs}-V{speed}-{heading:03}", "wave_height_m": hs, "speed_kn": speed, "heading_deg": heading}
            for hs, speed, heading in product(range(2, 12), range(0, 25, 5), range(0, 200, 10))
        ]
        rng, lines = np.random.default_rng(3), ["file,source,condition"]
        for number in range(10_000):
            motions = 3 * gaussian_roll(rng, runs=len(CHANNELS), duration_s=900, damping=0.1)
            np.savez(folder / "data" / str(number), **{f"{n}_deg": m for n, m in zip(CHANNELS, motions, strict=True)})
            lines.append(f"data/{number}.npz,{('model', 'simulation')[number % 2]},{conditions[number // 10]['id']}")
        (folder / "runs.csv").write_text("\n".join(lines))
        run(VVA, "init", folder, "--from", write_definition(folder / "d.yaml", CHANNELS, conditions))
        run(VVA, "import", folder / "runs.csv", "--project", folder, "--dt", str(DT_S))
        run(VVA, "assess", "--project", folder)
        (folder / "built").touch()
    return folder


async def walked(folder: Path) -> list[float]:
    """Processor seconds a key, since the test pilot adds waits of its costs to the time on the clock."""
    app, costs = PanelApp(open_project(folder), read_only=True), []
    async with app.run_test(size=(120, 40)) as pilot:
        await pilot.pause(0.5)
        criteria = app.session.status.criteria
        widest = max(criteria, key=lambda name: len(criteria[name].result.conditions))
        for keys in map(str.split, WALK.values()):
            start = time.process_time()
            for key in keys:
                if key.isupper():
                    app.post_message(OpenEvidence(widest))
                else:
                    await pilot.press(key)
                await pilot.pause()
            await pilot.pause(0.5)
            costs.append((time.process_time() - start) / len(keys))
    return costs


def rows(work: Path) -> Iterator[str]:
    folders = (large(work), sample(work))
    rounds = [[asyncio.run(walked(folder)) for folder in folders] for _ in range(5)]
    for step, what in enumerate(WALK):
        ours, baseline = (1000 * statistics.median(costs[side][step] for costs in rounds) for side in (0, 1))
        yield row(f"TUI, {what}: 10,000 runs; the sample", ours, baseline, 2, "ms")
