"""Cargo that cannot share a voyage, since one is due before the other can be there."""

import numpy as np

from core.arrays import Flags, Floats, Ints
from models.bound.timing import SLACK, Timing

_MOST_MARKS = 12


class Clashes:
    """It knows the hours exactly, where slots know them only to within a period."""

    def __init__(self, timing: Timing) -> None:
        cargo, ports = timing.cargo, len(timing.network.nm)
        marks_h = np.unique([0, *cargo.ready_h])
        marks_h = marks_h[:: -(-len(marks_h) // _MOST_MARKS)]
        self._mark = (
            np.searchsorted(marks_h, cargo.ready_h, side="right") - 1
        )  # no loading with it is earlier
        self._due_h = np.where(cargo.is_import, np.inf, cargo.due_h + SLACK)
        marks_h[0] = -np.inf
        # By port, hour of loading and cargo: when a voyage that handles it there can end.
        self._ends_h = np.full((ports, len(marks_h), len(cargo.teu)), np.inf)
        for port in range(1, ports):
            ends_h = timing.lane_ends(port, marks_h)[timing.can_call[:, port]]
            self._ends_h[port][:, cargo.owner[cargo.lanes_at(port)]] = ends_h.min(axis=0, initial=np.inf)

    def heaviest(self, ports: Flags, cargo: Ints, shares: Floats) -> tuple[Ints, float]:
        """Some of the cargo, no two of which one voyage can handle at these ports, and their shares' sum."""
        ends_h = self._ends_h[np.ix_(ports, np.arange(self._ends_h.shape[1]), cargo)].min(axis=0)
        mark, due_h = self._mark[cargo], self._due_h[cargo]
        end_h = ends_h[np.maximum(mark[:, None], mark), np.arange(len(cargo))]
        is_late = np.isinf(end_h) | (end_h > due_h[:, None])
        clash = (is_late | is_late.T) & ~np.eye(len(cargo), dtype=bool)
        # From each cargo at once, keep adding the heaviest that clashes with all so far.
        chosen, is_open = np.eye(len(cargo), dtype=bool), clash.copy()
        while (growing := np.flatnonzero(is_open.any(axis=1))).size:
            added = (is_open[growing] * shares).argmax(axis=1)
            chosen[growing, added] = True
            is_open[growing] &= clash[added]
        sums = chosen @ shares
        return cargo[chosen[sums.argmax()]], float(sums.max())
