"""Scaling cargo by a share, in whole boxes."""

import math
from collections.abc import Callable
from typing import NamedTuple

from core.errors import InputError
from core.language import _, words
from core.scenario import Draft
from core.scenario.columns import LARGEST_NUMBER
from core.whatif.editing.cells import Cells, changed, figure, rows_of, with_rows

# By table: the columns of a cargo's TEU and of its weight.
CARGO_COLUMNS = {"sources": ("teu", "tonnes"), "ports": ("import_teu", "import_tonnes")}


class _Cargo(NamedTuple):
    table: str
    at: int
    teu: float
    step_teu: float  # what it stays a multiple of; 0 for anything


def scale_cargo(draft: Draft, percent: float, covers: Callable[[str, Cells], bool]) -> Draft | None:
    """The rows that it `covers`, by table and row, with their weights. None if they hold no cargo."""
    if percent < -100:
        raise InputError(_("Nothing can fall by more than 100%"))
    tables = {table: rows_of(draft, table) for table in CARGO_COLUMNS}
    cargo = [
        _Cargo(table, at, teu, _step(row, table, teu))
        for table, (column, _) in CARGO_COLUMNS.items()
        for at, row in enumerate(tables[table])
        if covers(table, row) and (teu := figure(row, table, column))
    ]
    if not cargo:
        return None
    scaled = apportion([one.teu * (1 + percent / 100) for one in cargo], [one.step_teu for one in cargo])
    if max(scaled) > LARGEST_NUMBER:
        raise InputError(_("No figure may be above {most}", most=words.number(LARGEST_NUMBER)))
    for (table, at, old_teu, _step_teu), teu in zip(cargo, scaled, strict=True):
        if teu != old_teu:
            (volume, weight), row = CARGO_COLUMNS[table], tables[table][at]
            tonnes = figure(row, table, weight)
            weighed = {weight: round(tonnes * teu / old_teu, 3)} if tonnes else {}
            tables[table][at] = changed(row, {volume: teu} | weighed)
            draft = with_rows(draft, table, tables[table])
    return draft


def apportion(amounts: list[float], steps: list[float]) -> list[float]:
    """Each rounded up or down to its step, so that together they come as near to their sum as they can."""
    pairs = list(zip(amounts, steps, strict=True))
    rounded = [math.floor(amount / step + 1e-9) * step if step else amount for amount, step in pairs]
    short = sum(amounts) - sum(rounded)
    remainders = {at: (amount - rounded[at]) / step for at, (amount, step) in enumerate(pairs) if step}
    for at in sorted(remainders, key=lambda at: -round(remainders[at], 9)):
        if remainders[at] > 1e-9 and short >= steps[at] / 2 - 1e-9:
            rounded[at] += steps[at]
            short -= steps[at]
    return [round(amount, 9) for amount in rounded]


def _step(row: Cells, table: str, teu: float) -> float:
    split_teu = figure(row, table, "split_teu") if table == "sources" else None
    steps = (step for step in (split_teu, 1) if step and abs(math.remainder(teu, step)) < 1e-9)
    return next(steps, 0)
