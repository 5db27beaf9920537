"""One use of a lever, as its effect sees it."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from core.errors import InputError
from core.language import _
from core.plan import Plan
from core.scenario import Draft
from core.scenario.columns import COLUMNS
from core.whatif.editing.cells import Cells, changed, is_hub, label, rows_of, with_rows
from core.whatif.editing.grammar import statement


@dataclass(frozen=True)
class Pull:
    """One use of a lever on a draft."""

    draft: Draft
    table: str
    amount: float
    target: str | None
    port: str | None
    plan: Plan | None
    from_h: float | None = None
    to_h: float | None = None
    text: str | None = None

    def rows(self) -> list[Cells]:
        return [row for row in rows_of(self.draft, self.table) if self._covers(row)]

    def update(self, cells: Callable[[Cells], Cells]) -> Draft:
        rows = [
            changed(row, new) if self._covers(row) and (new := self._differing(row, cells(row))) else row
            for row in rows_of(self.draft, self.table)
        ]
        return with_rows(self.draft, self.table, rows)

    def must_change(self, result: Draft, one: str, every: str) -> Draft:
        """`one` and `every` say why nothing changed, for a target and for all rows."""
        if self.amount and result == self.draft:
            raise InputError(statement(label(self.rows()[0]), one) if self.target else every)
        return result

    def period(self) -> tuple[float, float]:
        """An end that is not given is infinitely far."""
        from_h = -math.inf if self.from_h is None else self.from_h
        to_h = math.inf if self.to_h is None else self.to_h
        if to_h <= from_h:
            raise InputError(_("The period must end after it begins"))
        if to_h <= 0:
            raise InputError(_("That period is over before the scenario starts"))
        return from_h, to_h

    def _covers(self, row: Cells) -> bool:
        """With no target, the hub is left out: its window is the whole plan's."""
        return not is_hub(row) if self.target is None else row.get("id") == self.target

    def _differing(self, row: Cells, cells: Cells) -> Cells:
        """So that a blank is not turned into the default that it stands for."""
        columns = COLUMNS[self.table]
        return {name: new for name, new in cells.items() if new != row.get(name, columns[name].default)}


Effect = Callable[[Pull], Draft]


def must_be_whole(amount: float) -> None:
    if amount != int(amount):
        raise InputError(_("Vessels come in whole numbers, not {amount:g}", amount=amount))
