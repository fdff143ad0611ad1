"""What follows the choice of an action: its form, its preview, and the function that the command line calls too."""

from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from textual.screen import Screen

from vva import api
from vva.api.editing import Edit, apply_edit
from vva.api.forms import Field, Values
from vva.api.offers import Offer
from vva.api.shapes import Pending
from vva.api.view import View
from vva.support.errors import VvaError
from vva.support.workers import Cancelled
from vva.tui.dialogs.form import FormDialog
from vva.tui.dialogs.signing import SigningDialog
from vva.tui.jobs import Progress
from vva.tui.session import Session
from vva.tui.text import bullets, facts, stacked
from vva.tui.viewing import show_file

Handler = Callable[[Sequence[Field], Values], Awaitable[bool]]
_SOURCES = (("", "As the manifest says"), ("model", "Model test"), ("simulation", "Simulation"))
_MODES = (("", "Ask, where that is not clear"), ("replace", "It corrects one, whole"), ("add", "It joins them"))
_IMPORT = (
    Field("table", "A manifest, a table of results, a pattern, or one run's file"),
    Field("source", "Source", choices=_SOURCES),
    Field("condition", "Condition, where the manifest does not say"),
    Field("code_version", "Code version"),
    Field("kind", "Kind of run, such as zigzag"),
    Field("profile", "Saved profile"),
    Field("columns", "Columns, as roll=phi:rad;pitch=3"),
    Field("dt_s", "Time step (s), for a file without time"),
    Field("scale", "Model scale"),
    Field("mode", "What it does to earlier deliveries", choices=_MODES),
)
_MOST_RUNS = 100


async def through_form(
    session: Session, title: str, fields: Callable[[], Sequence[Field]], send: str, handle: Handler
) -> None:
    """The form comes back, with its text, until it has been sent or is put off."""
    key = f"draft {session.project.folder.resolve()} {session.me} {title}"
    # A draft remembers what it started from, so that a change made by another since then is noticed.
    started_from = session.memory.get(f"{key} from", {})
    shown = [replace(field, value=started_from.get(field.key, field.value)) for field in fields()]

    def keep(draft: Values) -> None:
        session.memory.put(f"{key} from", {field.key: field.value for field in shown if field.key in draft} or None)
        session.memory.put(key, dict(draft) or None)

    while True:
        form = FormDialog(title, shown, session.memory.get(key, {}), keep, send)
        if (values := await session.app.push_screen_wait(form)) is None:
            return
        try:
            if await handle(shown, values):
                keep({})
                return await session.reload()
        except Cancelled:
            continue
        except Exception as error:
            await session.explain(error)
            await session.reload()
            # If its subject has gone, the form still comes back, for its text to be copied.
            with suppress(VvaError):
                shown = list(fields())


async def act(session: Session, offer: Offer) -> None:
    def prepared(values: Values, progress: Progress) -> Pending:
        record, rule = api.acts.read_record(session.project), offer.rule(session.me, values)
        return api.acts.prepare(record, rule, lambda title: progress(f"Writing the {title}"))

    async def handle(_: Sequence[Field], values: Values) -> bool:
        pending = await session.jobs.run("Preparing", partial(prepared, values))
        key = None
        if pending.needs_key:
            file = api.keys.key_file(pending, session.keys)
            while key is None:
                if (passphrase := await session.app.push_screen_wait(SigningDialog(pending))) is None:
                    return False
                try:
                    key = await session.jobs.run("Unlocking your key", lambda _: api.keys.unlock(file, passphrase))
                except VvaError as error:
                    await session.explain(error)
        await session.jobs.run("Recording", lambda _: api.acts.sign(pending, key))
        session.say(f"{'Signed' if key else 'Recorded'}: {pending.intent.summary}.")
        return True

    send = "Send" if offer.kind in ("comment", "resolve") else "Review"
    await through_form(session, offer.title, lambda: offer.fields, send, handle)


async def edit(session: Session, change: Edit) -> None:
    async def handle(shown: Sequence[Field], values: Values) -> bool:
        report = await session.jobs.run("Saving", lambda _: apply_edit(session.project, change, tuple(shown), values))
        session.say(" ".join([f"Saved: {'; '.join(map(str, report.changes)) or 'no change'}.", *report.warnings]))
        return True

    await through_form(session, change.title, lambda: change.fields(session.status.state.definition), "Save", handle)


