"""What to branch on: a set of legs or lanes that the relaxation uses a fractional number of times."""

import math

import numpy as np

from core.arrays import Floats, Ints
from core.network import HUB
from models.proof.master import Master
from models.proof.rows import Row
from models.proof.uses import Uses
from models.proof.work import Work

_WHOLE = 1e-6

Branch = tuple[Row, Row]  # every plan obeys one of the two


def branches(uses: Uses, used: Floats) -> list[Branch]:
    """A few of each kind, given how much each leg and lane is used. There are none if all are whole."""
    legs, lanes = uses.legs, uses.lanes.reshape(-1, 1)
    types, ports = legs.shape[:2]
    into = legs.transpose(0, 2, 1)
    origins, destinations = np.triu_indices(ports, 1)
    found = [
        *_most_fractional(legs[:, HUB].reshape(1, -1), used, 1),  # how many voyages sail
        *_most_fractional(legs[:, HUB], used, 2),  # and of each vessel type
        *_most_fractional(
            legs.transpose(2, 0, 1).reshape(ports, -1)[1:], used, 2
        ),  # whether a port is called
        *_most_fractional(into[:, 1:].reshape(-1, ports), used, 2),  # and by which type
        *_most_fractional(
            np.concatenate([legs, into])[:, origins, destinations].T, used, 4
        ),  # a leg, either way
    ]
    found = found or _most_fractional(legs.reshape(types, -1).T, used, 2)  # its direction
    return found + _most_fractional(lanes, used, 2 if found else 6)


def _most_fractional(sets: Ints, used: Floats, count: int) -> list[Branch]:
    totals = used[sets].sum(axis=1)
    fraction = np.abs(totals - totals.round())
    return [
        (Row(sets[best], 0, math.floor(totals[best])), Row(sets[best], math.ceil(totals[best]), math.inf))
        for best in np.argsort(-fraction, kind="stable")[:count]
        if fraction[best] > _WHOLE
    ]


def strongest(master: Master, candidates: list[Branch], value: float, gap: float) -> Work[Branch]:
    """The one whose two sides both raise the value most. A gain far beyond the gap is no better."""
    values = yield from master.try_rows([row for branch in candidates for row in branch])
    gains = np.clip(values - value, 1e-3 * gap, 2 * gap)
    return candidates[int(np.argmax(gains[::2] * gains[1::2]))]
