"""What happens when an action is chosen: its form, its preview, and then the function that the command line
calls too.
"""

from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from vva import api
from vva.api import acts
from vva.api.editing import Edit, apply_edit
from vva.api.forms import Field, Values
from vva.api.offers import Offer
from vva.process import keys
from vva.process.signing import Pending
from vva.project.acts import key_fingerprint
from vva.project.state import read_state
from vva.support.errors import VvaError
from vva.support.workers import Cancelled
from vva.tui.dialogs.form import FormDialog
from vva.tui.dialogs.message import MessageDialog
from vva.tui.dialogs.signing import SigningDialog
from vva.tui.jobs import Progress
from vva.tui.text import bullets, facts, stacked
from vva.tui.viewing import show_file

if TYPE_CHECKING:
    from vva.evidence.importer import ImportReport
    from vva.tui.app import PanelApp

Handler = Callable[[Sequence[Field], Values], Awaitable[bool]]
_IMPORT = (
    Field("table", "A manifest, a table of results, a pattern, or one run's file"),
    Field(
        "source",
        "Source",
        choices=(("", "As the manifest says"), ("model", "Model test"), ("simulation", "Simulation")),
    ),
    Field("condition", "Condition, where the manifest does not say"),
    Field("code_version", "Code version"),
    Field("kind", "Kind of run, such as zigzag"),
    Field("profile", "Saved profile"),
    Field("columns", "Columns, as roll=phi:rad;pitch=3"),
    Field("dt_s", "Time step (s), for a file without time"),
    Field("scale", "Model scale"),
)
_MOST_RUNS = 100


async def through_form(
    app: "PanelApp", title: str, fields: Callable[[], Sequence[Field]], send: str, handle: Handler
) -> None:
    """The form comes back, with its text, until it has been sent or is put off."""
    key = f"draft {app.project.folder.resolve()} {app.me} {title}"
    # A draft remembers what it started from, so that a change made by another since then is noticed.
    started_from = app.memory.get(f"{key} from", {})
    shown = [replace(field, value=started_from.get(field.key, field.value)) for field in fields()]

    def keep(draft: Values) -> None:
        app.memory.put(f"{key} from", {field.key: field.value for field in shown if field.key in draft} or None)
        app.memory.put(key, dict(draft) or None)

    while True:
        form = FormDialog(title, shown, app.memory.get(key, {}), keep, send)
        if (values := await app.push_screen_wait(form)) is None:
            return
        try:
            if await handle(shown, values):
                keep({})
                return await app.reload()
        except Cancelled:
            continue
        except Exception as error:
            await app.explain(error)
            await app.reload()
            # If its subject has gone, the form still comes back, for its text to be copied.
            with suppress(VvaError):
                shown = list(fields())


async def act(app: "PanelApp", action: Offer) -> None:
    async def handle(_: Sequence[Field], values: Values) -> bool:
        def prepared(progress: Progress) -> Pending:
            return acts.prepare(
                acts.read_record(app.project),
                action.rule(app.me, values),
                lambda title: progress(f"Writing the {title}"),
            )

        found = await app.jobs.run("Preparing", prepared)
        key = None
        if found.needs_key:
            file = keys.key_file(found.intent.by, app.key_folders)
            while key is None:
                if (passphrase := await app.push_screen_wait(SigningDialog(found))) is None:
                    return False
                try:
                    key = await app.jobs.run("Unlocking your key", lambda _: keys.unlock(file, passphrase))
                except VvaError as error:
                    await app.explain(error)
        await app.jobs.run("Recording", lambda _: acts.sign(found, key))
        app.say(f"{'Signed' if key else 'Recorded'}: {found.intent.summary}.")
        return True

    await through_form(
        app, action.title, lambda: action.fields, "Send" if action.kind in ("comment", "resolve") else "Review", handle
    )


async def edit(app: "PanelApp", change: Edit) -> None:
    async def handle(shown: Sequence[Field], values: Values) -> bool:
        report = await app.jobs.run("Saving", lambda _: apply_edit(app.project, change, tuple(shown), values))
        app.say(" ".join([f"Saved: {'; '.join(map(str, report.changes)) or 'no change'}.", *report.warnings]))
        return True

    await through_form(app, change.title, lambda: change.fields(app.view.status.state.definition), "Save", handle)


