"""Two plans' maps side by side, in one view and with one key."""

import streamlit as st

from core import words
from core.network import Network
from core.schedule import Schedule
from pages.parts.map import GROUP, MOST_AT_ONCE, Focus, draw_map, show_foot
from pages.parts.map.legend import symbols, voyage_keys
from pages.parts.map.places import places_of

_SIZE_PX = (600, 430)
_NONE = (0,)  # a focus that no voyage is in, since an empty one means all


def show_pair(left: tuple[Network, Schedule], right: tuple[Network, Schedule], key: str) -> None:
    sides = left, right
    focuses = _choose_focus(left[1], right[1], key)
    with st.container(gap="xxsmall"):
        columns = st.columns(2)
        keys = symbols([left[1], right[1]], focuses[1] or focuses[0])
        streets = show_foot([places_of(network) for network, _ in sides], keys, key)
    for side, ((network, schedule), focus) in enumerate(zip(sides, focuses, strict=True)):
        with columns[side].container(gap="xxsmall"):
            draw_map(network, schedule, f"{key}-{side}", _SIZE_PX, streets, focus, frame=sides[1 - side][0])
            st.html(voyage_keys(schedule, focus))


def differing_groups(left: Schedule, right: Schedule) -> list[tuple[Focus, Focus]]:
    """The right plan's voyages that the left lacks, a few at a time, each with those that it replaces."""
    shared = set(left.plan.voyages) & set(right.plan.voyages)
    new = [voyage for voyage in right.voyages if right.plan.voyages[voyage.number - 1] not in shared]
    new = new or list(right.voyages)
    numbers = {call.port.id: voyage.number for voyage in left.voyages for call in voyage.calls}
    size = GROUP // 2  # since they can stand for twice as many on the left
    groups = []
    for first in range(0, len(new), size):
        some = new[first : first + size]
        met = {numbers[call.port.id] for voyage in some for call in voyage.calls if call.port.id in numbers}
        groups.append((tuple(sorted(met)) or _NONE, tuple(voyage.number for voyage in some)))
    return groups


def _choose_focus(left: Schedule, right: Schedule, key: str) -> tuple[Focus, Focus]:
    """Large plans cannot be told apart whole."""
    if max(len(left.voyages), len(right.voyages)) <= MOST_AT_ONCE:
        return (), ()
    choices = {
        f"Voyages {words.listing([str(number) for number in group[1]], GROUP)} on the right, "
        "and on the left those at the same ports": group
        for group in differing_groups(left, right)
    }
    choices["All voyages"] = (), ()
    label = "Large plans are drawn a few voyages at a time, where they differ"
    return choices[st.selectbox(label, list(choices), key=f"map.{key}.voyages")]
