"""What a project claims, and what one without a history claims for the same evidence."""

import shutil
import tempfile
from pathlib import Path

from builders import run_vva
from histories.ledger import Item
from histories.synthetic_files import write_definition, write_table

FOR_USE = {"use-as-is": 2, "use-with-modifications": 1}
_BUILT = {}


def claims(assessed):
    """The estimates are among them, since they show a wrong run before an outcome does."""
    found = {}
    for criterion in assessed["criteria"]:
        found["outcome", criterion["id"]] = criterion["outcome"]
        found["reservations", criterion["id"]] = sorted(criterion["reservations"])
        for condition in criterion["conditions"]:
            found["outcome", criterion["id"], condition["id"]] = condition["outcome"]
            for channel in condition["channels"]:
                for source in ("model", "simulation"):
                    estimate = channel[source] and round(channel[source]["value"], 3)
                    found["estimate", condition["id"], channel["name"], source] = estimate
    return found | claims_of_uses(assessed)


def claims_of_uses(answer):
    found = {}
    for use in answer["intended_uses"]:
        found["outcome", use["id"]] = use["outcome"]
        found["reservations", use["id"]] = sorted(use["reservations"])
        found["proposal", use["id"]] = use["recommendation"]
        found |= {("scope", use["id"], name): "inside" for name in use["scope"]["inside"]}
        found |= {("scope", use["id"], name): f"outside, {why}" for name, why in use["scope"]["outside"].items()}
    return found


def differences(found, fresh):
    return {key: (found.get(key), fresh.get(key)) for key in found | fresh if found.get(key) != fresh.get(key)}


def bolder(found, fresh):
    """The differences that are not on the side of caution."""
    return {
        key: (ours, theirs)
        for key, (ours, theirs) in differences(found, fresh).items()
        if ours in ("pass", "inside") or (key[0] == "proposal" and FOR_USE.get(ours, 0) > FOR_USE.get(theirs, 0))
    }


def fresh_claims(ledger):
    """Cached by content, of which file names, profiles, the code, the hull and the version are no part."""

    def bare(item):
        gain, offset = ((item.polarity or 1) * number for number in (item.gain, item.offset))
        name = item.name and f"{item.seed}_{gain:g}_{offset:g}.csv"
        return Item(item.place, item.source, item.version and "1", item.seed, name, gain, offset, state=item.state)

    items = tuple(sorted(map(bare, ledger.counting() + ledger.reserved()), key=repr))
    stated = ledger.definition | {"version": "1", "code": "Code", "length": 140, "polarity": 1}
    content = items, tuple(stated.items())
    if content not in _BUILT:
        folder = Path(tempfile.mkdtemp(dir="."))
        _BUILT[content] = _build(folder, items, stated)
        shutil.rmtree(folder)
    return _BUILT[content]


def _build(folder, items, stated):
    here = "--project", folder / "project"
    empty = Path("empty", "-".join(map(str, stated.values())))
    if not empty.exists():
        run_vva("init", empty, "--from", write_definition(folder / "d.yaml", stated))
    shutil.copytree(empty, folder / "project")
    # One at a time, since an excluded run may be a copy of another, which one table could not hold.
    for number, item in enumerate(item for item in items if item.state == "excluded"):
        table = write_table(folder / f"aside{number}.csv", [item], stated)
        run_vva("import", table, "--add", *here)
        run_vva("runs", "exclude", item.name or table.name, "--reason", "Spoilt.", *here)
    for name, runs in (("runs.csv", True), ("ready.csv", False)):
        if rows := [item for item in items if item.state == "held" and bool(item.name) == runs]:
            run_vva("import", write_table(folder / name, rows, stated), "--add", *here)
    if len(seeds := [(item.slot, item.seed) for item in items if item.state == "held"]) > len(set(seeds)):
        run_vva("runs", "confirm", "--about", "motions", "--reason", "Both count.", *here)
    assessed = run_vva("assess", "--json", *here).json
    assert not run_vva("status", "--json", *here).json["questions"]
    return claims(assessed)
