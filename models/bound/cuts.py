"""Rows that every plan obeys and the relaxation's solution breaks.

Each is about a *place*: a set of ports in a span of time. Voyages enter a place a whole number of times, and
all that is handled there is aboard on entering or on leaving.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.network import HUB
from models.bound.model import Model
from models.bound.program import Rows, values_of

_BROKEN = 0.02  # of a visit
_LARGEST_GROWN = 8
_MOST_CELLS = 3_000_000  # of cargo by place, at a time
_MOST_CLASHING, _MOST_COMPARED = 5, 100  # entries of a place, and its cargo
_LEAST_FRACTION = 0.02  # a smaller remainder gives huge coefficients


@dataclass(frozen=True, eq=False)
class _Cut:
    """entries · `per_entry` + Σ `per_share` · (1 − the share of each of `cargo` handled there) ≥ `least`."""

    broken: float
    ports: Flags
    span: Flags
    per_entry: Floats  # by vessel type
    cargo: Ints
    per_share: Floats
    least: float


def find_cuts(model: Model, solution: Floats, most: int) -> Rows:
    cuts = _Point(model, solution).broken_cuts()
    rows = Rows()
    for cut in sorted(cuts, key=lambda cut: -cut.broken)[:most]:
        _write(model, cut, rows)
    return rows


class _Point:
    def __init__(self, model: Model, solution: Floats) -> None:
        self._model, self._cargo, self._spans = model, model.timing.cargo, model.slots.spans
        self._legs = values_of(model.legs, solution).sum(axis=-1)
        shares, cargo = values_of(model.shares, solution), self._cargo
        slot, lane = np.nonzero(shares > 1e-9)
        self._used, owner = np.unique(cargo.owner[lane], return_inverse=True)
        self._shares = np.zeros((len(shares), self._legs.shape[2], len(self._used)))
        self._shares[slot, cargo.port[lane], owner] = shares[slot, lane]

    def broken_cuts(self) -> Iterator[_Cut]:
        if not len(self._used):
            return
        sets = _port_sets(self._legs.sum(axis=(0, 1)))
        inside = sets.astype(float)
        entering = np.einsum("kcsj,sj->sck", (1 - inside) @ self._legs, inside)
        spans = self._spans.astype(float)
        step = max(_MOST_CELLS // (len(spans) * len(self._used)), 1)
        for first in range(0, len(sets), step):
            some = slice(first, first + step)
            entries = spans @ entering[some]  # by set, span and vessel type
            shares = spans @ (inside[some] @ self._shares).transpose(1, 0, 2)  # by set, span and cargo
            yield from self._unvisited(sets[some], entries, shares)
            yield from self._clashing(sets[some], entries[:, 0].sum(axis=1), shares[:, 0])
            yield from self._overfull(sets[some], entries, shares)

    def _unvisited(self, sets: Flags, entries: Floats, shares: Floats) -> Iterator[_Cut]:
        """A place is entered at least as often as the share of any one cargo that is handled there."""
        broken = shares - entries.sum(axis=2, keepdims=True)
        broken = (broken / np.sqrt(sets.sum(axis=1))[:, None, None]).reshape(-1, len(self._used))
        ones = np.ones(entries.shape[2])
        for used, place in enumerate(broken.argmax(axis=0)):
            if broken[place, used] > _BROKEN:
                ports, span = divmod(place, len(self._spans))
                cargo = self._used[[used]]
                yield _Cut(broken[place, used], sets[ports], self._spans[span], ones, cargo, np.ones(1), 1)

    def _clashing(self, sets: Flags, entries: Floats, shares: Floats) -> Iterator[_Cut]:
        """Ports are entered once for each cargo handled there that can share a voyage with no other."""
        ones = np.ones(self._legs.shape[0])
        for place in np.flatnonzero(entries < _MOST_CLASHING):
            there = np.flatnonzero(shares[place] > _BROKEN)
            there = there[np.argsort(-shares[place, there], kind="stable")[:_MOST_COMPARED]]
            if len(there) > 1:
                cargo, total = self._model.clashes.heaviest(
                    sets[place], self._used[there], shares[place, there]
                )
                broken = (total - entries[place]) / np.sqrt(sets[place].sum())
                if len(cargo) > 1 and broken > _BROKEN:
                    yield _Cut(
                        broken, sets[place], self._spans[0], ones, cargo, np.ones(len(cargo)), len(cargo)
                    )

    def _overfull(self, sets: Flags, entries: Floats, shares: Floats) -> Iterator[_Cut]:
        """Whole vessels bring room for the cargo that is mostly handled there."""
        cargo, timing = self._cargo, self._model.timing
        measures = [(cargo.teu, timing.room_teu)]
        if np.isfinite(timing.network.capacity_tonnes).any() and cargo.tonnes.any():
            heaviest = (cargo.tonnes / cargo.teu).max() * timing.room_teu
            measures.append((cargo.tonnes, np.minimum(timing.network.capacity_tonnes, heaviest)))
        ways = np.column_stack([~cargo.is_import, cargo.is_import])[self._used]
        sizes = np.concatenate([ways * size[self._used, None] for size, _ in measures], axis=1)
        rooms = np.repeat([room for _, room in measures], 2, axis=0)
        found = []
        for threshold in 0.5, 0.9:
            is_in = shares > threshold
            needs, elsewhere = is_in @ sizes, (is_in * (1 - shares)) @ sizes
            for kind, room in enumerate(rooms):
                for unit in np.unique(room[room > 0]):
                    per_entry, scale, least = _rounded(room / unit, needs[..., kind] / unit)
                    broken = least - (per_entry * entries).sum(axis=2) - scale * elsewhere[..., kind] / unit
                    broken /= np.sqrt((per_entry**2).mean(axis=2)) + 1e-9
                    span = broken.argmax(axis=1)
                    found.append((broken.max(axis=1), span, threshold, kind, unit))
        scores = np.array([score for score, *_ in found])
        for ports, choice in enumerate(scores.argmax(axis=0)):
            if scores[choice, ports] > _BROKEN:
                _, spans, threshold, kind, unit = found[choice]
                size = sizes[:, kind] * (shares[ports, spans[ports]] > threshold) / unit
                per_entry, scale, least = _rounded(rooms[kind] / unit, size.sum())
                broken = scores[choice, ports] / np.sqrt(sets[ports].sum())
                yield _Cut(
                    broken, sets[ports], self._spans[spans[ports]],
                    per_entry, self._used[size > 0], scale * size[size > 0], float(least),
                )  # fmt: skip


def _rounded(room: Floats, need: Floats) -> tuple[Floats, Floats, Floats]:
    """Mixed-integer rounding of room · entries + rest ≥ need: the two factors, and the right side."""
    need = np.asarray(np.maximum(need - 1e-5, 0))
    fraction = need % 1
    rounds = fraction > _LEAST_FRACTION
    scale = 1 / np.where(rounds, fraction, 1)
    room = np.minimum(room, need[..., None])
    per_entry = np.where(rounds[..., None], np.floor(room) + np.minimum(room % 1 * scale[..., None], 1), room)
    return per_entry, scale, np.where(rounds, np.ceil(need), need)


def _port_sets(legs: Floats) -> Flags:
    """Each visited port, grown by the ports most tied to it; each chain of linked ports; and all of them."""
    ties, feeders = legs + legs.T, np.arange(len(legs)) != HUB
    ties[HUB] = ties[:, HUB] = 0
    grown = np.eye(len(legs), dtype=bool)[feeders & (legs.sum(axis=0) > 1e-6)]
    sets = [feeders[None], grown]
    for size in range(2, len(legs)):
        pull = np.where(grown, 0, grown @ ties)
        growing = pull.max(axis=1, initial=0) > 1e-6
        sets.append(grown[~growing])
        grown = grown[growing]
        if not len(grown):
            break
        grown[np.arange(len(grown)), pull[growing].argmax(axis=1)] = True
        grown = np.unique(grown, axis=0)
        if size <= _LARGEST_GROWN or size % 4 == 0:
            sets.append(grown)
    return np.unique(np.concatenate(sets), axis=0)


def _write(model: Model, cut: _Cut, rows: Rows) -> None:
    cargo, inside = model.timing.cargo, np.flatnonzero(cut.ports)
    outside, span = np.flatnonzero(~cut.ports), np.flatnonzero(cut.span)
    vessels = np.arange(len(cut.per_entry))
    row = rows.add(lower=cut.least - cut.per_share.sum())
    per_leg = cut.per_entry[:, None, None, None, None]
    if len(inside) <= len(outside):  # whichever way has fewer entries
        if cut.span.all():
            rows.put(row, model.calls[:, inside], cut.per_entry[:, None])
        else:
            rows.put(row, model.visits[np.ix_(vessels, span, inside)], cut.per_entry[:, None, None])
        rows.put(row, model.legs[np.ix_(vessels, span, inside, inside)], -per_leg)
    else:
        rows.put(row, model.legs[np.ix_(vessels, span, outside, inside)], per_leg)
    per_share = np.zeros(len(cargo.teu))
    per_share[cut.cargo] = cut.per_share
    lanes = np.flatnonzero(cut.ports[cargo.port] & (per_share[cargo.owner] > 0))
    rows.put(row, model.shares[np.ix_(span, lanes)], -per_share[cargo.owner[lanes]])
