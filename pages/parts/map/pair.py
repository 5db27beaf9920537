"""Two plans' maps side by side, in one view and with one key."""

from collections import defaultdict

import streamlit as st

from core.language import _, words
from core.network import Network
from core.plan.schedule import Schedule
from core.whatif.matching import match_voyages, work_of
from pages.parts.focus import WHOLE, Focus
from pages.parts.language import choose_one
from pages.parts.map import draw_map, show_foot
from pages.parts.map.ground.places import places_of
from pages.parts.map.legend import symbols, vessel_keys
from pages.parts.map.scene import MOST_IN_COLOUR

_SIZE_PX = (600, 430)
_GROUP = 8  # voyages on the right, which can stand for twice as many on the left
_NONE = (0,)  # a focus that no voyage is in, since an empty one means all


def show_pair(left: tuple[Network, Schedule], right: tuple[Network, Schedule], key: str) -> None:
    sides = left, right
    focuses = _choose_focus(left[1], right[1], key)
    with st.container(gap="xxsmall"):
        columns = st.columns(2)
        keys = symbols([(*left, focuses[0]), (*right, focuses[1])])
        streets = show_foot([places_of(network) for network, _schedule in sides], keys, key)
    for side, ((network, schedule), focus) in enumerate(zip(sides, focuses, strict=True)):
        with columns[side].container(gap="xxsmall"):
            draw_map(network, schedule, f"{key}-{side}", _SIZE_PX, streets, focus, frame=sides[1 - side][0])
            st.html(vessel_keys(network, schedule, focus))


def differing_groups(left: Schedule, right: Schedule) -> list[tuple[tuple[int, ...], tuple[int, ...]]]:
    """The right plan's voyages that the left lacks, a few at a time, each with those that it replaces."""
    old, new = ([(v.vessel, work_of(v)) for v in each.plan.voyages] for each in (left, right))
    shared = set(old) & set(new)
    changed = [voyage for voyage in right.voyages if new[voyage.number - 1] not in shared]
    changed = changed or list(right.voyages)
    matches = match_voyages(left.plan, right.plan)
    callers = defaultdict(set)
    for voyage in left.voyages:
        for call in voyage.calls:
            callers[call.port.id].add(voyage.number)
    groups = []
    for first in range(0, len(changed), _GROUP):
        some = changed[first : first + _GROUP]
        met = {matches[voyage.number - 1] + 1 for voyage in some if voyage.number - 1 in matches}
        # A port that the left plan calls once names one more voyage that these replace.
        at_ports = (callers[call.port.id] for voyage in some for call in voyage.calls)
        met = met.union(*(numbers for numbers in at_ports if len(numbers) == 1))
        groups.append((tuple(sorted(met)) or _NONE, tuple(voyage.number for voyage in some)))
    return groups


def _choose_focus(left: Schedule, right: Schedule, key: str) -> tuple[Focus, Focus]:
    """Large plans cannot be told apart whole."""
    if max(len(left.voyages), len(right.voyages)) <= MOST_IN_COLOUR:
        return WHOLE, WHOLE
    groups = differing_groups(left, right)
    titles = [
        _(
            "Voyages {numbers} on the right, and on the left those that they replace",
            numbers=words.listing(list(map(str, new)), _GROUP),
        )
        for _old, new in groups
    ]
    titled = dict(zip([*groups, ((), ())], [*titles, _("All voyages")], strict=True))
    label = _("Large plans are drawn a few voyages at a time, where they differ")
    old, new = st.selectbox(
        label,
        list(titled),
        format_func=titled.__getitem__,
        key=f"map.{key}.voyages",
        placeholder=choose_one(),
    )
    return Focus(old), Focus(new)
