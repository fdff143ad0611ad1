"""`vva analyse` for the verification of a manoeuvring model, and for nonlinear dynamics."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from vva.cli.options import (
    ChannelOption,
    ConfidenceOption,
    FilesArgument,
    JsonOption,
    LengthOption,
    with_reading_options,
)
from vva.cli.output import print_analysis

if TYPE_CHECKING:
    from vva.project.reading import Reading

app = typer.Typer()
TestOption = Annotated[str, typer.Option("--test", metavar="KIND", help="The kind of run, such as turning or zigzag.")]
StepsOption = Annotated[
    list[float] | None,
    typer.Option(metavar="SECONDS", help="The integration step of each file, if it is not that of its samples."),
]
RangesOption = Annotated[list[str], typer.Option("--range", metavar="NAME=LOW:HIGH", help="Where the model is valid.")]
ToleranceOption = Annotated[float, typer.Option(metavar="PERCENT", min=0, help="On the error at the finest step.")]
_SYSTEM_FLAGS = {
    "time_constant_s": "--time-constant",
    "natural_period_s": "--period",
    "damping_ratio": "--damping",
    "gain": "--gain",
    "tolerance_percent": "--tolerance",
}


@app.command()
def captive(
    file: Annotated[Path, typer.Argument(metavar="FILE")],
    response: Annotated[str, typer.Option(metavar="COLUMN", help="The force or moment to fit.")],
    term: Annotated[list[str], typer.Option(metavar="EXPRESSION", help="A term, such as 1, v or v^3.")],
    define: Annotated[
        list[str] | None, typer.Option(metavar="NAME=EXPRESSION", help="A variable for the terms.")
    ] = None,
    where: Annotated[list[str] | None, typer.Option(metavar="COLUMN=VALUE", help="Only these rows.")] = None,
    confidence: ConfidenceOption = 90,
    json: JsonOption = False,
) -> None:
    """Fit chosen terms to a table of captive tests.

    Example: vva analyse captive pmm.csv --response Y --define 'v=-sin(beta)' --term 1 --term v --term 'v^3'
    """
    from vva.assessment.captive.terms import FitTerms
    from vva.project.validation import validated
    from vva.workflows.manoeuvring import analyse_captive

    given = {"response": response, "terms": term, "define": define or [], "where": where or []}
    chosen = validated(FitTerms, given, lambda place: f"--{str(place[0]).removesuffix('s')}")
    print_analysis(analyse_captive(file, chosen, confidence / 100), json=json)


@app.command()
@with_reading_options
def convergence(
    files: FilesArgument,
    test: TestOption,
    reading: "Reading",
    step: StepsOption = None,
    tolerance: ToleranceOption = 1,
    json: JsonOption = False,
) -> None:
    """Observed order and error, from one manoeuvre at three time steps or more.

    Example: vva analyse convergence dt1.csv dt2.csv dt4.csv --test turning
    """
    from vva.workflows.loose_runs import LooseRuns
    from vva.workflows.manoeuvring import analyse_convergence

    print_analysis(
        analyse_convergence(test, LooseRuns(files, reading, variants=True), step or [], tolerance), json=json
    )


@app.command()
@with_reading_options
def sensitivity(
    files: FilesArgument,
    test: TestOption,
    variant: Annotated[list[str], typer.Option(metavar="CHANGE", help="Of each file after the first, as in Nr=+10%.")],
    reading: "Reading",
    limit: Annotated[float | None, typer.Option(metavar="PERCENT", min=0, help="On the change of any index.")] = None,
    json: JsonOption = False,
) -> None:
    """How the indices of a manoeuvre depend on parameters. The first file is the baseline.

    Example: vva analyse sensitivity base.csv nr.csv --test zigzag --variant Nr=+10%
    """
    from vva.workflows.loose_runs import LooseRuns
    from vva.workflows.manoeuvring import analyse_sensitivity

    print_analysis(analyse_sensitivity(test, LooseRuns(files, reading, variants=True), variant, limit), json=json)


@app.command()
@with_reading_options
def integrator(
    files: FilesArgument,
    reading: "Reading",
    time_constant: Annotated[float | None, typer.Option(metavar="SECONDS", help="Of a first-order system.")] = None,
    period: Annotated[float | None, typer.Option(metavar="SECONDS", help="Undamped, of a second-order system.")] = None,
    damping: Annotated[float, typer.Option(metavar="RATIO", help="Of a second-order system.")] = 0,
    gain: Annotated[float, typer.Option(metavar="VALUE", help="The final value.")] = 1,
    step: StepsOption = None,
    tolerance: ToleranceOption = 0.1,
    json: JsonOption = False,
) -> None:
    """Step responses against the analytic solution. Reads response.

    Example: vva analyse integrator dt1.csv dt2.csv --time-constant 60
    """
    from vva.assessment.elemental.step_settings import StepSystem
    from vva.project.validation import validated
    from vva.workflows.loose_runs import LooseRuns
    from vva.workflows.manoeuvring import analyse_integrator

    given = dict(zip(_SYSTEM_FLAGS, (time_constant, period, damping, gain, tolerance), strict=True))
    system = validated(
        StepSystem, given, lambda place: _SYSTEM_FLAGS[str(place[0])] if place else "--time-constant, --period"
    )
    print_analysis(analyse_integrator(LooseRuns(files, reading, variants=True), system, step or []), json=json)


@app.command()
@with_reading_options
def states(
    files: FilesArgument,
    ranges: RangesOption,
    reading: "Reading",
    length: LengthOption = None,
    json: JsonOption = False,
) -> None:
    """Whether simulated manoeuvres stay inside a model's range. Reads heading, and what the ranges need.

    Example: vva analyse states tc35.csv --length 320 --range drift_deg=-20:20 --range yaw_rate=-0.8:0.8
    """
    from vva.workflows.loose_runs import LooseRuns
    from vva.workflows.manoeuvring import analyse_states

    print_analysis(analyse_states(LooseRuns(files, reading), ranges, length), json=json)


@app.command()
def database(
    ranges: RangesOption,
    length: LengthOption = None,
    beam: Annotated[float | None, typer.Option(metavar="METRES")] = None,
    draught: Annotated[float | None, typer.Option(metavar="METRES")] = None,
    displacement: Annotated[float | None, typer.Option(metavar="TONNES")] = None,
    speed: Annotated[list[float] | None, typer.Option(metavar="KNOTS")] = None,
    json: JsonOption = False,
) -> None:
    """Whether a ship lies inside the range of a database.

    Example: vva analyse database --length 320 --beam 58 --range length_to_beam=5:7
    """
    from vva.project.definition import Vessel
    from vva.project.validation import validated
    from vva.workflows.manoeuvring import analyse_database

    given = {"length_m": length, "beam_m": beam, "draught_m": draught, "displacement_t": displacement}
    vessel = validated(Vessel, given, lambda place: f"--{str(place[0])[:-2]}")
    print_analysis(analyse_database(vessel, speed or [], ranges), json=json)


@app.command()
@with_reading_options
def nonlinear(
    files: FilesArgument,
    channel: ChannelOption,
    reading: "Reading",
    dimension: Annotated[int, typer.Option(metavar="N", min=2, max=10, help="Of the reconstruction.")] = 4,
    json: JsonOption = False,
) -> None:
    """Correlation dimension, largest Lyapunov exponent and entropy of each file, found alike."""
    from vva.workflows.loose_runs import LooseRuns
    from vva.workflows.manoeuvring import analyse_nonlinear

    print_analysis(analyse_nonlinear(LooseRuns(files, reading), channel, dimension), json=json)


@app.command()
@with_reading_options
def sweep(files: FilesArgument, channel: ChannelOption, reading: "Reading", json: JsonOption = False) -> None:
    """Folds and period doubling, from runs in regular waves of several frequencies. Reads wave."""
    from vva.workflows.loose_runs import LooseRuns
    from vva.workflows.manoeuvring import analyse_sweep

    print_analysis(analyse_sweep(LooseRuns(files, reading), channel), json=json)
