"""Each reason said once, with the cargo that it holds back."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from core.reasons import Left

_MOST_SAID_APART = 3  # so few reasons are worth reading with their own figures


@dataclass(frozen=True)
class Group:
    reason: str  # true of each of `cargo`, and worded for one of them
    cargo: tuple[Left, ...]  # the most TEU first

    @property
    def teu(self) -> float:
        return sum(left.teu for left in self.cargo)

    @property
    def has_details(self) -> bool:
        """Whether each cargo's own reason says more."""
        return any(left.reason != self.reason for left in self.cargo)


def grouped(cargo: Iterable[Left]) -> list[Group]:
    """The most TEU first. Many reasons that differ only in their figures are said as their cause."""
    by_cause: dict[str, dict[str, list[Left]]] = defaultdict(lambda: defaultdict(list))
    for left in sorted(cargo, key=_less_teu):
        by_cause[left.cause or left.reason][left.reason].append(left)
    groups = []
    for cause, by_reason in by_cause.items():
        if len(by_reason) > _MOST_SAID_APART:
            its_cargo = (left for alike in by_reason.values() for left in alike)
            groups.append(Group(cause, tuple(sorted(its_cargo, key=_less_teu))))
        else:
            groups += (Group(reason, tuple(alike)) for reason, alike in by_reason.items())
    return sorted(groups, key=_less_teu)


def _less_teu(item: Left | Group) -> float:
    return -item.teu
