"""A synthetic project with 200 conditions and long texts, from ready statistics."""

from itertools import product

import numpy as np

from builders import NON_RARE, RARE, definition, import_ready, pair, write

LONG = (
    "The simulation shall reproduce the motions of the ship in every sea that she may meet in service, with a margin. "
)
CHANNELS = {"roll": 30, "pitch": 8, "lateral_acceleration_at_the_bridge_wing": 5}


def build(vva):
    conditions = [
        {"id": f"FullLoadDeparture-SS{sea}-V{speed:02}-H{heading:03}", "speed_kn": speed, "heading_deg": heading}
        | {"wave_height_m": 1.5 * sea - 3, "modal_period_s": 4 + sea}
        for sea, speed, heading in product(range(4, 9), (0, 5, 10, 15), range(0, 200, 20))
    ]
    names = [condition["id"] for condition in conditions]
    wide = [
        "| " + " | ".join(row) + " |"
        for row in ([f"Measurement{n}" for n in range(12)], ["---"] * 12, ["1234.5678"] * 12)
    ]
    described = definition(
        name="A very long name of a project " * 6,
        synthetic=True,
        conditions=conditions,
        channels=[
            {"name": name, "unit": "deg", "physical_limit": limit, "description": LONG}
            for name, limit in CHANNELS.items()
        ],
        criteria=[NON_RARE | {"text": LONG * 4}, RARE | {"require_each": "sea-state"}, {"check": "accuracy"}],
        use={"statement": LONG * 12, "conditions": names},
        documents={"marking": "COMMERCIAL IN CONFIDENCE", "paper": "letter", "distribution_statement": LONG * 3},
        narrative={"risks": f"{LONG * 20}\n\n{'x' * 300}\n\nTable: A wide table\n\n" + "\n".join(wide)},
    )
    vva("init", ".", "--from", write("d.yaml", described))
    rng, rows = np.random.default_rng(7), []
    for (name, condition), (channel, limit), statistic in product(
        zip(names, conditions, strict=True), CHANNELS.items(), ("std", "a90")
    ):
        level = limit * condition["wave_height_m"] / 40 * (2.1 if statistic == "a90" else 1)
        model, simulation = np.round(level * (1 + 0.04 * rng.standard_normal(2)), 3)
        rows += pair(name, model, simulation, within=round(0.08 * level, 3), channel=channel, statistic=statistic)
    import_ready(vva, rows)
