"""Quick changes to a scenario, as data: the What-if page pulls them, and a study sweeps them."""

from dataclasses import dataclass
from typing import Literal

from core.errors import InputError
from core.language import words
from core.plan import Plan
from core.scenario import Draft, Scenario
from core.scenario.columns import COLUMNS, LARGEST_NUMBER, Vessel
from core.whatif.editing import effects
from core.whatif.editing.cells import changed, is_hub, labels, rows_of, with_rows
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
    title: str
    effect: effects.Effect
    table: str | None  # where its target comes from; None when it takes none
    unit: str | None  # None when it takes no amount, and so cannot be swept
    phrase: str  # of {who}, {size}, {when} and {way}: the first of `ways` for a rise, else the second
    ways: tuple[str, str] = ("later", "earlier")
    for_all: bool = True  # whether the target may be left out
    sets: str | None = None  # the column that takes the amount; otherwise 0 changes nothing
    whole: bool = False
    takes: Literal["period", "text"] | None = None  # in place of an amount


def _window(title: str, opening: int, closing: int, phrase: str, *ways: str) -> LeverKind:
    rise, fall = ways or ("later", "earlier")
    return LeverKind(title, effects.move_window(opening, closing), "ports", "h", phrase, (rise, fall))


def _setter(title: str, table: str, column: str, unit: str, phrase: str) -> LeverKind:
    whole = COLUMNS[table][column].kind == "count"
    effect = effects.set_cell(column)
    return LeverKind(title, effect, table, unit, phrase, for_all=False, sets=column, whole=whole)


def _scale(title: str, effect: effects.Effect, table: str | None, phrase: str) -> LeverKind:
    return LeverKind(title, effect, table, "%", phrase, ("up", "down"))


def _plan_as_week(pull: effects.Pull) -> Draft:
    if pull.rows()[0].get("rules") == "week":
        raise InputError("This is a week already")
    return set_rules(pull.draft, "week")


LEVERS: dict[str, LeverKind] = {
    "opening": _window("Opening time", 1, 0, "{who} opens {size} {way}"),
    "closing": _window("Closing time", 0, 1, "{who} closes {size} {way}"),
    "shift_window": _window("Whole window", 1, 1, "{who} opens and closes {size} {way}"),
    "widen_window": _window(
        "Window width, at each end", -1, 1, "{who} is open {size} {way} at each end", "longer", "less"
    ),
    "shut": LeverKind("Shut a port", effects.shut, "ports", None, "{who} is shut", for_all=False),
    "lift_size_limit": LeverKind(
        "Lift a size limit", effects.lift_size_limit, "ports", None, "{who} takes any vessel"
    ),
    "size_limit": _setter("Size limit", "ports", "max_vessel_teu", "TEU", "{who} takes vessels up to {size}"),
    "add_vessels": LeverKind(
        "Vessels more or fewer", effects.add_vessels, "vessels", "vessels", "{size} {way} of {who}",
        ("more", "fewer"), for_all=False, whole=True,
    ),
    "vessel_count": _setter("Vessel count", "vessels", "count", "vessels", "{size} of {who}"),
    "vessel_size": _setter("Vessel size", "vessels", "capacity_teu", "TEU", "{who} holds {size}"),
    "vessel_speed": _setter("Vessel speed", "vessels", "speed_knots", "knots", "{who} sails at {size}"),
    "fixed_cost": _setter("Fixed cost", "vessels", "fixed_cost", "a voyage", "{who} costs {size}"),
    "cost_per_nm": _setter("Cost per mile", "vessels", "cost_per_nm", "a mile", "{who} costs {size}"),
    "volumes": _scale("All volumes", effects.scale_volumes, None, "Imports and exports {way} {size}"),
    "exports": _scale("Exports", effects.scale_exports, "sources", "{who}: exports {way} {size}"),
    "imports": _scale("Imports", effects.scale_imports, "ports", "{who}: imports {way} {size}"),
    "trucking_prices": _scale(
        "Trucking prices", effects.scale_trucking, None, "Trucking prices {way} {size}"
    ),
    "deadline": LeverKind("Deadline", effects.move_deadline, "sources", "h", "{who} is due {size} {way}"),
    "pin": LeverKind("Pin a source", effects.pin, "sources", None, "{who} {way}", for_all=False),
    "sources": _scale("Sources, either way", effects.scale_sources, "sources", "{who}: volume {way} {size}"),
    "closure": LeverKind(
        "Close for a period", hours.close_for_a_period, "ports", None, "{who} is closed{when}", takes="period"
    ),
    "working_hours": LeverKind(
        "Working hours", hours.set_working_hours, "ports", None, "{who} works{when}", takes="text"
    ),
    "take_out": LeverKind(
        "Take a barge out", fleet.take_one_out, "vessels", None, "One {who} is out{when}",
        for_all=False, takes="period",
    ),
    "hire": LeverKind(
        "Hire one more", fleet.hire_one_more, "vessels", None, "One more {who} is hired{when}",
        for_all=False, takes="period",
    ),
    "low_water": LeverKind("Low water", fleet.low_water, None, "%", "Low water: {size} less capacity"),
    "road": LeverKind("Allow the road", road.allow_road, None, None, "Cargo may go by road"),
    "no_road": LeverKind("Bar the road", road.bar_road, None, None, "No cargo goes by road"),
    "week": LeverKind("Plan as a week", _plan_as_week, None, None, "It is planned as a week"),
}  # fmt: skip

