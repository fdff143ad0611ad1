"""Finding one's way: key-press stories, checked against what the screen shows."""

import subprocess
import sys
import threading
from pathlib import Path

import pytest
from textual.events import Key

from builders import NON_RARE, ROLL, definition, import_ready, import_run, pair, record, roll, start, write, write_run
from driving import play
from proceedings import CHAIR, SECOND, act

CONDITIONS = [{"id": f"C{n}", "speed_kn": 5, "heading_deg": 45 * n, "wave_height_m": 4} for n in (1, 2)]


@pytest.fixture
def failing(vva):
    """Roll in C2 is 30% low, and one of its runs has a gap."""
    channels = [ROLL | {"physical_limit": 60}]
    start(vva, conditions=CONDITIONS, criteria=[{"check": "attachment"}, NON_RARE], channels=channels)
    import_ready(vva, pair("C1", 20, 20))
    values = roll(1, std=10)
    values[100] = -9999
    import_run(vva, write_run("m.csv", values), condition="C2")
    import_run(vva, write_run("s.csv", roll(2, std=6)), source="simulation", condition="C2")
    vva("assess")


@pytest.mark.parametrize("size", [(80, 24), (200, 60)])
def test_from_a_requirement_to_its_runs_in_three_steps_and_back(failing, size):
    before = record()

    async def story(tui):
        assert "U1 ✗ fail Proposed: Do not use the simulation" in tui.words
        await tui.keys("2 down enter")
        assert "45° 90°" in tui.words and "›Hs 4 m, 5 kn ✓ pass [✗ fail]" in tui.words
        await tui.keys("enter")
        boxes = "Box 3 in margin not met under by", "Box 4 certain met"
        for words in (*boxes, "Difference ├", "Margins", "It would pass if"):
            assert words in tui.words
        await tui.keys("question_mark")
        assert "On this screen" in tui.words and "σ standard deviation" in tui.words
        await tui.keys("escape enter")
        await tui.sees("● largest peaks")
        assert "1 sentinel (-9999)" in tui.words and "s.csv" in tui.words
        await tui.keys("escape escape escape")
        assert "› H1" in tui.words

    play(story, size=size)
    assert record() == before


def test_search_filters_palette_and_mouse(failing):
    async def story(tui):
        await tui.keys("3 f")
        assert "2 rows: only failures" in tui.words and "C1" not in tui.text.split("╰")[0]
        await tui.keys("escape slash c 1 space p a s s enter")
        assert "1 row: with 'c1 pass'" in tui.words
        await tui.keys("ctrl+p")
        await tui.type("evidence ac2")
        await tui.sees("See the evidence of AC2")
        await tui.keys("down enter")
        await tui.sees("U1 › AC2")
        row = next(n for n, line in enumerate(tui.text.splitlines()) if "[✗ fail]" in line)
        place = (tui.text.splitlines()[row].index("✓") + 2, row)
        await tui.pilot.click(offset=place)
        await tui.sees("[✓ pass]")
        await tui.pilot.click(offset=place)
        await tui.sees("AC2 › C1")
        await tui.keys("1")
        await tui.pilot.click(offset=(tui.text.splitlines()[1].index("Log"), 1))
        await tui.sees("2 criteria assessed")

    play(story)


@pytest.mark.parametrize(("key", "shown"), [("a", "Enter chooses"), ("c", "You cannot do this now")])
def test_a_key_that_arrives_twice_at_once_opens_one_dialog(vva, key, shown):
    start(vva)

    async def story(tui):
        for _ in range(2):
            tui.app.post_message(Key(key, key))
        await tui.sees(shown)
        await tui.keys("escape")
        assert shown not in tui.words

    play(story, read_only=True)


def test_what_if_shows_outcomes_change_and_records_nothing(failing):
    before = record()

    async def story(tui):
        await tui.keys("w slash u n d e r space σ enter right")
        await tui.sees("›2 2.5 Box 3: under-prediction of σ")
        await tui.keys("enter")
        await tui.type("20")
        await tui.keys("enter")
        await tui.sees("AC2 ✗ fail ✓ pass 1 → 2 of 2 ◀ changed")
        await tui.keys("r")
        await tui.sees("AC2 ✗ fail ✗ fail")

    play(story)
    assert record() == before


def test_one_key_opens_the_full_figure(failing, monkeypatch):
    opened = []
    monkeypatch.setattr(
        "vva.tui.viewing.open_outside", lambda path: opened.append(path.read_text(encoding="utf-8")) or True
    )

    async def story(tui):
        await tui.keys("3 down o")
        await tui.done()

    play(story)
    assert "Difference in σ" in opened[0] and "data:image/svg+xml" in opened[0]


