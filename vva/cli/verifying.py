"""Commands for those who must rely on a project: is it sound, and what does it cover?"""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from vva import api
from vva.cli.options import JsonOption, ProjectOption, SchedulerOption, WorkersOption, opened
from vva.cli.output import print_json, say, tell
from vva.support.words import counted, listing
from vva.support.workers import working

app = typer.Typer()

_QUALIFICATION = Path("vva-qualification.pdf")


@app.command()
def verify(
    package: Annotated[
        Path | None, typer.Argument(metavar="[PACKAGE]", help="A package, in place of a project.")
    ] = None,
    project: ProjectOption = ".",
    authority: Annotated[
        list[str] | None, typer.Option(metavar="FINGERPRINT", help="The AA's key, as you know it from elsewhere.")
    ] = None,
    head: Annotated[str | None, typer.Option(metavar="HASH", help="A hash of the log that you noted earlier.")] = None,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    json: JsonOption = False,
) -> None:
    """Check the whole record, and recompute it (exit status 1).

    Example: vva verify ferry.zip --authority 3f1c-09aa-…
    """
    subject = package if package and not package.is_dir() else opened(str(package or project))
    with working(workers, scheduler):
        verdict = api.verifying.verify(subject, authority=authority or (), head=head, progress=tell)
    if json:
        print_json({"ok": not verdict.problems} | asdict(verdict))
    else:
        for problem in verdict.problems:
            say(f"problem: {problem.where}: {problem.why}")
        for note in verdict.notes:
            say(f"note: {note}")
        for line in verdict.later_edition:
            say(f"caution: {line}")
        nouns = (("log entry", "log entries"), ("signature", ""), ("file", ""), ("result", ""))
        say(f"Checked {listing(counted(n, *noun) for n, noun in zip(verdict.checked.values(), nouns, strict=True))}.")
        say(f"Head of the log: {verdict.head}")
        for fingerprint in verdict.authority_keys:
            say(f"Key of the AA:   {fingerprint}{'' if authority else ' (ask the AA, and give it with --authority)'}")
        if verdict.problems:
            say(f"NOT VERIFIED: {counted(len(verdict.problems), 'problem')}; {verdict.problems[0].hint}.")
        else:
            say("Verified." if verdict.complete else "Verified in part: see the notes.")
    raise typer.Exit(1 if verdict.problems else 0)


@app.command()
def package(
    out: Annotated[
        Path | None, typer.Option(metavar="FILE.zip", help="By default, named after the project's folder.")
    ] = None,
    project: ProjectOption = ".",
    without_runs: Annotated[bool, typer.Option("--without-runs", help="Leave the time histories out.")] = False,
    json: JsonOption = False,
) -> None:
    """Write one archive, to hand over or keep as a backup."""
    found = opened(project)
    out = out or Path(f"{found.folder.resolve().name}.zip")
    written = api.verifying.write_package(found, out, runs=not without_runs)
    if json:
        return print_json({"files": [str(written.path)], "head": written.verdict.head})
    say(f"Wrote {written.path}, with {counted(written.files, 'file')}. Head of the log: {written.verdict.head}")
    say(f"Check it with 'vva verify {written.path}'. Unzipped, it is the project.")


@app.command()
def covers(
    code_version: Annotated[str, typer.Option(metavar="V")],
    failure_mode: Annotated[str, typer.Option(metavar="TEXT")],
    vessel_type: Annotated[str, typer.Option("--type", metavar="TEXT", help="Of the vessel.")] = "",
    length: Annotated[float | None, typer.Option(metavar="METRES", min=0.001)] = None,
    displacement: Annotated[float | None, typer.Option(metavar="TONNES", min=0.001)] = None,
    beam: Annotated[float | None, typer.Option(metavar="METRES", min=0.001)] = None,
    draught: Annotated[float | None, typer.Option(metavar="METRES", min=0.001)] = None,
    condition: Annotated[str, typer.Option(metavar="ID", help="One of the project's; or give the values below.")] = "",
    speed: Annotated[float | None, typer.Option(metavar="KNOTS")] = None,
    heading: Annotated[float | None, typer.Option(metavar="DEGREES", help="0 is following seas.")] = None,
    wave_height: Annotated[float | None, typer.Option(metavar="METRES", help="Significant.")] = None,
    period: Annotated[float | None, typer.Option(metavar="SECONDS", help="Modal.")] = None,
    loading: Annotated[str, typer.Option(metavar="TEXT")] = "",
    water: Annotated[str, typer.Option(metavar="deep|shallow|restricted")] = "",
    vessel: Annotated[str, typer.Option(metavar="ID", help="One of the project's; by default, all must pass.")] = "",
    strict: Annotated[bool, typer.Option("--strict", help="Exit with status 1 if it is not covered.")] = False,
    project: ProjectOption = ".",
    json: JsonOption = False,
) -> None:
    """Is this use inside a standing accreditation?

    Example: vva covers --code-version 1.0 --failure-mode "Large roll" --type RO/PAX --length 140 --condition C1
    """
    ratio = beam / draught if beam and draught else None
    values = {"speed_kn": speed, "heading_deg": heading, "wave_height_m": wave_height, "modal_period_s": period}
    asked = {"code_version": code_version.strip(), "failure_mode": failure_mode, "vessel_type": vessel_type}
    size = {"length_m": length, "displacement_t": displacement, "beam_to_draught": ratio}
    place = values | {"loading": loading, "water": water, "vessel": vessel}
    answers = api.verifying.covers(opened(project), condition, place, **asked, **size)
    covering = [answer for answer in answers if not answer.reasons]
    if json:
        uses = [asdict(answer) | {"covered": not answer.reasons} for answer in answers]
        print_json({"covered": bool(covering), "intended_uses": uses})
    else:
        say(f"Covered, by {listing(answer.use for answer in covering)}." if covering else "Not covered.")
        for answer in covering or answers:
            for line in (*answer.reasons, *answer.cautions):
                say(f"  {answer.use}: {line}")
    raise typer.Exit(1 if strict and not covering else 0)


@app.command()
def selfcheck(
    out: Annotated[Path, typer.Option(metavar="FILE", help="The report: .pdf or .html.")] = _QUALIFICATION,
    trials: Annotated[int, typer.Option(metavar="N", min=50, help="For each interval.")] = 1000,
    json: JsonOption = False,
) -> None:
    """Rerun the published examples and the coverage trials (exit status 1)."""
    found = api.verifying.self_check(out, trials=trials, progress=tell)
    if json:
        print_json({"ok": not found.failures, "files": [str(out)]} | asdict(found))
    else:
        for finding in (f for f in (*found.examples, *found.coverage) if f.outcome != "pass"):
            lead = "FAILED" if finding.outcome == "fail" else "known shortfall"
            say(f"{lead}: {finding.subject}: {finding.found} ({finding.source}; expected {finding.expected})")
        checked = counted(len(found.examples), "worked example"), counted(len(found.coverage), "coverage trial")
        say(f"{listing(checked)}: {counted(len(found.failures), 'failure')}. The report is {out}.")
    raise typer.Exit(1 if found.failures else 0)
