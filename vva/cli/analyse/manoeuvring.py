"""The verification of a manoeuvring model."""

from pathlib import Path
from typing import Annotated

import typer

from vva.cli.analyse.declaring import analysis
from vva.cli.options import ConfidenceOption, FilesArgument, LengthOption

TestOption = Annotated[str, typer.Option("--test", metavar="KIND", help="The kind of run, such as turning or zigzag.")]
StepsOption = Annotated[
    list[float] | None,
    typer.Option(metavar="SECONDS", help="The integration step of each file, if it is not that of its samples."),
]
RangesOption = Annotated[list[str], typer.Option("--range", metavar="NAME=LOW:HIGH", help="Where the model is valid.")]
ToleranceOption = Annotated[float, typer.Option(metavar="PERCENT", min=0, help="On the error at the finest step.")]


@analysis("manoeuvring", reads_runs=False)
def captive(
    file: Annotated[Path, typer.Argument(metavar="FILE")],
    response: Annotated[str, typer.Option(metavar="COLUMN", help="The force or moment to fit.")],
    term: Annotated[list[str], typer.Option(metavar="EXPRESSION", help="A term, such as 1, v or v^3.")],
    define: Annotated[
        list[str] | None, typer.Option(metavar="NAME=EXPRESSION", help="A variable for the terms.")
    ] = None,
    where: Annotated[list[str] | None, typer.Option(metavar="COLUMN=VALUE", help="Only these rows.")] = None,
    confidence: ConfidenceOption = 90,
) -> None:
    """Fit chosen terms to a table of captive tests.

    Example: vva analyse captive pmm.csv --response Y --define 'v=-sin(beta)' --term 1 --term v --term 'v^3'
    """


@analysis("manoeuvring")
def convergence(
    files: FilesArgument, test: TestOption, step: StepsOption = None, tolerance: ToleranceOption = 1
) -> None:
    """Observed order and error, from one manoeuvre at three time steps or more.

    Example: vva analyse convergence dt1.csv dt2.csv dt4.csv --test turning
    """


@analysis("manoeuvring")
def sensitivity(
    files: FilesArgument,
    test: TestOption,
    variant: Annotated[list[str], typer.Option(metavar="CHANGE", help="Of each file after the first, as in Nr=+10%.")],
    limit: Annotated[float | None, typer.Option(metavar="PERCENT", min=0, help="On the change of any index.")] = None,
) -> None:
    """How the indices of a manoeuvre depend on parameters. The first file is the baseline.

    Example: vva analyse sensitivity base.csv nr.csv --test zigzag --variant Nr=+10%
    """


@analysis("manoeuvring")
def tuning(
    tuned: Annotated[
        list[str] | None, typer.Option(metavar="KIND=TEST,SIMULATION", help="A manoeuvre that the model was tuned on.")
    ] = None,
    withheld: Annotated[
        list[str] | None, typer.Option(metavar="KIND=TEST,SIMULATION", help="One that was withheld from the tuning.")
    ] = None,
    simulation_column: Annotated[
        list[str] | None, typer.Option(metavar="MAPPING", help="In place of --column, for the simulations.")
    ] = None,
    tolerance: Annotated[float, typer.Option(metavar="PERCENT", help="On each summary error.")] = 20,
) -> None:
    """The errors of tuned and of withheld manoeuvres, apart. The kinds are zigzag, turning and stopping.

    Example: vva analyse tuning --tuned zigzag=zz.csv,zz_sim.csv --withheld turning=tc.csv,tc_sim.csv
    """


@analysis("manoeuvring")
def integrator(
    files: FilesArgument,
    time_constant: Annotated[float | None, typer.Option(metavar="SECONDS", help="Of a first-order system.")] = None,
    period: Annotated[float | None, typer.Option(metavar="SECONDS", help="Undamped, of a second-order system.")] = None,
    damping: Annotated[float, typer.Option(metavar="RATIO", help="Of a second-order system.")] = 0,
    gain: Annotated[float, typer.Option(metavar="VALUE", help="The final value.")] = 1,
    step: StepsOption = None,
    tolerance: ToleranceOption = 0.1,
) -> None:
    """Step responses against the analytic solution. Reads response.

    Example: vva analyse integrator dt1.csv dt2.csv --time-constant 60
    """


@analysis("manoeuvring")
def states(files: FilesArgument, ranges: RangesOption, length: LengthOption = None) -> None:
    """Whether simulated manoeuvres stay inside a model's range. Reads heading, and what the ranges need.

    Example: vva analyse states tc35.csv --length 320 --range drift_deg=-20:20 --range yaw_rate=-0.8:0.8
    """


@analysis("manoeuvring", reads_runs=False)
def database(
    ranges: RangesOption,
    length: LengthOption = None,
    beam: Annotated[float | None, typer.Option(metavar="METRES")] = None,
    draught: Annotated[float | None, typer.Option(metavar="METRES")] = None,
    displacement: Annotated[float | None, typer.Option(metavar="TONNES")] = None,
    speed: Annotated[list[float] | None, typer.Option(metavar="KNOTS")] = None,
) -> None:
    """Whether a ship lies inside the range of a database.

    Example: vva analyse database --length 320 --beam 58 --range length_to_beam=5:7
    """
