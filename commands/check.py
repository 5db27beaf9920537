"""`feederplan check`."""

from pathlib import Path
from typing import Annotated

import typer

from commands import console, inputs
from commands.rules import Override, under
from core.language import _, plural


@console.reporting
def check(
    scenario: inputs.ScenarioPath,
    plan: Annotated[
        Path | None, typer.Argument(metavar="[PLAN]", help="A plan as JSON or a plan workbook.")
    ] = None,
    columns: inputs.Columns = None,
    date_order: inputs.DateOrder = None,
    decimal: inputs.Decimal = None,
    encoding: inputs.Encoding = None,
    rules: Override = None,
    delays: Annotated[
        bool, typer.Option("--delays", help="Also test the plan against random delays, and give its slack.")
    ] = False,
) -> None:
    """Say what is wrong with a scenario, or give a plan's cost and the rules it breaks."""
    from commands.delays import show_delays
    from commands.now import show_past
    from commands.report import show_left, show_plan, show_scenario
    from core.errors import InputError
    from core.evaluate import evaluate
    from core.files.reading import read_plan

    answers = inputs.choices(columns, date_order, decimal, encoding)
    reading = under(rules, inputs.read(scenario, answers))
    decisions = read_plan(plan, answers) if plan else reading.plan
    if delays and decisions is None:
        raise InputError(_("--delays tests a plan: name one after the scenario, or give a plan workbook"))
    network = inputs.diagnosed(reading)
    show_scenario(reading.scenario)
    if decisions is None:
        console.say(_("The scenario is valid."), "green")
        return
    schedule = evaluate(network, decisions)
    show_left(network, schedule)
    show_past(network, schedule)
    show_plan(network, schedule)
    if delays:
        show_delays(network, schedule)
    console.say()
    if schedule.is_legal and schedule.facts:
        console.say(_("The plan breaks no rule, apart from the facts above."), "yellow")
        return
    if schedule.is_legal:
        console.say(_("The plan breaks no rule."), "green")
        return
    broken = len(schedule.violations)
    console.say(
        plural("The plan breaks {count:,} rule:", "The plan breaks {count:,} rules:", broken), "bold red"
    )
    for violation in schedule.violations:
        console.say(f"- {violation.message}")
    raise typer.Exit(console.FAILED)
