"""The commands that write a scenario: `generate`, `convert` and `template`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from commands import console, inputs, outputs
from commands.rules import Override, Rules, under
from core.language import _

if TYPE_CHECKING:
    from core.scenario import Scenario

_SUFFIXES = (".xlsx", ".json", ".zip")
_OUT_HELP = "An .xlsx or .json file, or a .zip of CSV files."


@console.reporting
def generate(
    out: Annotated[Path, typer.Option(metavar="FILE", help=_OUT_HELP)],
    ports: Annotated[int, typer.Option(metavar="N", help="Ports, with the hub.")] = 20,
    sources: Annotated[int, typer.Option(metavar="N", help="Sources of cargo. In a week, bookings.")] = 40,
    seed: inputs.Seed = 0,
    costs: Annotated[
        Literal["market", "study"], typer.Option(help="Trucking at road prices, or nearly free.")
    ] = "market",
    hub: Annotated[
        str | None, typer.Option(metavar="NAME", help="The hub's name or id. Otherwise the seed picks one.")
    ] = None,
    windows: Annotated[
        Literal["normal", "tight", "loose"], typer.Option(help="How long the ports are open.")
    ] = "normal",
    rules: Annotated[Rules, typer.Option(help="One round of sailings, or a working week.")] = "round",
) -> None:
    """Make a network on the delta's ports and towns."""
    from core import generator

    outputs.check_writable(out, _SUFFIXES)
    _write(out, generator.generate(generator.Recipe(ports, sources, seed, costs, hub, windows, rules=rules)))


@console.reporting
def convert(
    scenario: Annotated[Path, typer.Argument(metavar="IN", help="A scenario in any form that is read.")],
    out: Annotated[Path, typer.Argument(metavar="OUT", help=_OUT_HELP)],
    columns: inputs.Columns = None,
    date_order: inputs.DateOrder = None,
    decimal: inputs.Decimal = None,
    encoding: inputs.Encoding = None,
    rules: Override = None,
) -> None:
    """Write a scenario in another format, losing nothing."""
    outputs.check_writable(out, _SUFFIXES, [scenario])
    reading = inputs.read(scenario, inputs.choices(columns, date_order, decimal, encoding))
    if reading.plan is not None:
        console.warn(_("{file} also holds a plan. Only its scenario is converted.", file=scenario))
    _write(out, under(rules, reading).scenario)


@console.reporting
def template(
    out: Annotated[Path, typer.Option(metavar="FILE", help="An .xlsx file.")],
    rules: Annotated[Rules, typer.Option(help="A working week, or one round with fewer columns.")] = "week",
) -> None:
    """Write a workbook to fill in, with an example and help on each column."""
    from core.files.writing import template_workbook

    outputs.check_writable(out, (".xlsx",))
    outputs.write(out, template_workbook(rules))


def _write(path: Path, scenario: "Scenario") -> None:
    from commands.report import show_scenario
    from core.files import writing

    writers = {
        ".xlsx": writing.scenario_workbook,
        ".json": writing.scenario_json,
        ".zip": writing.scenario_csv,
    }
    outputs.write(path, writers[path.suffix.lower()](scenario))
    show_scenario(scenario)