_NOUNS = {"ports": "port", "sources": "source", "vessels": "vessel type"}
_HUB_TOO = ("opening", "closing", "shift_window", "widen_window", "closure", "working_hours")


def pull(draft: Draft, lever: Lever, plan: Plan | None = None) -> Draft:
    """The draft with the lever applied, sharing untouched rows with the one given.

    Raises InputError when the lever cannot take effect. An amount that asks for what is already so,
    as one point of a sweep does, gives an equal draft. `plan` says how many vessels sail where the
    fleet has no count.
    """
    if (kind := LEVERS.get(lever.kind)) is None:
        raise InputError(f"There is no lever {lever.kind}: choose from {', '.join(LEVERS)}")
    if not all(abs(figure or 0) <= LARGEST_NUMBER for figure in (lever.amount, lever.from_h, lever.to_h)):
        raise InputError(f"The amount must be a number of at most {LARGEST_NUMBER:,.0f}")
    if kind.table is None:
        return kind.effect(effects.Pull(draft, "settings", lever.amount, None, None, plan))
    if lever.target is None and not kind.for_all:
        raise InputError(f"Choose a {_NOUNS[kind.table]}")
    known = labels(rows_of(draft, "sources")) if kind.table == "sources" else targets(draft, lever.kind)
    if lever.target is not None and lever.target not in known:
        noun = "feeder port" if kind.table == "ports" and lever.kind not in _HUB_TOO else _NOUNS[kind.table]
        raise InputError(f"There is no {noun} {lever.target}")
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
    every = {"ports": "Every feeder port", "sources": "Every source"}.get(kind.table or "", "")
    every = "Every port" if lever.kind == "closure" else every
    who = targets(scenario, lever.kind).get(lever.target, lever.target) if lever.target else every
    way = kind.ways[lever.amount < 0]
    if lever.kind == "pin":
        ports = targets(scenario, "shut")
        way = f"is pinned to {ports.get(lever.port, lever.port)}" if lever.port else "may use any port"
        way = "goes by road" if lever.port == scenario.hub.id else way
    ends = {"from": lever.from_h, "until": lever.to_h}.items()
    when = "".join(f" {end} {words.clock(h, scenario.settings.start)}" for end, h in ends if h is not None)
    when = f" {lever.text}" if lever.text else when
    sizes = {"%": f"{words.number(size)}%", "vessels": words.number(size)}
    priced = kind.sets in ("fixed_cost", "cost_per_nm")
    figure = words.money(size, scenario.settings.currency) if priced else words.number(size)
    amount = sizes.get(kind.unit or "", f"{figure} {kind.unit}")
    return kind.phrase.format(who=who, way=way, when=when, size=amount)


def set_rules(draft: Draft, rules: Literal["week", "round"]) -> Draft:
    """A round's cell is left blank, so that a scenario with nothing else new is format 1 again."""
    settings = changed(rows_of(draft, "settings")[0], {"rules": None if rules == "round" else rules})
    return with_rows(draft, "settings", [settings])