async def import_files(app: "PanelApp") -> None:
    def imported(values: Values, dry_run: bool, progress: Progress) -> "ImportReport":
        given = {key: value.strip() for key, value in values.items() if value.strip()}
        if "table" not in given:
            raise VvaError("", "no file is named", "give its path in the first field")

        def counted(done: int, total: int) -> None:
            progress(f"Reading files: {done:,} of {total:,}")

        table = Path(given.pop("table")).expanduser()
        return api.imports.import_files(app.project, table, given, dry_run=dry_run, progress=counted)

    async def handle(_: Sequence[Field], values: Values) -> bool:
        report = await app.jobs.run("Reading files", partial(imported, values, True))
        runs = (
            (run.condition, f"{run.source}: {run.source_name} ({', '.join(run.channels)})")
            for run in report.runs[:_MOST_RUNS]
        )
        preview = stacked(
            [f"If you import: {report.summary}.", bullets([*report.changes, *report.warnings]), facts(runs)]
        )
        if not await app.push_screen_wait(MessageDialog("Preview: nothing has been imported yet", preview, "Import")):
            return False
        app.say(f"Imported: {(await app.jobs.run('Importing', partial(imported, values, False))).summary}.")
        return True

    await through_form(app, "Import", lambda: _IMPORT, "Preview", handle)


async def make_key(app: "PanelApp") -> None:
    fields = (Field("first", "A passphrase of several words", secret=True), Field("second", "Once more", secret=True))

    async def handle(_: Sequence[Field], values: Values) -> bool:
        if values["first"] != values["second"]:
            raise VvaError("", "the two passphrases differ", "try again")
        key = await app.jobs.run("Making your key", lambda _: keys.new_key(app.me, values["first"], app.key_folders[0]))
        told = [
            ("Keep to yourself", key.file),
            ("Send to the AA", key.public_file),
            ("Fingerprint", key_fingerprint(key.public)),
        ]
        await app.push_screen_wait(MessageDialog("Your key is made, and the AA must now enrol it", facts(told)))
        return True

    await through_form(app, f"Make a key for {app.me}", lambda: fields, "Make", handle)


async def assess(app: "PanelApp") -> None:
    from vva.assessment.assess import assess

    await app.jobs.run("Assessing", lambda progress: assess(app.project, progress=progress))
    await app.reload()
    app.say("Every outcome is up to date.")


async def methods(app: "PanelApp", adopting: bool = False) -> None:
    from vva.process import adoption, known_faults
    from vva.process.proceedings import proceedings_of

    def compared(_: Progress) -> tuple[adoption.Adoption, list[str], list[str]]:
        found = adoption.adoption_of(read_state(app.project))
        faults = known_faults.accredited_faults(proceedings_of(found.before))
        return found, [stale.what for stale in adoption.newly_stale(found)], list(map(str, faults))

    found, stale, faults = await app.jobs.run("Comparing the editions", compared)
    old, new = found.before.edition, found.after.edition
    if old == new:
        told = bullets(faults or ["It overturns no outcome of a standing accreditation."])
        await app.push_screen_wait(MessageDialog(f"The project uses edition {old}, the latest", stacked([told])))
        return
    parts = {
        "What is new": [default.why for default in found.defaults] + known_faults.overruled(found.before),
        "Outcomes that would move": known_faults.moves_in_words(found.moved) or ["none"],
        "What would go stale": stale or ["nothing"],
        "Accreditations that it would overturn": faults or ["none"],
    }
    body = stacked([part for title, lines in parts.items() for part in (f"{title}:", bullets(lines))])
    heading = f"The project uses edition {old} of the methods; the latest is {new}"
    if await app.push_screen_wait(MessageDialog(heading, body, "Adopt it, for good" if adopting else "")):
        await app.jobs.run("Adopting", lambda _: adoption.adopt(found))
        await app.reload()
        app.say(f"Adopted edition {new} of the methods.")


async def write_drafts(app: "PanelApp", names: Sequence[str] = ()) -> None:
    def written(progress: Progress) -> list[Path]:
        from vva.documents.drafts import write_documents

        return write_documents(app.project, names=names, progress=lambda title: progress(f"Writing the {title}"))

    paths = await app.jobs.run("Writing drafts", written)
    await app.reload()
    await show_file(app, paths[0]) if names else app.say(f"Wrote {len(paths)} drafts in {paths[0].parent}.")


async def verify(app: "PanelApp") -> None:
    from vva.process.verification import verify

    verdict = await app.jobs.run("Verifying", lambda progress: verify(app.project, progress=progress))
    heading = "NOT VERIFIED" if verdict.problems else "Verified" if verdict.complete else "Verified in part"
    counts = [(name.replace("_", " ").capitalize(), count) for name, count in verdict.checked.items()]
    known = [("Head of the log", verdict.head), *(("Key of the AA", key) for key in verdict.authority_keys)]
    await app.push_screen_wait(
        MessageDialog(
            heading,
            stacked(
                [
                    bullets([*map(str, verdict.problems), *verdict.notes, *verdict.later_edition]),
                    facts([*counts, *known]),
                ]
            ),
        )
    )