async def import_files(session: Session) -> None:
    def imported(values: Values, dry_run: bool, progress: Progress) -> "api.imports.ImportReport":
        given = {key: value.strip() for key, value in values.items() if value.strip()}
        if "table" not in given:
            raise VvaError("", "no file is named", "give its path in the first field")

        def counted(done: int, total: int) -> None:
            progress(f"Reading files: {done:,} of {total:,}")

        table, mode = Path(given.pop("table")).expanduser(), given.pop("mode", "")
        return api.imports.import_files(session.project, table, given, mode=mode, dry_run=dry_run, progress=counted)

    async def handle(_: Sequence[Field], values: Values) -> bool:
        report = await session.jobs.run("Reading files", partial(imported, values, True))
        listed = report.runs[:_MOST_RUNS]
        runs = facts((run.condition, f"{run.source}: {run.source_name} ({', '.join(run.channels)})") for run in listed)
        preview = stacked([f"If you import: {report.summary}.", bullets([*report.changes, *report.warnings]), runs])
        if not await session.show("Preview: nothing has been imported yet", preview, "Import"):
            return False
        report = await session.jobs.run("Importing", partial(imported, values, False))
        session.say(f"Imported: {report.summary}.")
        return True

    await through_form(session, "Import", lambda: _IMPORT, "Preview", handle)


async def make_key(session: Session) -> None:
    fields = (Field("first", "A passphrase of several words", secret=True), Field("second", "Once more", secret=True))

    async def handle(_: Sequence[Field], values: Values) -> bool:
        if (passphrase := values["first"]) != values["second"]:
            raise VvaError("", "the two passphrases differ", "try again")
        make = partial(api.keys.make_key, session.me, passphrase, session.keys)
        made = await session.jobs.run("Making your key", lambda _: make())
        labels = {"key": "Keep to yourself", "public": "Send to the AA", "fingerprint": "Fingerprint"}
        told = facts((label, made[part]) for part, label in labels.items())
        await session.show("Your key is made, and the AA must now enrol it", told)
        return True

    await through_form(session, f"Make a key for {session.me}", lambda: fields, "Make", handle)


async def open_folder(session: Session, folder: Path, build_demo: bool, first_screen: Screen[None]) -> None:
    def opened(progress: Progress) -> View:
        if build_demo:
            api.demo.build_demo("ropax", folder, progress=progress)
        return session.read(api.projects.open_project(folder))

    session.open(await session.jobs.run("Opening", opened))
    await session.app.switch_screen(first_screen)
    if build_demo:
        session.app.notify(f"The passphrase of every throwaway key is '{api.demo.PASSPHRASE}'.", timeout=30)


async def assess(session: Session) -> None:
    await session.jobs.run("Assessing", partial(api.status.assessed_status, session.project))
    await session.reload()
    session.say("Every outcome is up to date.")


async def methods(session: Session, adopting: bool = False) -> None:
    compare = partial(api.editions.compare_editions, session.project, lambda step: None)
    report = await session.jobs.run("Comparing the editions", lambda _: compare())
    if report.edition == report.latest:
        told = bullets(report.faults or ["It overturns no outcome of a standing accreditation."])
        await session.show(f"The project uses edition {report.edition}, the latest", stacked([told]))
        return
    parts = {
        "Outcomes that would move": report.moves() or ["none"],
        "What would go stale": [stale.what for stale in report.stale] or ["nothing"],
        "Accreditations that it would overturn": report.faults or ["none"],
        "What is new": [*dict.fromkeys(default.why for default in report.adoption.defaults), *report.overruled],
    }
    body = stacked(part for title, lines in parts.items() for part in (f"{title}:", bullets(lines)))
    heading = f"The project uses edition {report.edition} of the methods; the latest is {report.latest}"
    if await session.show(heading, body, "Adopt it, for good" if adopting else ""):
        await session.jobs.run("Adopting", lambda _: api.editions.adopt(report))
        await session.reload()
        session.say(f"Adopted edition {report.latest} of the methods.")


async def write_drafts(session: Session, names: Sequence[str] = ()) -> None:
    def written(progress: Progress) -> list[Path]:
        write = api.documents.write_documents
        return write(session.project, names=names, progress=lambda title: progress(f"Writing the {title}"))

    paths = await session.jobs.run("Writing drafts", written)
    await session.reload()
    if names:
        await show_file(session, paths[0])
    else:
        session.say(f"Wrote {len(paths)} drafts in {paths[0].parent}.")


async def verify(session: Session) -> None:
    verdict = await session.jobs.run("Verifying", lambda step: api.verifying.verify(session.project, progress=step))
    heading = "NOT VERIFIED" if verdict.problems else "Verified" if verdict.complete else "Verified in part"
    remarks = bullets([*map(str, verdict.problems), *verdict.notes, *verdict.later_edition])
    counts = [(name.replace("_", " ").capitalize(), count) for name, count in verdict.checked.items()]
    known = [("Head of the log", verdict.head), *(("Key of the AA", key) for key in verdict.authority_keys)]
    await session.show(heading, stacked([remarks, facts([*counts, *known])]))
