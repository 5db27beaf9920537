"""Reading a scenario, and the flags that several commands share."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from commands import console
from core.errors import InputError
from core.language import _

if TYPE_CHECKING:
    from core.files.reading import Choices, Reading
    from core.network import Network


def finite(value: float | None) -> float | None:
    if value is not None and not math.isfinite(value):
        raise typer.BadParameter(_("must be a finite number"))
    return value


def positive(value: float | None) -> float | None:
    if value is not None and not 0 < value <= 1e6:
        raise typer.BadParameter(_("must be more than 0, and at most 1,000,000"))
    return value


ScenarioPath = Annotated[
    Path, typer.Argument(metavar="SCENARIO", help="A workbook, a JSON file, or a folder or zip of CSV files.")
]
Seed = Annotated[int, typer.Option(min=0, max=2**31 - 1, metavar="N", help="Seeds the random choices.")]
Columns = Annotated[
    list[str] | None,
    typer.Option(
        "--column", metavar="HEADER=COLUMN", help="Which column a header is, or 'ignore'. Repeatable."
    ),
]
DateOrder = Annotated[
    Literal["day-first", "month-first"] | None, typer.Option(help="How to read a date such as 03/04/2027.")
]
Decimal = Annotated[
    Literal["point", "comma"] | None, typer.Option(help="How to read a number such as 1,250.")
]
Encoding = Annotated[str | None, typer.Option(metavar="NAME", help="The encoding of CSV files, such as gbk.")]


def choices(columns: Columns, date_order: DateOrder, decimal: Decimal, encoding: Encoding) -> "Choices":
    from core.files.reading import Choices

    try:
        b"a".decode(encoding or "utf-8", errors="ignore")
    except (LookupError, ValueError):
        raise InputError(
            _("--encoding takes a name such as utf-8, gbk or big5, not {value}", value=encoding)
        ) from None
    named = {}
    for pair in columns or ():
        header, _equals, column = pair.rpartition("=")
        if not header or not column:
            raise InputError(
                _("--column takes HEADER=COLUMN, such as Cut-off=deadline_h, not {value}", value=pair)
            )
        named[header] = column.strip()
    return Choices(named, date_order, decimal, encoding)


def read(path: Path, answers: "Choices") -> "Reading":
    """Prints what was understood, and every assumption that the reader made."""
    from core.files.reading import read_scenario
    from core.files.reading.summary import what_was_read

    reading = read_scenario(path, answers)
    for line in what_was_read(reading):
        console.note(line)
    for text in reading.notes:
        console.note(_("Note: {text}", text=text))
    for question in reading.questions:
        console.hint(question.topic, question.key, question.options)
    return reading


def diagnosed(reading: "Reading") -> "Network":
    """Prints whatever looks wrong with the network."""
    from core.network import build_network
    from core.reasons.findings import diagnose

    network = build_network(reading.scenario)
    for finding in diagnose(network):
        if finding.level == "note":
            console.note(_("Note: {text}", text=finding.message))
        else:
            console.warn(finding.message)
    return network
