"""What a quiet re-plan takes a change to be worth, in the dashboard and on the command line."""

from core.plan.schedule import Schedule

MOST_CHANGE_COST = 1e9
_SHARE_OF_A_VOYAGE = 0.02
_WITH_NO_VOYAGE = 500.0


def usual_change_cost(start: Schedule | None) -> float:
    """A round sum near 2% of the plan's cost for each voyage, which suits any currency."""
    if start is None or not start.voyages:
        return _WITH_NO_VOYAGE
    return min(float(f"{_SHARE_OF_A_VOYAGE * start.cost / len(start.voyages):.1g}"), MOST_CHANGE_COST)
