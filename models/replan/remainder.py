"""What is still to be planned of a plan that has begun, as a network of its own.

A vessel that has sailed, or is held, is a type of its own. If its voyage can still change, the voyage
first calls at a stand-in port, which lies where and opens when the vessel is next free to choose, for
a stand-in cargo: the exports aboard. Each lorry that has left and each import aboard is a source.
"""

import math
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.evaluate import evaluate
from core.evaluate.past import Cargo, least_plan, teu_of
from core.network import EPS, HUB, Network
from core.network.calendar import ALWAYS
from core.plan import Plan, Voyage
from core.plan.schedule import TimedVoyage
from core.scenario.columns import Source
from core.whatif.matching import Ship
from models.replan.rest import BY_SOURCE, BY_VESSEL

_TOKEN_TEU = 2**-10  # stands in where no exports are aboard, since a call must handle something
_STAND_IN_PORT = {
    "import_teu": 0, "import_tonnes": 0, "close_h": np.inf, "call_hours": 0, "hours_per_teu": 0,
    "max_vessel_teu": np.inf, "max_calls": 1, "fee_per_teu": 0,
}  # fmt: skip
_BY_LANE = ("lane_cost", "lane_price", "lane_hours", "at_port_h")


@dataclass(frozen=True)
class Piece:
    """A source of the remainder: so much of a cargo of the whole."""

    cargo: Cargo
    teu: float
    way: str | int | None = None  # on lorries to this port, or aboard the voyage at this place, or free


@dataclass(frozen=True)
class UnderWay:
    """A voyage that can still change."""

    place: int  # in the plan
    least: TimedVoyage  # if it loaded nothing more
    made: int  # calls
    port: int  # where it is next free to choose
    free_h: float
    is_bound_there: bool  # it has not called there yet


