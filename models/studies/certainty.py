"""Whether a difference between two solves is the scenarios' doing, or may be the search's."""

from collections.abc import Iterable

from core.language import words
from core.network import EPS
from core.plan.certainty import CLOSED_PCT
from models.studies.study import Row
from models.studies.task import Outcome

PROVED, WITHIN_GAP, NO_BOUND = "proved", "within the gap", "no bound"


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
    if all(proved):
        which = "The" if len(proved) == 1 else "Every"
        return f"{which} {noun} is proved, and its size is right to within the gaps." if proved else ""
    unsure = proved.count(False)
    verb, it = ("is", "it") if unsure == 1 else ("are", "they")
    if any(proved):
        which = f"{unsure} of the {words.count(len(proved), noun)}"
    else:
        which = f"The {noun}{'s' * (unsure > 1)}"
    return f"{which} {verb} not proved: with longer solves {it} may change or vanish."
