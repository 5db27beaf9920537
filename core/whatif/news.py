"""One thing that changes between two plans, and who needs to hear of it."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal, NamedTuple

from core.language import lazy, said
from core.plan.schedule import TimedCall
from core.scenario.columns import Source

SHIFT_H = 0.25  # nobody is telephoned about less


class Topic(StrEnum):
    LEFT = "Cargo left behind"
    VOYAGE = "Voyages that change"
    SOURCE = "Sources that move"
    TIME = "Times that shift"
    LOAD = "Loads that change"

    @property
    def heading(self) -> str:
        return said(_HEADINGS[self])


_HEADINGS = {
    Topic.LEFT: lazy("Cargo left behind"),
    Topic.VOYAGE: lazy("Voyages that change"),
    Topic.SOURCE: lazy("Sources that move"),
    Topic.TIME: lazy("Times that shift"),
    Topic.LOAD: lazy("Loads that change"),
}


class Party(NamedTuple):
    """One telephone call. A source stands for its shipper and its haulier."""

    kind: Literal["master", "port", "source"]
    id: str


@dataclass(frozen=True)
class Change:
    topic: Topic
    who: str  # the voyage, source or port to tell
    text: str  # a sentence, in plain text
    parties: tuple[Party, ...] = ()  # all whom it concerns


def lorry_h(call: TimedCall, source: Source) -> float:
    """The hour that a shipper is given: exports come by the start of work, and imports go after its end."""
    return call.leave_h if source.is_import else call.start_h
