"""Whether a difference between two solves is the scenarios' doing, or may be the search's."""

from collections.abc import Iterable

from core.language import lazy, plural
from core.network import EPS
from core.plan.certainty import CLOSED_PCT
from models.studies.study import Row
from models.studies.task import Outcome

PROVED, WITHIN_GAP, NO_BOUND = "proved", "within the gap", "no bound"  # English
_NOUNS = {
    "step": (lazy("step", "claim"), lazy("steps", "claim")),
    "difference": (lazy("difference", "claim"), lazy("differences", "claim")),
    "gain": (lazy("gain", "claim"), lazy("gains", "claim")),
}


def certainty(one: Outcome, other: Outcome) -> str | None:
    """It is proved when no plan for the worse side's inputs can match the better side's plan."""
    if one.totals is None or other.totals is None:
        return None
    if not (one.beats(other) or other.beats(one)):
        if one.gap_pct is None or other.gap_pct is None:
            return NO_BOUND
        return PROVED if max(one.gap_pct, other.gap_pct) <= CLOSED_PCT else WITHIN_GAP
    worse = other if one.beats(other) else one
    if one.totals.carries_more(other.totals)[0]:
        return PROVED if worse.is_optimal else NO_BOUND  # a bound on cost says nothing of what can be carried
    if worse.bound is None:
        return NO_BOUND
    return PROVED if worse.bound > min(one.totals.costs.total, other.totals.costs.total) + EPS else WITHIN_GAP


def is_proved(row: Row) -> bool:
    """Records from before the bound have no such column, and prove nothing."""
    return row.get("certainty") == PROVED


def how_certain(rows: Iterable[Row], noun: str) -> str:
    """A sentence on these rows, each of which states one `noun`."""
    proved = [is_proved(row) for row in rows]
    one, many = _NOUNS.get(noun, (noun, f"{noun}s"))
    if not proved:
        return ""
    if all(proved):
        return plural(
            "The {noun} is proved, and its size is right to within the gaps.",
            "Every {noun} is proved, and its size is right to within the gaps.",
            len(proved),
            noun=one,
        )
    unsure = proved.count(False)
    if any(proved):
        return plural(
            "{count} of the {total:,} {nouns} is not proved: with longer solves it may change or vanish.",
            "{count} of the {total:,} {nouns} are not proved: with longer solves they may change or vanish.",
            unsure,
            total=len(proved),
            nouns=many,
        )
    return plural(
        "The {noun} is not proved: with longer solves it may change or vanish.",
        "The {noun} are not proved: with longer solves they may change or vanish.",
        unsure,
        noun=one if unsure == 1 else many,
    )
