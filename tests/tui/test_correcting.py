"""Corrections in the TUI."""

from builders import import_ready, import_run, pair, reload, roll, start, write_run
from driving import play

TWO = [{"id": "C1", "wave_height_m": 3}, {"id": "C2", "wave_height_m": 9}]


def test_a_run_is_moved_that_is_undone_and_a_condition_is_renamed(vva):
    start(vva, conditions=TWO)
    import_run(vva, write_run("m.csv", roll()))
    import_ready(vva, pair("C1", None, 10))

    async def fill(tui, title, *steps):
        await tui.keys("a")
        await tui.choose(title)
        for keys, text in steps:
            await tui.keys(keys)
            await tui.type(text)
        await tui.keys("ctrl+s")
        await tui.done()

    async def story(tui):
        await tui.keys("6")
        assert "s1 C1 simulation active ready.csv" in tui.words
        await fill(tui, "Run 1: Move", ("tab", "C2"), ("tab tab tab", "Misfiled."))
        assert "1 C2 model active" in tui.words
        await tui.keys("9")
        await fill(tui, "Undo entry 4", ("tab", "It was right."))
        await fill(tui, "Rename a condition", ("", "C1"), ("tab", "Beam"))

    play(story, size=(120, 40))
    assert [run["condition"] for run in vva("runs", "--json").json["runs"]] == ["Beam"]


def test_an_open_question_is_on_the_first_screen(vva):
    start(vva, conditions=TWO)
    import_ready(vva, pair("C1", 10, 10))
    reload(vva, conditions=[TWO[0] | {"wave_height_m": 4}, TWO[1]])

    async def story(tui):
        assert "Open questions ▸ answer condition C1: evidence does not count" in tui.words

    play(story)
