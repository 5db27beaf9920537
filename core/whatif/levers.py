"""Quick changes to a scenario, as data: the What-if page pulls them, and a study sweeps them."""

from dataclasses import dataclass
from typing import Literal

from core.errors import InputError
from core.language import _, lazy, said, words
from core.plan import Plan
from core.scenario import Draft, Scenario
from core.scenario.columns import COLUMNS, LARGEST_NUMBER, Vessel
from core.scenario.titles import unit_title
from core.whatif import lever_words
from core.whatif.editing import effects
from core.whatif.editing.cells import changed, is_hub, labels, rows_of, with_rows
from core.whatif.editing.grammar import NOUNS
from core.whatif.pulls import fleet, hours, road


@dataclass(frozen=True)
class Lever:
    kind: str  # a key of LEVERS
    amount: float = 0  # in the kind's unit
    target: str | None = None  # the id of a port, source or vessel type; None for all
    port: str | None = None  # where `pin` sends its source; None lifts the pin
    from_h: float | None = None  # the period of a closure, or of a barge taken out or hired
    to_h: float | None = None
    text: str | None = None  # working hours, as people type them


@dataclass(frozen=True)
class LeverKind:
    title: str  # English until it is `said`
    effect: effects.Effect
    table: str | None  # where its target comes from; None when it takes none
    unit: str | None  # None when it takes no amount, and so cannot be swept
    phrase: str = ""  # of {who}, {size} and {way}, for a kind that `lever_words` does not know
    ways: tuple[str, str] = ("later", "earlier")  # for a rise and for a fall
    for_all: bool = True  # whether the target may be left out
    sets: str | None = None  # the column that takes the amount; otherwise 0 changes nothing
    whole: bool = False
    takes: Literal["period", "text"] | None = None  # in place of an amount

    @property
    def unit_title(self) -> str:
        return said(_UNITS.get(self.unit or "")) or unit_title(self.unit or "")


_UNITS = {
    "vessels": lazy("vessels", "unit"),
    "a voyage": lazy("a voyage", "unit"),
    "a mile": lazy("a mile", "unit"),
}


def _window(
    title: str, opening: int, closing: int, ways: tuple[str, str] = ("later", "earlier")
) -> LeverKind:
    return LeverKind(title, effects.move_window(opening, closing), "ports", "h", ways=ways)


def _setter(title: str, table: str, column: str, unit: str) -> LeverKind:
    whole = COLUMNS[table][column].kind == "count"
    return LeverKind(title, effects.set_cell(column), table, unit, for_all=False, sets=column, whole=whole)


def _scale(title: str, effect: effects.Effect, table: str | None) -> LeverKind:
    return LeverKind(title, effect, table, "%", ways=("up", "down"))


def _plan_as_week(pull: effects.Pull) -> Draft:
    if pull.rows()[0].get("rules") == "week":
        raise InputError(_("This is a week already"))
    return set_rules(pull.draft, "week")


LEVERS: dict[str, LeverKind] = {
    "opening": _window(lazy("Opening time", "lever"), 1, 0),
    "closing": _window(lazy("Closing time", "lever"), 0, 1),
    "shift_window": _window(lazy("Whole window", "lever"), 1, 1),
    "widen_window": _window(lazy("Window width, at each end", "lever"), -1, 1, ("longer", "less")),
    "shut": LeverKind(lazy("Shut a port", "lever"), effects.shut, "ports", None, for_all=False),
    "lift_size_limit": LeverKind(lazy("Lift a size limit", "lever"), effects.lift_size_limit, "ports", None),
    "size_limit": _setter(lazy("Size limit", "lever"), "ports", "max_vessel_teu", "TEU"),
    "add_vessels": LeverKind(
        lazy("Vessels more or fewer", "lever"), effects.add_vessels, "vessels", "vessels",
        ways=("more", "fewer"), for_all=False, whole=True,
    ),
    "vessel_count": _setter(lazy("Vessel count", "lever"), "vessels", "count", "vessels"),
    "vessel_size": _setter(lazy("Vessel size", "lever"), "vessels", "capacity_teu", "TEU"),
    "vessel_speed": _setter(lazy("Vessel speed", "lever"), "vessels", "speed_knots", "knots"),
    "fixed_cost": _setter(lazy("Fixed cost", "lever"), "vessels", "fixed_cost", "a voyage"),
    "cost_per_nm": _setter(lazy("Cost per mile", "lever"), "vessels", "cost_per_nm", "a mile"),
    "volumes": _scale(lazy("All volumes", "lever"), effects.scale_volumes, None),
    "exports": _scale(lazy("Exports", "lever"), effects.scale_exports, "sources"),
    "imports": _scale(lazy("Imports", "lever"), effects.scale_imports, "ports"),
    "trucking_prices": _scale(lazy("Trucking prices", "lever"), effects.scale_trucking, None),
    "deadline": LeverKind(lazy("Deadline", "lever"), effects.move_deadline, "sources", "h"),
    "pin": LeverKind(lazy("Pin a source", "lever"), effects.pin, "sources", None, for_all=False),
    "sources": _scale(lazy("Sources, either way", "lever"), effects.scale_sources, "sources"),
    "closure": LeverKind(
        lazy("Close for a period", "lever"), hours.close_for_a_period, "ports", None, takes="period"
    ),
    "working_hours": LeverKind(
        lazy("Working hours", "lever"), hours.set_working_hours, "ports", None, takes="text"
    ),
    "take_out": LeverKind(
        lazy("Take a barge out", "lever"), fleet.take_one_out, "vessels", None, for_all=False, takes="period"
    ),
    "hire": LeverKind(
        lazy("Hire one more", "lever"), fleet.hire_one_more, "vessels", None, for_all=False, takes="period"
    ),
    "low_water": LeverKind(lazy("Low water", "lever"), fleet.low_water, None, "%"),
    "road": LeverKind(lazy("Allow the road", "lever"), road.allow_road, None, None),
    "no_road": LeverKind(lazy("Bar the road", "lever"), road.bar_road, None, None),
    "week": LeverKind(lazy("Plan as a week", "lever"), _plan_as_week, None, None),
}  # fmt: skip

