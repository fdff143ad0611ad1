"""The definition, runs and tables that stand for a ledger's entries. All are synthetic."""

from functools import cache

from builders import NON_RARE, ROLL, definition, roll, write, write_run
from histories.ledger import PLACES

USES = {"U1": ("a", "b"), "U2": ("c",)}


def write_definition(path, stated):
    def use(name, places):
        criterion = {"id": f"{stated['numbering']}-{name}", "text": "Met.", **NON_RARE}
        details = [{"id": f"D-{name}", "text": "Detail.", "metric": "Metric.", "criterion": criterion}]
        requirements = [{"id": f"H-{name}", "text": "Requirement.", "details": details}]
        conditions = [stated[place] for place in places]
        return {"id": name, "statement": "Use.", "conditions": conditions, "requirements": requirements}

    def condition(number, place):
        sea = {"wave_height_m": stated[f"sea {place}"], "modal_period_s": 11}
        return {"id": stated[place], "speed_kn": 10, "heading_deg": 30 * number, **sea}

    sign = "-" if stated["polarity"] < 0 else ""
    content = definition(
        synthetic=True,
        simulation={"name": stated["code"], "version": stated["version"]},
        vessel={"name": "Ship", "length_m": stated["length"]},
        channels=[ROLL | {"name": stated["channel"]}],
        conditions=[condition(*numbered) for numbered in enumerate(PLACES, start=1)],
        profiles=[{"name": "basin", "columns": f"{stated['channel']}={sign}2"}],
        intended_uses=[use(*entry) for entry in USES.items()],
    )
    return write(path, content)


@cache
def _motions(seed):
    """σ is 2° at a gain of 1, well inside Box 1. Odd seeds are simulated, and last as long as two tests."""
    values = roll(seed, std=1, duration_s=400 if seed % 2 else 200)
    return 2 * (values - values.mean()) / values.std()


def std_of(item):
    """That of a ready statistic differs a little with its seed, so that no two coincide."""
    return round(abs(item.gain) * 2 * (1 if item.name else 1 + item.seed / 1000), 4)


def write_motions(folder, item, stated):
    values = item.gain * _motions(item.seed) + item.offset
    return write_run(folder / item.name, values, heading=f"time [s],{stated['channel']} [deg]")


def write_table(path, items, stated, *, with_versions=True):
    """A manifest with its runs, or a table of ready statistics."""
    runs = bool(items[0].name)
    lines = ["condition,source,code_version," + ("file,profile" if runs else "channel,statistic,value,low,high")]
    for item in items:
        cells = [stated[item.place], item.source, item.version if with_versions else ""]
        if runs:
            write_motions(path.parent, item, stated)
            cells += [item.name, "basin" if item.polarity else ""]
        else:
            cells += [stated["channel"], "std", *(f"{std_of(item) + by:.4f}" for by in (0, -0.5, 0.5))]
        lines.append(",".join(cells))
    return write(path, "\n".join([*lines, ""]))