def test_another_person_s_change_appears_and_read_only_disables_every_write(vva, stage, monkeypatch):
    stage("plan_submitted")
    monkeypatch.setattr("vva.tui.app.POLL_S", 0.05)

    async def story(tui):
        await tui.keys("8")
        act(vva, SECOND, "comment", "U1", "From elsewhere.")
        await tui.sees("From elsewhere.")
        before = record()
        await tui.keys("a")
        enabled = [entry.title for entry, why in tui.app.screen.entries if not why]
        assert enabled == [
            "See the flow-down of U1",
            "What if: try other limits",
            "Verify the whole record",
            "Make my key",
        ]
        await tui.choose("Verify")
        await tui.sees("Verified")
        await tui.keys("escape c")
        assert "the project is open read-only" in tui.words and record() == before

    play(story, user=CHAIR, read_only=True)


def test_work_can_be_cancelled_and_a_fault_is_a_dialog(vva, monkeypatch):
    start(vva, criteria=[NON_RARE, NON_RARE])
    import_ready(vva, pair("C1", 20, 20))
    before, go_on = record(), threading.Event()
    monkeypatch.setattr("vva.assessment.assess.evaluate", lambda *_: go_on.wait(30))

    async def story(tui):
        await tui.sees("2 criteria have no current result")
        await tui.keys("slash a s s e s s : enter enter")
        await tui.sees("Assessing AC1 (1 of 2)… (Ctrl+X cancels)")
        await tui.keys("ctrl+x")
        go_on.set()
        await tui.done()
        await tui.keys("enter")
        await tui.sees("This is a fault in vva")
        await tui.keys("escape")
        await tui.done()
        assert tui.app.is_running

    play(story)
    assert record() == before


def test_users_text_is_shown_as_text_on_every_tab(vva):
    hostile = "[/s] [b]x[/b] \x1b[2J"
    named = {"conditions": [{"id": "[/c]"}], "channels": [ROLL | {"name": "[/r]"}]}
    start(vva, name=hostile, use={"statement": hostile}, participants=[{"name": "[/p]", "role": "aa"}], **named)
    import_ready(vva, pair("[/c]", 20, 10, channel="[/r]"))
    vva("assess")
    vva("comment", "U1", hostile, "--as", "[/p]")

    async def story(tui):
        for number in "123456789":
            await tui.keys(number)
            assert "[/s] [b]x[/b] \\x1b[2J" in tui.text and "\x1b" not in tui.text
        await tui.keys("u enter 3 down enter")
        assert "[/r] is under-predicted" in tui.words
        await tui.keys("c ctrl+s")
        await tui.sees("the comment is empty")
        await tui.keys("escape escape slash left_square_bracket slash enter escape ctrl+p")
        await tui.type("[/c]")
        await tui.sees("See the runs of [/c]")

    play(story)


def test_an_empty_project_can_be_walked_and_given_its_first_use(vva):
    vva("init", ".", "--from", write("d.yaml", "name: Bare"))

    async def story(tui):
        for number in "234568":
            await tui.keys(f"{number} down enter o f s escape")
        await tui.keys("w right enter escape 2 a")
        await tui.choose("Add an intended use")
        await tui.type("SIU-1")
        await tui.keys("ctrl+s")
        await tui.sees("SIU-1 – not assessed")

    play(story)


def test_with_no_project_named_those_nearby_the_recent_and_the_demo_are_offered(vva, monkeypatch):
    # Away from the folders of other tests, which would be nearby.
    monkeypatch.chdir(write("here/d.yaml", "").parent)
    for name in ("ferry", "deep/down/and/away"):
        vva("init", name, "--from", write("d.yaml", definition(name=name)))

    async def look(tui):
        await tui.keys("t")

    async def story(tui):
        assert "Recent ›away" in tui.words and "Nearby ferry" in tui.words and "The demo" in tui.words
        assert tui.app.theme == "textual-light"
        await tui.keys("down enter")
        await tui.sees("ferry Phase: request")

    play(look, project="deep/down/and/away")
    play(story, project=None)


def test_the_first_screen_imports_nothing_heavy(failing):
    script = """
import sys
from driving import play

async def story(tui):
    assert "U1" in tui.text

play(story)
print(sorted({"numpy", "scipy", "pandas", "matplotlib", "weasyprint"} & set(sys.modules)))
"""
    script = f"import sys; sys.path.insert(0, {str(Path(__file__).parent.parent)!r})" + script
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "[]\n"


def test_without_a_terminal_it_says_so(vva):
    start(vva)
    assert "needs a terminal" in vva("tui", status=2).err
