"""What each lever does to a draft. One that can have no effect raises InputError, saying why."""

from collections.abc import Callable

from core.errors import InputError
from core.language import _, words
from core.scenario import Draft
from core.scenario.columns import COLUMNS, LARGEST_NUMBER
from core.whatif.editing.cells import Cells, figure, is_hub, label, rows_of, with_rows
from core.whatif.editing.grammar import statement
from core.whatif.editing.newcomers import Tariff
from core.whatif.pulls.fleet import add_vessels as add_vessels
from core.whatif.pulls.hours import move_shifts, shifts_of
from core.whatif.pulls.pull import Effect as Effect
from core.whatif.pulls.pull import Pull as Pull
from core.whatif.pulls.pull import must_be_whole
from core.whatif.pulls.volumes import scale_cargo


def move_window(opening: int, closing: int) -> Effect:
    """Each end moves by the amount times its sign. No port opens before the start.

    A port with working hours has each of its working days moved likewise.
    """

    def effect(pull: Pull) -> Draft:
        shifts = shifts_of(pull.draft)

        def window(port: Cells) -> Cells:
            open_h = figure(port, "ports", "open_h") or 0
            if open_h or port.get("id") not in shifts:
                open_h = max(_round(open_h + opening * pull.amount), 0)
            if (close_h := figure(port, "ports", "close_h")) is None:
                return {"open_h": open_h}
            if (close_h := _round(close_h + closing * pull.amount)) < 0:
                raise InputError(_("{port} would close before the scenario starts", port=label(port)))
            if close_h < open_h:
                raise InputError(
                    _(
                        "{port} would open {hours} after it closes: move its whole window, or shut it",
                        port=label(port),
                        hours=words.hours(open_h - close_h),
                    )
                )
            return {"open_h": open_h, "close_h": close_h}

        if opening and closing:
            one = _("is open from the start and never closes already")
        else:
            one = _("is open from the start already") if opening else _("never closes already")
        result = move_shifts(pull.update(window), pull.rows(), opening * pull.amount, closing * pull.amount)
        return pull.must_change(result, one, statement(_("Every port"), one))

    return effect


def shut(pull: Pull) -> Draft:
    return pull.update(lambda _row: {"max_vessel_teu": 0})


def lift_size_limit(pull: Pull) -> Draft:
    """For all ports at once, those that are shut stay shut."""
    result = pull.update(
        lambda port: {"max_vessel_teu": None} if pull.target or port.get("max_vessel_teu") else {}
    )
    if result == pull.draft:
        who = label(pull.rows()[0]) if pull.target else _("Every open port")
        raise InputError(_("{who} takes any vessel already", who=who))
    return result


def set_cell(column: str) -> Effect:
    def effect(pull: Pull) -> Draft:
        declared = COLUMNS[pull.table][column]
        if pull.amount < 0 or (declared.positive and not pull.amount):
            raise InputError(
                _("{column} must be more than 0", column=declared.title)
                if declared.positive
                else _("{column} must be 0 or more", column=declared.title)
            )
        if declared.kind == "count":
            must_be_whole(pull.amount)
        return pull.update(lambda _row: {column: pull.amount})

    return effect


def scale_exports(pull: Pull) -> Draft:
    def covers(table: str, row: Cells) -> bool:
        return table == "sources" and not _is_import(row) and pull.target in (None, row.get("id"))

    return _scale_cargo(pull, covers, _("has no exports"), _("There are no exports"))


def scale_imports(pull: Pull) -> Draft:
    """The ports' own and the import sources. Of one port, its own and the sources pinned to it."""

    def covers(table: str, row: Cells) -> bool:
        if table == "ports":
            return pull.target in (None, row.get("id"))
        return _is_import(row) and pull.target in (None, row.get("port"))

    return _scale_cargo(pull, covers, _("has no imports of its own"), _("There are no imports"))


def scale_sources(pull: Pull) -> Draft:
    def covers(table: str, row: Cells) -> bool:
        return table == "sources" and pull.target in (None, row.get("id"))

    return _scale_cargo(pull, covers, _("has no cargo"), _("There are no sources"))


def scale_volumes(pull: Pull) -> Draft:
    return _scale_cargo(pull, lambda *_cargo: True, "", _("There is no cargo"))


def scale_trucking(pull: Pull) -> Draft:
    """Both the table's prices and the rate for sources that it leaves out."""
    if pull.amount and not rows_of(pull.draft, "sources"):
        raise InputError(_("There are no sources, so nothing is trucked"))
    lanes = rows_of(pull.draft, "trucking")
    listed = {lane.get("source") for lane in lanes}
    by_rate = any("lat" in row and row.get("id") not in listed for row in rows_of(pull.draft, "sources"))
    columns = {"trucking": "cost_per_teu"} | ({"settings": "truck_cost_per_teu_km"} if by_rate else {})
    return pull.must_change(
        _scale_tables(pull, columns), "", _("All trucking is free, so there is no price to change")
    )


def move_deadline(pull: Pull) -> Draft:
    def deadline(source: Cells) -> Cells:
        if (deadline_h := figure(source, "sources", "deadline_h")) is None:
            return {}
        if deadline_h + pull.amount < 0:
            raise InputError(_("{source} would be due before the scenario starts", source=label(source)))
        return {"deadline_h": _round(deadline_h + pull.amount)}

    return pull.must_change(pull.update(deadline), _("has no deadline"), _("No source has a deadline"))


def pin(pull: Pull) -> Draft:
    """No port lifts the pin, and the hub means by road. A missing lane is priced like the others."""
    result, source = pull.update(lambda _row: {"port": pull.port}), pull.rows()[0]
    if pull.port is None:
        return result
    port = next((row for row in rows_of(result, "ports") if row.get("id") == pull.port), None)
    if port is None or (is_hub(port) and not rows_of(result, "settings")[0].get("direct_trucking")):
        raise InputError(_("There is no feeder port {id}", id=pull.port))
    lanes = rows_of(result, "trucking")
    reached = {lane.get("port") for lane in lanes if lane.get("source") == pull.target}
    if not reached or pull.port in reached:
        return result
    if (lane := Tariff(result).lane(source, port)) is None:
        raise InputError(
            _(
                "{source} has no lane to {port}: add one to the trucking table",
                source=label(source),
                port=label(port),
            )
        )
    return with_rows(result, "trucking", [*lanes, lane])


def _is_import(source: Cells) -> bool:
    return source.get("direction") == "import"


def _scale_cargo(pull: Pull, covers: Callable[[str, Cells], bool], one: str, every: str) -> Draft:
    """An amount too small to add or take away a whole box gives an equal draft."""
    return scale_cargo(pull.draft, pull.amount, covers) or pull.must_change(pull.draft, one, every)


def _scale_tables(pull: Pull, columns: dict[str, str]) -> Draft:
    draft = pull.draft
    for table, column in columns.items():
        if rows_of(draft, table):
            draft = Pull(draft, table, pull.amount, None, None, None).update(_scaled(pull, table, column))
    return draft


def _scaled(pull: Pull, table: str, column: str) -> Callable[[Cells], Cells]:
    if pull.amount < -100:
        raise InputError(_("Nothing can fall by more than 100%"))

    def cells(row: Cells) -> Cells:
        value = figure(row, table, column)
        return {column: _round(value * (1 + pull.amount / 100))} if value and pull.amount else {}

    return cells


def _round(value: float) -> float:
    """Sheds the dust of floating point, which would show in the tables."""
    if value > LARGEST_NUMBER:
        raise InputError(_("No figure may be above {most}", most=words.number(LARGEST_NUMBER)))
    return round(value, 9)
