"""`feederplan study`: the experiment, and under it `fleet-mix`, `sweep` and `savings`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from commands import console, inputs
from core.errors import InputError
from core.language import LANGUAGES, _, in_language, words

if TYPE_CHECKING:
    from core.plan import Plan
    from core.scenario import Scenario

app = typer.Typer(rich_markup_mode=None)

Out = Annotated[
    list[Path] | None,
    typer.Option(metavar="FILE", help="A .csv, .xlsx or .json file, kept up to date. Required; repeatable."),
]
Seconds = Annotated[
    float | None, typer.Option(callback=inputs.positive, metavar="S", help="The time for each solve.")
]
Costs = Annotated[Literal["study", "market"], typer.Option(help="The generated networks' cost profile.")]
Start = Annotated[Path | None, typer.Option(metavar="PLAN", help="A plan to start from.")]
Processes = Annotated[
    int | None,
    typer.Option(min=1, max=256, metavar="N", help="Solves at once. One for each core by default."),
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Solve on this Dask cluster, and not on this computer.")
]
Fresh = Annotated[bool, typer.Option("--fresh", help="Solve everything again, and do not resume.")]


@app.callback(invoke_without_command=True)
@console.reporting
def experiment(
    context: typer.Context,
    out: Out = None,
    networks: Annotated[
        int | None, typer.Option(min=1, max=45, metavar="N", help="Only the first N networks.")
    ] = None,
    costs: Annotated[
        Literal["study", "market"] | None,
        typer.Option(help="The generated networks' cost profile.  [default: study; for weeks, market]"),
    ] = None,
    seconds: Annotated[
        float | None,
        typer.Option(callback=inputs.positive, metavar="S", help="For cg and for two-stage.  [default: 10]"),
    ] = None,
    mip_seconds: Annotated[
        float | None,
        typer.Option(
            callback=inputs.positive, metavar="S", help="For the MIP.  [default: 60; for weeks, 30]"
        ),
    ] = None,
    quick: Annotated[
        bool, typer.Option("--quick", help="Ten rounds or four weeks, in about two minutes.")
    ] = False,
    scenario: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Your own scenario instead. Repeatable.")
    ] = None,
    seed: inputs.Seed = 0,
    processes: Processes = None,
    scheduler: Scheduler = None,
    fresh: Fresh = False,
    rules: Annotated[
        Literal["round", "week"], typer.Option(help="Generate 45 single rounds, or 10 working weeks.")
    ] = "round",
) -> None:
    """Run many solves as one job. With no command: 45 networks through all three solvers.

    Results are saved as they come, and the same command resumes a study that was stopped or killed.
    """
    if context.invoked_subcommand:
        if any(
            context.params[option.name] not in (option.default, ())
            for option in context.command.params
            if option.name
        ):
            raise InputError(
                _("options go after {command}, not before it", command=context.invoked_subcommand)
            )
        return
    from commands.study_run import run
    from models.studies.experiment import Experiment, usual_experiment
    from models.studies.task import cells_of

    if scenario and rules == "week":
        raise InputError(_("--rules week generates weeks; a --scenario is planned under its own rules"))
    usual = usual_experiment(rules, quick, costs)
    own = tuple(cells_of(_read(path)[0]) for path in scenario or ())[:networks]
    chosen = replace(usual.networks, numbers=() if own else usual.networks.numbers[:networks], own=own)
    study = Experiment(chosen, seconds or usual.seconds, mip_seconds or usual.mip_seconds, seed)
    run(study, out or [], scenario or [], processes, scheduler, fresh)


@app.command()
@console.reporting
def fleet_mix(
    scenario: Annotated[
        Path | None, typer.Argument(metavar="[SCENARIO]", help="Otherwise the nine 25-port networks.")
    ] = None,
    out: Out = None,
    costs: Costs = "study",
    seconds: Seconds = None,
    keep_counts: Annotated[
        bool, typer.Option("--keep-counts", help="Keep each type's count, which is otherwise lifted.")
    ] = False,
    seed: inputs.Seed = 0,
    processes: Processes = None,
    scheduler: Scheduler = None,
    fresh: Fresh = False,
) -> None:
    """Compare the mixed fleet with each vessel type alone."""
    from commands.study_run import run
    from models.studies.fleet_mix import FleetMix
    from models.studies.networks import OF_25_PORTS, Networks
    from models.studies.task import cells_of

    networks = Networks(own=(cells_of(_read(scenario)[0]),)) if scenario else Networks(OF_25_PORTS, costs)
    study = FleetMix(networks, seconds or FleetMix.seconds, keep_counts, seed)
    run(study, out or [], [scenario] if scenario else [], processes, scheduler, fresh)


@app.command()
@console.reporting
def sweep(
    scenario: inputs.ScenarioPath,
    lever: Annotated[
        str,
        typer.Option(metavar="KIND", help="Such as widen_window, vessel_count, volumes or trucking_prices."),
    ],
    out: Out = None,
    target: Annotated[
        str | None, typer.Option(metavar="ID", help="The port, source or vessel type. Otherwise all.")
    ] = None,
    first: Annotated[float | None, typer.Option("--from", callback=inputs.finite, metavar="X")] = None,
    last: Annotated[float | None, typer.Option("--to", callback=inputs.finite, metavar="X")] = None,
    step: Annotated[
        float | None, typer.Option(callback=inputs.finite, metavar="X", help="In the lever's unit.")
    ] = None,
    seconds: Seconds = None,
    start: Start = None,
    seed: inputs.Seed = 0,
    processes: Processes = None,
    scheduler: Scheduler = None,
    fresh: Fresh = False,
) -> None:
    """Plan a scenario at each amount of one what-if lever."""
    from commands.study_run import run
    from core.whatif.levers import sweep_range, targets
    from models.studies.sweep import SWEEPABLE, Sweep, amounts_between
    from models.studies.task import cells_of

    if (kind := lever.replace("-", "_")) not in SWEEPABLE:
        raise InputError(
            _("cannot sweep {lever}: choose from {levers}", lever=lever, levers=words.series(list(SWEEPABLE)))
        )
    subject, plan = _read(scenario, start)
    if target is not None:
        names = targets(subject, kind)
        if not names:
            raise InputError(_("{lever} takes no --target", lever=lever))
        ids = {in_language(language, name): id_ for id_, name in names.items() for language in LANGUAGES}
        target = target if target in names else ids.get(target, target)
    usual = sweep_range(subject, kind, target)
    span = [
        default if given is None else given for given, default in zip((first, last, step), usual, strict=True)
    ]
    study = Sweep(
        cells_of(subject), kind, amounts_between(*span), target, seconds or Sweep.seconds, plan, seed
    )
    run(study, out or [], [scenario, start or scenario], processes, scheduler, fresh)


@app.command()
@console.reporting
def savings(
    scenario: inputs.ScenarioPath,
    out: Out = None,
    seconds: Seconds = None,
    start: Start = None,
    seed: inputs.Seed = 0,
    processes: Processes = None,
    scheduler: Scheduler = None,
    fresh: Fresh = False,
) -> None:
    """Try small concessions one at a time, and rank them by what they save."""
    from commands.study_run import run
    from models.studies.savings import Savings
    from models.studies.task import cells_of

    subject, plan = _read(scenario, start)
    study = Savings(cells_of(subject), seconds or Savings.seconds, plan, seed)
    run(study, out or [], [scenario, start or scenario], processes, scheduler, fresh)


def _read(path: Path, start: Path | None = None) -> "tuple[Scenario, Plan | None]":
    from core.files.reading import Choices, read_plan

    reading = inputs.read(path, Choices())
    return reading.scenario, read_plan(start) if start else reading.plan
