"""`feederplan check`."""

from pathlib import Path
from typing import Annotated

import typer

from commands import console, inputs
from commands.rules import Override, under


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
) -> None:
    """Say what is wrong with a scenario, or give a plan's cost and the rules it breaks."""
    from commands.report import show_left, show_plan, show_scenario
    from core import words
    from core.evaluate import evaluate
    from core.files.reading import read_plan

    answers = inputs.choices(columns, date_order, decimal, encoding)
    reading = under(rules, inputs.read(scenario, answers))
    decisions = read_plan(plan, answers) if plan else reading.plan
    network = inputs.diagnosed(reading)
    show_scenario(reading.scenario)
    if decisions is None:
        console.say("The scenario is valid.", "green")
        return
    schedule = evaluate(network, decisions)
    show_left(network, schedule)
    show_plan(network, schedule)
    console.say()
    if schedule.is_legal:
        console.say("The plan breaks no rule.", "green")
        return
    console.say(f"The plan breaks {words.count(len(schedule.violations), 'rule')}:", "bold red")
    for violation in schedule.violations:
        console.say(f"- {violation.message}")
    raise typer.Exit(console.FAILED)