class Remainder:
    """`held` are the begun voyages that sail as `start` has them, by their places in it."""

    def __init__(self, whole: Network, start: Plan, held: Collection[int] = ()) -> None:
        assert start.past is not None
        self.whole, self.start, self.past = whole.padded, start, start.past
        places = [at for at, voyage in enumerate(start.voyages) if voyage.sailed]
        least = least_plan(self.whole, start)
        self.begun: dict[int, Voyage] = {
            at: start.voyages[at] if at in held else voyage
            for at, voyage in zip(places, least.voyages, strict=True)
        }
        self.by_road = least.trucked
        self._fixed = evaluate(self.whole, replace(least, voyages=tuple(self.begun.values())))
        self.under_way: dict[str, UnderWay] = {}  # by the id of its stand-in port and cargo
        for timed in self._fixed.voyages:
            at = places[timed.number - 1]
            if at not in held and (voyage := self._under_way(at, timed)):
                self.under_way[f"\0{at}"] = voyage
        self.ships: dict[str, Ship] = {}  # by the id of its type
        self.pieces: dict[str, Piece] = {}
        ports, vessels = self._ports(), self._vessels()
        self.network = replace(self.whole, **ports, **vessels, **self._cargo())

    def _under_way(self, at: int, least: TimedVoyage) -> UnderWay | None:
        whole, sailed = self.whole, self.begun[at].sailed
        assert sailed is not None
        vessel, made = whole.vessel_index[least.vessel.id], len(sailed.calls)
        ports = [call.port for call, _ in sailed.calls] + [sailed.bound_for] * (sailed.bound_for is not None)
        if (
            sailed.is_homeward
            or not ports
            or any(whole.port_index.get(id_ or "", HUB) == HUB for id_ in ports)
        ):
            return None
        last = sailed.calls[-1][1] if made else sailed.loading
        is_stuck = (
            math.isinf(self.past.held_until_h(least.vessel.id, least.ship))
            or least.back_h > min(whole.close_h[HUB], whole.until_h[vessel]) + EPS
            or last.aboard_teu > whole.capacity_teu[vessel] + EPS
            or last.aboard_tonnes > whole.capacity_tonnes[vessel] + EPS
        )
        if is_stuck:
            return None
        call = least.calls[len(ports) - 1]
        free_h = max(call.arrive_h if sailed.bound_for else call.leave_h, self.past.now_h)
        return UnderWay(at, least, made, whole.port_index[call.port.id], free_h, sailed.bound_for is not None)

    def _ports(self) -> dict[str, Any]:
        whole, voyages, real = self.whole, list(self.under_way.values()), len(self.whole.ports)
        like = [*range(real), *(voyage.port for voyage in voyages)]
        arrays = {name: getattr(whole, name)[like] for name in (*_STAND_IN_PORT, "open_h")}
        arrays |= {
            name: getattr(whole, name)[np.ix_(like, like)] for name in ("nm", "allowed", "basis", "leg_fee")
        }
        for name, value in _STAND_IN_PORT.items():
            arrays[name][real:] = value
        arrays["allowed"][:, real:], arrays["leg_fee"][:, real:] = False, 0
        arrays["allowed"][HUB, real:], arrays["nm"][HUB, real:] = True, 0
        for at, voyage in enumerate(voyages, start=real):
            arrays["open_h"][at] = voyage.free_h
            arrays["allowed"][at, voyage.port] |= voyage.is_bound_there
        arrays["max_vessel_teu"] += _TOKEN_TEU * (arrays["max_vessel_teu"] > 0)
        made = {voyage.least.number: voyage.made for voyage in voyages}
        for timed in self._fixed.voyages:
            for call in timed.calls[: made.get(timed.number)]:
                arrays["max_calls"][whole.port_index[call.port.id]] -= not call.is_passing
        arrays["max_calls"] = np.maximum(arrays["max_calls"], 0)
        self._port_arrays = arrays
        rows = (
            whole.ports[voyage.port].model_copy(update={"id": id_, "name": whole.ports[voyage.port].label})
            for id_, voyage in self.under_way.items()
        )
        return arrays | {
            "ports": (*whole.ports, *rows),
            "working": (*whole.working, *[ALWAYS] * len(voyages)),
        }

    def _vessels(self) -> dict[str, Any]:
        whole, types = self.whole, len(self.whole.vessels)
        sailed = {(ship.vessel.id, ship.number): ship.voyages for ship in self._fixed.ships}
        held = [(hold.vessel, hold.ship) for hold in self.past.holds if hold.vessel in whole.vessel_index]
        self.ships = {f"{vessel}\0{ship}": (vessel, ship) for vessel, ship in [*sailed, *held]}
        kinds = [*range(types), *(whole.vessel_index[vessel] for vessel, _ in self.ships.values())]
        arrays = {name: getattr(whole, name)[kinds] for name in BY_VESSEL}
        arrays["free_h"] = np.maximum(arrays["free_h"], self.past.now_h)
        open_ = {(voyage.least.vessel.id, voyage.least.ship): voyage for voyage in self.under_way.values()}
        for at, ship in enumerate(self.ships.values(), start=types):
            voyages, held_h = sailed.get(ship, ()), self.past.held_until_h(*ship)
            is_in_fleet = arrays["count"][kinds[at]] >= 1 and math.isfinite(held_h)
            arrays["count"][kinds[at]] = max(arrays["count"][kinds[at]] - 1, 0)
            more = max(arrays["max_voyages"][at] - len(voyages), 0) if is_in_fleet else 0
            more += ship in open_
            arrays["count"][at], arrays["max_voyages"][at] = min(more, 1), max(more, 1)
            arrays["hire_cost"][at] *= not voyages
            if ship in open_:
                arrays["free_h"][at] = 0
                arrays["capacity_teu"][at] += _TOKEN_TEU
            elif more:
                arrays["free_h"][at] = max(arrays["free_h"][at], held_h, *(v.end_h for v in voyages))
        rows = (
            whole.vessels[kind].model_copy(update={"id": id_, "capacity_teu": float(teu)})
            for kind, id_, teu in zip(kinds[types:], self.ships, arrays["capacity_teu"][types:], strict=True)
        )
        return arrays | {"vessels": (*whole.vessels, *rows)}

    def _divide(self) -> dict[Cargo, float]:
        """Fills `pieces`, and gives what is free of each cargo."""
        whole, open_ = self.whole, {voyage.place: voyage for voyage in self.under_way.values()}
        free: dict[Cargo, float] = {
            ("source", s.id): t for s, t in zip(whole.sources, whole.source_teu.tolist(), strict=True)
        }
        free |= {("port", p.id): teu for p, teu in zip(whole.ports, whole.import_teu.tolist(), strict=True)}
        touched = set()

        def take(cargo: Cargo, teu: float) -> float:
            touched.add(cargo)
            taken_teu = min(teu, free.get(cargo, 0.0))
            free[cargo] = free.get(cargo, 0.0) - taken_teu
            return taken_teu

        loaded: dict[tuple[str, str | None], float] = Counter()  # type: ignore[assignment]
        for at, voyage in self.begun.items():
            assert voyage.sailed is not None
            made = len(voyage.sailed.calls)
            aboard = teu_of(whole, voyage.sailed.to_land)
            for cargo, teu in [*teu_of(whole, voyage.calls[:made]).items(), *aboard.items()]:
                take(cargo, teu)
            if at in open_:
                landed = teu_of(whole, voyage.calls[made:])
                for cargo, teu in aboard.items():
                    if cargo[0] == "source" or cargo in landed:
                        self.pieces[f"{cargo[1]}\0{cargo[0]}{at}"] = Piece(cargo, teu, at)
            for call in voyage.calls[made:]:
                for cargo, teu in teu_of(whole, [call]).items():
                    if cargo not in aboard:
                        loaded[cargo[1], call.port] += take(cargo, teu)
        for part in self.by_road:
            take(("source", part.source), part.teu or 0.0)
        for at, lorry in enumerate(self.past.lorries):
            if lorry.port in whole.port_index and lorry.source in whole.source_index:
                taken_teu = min(lorry.teu, loaded[lorry.source, lorry.port])
                loaded[lorry.source, lorry.port] -= taken_teu
                if (teu := take(("source", lorry.source), lorry.teu - taken_teu)) > EPS:
                    self.pieces[f"{lorry.source}\0{at}"] = Piece(("source", lorry.source), teu, lorry.port)
        for source in whole.sources:
            if free[cargo := ("source", source.id)] > EPS or cargo not in touched:
                self.pieces[source.id] = Piece(cargo, free[cargo])
        return free

    def _cargo(self) -> dict[str, Any]:
        whole, free = self.whole, self._divide()
        for at, port in enumerate(whole.ports):
            share = free["port", port.id] / whole.import_teu[at] if whole.import_teu[at] else 0
            self._port_arrays["import_teu"][at] *= share
            self._port_arrays["import_tonnes"][at] *= share
        rows = {id_: self._piece(id_, piece) for id_, piece in self.pieces.items()}
        for at, (id_, voyage) in enumerate(self.under_way.items(), start=len(whole.ports)):
            rows[id_] = self._stand_in(
                voyage, at, [rows[i] for i, p in self.pieces.items() if p.way == voyage.place]
            )
        arrays = {name: np.array([row[name] for row in rows.values()], dtype=float) for name in BY_SOURCE}
        arrays |= {name: arrays[name].reshape(len(rows), self._port_count) for name in _BY_LANE}
        arrays["is_import"], arrays["aboard"] = arrays["is_import"].astype(bool), arrays["aboard"].astype(int)
        sources = tuple(
            Source(
                id=id_, name=row.get("name"), teu=row["export_teu"], ready_h=self.past.now_h,
                direction="import" if row["is_import"] else "export",
            )
            for id_, row in rows.items()
        )  # fmt: skip
        return arrays | {"sources": sources}

    @property
    def _port_count(self) -> int:
        return len(self.whole.ports) + len(self.under_way)

    def _pinned(self, port: int, teu: float) -> dict[str, Any]:
        """The cells of an import that only this port takes, at no cost."""
        cost = np.where(np.arange(self._port_count) == port, 0, np.inf)
        row: dict[str, Any] = (
            dict.fromkeys(BY_SOURCE, 0.0) | {"aboard": -1} | {name: np.zeros(len(cost)) for name in _BY_LANE}
        )
        return row | {
            "export_teu": teu,
            "deadline_h": np.inf,
            "is_import": True,
            "lane_cost": cost,
            "lane_price": cost,
        }

    def _piece(self, id_: str, piece: Piece) -> dict[str, Any]:
        whole, now_h, (kind, whole_id) = self.whole, self.past.now_h, piece.cargo
        row: dict[str, Any]
        if kind == "port":
            port = whole.port_index[whole_id]
            share = piece.teu / whole.import_teu[port] if whole.import_teu[port] else 0
            row = self._pinned(port, piece.teu) | {"split_teu": whole.import_split_teu}
            row["source_tonnes"] = whole.import_tonnes[port] * share
        else:
            source = whole.source_index[whole_id]
            share = piece.teu / whole.source_teu[source] if whole.source_teu[source] else 1
            row = {name: getattr(whole, name)[source] for name in BY_SOURCE}
            for name in _BY_LANE:
                row[name] = np.append(
                    row[name], [np.inf if name in _BY_LANE[:2] else 0] * len(self.under_way)
                )
            row["lane_cost"][np.isfinite(row["lane_cost"])] *= share
            row |= {"export_teu": piece.teu, "source_tonnes": row["source_tonnes"] * share}
            row["name"] = whole.sources[source].label
        if piece.way is None:
            row["ready_h"] = max(row["ready_h"], now_h)
            if not row["is_import"]:
                row["at_port_h"] = np.maximum(row["at_port_h"], now_h + row["lane_hours"])
        elif isinstance(piece.way, str):
            port, lorry = whole.port_index[piece.way], self.past.lorries[int(id_.rpartition("\0")[2])]
            row["lane_cost"][np.arange(self._port_count) != port] = np.inf
            row["at_port_h"][port] = lorry.arrive_h
        else:
            least = next(voyage.least for voyage in self.under_way.values() if voyage.place == piece.way)
            orders = (order for call in least.calls for order in call.orders if order.source.id == whole_id)
            row["deadline_h"] = max([row["deadline_h"], *(order.delivered_h or 0 for order in orders)])
            row["lane_cost"][HUB] = np.inf
            row |= self._aboard(least, 1)
        return row

    def _aboard(self, least: TimedVoyage, rank: int) -> dict[str, Any]:
        kind = len(self.whole.vessels) + list(self.ships.values()).index((least.vessel.id, least.ship))
        return {"aboard": kind, "ready_h": 0.0, "priority": self.whole.priority.max(initial=0) + rank}

    def _stand_in(self, voyage: UnderWay, port: int, imports: list[dict[str, Any]]) -> dict[str, Any]:
        """All that is aboard and will not be landed. It is due no sooner than it can be home."""
        whole, least = self.whole, voyage.least
        teu, tonnes = least.import_teu, least.import_tonnes
        if voyage.made:
            teu, tonnes = least.calls[voyage.made - 1].aboard_teu, least.calls[voyage.made - 1].aboard_tonnes
        teu -= sum(row["export_teu"] for row in imports)
        tonnes -= sum(row["source_tonnes"] for row in imports)
        exports = [o.source.id for call in least.calls for o in call.orders if not o.source.is_import]
        row = self._pinned(port, max(teu, _TOKEN_TEU)) | self._aboard(least, 2)
        if exports or teu > EPS:
            due_h = min((whole.deadline_h[whole.source_index[id_]] for id_ in exports), default=np.inf)
            due_h = max(due_h, least.end_h if whole.is_week else least.back_h)
            row |= {"is_import": False, "deadline_h": due_h, "source_tonnes": max(tonnes, 0)}
        return row
