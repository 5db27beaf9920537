"""`feederplan solve`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from commands import console, inputs, outputs
from commands.rules import Override, under
from core.errors import Fault, InputError
from core.language import _, lazy, plural
from core.plan import Plan, Result, Voyage
from models.options import Options
from models.quiet import usual_change_cost

if TYPE_CHECKING:
    from core.network import Network
    from core.whatif.difference import Side

_SUFFIXES = (".json", ".xlsx", ".zip", ".geojson")
_NOT_AS_PUBLISHED = lazy(
    "--as-published is the study's method, which plans one round of whole exports and knows nothing of "
    "format 2: week rules, parts, working hours, weights, hire or the road. This scenario is format 2, "
    "so leave the flag out."
)


@console.reporting
def solve(
    scenario: inputs.ScenarioPath,
    solver: Annotated[Literal["cg", "mip", "two-stage"], typer.Option(help="The method.")] = "cg",
    seconds: Annotated[
        float, typer.Option(callback=inputs.positive, metavar="S", help="The time for all phases.")
    ] = Options.seconds,
    seed: inputs.Seed = 0,
    out: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="A .json, .xlsx or .geojson file, or a .zip of CSV. Repeatable."),
    ] = None,
    start: Annotated[
        Path | None, typer.Option(metavar="PLAN", help="A plan to repair and improve, as JSON or a workbook.")
    ] = None,
    lock: Annotated[
        list[int] | None,
        typer.Option(
            metavar="VOYAGE", help="The number of a voyage of --start to keep as it is. Repeatable."
        ),
    ] = None,
    change_cost: Annotated[
        float | None,
        typer.Option(
            min=0,
            callback=inputs.finite,
            metavar="AMOUNT",
            help="Depart from --start only where that is needed or saves more than this.",
        ),
    ] = None,
    iterations: Annotated[
        int | None,
        typer.Option(min=1, max=10**12, metavar="N", help="Cap the search's steps, so that a run repeats."),
    ] = None,
    threads: Annotated[int, typer.Option(min=1, max=64, metavar="N", help="Cores to use.")] = Options.threads,
    gamma: Annotated[
        float | None,
        typer.Option(
            min=0, max=1, callback=inputs.finite, metavar="G", help="two-stage: stage 1's weight on trucking."
        ),
    ] = None,
    as_published: Annotated[
        bool, typer.Option("--as-published", help="cg: the study's method alone.")
    ] = False,
    columns: inputs.Columns = None,
    date_order: inputs.DateOrder = None,
    decimal: inputs.Decimal = None,
    encoding: inputs.Encoding = None,
    prove: Annotated[
        bool, typer.Option("--prove", help="cg: spend the time on proving how good --start is.")
    ] = False,
    rules: Override = None,
    now: Annotated[
        str | None,
        typer.Option(
            metavar="TIME",
            help="--start has run until this hour, or date and time. The past stays, and little changes.",
        ),
    ] = None,
    late: Annotated[
        list[str] | None,
        typer.Option(metavar="VESSEL=HOURS", help="With --now: a vessel that is late. Repeatable."),
    ] = None,
    broken_down: Annotated[
        list[str] | None,
        typer.Option(
            metavar="VESSEL",
            help="With --now: a vessel that loads nothing more. Its cargo is assumed to arrive. Repeatable.",
        ),
    ] = None,
) -> None:
    """Plan a scenario. Ctrl-C stops the search and keeps the best plan so far."""
    from commands.report import show_scenario
    from core.files.reading import read_plan

    misplaced = [
        (_needs_start("--lock"), lock and not start),
        (_needs_start("--change-cost"), change_cost is not None and not start),
        (_needs_start("--now"), now is not None and not start),
        (_("--late and --broken-down need --now"), (late or broken_down) and now is None),
        (_proves_nothing("--now"), prove and now is not None),
        (_("--as-published cannot go with --now"), as_published and now is not None),
        (_is_for_cg("--as-published"), as_published and solver != "cg"),
        (_needs_start("--prove"), prove and not start),
        (_is_for_cg("--prove"), prove and solver != "cg"),
        (_proves_nothing("--as-published"), prove and as_published),
        (_proves_nothing("--change-cost"), prove and bool(change_cost)),
        (_("--gamma is not for --solver mip"), gamma is not None and solver == "mip"),
    ]
    if faults := [Fault(message) for message, applies in misplaced if applies]:
        raise InputError(faults)
    for path in out or ():
        outputs.check_writable(path, _SUFFIXES, [scenario])
    answers = inputs.choices(columns, date_order, decimal, encoding)
    reading = under(rules, inputs.read(scenario, answers))
    if as_published and reading.scenario.format > 1:
        raise InputError(_NOT_AS_PUBLISHED)
    options = Options(solver, seconds, seed, iterations, threads, gamma=gamma, as_published=as_published)
    if start:
        plan = read_plan(start, answers)
        locked = _locked(plan, lock or [])
        options = replace(options, start=plan, locked=locked, change_cost=change_cost, prove=prove)
    network, sent = inputs.diagnosed(reading), None
    if start and now is not None:
        from commands.now import start_at
        from core.evaluate import evaluate

        plan, sent = start_at(network, plan, start, answers, now, late or [], broken_down or [])
        change_cost = (
            usual_change_cost(evaluate(sent.network, sent.plan)) if change_cost is None else change_cost
        )
        options = replace(options, start=plan, locked=_locked(plan, lock or []), change_cost=change_cost)
    show_scenario(reading.scenario)
    _solve(network, options, out or [], sent)


def _needs_start(flag: str) -> str:
    return _("{flag} needs --start", flag=flag)


def _is_for_cg(flag: str) -> str:
    return _("{flag} is for --solver cg", flag=flag)


def _proves_nothing(flag: str) -> str:
    return _("--prove cannot go with {flag}, which proves nothing", flag=flag)


def _locked(plan: Plan, numbers: list[int]) -> tuple[Voyage, ...]:
    for number in numbers:
        if not 1 <= number <= len(plan.voyages):
            raise InputError(
                plural(
                    "--lock {number}: the start plan has {count:,} voyage",
                    "--lock {number}: the start plan has {count:,} voyages",
                    len(plan.voyages),
                    number=number,
                )
            )
    return tuple(plan.voyages[number - 1] for number in sorted(set(numbers)))


def _solve(network: "Network", options: Options, paths: list[Path], sent: "Side | None") -> None:
    """With the plan that was `sent`, a quiet search shares its time with one for the cheapest plan."""
    from commands.progress import load_solver, watch_solve
    from commands.report import outcome
    from core.plan import LOCKS_NOTE
    from core.whatif.numbers import renumbering
    from models import solve as solving

    solving.refuse_as_published(network, options)
    load_solver(options.solver, network.is_round and not (options.start and options.start.past))
    if compares := sent is not None and bool(options.change_cost):
        options = replace(options, seconds=options.seconds / 2)
    with console.stop_on_interrupt() as stop:  # also over the writing, or a late Ctrl-C would lose the plan
        with watch_solve(network, options.seconds) as on_progress:
            result = solving.solve(network, options, on_progress, stop)
        for text in result.report.notes:
            if text != LOCKS_NOTE:  # the bound's own sentence says it
                console.note(_("Note: {text}", text=text))
        if result.plan is None:
            console.note(outcome(result.report), "red")
            raise typer.Exit(console.FAILED)
        if sent and compares and not stop.is_set():
            from commands.now import show_choice

            with watch_solve(network, options.seconds) as on_progress:
                free = replace(options, start=result.plan, change_cost=None)
                cheapest = solving.solve(network, free, on_progress, stop).plan
            show_choice(network, sent, result.plan, cheapest or result.plan)
        if options.start and (numbers := renumbering(options.start, result.plan)):
            console.note(_("Note: {text}", text=numbers))
        _hand_over(network, result, result.plan, paths, options.start if options.prove else None)


def _hand_over(
    network: "Network", result: Result, plan: Plan, paths: list[Path], proved: Plan | None
) -> None:
    from commands.now import show_past
    from commands.report import show_left, show_outcome, show_plan
    from core.evaluate import evaluate
    from core.files import writing
    from core.files.plan_json import plan_json

    writers = {
        ".json": lambda: plan_json(network, result),
        ".xlsx": lambda: writing.plan_workbook(network, result),
        ".zip": lambda: writing.plan_csv(network, result),
        ".geojson": lambda: writing.plan_geojson(network, plan),
    }
    try:
        for path in paths:
            outputs.write(path, writers[path.suffix.lower()]())
    finally:
        schedule = evaluate(network, plan)
        show_left(network, schedule)
        show_past(network, schedule)
        show_outcome(network, result.report, schedule, None if proved is None else evaluate(network, proved))
        show_plan(network, schedule)
