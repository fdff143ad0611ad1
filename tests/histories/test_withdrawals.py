"""Less evidence, a smaller panel or fewer channels never make a pass that has no reservation."""

import shutil
import tempfile
from contextlib import chdir
from pathlib import Path

from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from builders import ROLL, import_ready, import_run, pair, reload, roll, start, write_run
from histories.budget import examples
from proceedings import AA, CHAIR, PEOPLE, SECOND, THIRD, act, change

CONDITIONS = [{"id": f"C{n}", "speed_kn": 10, "heading_deg": 30 * n} for n in (1, 2, 3, 4)]
CHANNELS = {"roll": ROLL, "pitch": ROLL | {"name": "pitch"}}
# Against a test's 20° ± 1°, they pass, fail and are null.
SIMULATED = {"good": (20, 1), "bad": (10, 1), "vague": (20, 9)}
QUALITY = st.sampled_from(["good", "good", "good", "bad", "vague"])
# Those of C2 to C4. C1 has runs.
READY = st.lists(st.fixed_dictionaries(dict.fromkeys(CHANNELS, QUALITY)), min_size=3, max_size=3)
GOOD = dict.fromkeys(CHANNELS, "good")
WITHDRAWAL = st.one_of(
    st.tuples(st.sampled_from(["run", "unconfirmed run"]), st.integers(0, 1)),
    st.tuples(st.just("statistics"), st.sampled_from(["C2", "C3", "C4"])),
    st.tuples(st.sampled_from(["not critical", "no limit"]), st.sampled_from(list(CHANNELS))),
)
BALLOTS = st.tuples(*[st.sampled_from(["no", "yes", "abstain", None])] * 3)
DEPARTURE = st.tuples(st.sampled_from([THIRD, SECOND]), st.sampled_from(["key", "list", "both"]))


def trials(usual):
    """Each example works in a folder of its own, so the fixtures may be shared."""
    return settings(max_examples=examples(usual), suppress_health_check=list(HealthCheck))


def clean_passes(vva):
    assessed = vva("assess", "--json").json
    found = assessed["criteria"] + assessed["intended_uses"]
    passes = {item["id"] for item in found if item["outcome"] == "pass" and not item["reservations"]}
    return passes | {
        f"{use['id']} as it is" for use in assessed["intended_uses"] if use["recommendation"] == "use-as-is"
    }


@trials(3)
@given(
    READY,
    st.tuples(*[st.sampled_from([2, 16])] * 2),
    st.lists(WITHDRAWAL, min_size=1, max_size=3, unique_by=lambda w: w[1]),
)
@example([GOOD] * 3, (2, 16), [("run", 1)])
@example([GOOD] * 3, (2, 16), [("unconfirmed run", 1)])
@example([GOOD, GOOD, GOOD | {"roll": "bad"}], (2, 2), [("statistics", "C4"), ("no limit", "roll")])
@example([GOOD | {"pitch": "bad"}] * 3, (2, 2), [("not critical", "pitch")])
def test_withdrawing_a_simulation_or_a_channel_makes_no_clean_pass(vva, ready, stds, withdrawals):
    def motions(name, seed, std):
        both = list(zip(roll(seed, std=std, duration_s=200), roll(seed + 9, std=2, duration_s=200), strict=True))
        return write_run(name, both, heading="time [s],roll [deg],pitch [deg]")

    channels = dict(CHANNELS)
    stated = {"conditions": CONDITIONS, "channels": channels.values(), "synthetic": True}
    with chdir(tempfile.mkdtemp(dir=".")):
        start(vva, **stated)
        import_run(vva, motions("test.csv", 5, 2))
        for number, std in enumerate(stds):
            motions(f"run{number}.csv", number, std)
        import_run(vva, "run*.csv", source="simulation")
        rows = []
        for number, qualities in enumerate(ready, start=2):
            for channel, quality in qualities.items():
                value, within = SIMULATED[quality]
                rows += pair(f"C{number}", 20, None, channel=channel)
                rows += pair(f"C{number}", None, value, within=within, channel=channel)
        import_ready(vva, rows)
        before = clean_passes(vva)
        for what, which in withdrawals:
            if what == "unconfirmed run":
                stated["simulation"] = {"name": f"Code {which}", "version": "1"}
                reload(vva, **stated)
                vva("runs", "exclude", f"run{which}.csv", "--reason", "Awkward.")
                # The last simulation to be excluded leaves nothing to confirm.
                if vva("status", "--json").json["questions"]:
                    vva("runs", "confirm", "--reason", "Only the name changed.")
            elif what == "run":
                vva("runs", "exclude", f"run{which}.csv", "--reason", "Awkward.")
            elif what == "statistics":
                vva("runs", "exclude", "ready.csv", "--condition", which, "--source", "simulation", "--reason", "Odd.")
            else:
                channels[which] = CHANNELS[which] | {"critical": False} if what == "not critical" else bare(which)
                reload(vva, **stated)
            after = clean_passes(vva)
            assert after <= before, (what, which)
            before = after


def bare(channel):
    return {"name": channel, "unit": "deg"}


def test_a_member_s_departure_makes_no_clean_pass(vva, stage):
    stage("planned")
    staged = Path.cwd()

    @trials(3)
    @given(BALLOTS, st.lists(DEPARTURE, min_size=1, max_size=2, unique_by=lambda departure: departure[0]))
    @example(("yes", None, "no"), [(THIRD, "both"), (SECOND, "both")])
    @example(("yes", None, None), [(THIRD, "both"), (SECOND, "both")])
    @example(("yes", "no", "no"), [(THIRD, "list"), (SECOND, "key")])
    def depart(ballots, departures):
        listed = PEOPLE
        with chdir(shutil.copytree(staged, tempfile.mkdtemp(dir=staged.parent), dirs_exist_ok=True)):
            for name, choice in zip((CHAIR, SECOND, THIRD), ballots, strict=True):
                if choice:
                    act(vva, name, "vote", "GATE1", choice, "--reason", "So I think.")
            before = clean_passes(vva)
            for name, how in departures:
                if how != "list":
                    act(vva, AA, "key", "withdraw", name, "--reason", "Left.")
                if how != "key":
                    listed = [person for person in listed if person["name"] != name]
                    change(vva, participants=listed)
                after = clean_passes(vva)
                assert after <= before, (name, how)
                before = after

    depart()
