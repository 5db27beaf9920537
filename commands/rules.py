"""`--rules`, which overrides a scenario's own setting."""

from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Literal

import typer

if TYPE_CHECKING:
    from core.files.reading import Reading

Rules = Literal["week", "round"]
Override = Annotated[
    Rules | None,
    typer.Option("--rules", help="Take the scenario as a week or as one round, whatever it says."),
]


def under(rules: Rules | None, reading: "Reading") -> "Reading":
    if rules is None or rules == reading.scenario.settings.rules:
        return reading
    from core.scenario.parsing import parse_scenario
    from core.whatif.levers import set_rules

    return replace(reading, scenario=parse_scenario(set_rules(reading.scenario.to_draft(), rules)))
