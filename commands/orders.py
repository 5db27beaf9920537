"""`feederplan orders`."""

import json
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NoReturn

import typer

from commands import console, inputs, outputs
from commands.rules import Override, Rules, under
from core.errors import Fault, InputError
from core.language import _, plural, said
from core.plan import Plan, Result, SolverReport

if TYPE_CHECKING:
    from core.files.reading import Choices
    from core.network import Network
    from core.orders import Dispatch, Orders
    from core.plan.schedule import Schedule

_TOLD = ("arrive_h", "start_h", "leave_h", "off_teu", "on_teu")  # of a call, in a plan's JSON


@console.reporting
def orders(
    scenario: inputs.ScenarioPath,
    out: Annotated[Path, typer.Option(metavar="FILE", help="A .zip file.")],
    plan: Annotated[
        Path | None, typer.Argument(metavar="[PLAN]", help="A plan as JSON or a plan workbook.")
    ] = None,
    since: Annotated[
        Path | None, typer.Option(metavar="PLAN", help="The plan last sent. Changes from it are marked.")
    ] = None,
    since_scenario: Annotated[
        Path | None,
        typer.Option(metavar="SCENARIO", help="What --since was planned for, if that is a plan's JSON."),
    ] = None,
    changes_only: Annotated[
        bool, typer.Option("--changes-only", help="Only what has changed, for those whom it concerns.")
    ] = False,
    anyway: Annotated[
        bool, typer.Option("--anyway", help="Write a plan that breaks rules, with a warning on every page.")
    ] = False,
    columns: inputs.Columns = None,
    date_order: inputs.DateOrder = None,
    decimal: inputs.Decimal = None,
    encoding: inputs.Encoding = None,
    rules: Override = None,
) -> None:
    """Write a page for each master, each port and the hauliers, with no prices."""
    from core.evaluate import evaluate
    from core.files.reading import read_plan
    from core.network import build_network
    from core.orders import Dispatch, orders_zip

    for flag, given in (("--changes-only", changes_only), ("--since-scenario", since_scenario)):
        if given and not since:
            raise InputError(_("{flag} needs --since", flag=flag))
    outputs.check_writable(out, (".zip",), filter(None, [scenario, plan, since, since_scenario]))
    answers = inputs.choices(columns, date_order, decimal, encoding)
    reading = under(rules, inputs.read(scenario, answers))
    if (decisions := read_plan(plan, answers) if plan else reading.plan) is None:
        raise InputError([Fault(_("holds no plan: name one after it"), file=scenario.name)])
    network = build_network(reading.scenario)
    schedule = evaluate(network, decisions)
    _refuse_stale(plan or scenario, network, decisions, answers, has_own_scenario=not plan)
    _refuse_broken(schedule, anyway)
    sent = _sent(since, since_scenario, network, answers, rules) if since else None
    dispatch = Dispatch(network, schedule, datetime.now(), sent, changes_only=changes_only)
    _report(dispatch)
    if dispatch.pages:
        outputs.write(out, orders_zip(dispatch))
    else:
        console.say(_("Nobody has anything to be told, so no file was written."))


def _refuse(reason: str) -> NoReturn:
    console.note(reason, "red")
    raise typer.Exit(console.FAILED)


def _refuse_stale(
    path: Path, network: "Network", plan: Plan, answers: "Choices", has_own_scenario: bool
) -> None:
    from core.files.layout import OUT_OF_DATE_NOTE
    from core.files.reading import read_scenario

    if (data := _json_of(path)) is not None:
        stamped, made_for_it = bool(data.get("out_of_date")), _has_its_figures(data, network, plan)
    else:
        reading = read_scenario(path, answers)
        stamped = said(OUT_OF_DATE_NOTE) in map(said, reading.notes)
        made_for_it = has_own_scenario or reading.scenario.fingerprint == network.scenario.fingerprint
    if stamped or not made_for_it:
        _refuse(
            _(
                "{file} is out of date: its scenario has changed since it was made. Plan again with "
                "solve --start, and send that plan. If it was made with --rules, give that here too.",
                file=path.name,
            )
        )


def _refuse_broken(schedule: "Schedule", anyway: bool) -> None:
    from core.orders import unsendable

    for violation in schedule.violations:
        console.warn(violation.message)
    if unsendable(schedule):
        _refuse(_("This plan has no true timetable, so no orders can be written."))
    if schedule.violations and not anyway:
        _refuse(
            plural(
                "This plan breaks {count} rule, so no orders were written. If that is agreed, add --anyway.",
                "This plan breaks {count} rules, so no orders were written. If that is agreed, add --anyway.",
                len(schedule.violations),
            )
        )


def _sent(
    path: Path, scenario: Path | None, network: "Network", answers: "Choices", rules: Rules | None
) -> "Orders":
    """As they were sent: timed on the scenario of that day, or a closure since would move both alike."""
    from core.evaluate import evaluate
    from core.files.reading import read_plan, read_scenario
    from core.network import build_network
    from core.orders import orders_of

    plan, data = read_plan(path, answers), _json_of(path)
    if scenario:
        network = build_network(under(rules, read_scenario(scenario, answers)).scenario)
    elif data is None:
        network = build_network(read_scenario(path, answers).scenario)
    if data is not None and not _has_its_figures(data, network, plan):
        why = _(
            "was planned for another scenario: name that with --since-scenario, or use the plan's workbook"
        )
        raise InputError([Fault(why, file=path.name)])
    if data is not None and not scenario:
        console.note(
            _(
                "Note: {file} holds no scenario, so a booking's own dates are taken to be unchanged. "
                "To have those marked too, use --since-scenario or the plan's workbook.",
                file=path.name,
            )
        )
    return orders_of(network, evaluate(network, plan))


def _json_of(path: Path) -> dict[str, Any] | None:
    """None for a workbook or CSV files. It was read as a plan before, which checked its size."""
    with suppress(OSError, ValueError):
        if isinstance(data := json.loads(path.read_bytes()), dict):
            return data
    return None


def _has_its_figures(data: dict[str, Any], network: "Network", plan: Plan) -> bool:
    """Whether the times and loads in a plan's JSON, if it has any, are those that this scenario gives."""
    from core.files.plan_json import plan_json

    now = json.loads(plan_json(network, Result(plan, SolverReport("hand", "feasible", 0))))
    written, worked_out = ([call for v in side["voyages"] for call in v["calls"]] for side in (data, now))
    return all(
        key in new and abs(old[key] - new[key]) < 1e-3
        for old, new in zip(written, worked_out, strict=True)
        for key in _TOLD
        if isinstance(old.get(key), int | float)
    )


def _report(dispatch: "Dispatch") -> None:
    from core.orders.bundle import changes_in_words, left_in_words, no_calendars

    if left := left_in_words(dispatch.schedule):
        console.say(left, "bold yellow")
    if dispatch.orders.start is None:
        console.warn(no_calendars())
    for page in dispatch.pages:
        marked = _("{page} ({changes})", page=page.title, changes=changes_in_words(page))
        console.say(marked if dispatch.sent else page.title)