_HUB_TOO = ("opening", "closing", "shift_window", "widen_window", "closure", "working_hours")


def pull(draft: Draft, lever: Lever, plan: Plan | None = None) -> Draft:
    """The draft with the lever applied, sharing untouched rows with the one given.

    Raises InputError when the lever cannot take effect. An amount that asks for what is already so,
    as one point of a sweep does, gives an equal draft. `plan` says how many vessels sail where the
    fleet has no count.
    """
    if (kind := LEVERS.get(lever.kind)) is None:
        raise InputError(
            _(
                "There is no lever {kind}: choose from {kinds}",
                kind=lever.kind,
                kinds=words.series(list(LEVERS)),
            )
        )
    if not all(abs(figure or 0) <= LARGEST_NUMBER for figure in (lever.amount, lever.from_h, lever.to_h)):
        raise InputError(
            _("The amount must be a number of at most {most}", most=words.number(LARGEST_NUMBER))
        )
    if kind.table is None:
        return kind.effect(effects.Pull(draft, "settings", lever.amount, None, None, plan))
    if lever.target is None and not kind.for_all:
        raise InputError(_("Choose a {kind}", kind=NOUNS[kind.table]))
    known = labels(rows_of(draft, "sources")) if kind.table == "sources" else targets(draft, lever.kind)
    if lever.target is not None and lever.target not in known:
        if kind.table == "ports" and lever.kind not in _HUB_TOO:
            raise InputError(_("There is no feeder port {id}", id=lever.target))
        raise InputError(_("There is no {kind} {id}", kind=NOUNS[kind.table], id=lever.target))
    draft = {**draft, kind.table: rows_of(draft, kind.table)}
    details = lever.port, plan, lever.from_h, lever.to_h, lever.text
    return kind.effect(effects.Pull(draft, kind.table, lever.amount, lever.target, *details))


def targets(scenario: Scenario | Draft, kind: str) -> dict[str, str]:
    """The name of each id that the lever can act on. No two names are the same."""
    if (table := LEVERS[kind].table) is None:
        return {}
    if isinstance(scenario, Scenario):
        rows = [row.model_dump(exclude_none=True) for row in getattr(scenario, table)]
    else:
        rows = rows_of(scenario, table)
    if kind == "exports":
        rows = [row for row in rows if row.get("direction") != "import"]
    return labels(row for row in rows if kind in _HUB_TOO or not is_hub(row))


def sweep_range(scenario: Scenario, kind: str, target: str | None = None) -> tuple[float, float, float]:
    """The first and last amount, and the step, of a sweep around how things stand."""
    lever = LEVERS[kind]
    if kind == "low_water":
        return 0, 50, 10
    if lever.sets is None:
        return {"h": (-4, 12, 2), "%": (-30, 30, 10)}.get(lever.unit or "", (-2, 2, 1))
    row = next((row for row in getattr(scenario, lever.table or "") if row.id == target), None)
    now = getattr(row, lever.sets, None)
    if lever.whole:
        return (0, 6, 1) if now is None else (max(now - 3, 0), now + 3, 1)
    if not isinstance(row, Vessel):
        sizes = [vessel.capacity_teu for vessel in scenario.vessels]
        return min(sizes), max(sizes), (max(sizes) - min(sizes)) / max(len(set(sizes)) - 1, 1) or 1
    step = round(now / 10, 6) if now else 100
    return (round(now - 3 * step, 6), round(now + 3 * step, 6), step) if now else (0, 6 * step, step)


def describe(lever: Lever, scenario: Scenario) -> str:
    """Such as "Xiaolan closes 4 h later"."""
    kind, size = LEVERS[lever.kind], abs(lever.amount)
    every = {"ports": _("Every feeder port"), "sources": _("Every source")}.get(kind.table or "", "")
    every = _("Every port") if lever.kind == "closure" else every
    who = targets(scenario, lever.kind).get(lever.target, lever.target) if lever.target else every
    if lever.kind == "pin":
        port = targets(scenario, "shut").get(lever.port or "", lever.port)
        return lever_words.pinned(who, port, lever.port == scenario.hub.id)
    settings = scenario.settings
    begins, ends = ("" if h is None else words.clock(h, settings.start) for h in (lever.from_h, lever.to_h))
    if kind.sets in ("fixed_cost", "cost_per_nm"):
        amount = words.money(size, settings.currency)
    else:
        amount = lever_words.amount(size, kind.unit, kind.unit_title)
    return (
        lever_words.without_amount(lever.kind, who, begins, ends, lever.text or "")
        or lever_words.by_amount(lever.kind, who, amount, lever.amount >= 0)
        or kind.phrase.format(who=who, way=kind.ways[lever.amount < 0], size=amount)
    )


def set_rules(draft: Draft, rules: Literal["week", "round"]) -> Draft:
    """A round's cell is left blank, so that a scenario with nothing else new is format 1 again."""
    settings = changed(rows_of(draft, "settings")[0], {"rules": None if rules == "round" else rules})
    return with_rows(draft, "settings", [settings])
