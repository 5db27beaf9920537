"""Which concessions Find savings tries, and those in words."""

from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from core.evaluate import evaluate
from core.language import _, plural
from core.network import Network
from core.plan import Plan
from core.plan.schedule import Schedule
from core.whatif.levers import Lever
from models.studies.fleet_mix import classes

WINDOW_H = 4
DEADLINE_H = 6
MOST_WEEK_DEADLINES = 12


def candidates(network: Network, baseline: Plan) -> Iterator[Lever]:
    """Some may be impossible, such as a later closing at a port that never closes."""
    for port in network.ports:
        yield Lever("opening", -WINDOW_H, port.id)
        yield Lever("closing", WINDOW_H, port.id)
        if port.max_vessel_teu:  # a port that is shut stays shut
            yield Lever("lift_size_limit", target=port.id)
    schedule = evaluate(network, baseline)
    tight = _tight_in_a_week if network.is_week else _tight_in_a_round
    yield from (Lever("deadline", DEADLINE_H, source_id) for source_id in tight(network, schedule))
    types = [vessel.id for vessel in network.vessels]
    if network.is_week:
        types = [alike[0]["id"] for alike in classes(network.scenario.to_draft()["vessels"])]
        yield Lever("road")
    yield from (Lever("add_vessels", 1, vessel_id) for vessel_id in types)


def tried(kinds: Iterable[str]) -> list[str]:
    """A line for each kind of lever among these."""
    counts = Counter(kinds)
    lines = {
        "opening": plural(
            "Opening {hours} h earlier, at {count:,} port.", "Opening {hours} h earlier, at {count:,} ports.",
            counts["opening"], hours=WINDOW_H,
        ),
        "closing": plural(
            "Closing {hours} h later, at {count:,} port.", "Closing {hours} h later, at {count:,} ports.",
            counts["closing"], hours=WINDOW_H,
        ),
        "lift_size_limit": plural(
            "Lifting the size limit, at {count:,} port.", "Lifting the size limit, at {count:,} ports.",
            counts["lift_size_limit"],
        ),
        "deadline": plural(
            "A deadline {hours} h later, for {count:,} source.",
            "A deadline {hours} h later, for {count:,} sources.",
            counts["deadline"], hours=DEADLINE_H,
        ),
        "add_vessels": plural(
            "One more vessel, of {count:,} type.", "One more vessel, of {count:,} types.",
            counts["add_vessels"],
        ),
        "road": _("Allowing the road."),
    }  # fmt: skip
    return [line for kind, line in lines.items() if counts[kind]]


def _tight_in_a_round(network: Network, schedule: Schedule) -> list[str]:
    """Deadlines that rule out some voyage of the baseline, or nearly do."""
    last_return_h = max((voyage.back_h for voyage in schedule.voyages), default=0)
    return [
        source.id
        for source, deadline_h in zip(network.sources, network.deadline_h, strict=True)
        if deadline_h < last_return_h + DEADLINE_H or source in schedule.left_sources
    ]


def _tight_in_a_week(network: Network, schedule: Schedule) -> list[str]:
    """Nearly every deadline rules out some voyage of a week, so only the likeliest are tried.

    Those are of cargo that is left, then of cargo that goes by road, then those met most narrowly.
    """
    by_road = {part.source for part in schedule.plan.trucked}
    spare_h = np.full(len(network.sources), np.inf)
    for voyage in schedule.voyages:
        for call in voyage.calls:
            for order in call.orders:
                at, port = network.source_index[order.source.id], network.port_index[call.port.id]
                done_h = (
                    call.leave_h + network.lane_hours[at, port] if network.is_import[at] else voyage.end_h
                )
                spare_h[at] = min(spare_h[at], network.deadline_h[at] - done_h)
    ranked = sorted(
        (
            source.id not in schedule.source_left_teu,
            source.id not in by_road,
            spare_h[at],
            -source.teu,
            source.id,
        )
        for at, source in enumerate(network.sources)
        if source.deadline_h is not None
    )
    return [rank[-1] for rank in ranked[:MOST_WEEK_DEADLINES]]
