"""What each lever does to a draft. One that can have no effect raises InputError, saying why."""

from collections.abc import Callable
from dataclasses import dataclass

from core import words
from core.columns import COLUMNS, LARGEST_NUMBER
from core.errors import InputError
from core.plan import Plan
from core.scenario import Draft
from core.whatif.editing.cells import Cells, changed, figure, is_hub, label, rows_of, with_rows
from core.whatif.editing.newcomers import Tariff


@dataclass(frozen=True)
class Pull:
    """One use of a lever on a draft."""

    draft: Draft
    table: str
    amount: float
    target: str | None
    port: str | None
    plan: Plan | None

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
            raise InputError(f"{label(self.rows()[0])} {one}" if self.target else every)
        return result

    def _covers(self, row: Cells) -> bool:
        """With no target, the hub is left out: its window is the whole plan's."""
        return not is_hub(row) if self.target is None else row.get("id") == self.target

    def _differing(self, row: Cells, cells: Cells) -> Cells:
        """So that a blank is not turned into the default that it stands for."""
        columns = COLUMNS[self.table]
        return {name: new for name, new in cells.items() if new != row.get(name, columns[name].default)}


Effect = Callable[[Pull], Draft]


def move_window(opening: int, closing: int) -> Effect:
    """Each end moves by the amount times its sign. No port opens before the start."""

    def effect(pull: Pull) -> Draft:
        def window(port: Cells) -> Cells:
            open_h = max(_round((figure(port, "ports", "open_h") or 0) + opening * pull.amount), 0)
            if (close_h := figure(port, "ports", "close_h")) is None:
                return {"open_h": open_h}
            if (close_h := _round(close_h + closing * pull.amount)) < 0:
                raise InputError(f"{label(port)} would close before the scenario starts")
            if close_h < open_h:
                raise InputError(
                    f"{label(port)} would open {words.hours(open_h - close_h)} after it closes: "
                    "move its whole window, or shut it"
                )
            return {"open_h": open_h, "close_h": close_h}

        one = [*["is open from the start"] * abs(opening), *["never closes"] * abs(closing)]
        return pull.must_change(
            pull.update(window), f"{' and '.join(one)} already", f"Every port {' and '.join(one)} already"
        )

    return effect


def shut(pull: Pull) -> Draft:
    return pull.update(lambda _: {"max_vessel_teu": 0})


def lift_size_limit(pull: Pull) -> Draft:
    """For all ports at once, those that are shut stay shut."""
    result = pull.update(
        lambda port: {"max_vessel_teu": None} if pull.target or port.get("max_vessel_teu") else {}
    )
    if result == pull.draft:
        raise InputError(
            f"{label(pull.rows()[0]) if pull.target else 'Every open port'} takes any vessel already"
        )
    return result


def set_cell(column: str) -> Effect:
    def effect(pull: Pull) -> Draft:
        declared = COLUMNS[pull.table][column]
        if pull.amount < 0 or (declared.positive and not pull.amount):
            raise InputError(
                f"{declared.title} must be {'more than 0' if declared.positive else '0 or more'}"
            )
        if declared.kind == "count":
            _whole(pull.amount)
        return pull.update(lambda _: {column: pull.amount})

    return effect


def add_vessels(pull: Pull) -> Draft:
    """Of a type with no count, one fewer is one fewer than the plan sails."""
    _whole(pull.amount)
    vessel = pull.rows()[0]
    name, count = label(vessel), figure(vessel, "vessels", "count")
    if not pull.amount:
        return pull.draft
    if count is None:
        if pull.amount > 0:
            raise InputError(f"There are as many {name} as needed already")
        if pull.plan is None:
            raise InputError(f"{name} has no count and there is no plan yet to count from: set the count")
        count = sum(voyage.vessel == pull.target for voyage in pull.plan.voyages)
        has = "the plan sails"
    else:
        has = "the fleet has"
    if count + pull.amount < 0:
        raise InputError(f"Cannot take away {-pull.amount:g} of {name}: {has} {count:g}")
    return pull.update(lambda _: {"count": count + pull.amount})


def scale_exports(pull: Pull) -> Draft:
    return pull.must_change(
        pull.update(_scaled(pull, "sources", "teu")), "has no exports", "There are no exports"
    )


def scale_imports(pull: Pull) -> Draft:
    result = pull.update(_scaled(pull, "ports", "import_teu"))
    return pull.must_change(result, "has no imports", "There are no imports")


def scale_volumes(pull: Pull) -> Draft:
    result = _scale_tables(pull, {"sources": "teu", "ports": "import_teu"})
    return pull.must_change(result, "", "There is no cargo")


def scale_trucking(pull: Pull) -> Draft:
    """Both the table's prices and the rate for sources that it leaves out."""
    if pull.amount and not rows_of(pull.draft, "sources"):
        raise InputError("There are no sources, so nothing is trucked")
    lanes = rows_of(pull.draft, "trucking")
    listed = {lane.get("source") for lane in lanes}
    by_rate = any("lat" in row and row.get("id") not in listed for row in rows_of(pull.draft, "sources"))
    columns = {"trucking": "cost_per_teu"} | ({"settings": "truck_cost_per_teu_km"} if by_rate else {})
    return pull.must_change(
        _scale_tables(pull, columns), "", "All trucking is free, so there is no price to change"
    )


def move_deadline(pull: Pull) -> Draft:
    def deadline(source: Cells) -> Cells:
        if (deadline_h := figure(source, "sources", "deadline_h")) is None:
            return {}
        if deadline_h + pull.amount < 0:
            raise InputError(f"{label(source)} would be due before the scenario starts")
        return {"deadline_h": _round(deadline_h + pull.amount)}

    return pull.must_change(pull.update(deadline), "has no deadline", "No source has a deadline")


def pin(pull: Pull) -> Draft:
    """No port lifts the pin. A lane that the trucking table lacks is priced like its others."""
    result, source = pull.update(lambda _: {"port": pull.port}), pull.rows()[0]
    if pull.port is None:
        return result
    port = next((row for row in rows_of(result, "ports") if row.get("id") == pull.port), None)
    if port is None or is_hub(port):
        raise InputError(f"There is no feeder port {pull.port}")
    lanes = rows_of(result, "trucking")
    reached = {lane.get("port") for lane in lanes if lane.get("source") == pull.target}
    if not reached or pull.port in reached:
        return result
    if (lane := Tariff(result).lane(source, port)) is None:
        raise InputError(f"{label(source)} has no lane to {label(port)}: add one to the trucking table")
    return with_rows(result, "trucking", [*lanes, lane])


def _scale_tables(pull: Pull, columns: dict[str, str]) -> Draft:
    draft = pull.draft
    for table, column in columns.items():
        if rows_of(draft, table):
            draft = Pull(draft, table, pull.amount, None, None, None).update(_scaled(pull, table, column))
    return draft


def _scaled(pull: Pull, table: str, column: str) -> Callable[[Cells], Cells]:
    if pull.amount < -100:
        raise InputError("Nothing can fall by more than 100%")

    def cells(row: Cells) -> Cells:
        value = figure(row, table, column)
        return {column: _round(value * (1 + pull.amount / 100))} if value and pull.amount else {}

    return cells


def _round(value: float) -> float:
    """Sheds the dust of floating point, which would show in the tables."""
    if value > LARGEST_NUMBER:
        raise InputError(f"No figure may be above {LARGEST_NUMBER:,.0f}")
    return round(value, 9)


def _whole(amount: float) -> None:
    if amount != int(amount):
        raise InputError(f"Vessels come in whole numbers, not {amount:g}")
