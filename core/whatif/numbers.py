"""Which voyages have a new number. A number is a place in the plan, so it cannot always be kept."""

from core.language import _, words
from core.plan import Plan
from core.whatif.matching import match_voyages


def new_numbers(before: Plan, after: Plan) -> dict[int, int]:
    """From old to new, for voyages that make the same calls under another number."""
    pairs = sorted((was, at) for at, was in match_voyages(before, after).items() if was != at)
    return {was + 1: at + 1 for was, at in pairs if before.voyages[was].ports == after.voyages[at].ports}


def renumbering(before: Plan, after: Plan) -> str:
    """A sentence, or nothing."""
    moves = [
        _("voyage {old} becomes {new}", old=old, new=new) for old, new in new_numbers(before, after).items()
    ]
    return _("Numbers change: {moves}.", moves=words.listing(moves, len(moves))) if moves else ""
