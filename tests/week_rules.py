"""The rules of format 2, read from the draft itself, so that they are a second opinion on the evaluator.

Every distance and lane must be spelt out. A part is a pair of a `Cargo` and its TEU.
"""

import math
from collections import Counter, defaultdict
from functools import cache
from typing import NamedTuple

from tests.oracle import SLACK, Tables, _cell, _stay

LAST_H = 366 * 24


class Cargo(NamedTuple):
    """A source, or a port's own imports."""

    id: str
    is_source: bool
    is_import: bool
    teu: float
    tonnes: float
    split_teu: float
    priority: float = 0


class Trip(NamedTuple):
    """A vessel as it leaves a port."""

    port: str
    clock_h: float
    cost: float
    teu: float
    tonnes: float


def _teu(parts):
    return sum(teu for _, teu in parts)


def _tonnes(parts):
    return sum(cargo.tonnes * (teu / cargo.teu if cargo.teu else 1) for cargo, teu in parts)


def _covers(row, hour):
    since = hour - row["from_h"]
    return 0 < (since % row["every_h"] if row.get("every_h") else since) < row["to_h"] - row["from_h"]


def _next_edge(row, hour):
    """The first time after `hour` when the row begins or ends."""
    for edge in (row["from_h"], row["to_h"]):
        if every := row.get("every_h"):
            edge += every * (math.floor((hour + SLACK / 10 - edge) / every) + 1)
        yield edge if edge > hour else math.inf


def _padded(draft):
    """With each leg and each stay as much longer as the margins say."""
    settings = draft.get("settings", {})
    slower, hours = 1 + _cell(settings, "sailing_margin_pct", 0) / 100, _cell(settings, "call_margin_h", 0)
    return draft | {
        "ports": [port | {"call_hours": _cell(port, "call_hours", 0) + hours} for port in draft["ports"]],
        "vessels": [vessel | {"speed_knots": vessel["speed_knots"] / slower} for vessel in draft["vessels"]],
    }


class Rules(Tables):
    def __init__(self, draft):
        super().__init__(_padded(draft))
        self.settings, self.calendar = draft.get("settings", {}), draft.get("calendar", [])
        self.week = self.settings.get("rules") == "week"
        self.most = math.inf if self.week else 1  # calls at a port and voyages of a vessel, where blank
        self.split_cost = _cell(self.settings, "split_cost", 0)
        self.nm |= {(port, port): 0 for port in self.feeders}
        self.own = {
            id_: Cargo(id_, False, True, port["import_teu"], _cell(port, "import_tonnes", 0), int(self.week))
            for id_, port in self.feeders.items()
            if port.get("import_teu")
        }
        self.cargo = {
            id_: Cargo(
                id_, True, row.get("direction") == "import", row["teu"],
                _cell(row, "tonnes", 0), _cell(row, "split_teu", int(self.week)), _cell(row, "priority", 0),
            )
            for id_, row in self.sources.items()
        }  # fmt: skip
        self._work = cache(self._work)

    def _works_at(self, rows, hour):
        shifts = [row for row in rows if not row.get("closed")]
        is_open = any(_covers(row, hour) for row in shifts) if shifts else hour > 0
        return is_open and not any(_covers(row, hour) for row in rows if row.get("closed"))

    def _work(self, port_id, clock_h, hours):
        """When a stay starts and ends, walking from one edge of the calendar to the next."""
        rows = [row for row in self.calendar if row["port"] == port_id]
        if not rows:
            return clock_h, clock_h + hours
        start_h = clock_h if self._works_at(rows, clock_h - SLACK) else None  # a shift's end counts
        while clock_h < LAST_H:
            if start_h is not None and hours <= SLACK:
                return start_h, clock_h
            edge_h = min(edge for row in rows for edge in _next_edge(row, clock_h))
            if self._works_at(rows, min((clock_h + edge_h) / 2, clock_h + 1)):
                start_h = clock_h if start_h is None else start_h
                if clock_h + hours <= edge_h:
                    return start_h, clock_h + hours
                hours -= edge_h - clock_h
            clock_h = edge_h
        return math.inf, math.inf

    def stay(self, port, clock_h, teu):
        return self._work(port["id"], max(clock_h, _cell(port, "open_h", 0)), _stay(port, teu))

    def _source_hours(self, parts, column, blank):
        return [_cell(self.sources[cargo.id], column, blank) for cargo, _ in parts if cargo.is_source]

    def holds(self, vessel, teu, tonnes):
        most_tonnes = _cell(vessel, "capacity_tonnes", math.inf)
        return teu <= vessel["capacity_teu"] + SLACK and tonnes <= most_tonnes + SLACK

    # A voyage, step by step. Each step gives None if it breaks a rule.

    def depart(self, vessel, free_h, imports):
        clock_h = max([free_h, _cell(vessel, "ready_h", 0), *self._source_hours(imports, "ready_h", 0)])
        _, clock_h = self.stay(self.hub, clock_h, teu := _teu(imports))
        if math.isinf(clock_h) or not self.holds(vessel, teu, tonnes := _tonnes(imports)):
            return None
        return Trip(self.hub["id"], clock_h, _cell(vessel, "fixed_cost", 0), teu, tonnes)

    def handles(self, port_id, cargo):
        return port_id in self.lanes[cargo.id] if cargo.is_source else port_id == cargo.id

    def call(self, vessel, trip, port_id, parts):
        """Every part of a source pays for a split here. `refund` gives back its first."""
        port, nm = self.feeders[port_id], self.nm[trip.port, port_id]
        if nm is None or not parts or vessel["capacity_teu"] > _cell(port, "max_vessel_teu", math.inf):
            return None
        clock_h, due_h = trip.clock_h + nm / vessel["speed_knots"], math.inf
        cost = trip.cost + nm * vessel["cost_per_nm"] + _cell(port, "call_fee", 0)
        teu, tonnes = trip.teu, trip.tonnes
        for cargo, part_teu in parts:
            if not self.handles(port_id, cargo):
                return None
            sign = -1 if cargo.is_import else 1
            teu, tonnes = teu + sign * part_teu, tonnes + sign * _tonnes([(cargo, part_teu)])
            cost += part_teu * _cell(port, "fee_per_teu", 0)
            if cargo.is_source:
                source, lane = self.sources[cargo.id], self.lanes[cargo.id][port_id]
                cost += part_teu * lane["cost_per_teu"] + self.split_cost
                if cargo.is_import:
                    due_h = min(due_h, _cell(source, "deadline_h", math.inf) - _cell(lane, "hours", 0))
                else:
                    clock_h = max(clock_h, _cell(source, "ready_h", -math.inf) + _cell(lane, "hours", 0))
        start_h, end_h = self.stay(port, clock_h, _teu(parts))
        if math.isinf(end_h) or end_h > due_h + SLACK or start_h > _cell(port, "close_h", math.inf) + SLACK:
            return None
        return Trip(port_id, end_h, cost, teu, tonnes) if self.holds(vessel, teu, tonnes) else None

    def home(self, vessel, trip, exports):
        """When the vessel is empty again, and the voyage's cost."""
        if (nm := self.nm[trip.port, self.hub["id"]]) is None:
            return None
        back_h = trip.clock_h + nm / vessel["speed_knots"]
        empty_h = self.stay(self.hub, back_h, _teu(exports))[1] if exports else back_h
        home_by_h = min(_cell(self.hub, "close_h", math.inf), _cell(vessel, "until_h", math.inf))
        due_h = min(self._source_hours(exports, "deadline_h", math.inf), default=math.inf)
        late = back_h > home_by_h + SLACK or (empty_h if self.week else back_h) > due_h + SLACK
        return None if late or math.isinf(empty_h) else (empty_h, trip.cost + nm * vessel["cost_per_nm"])

    def road(self, cargo, teu):
        """The cost of a part by road."""
        lane = self.lanes[cargo.id].get(self.hub["id"]) if cargo.is_source else None
        if lane is None or not self.settings.get("direct_trucking"):
            return None
        source = self.sources[cargo.id]
        due_h = _cell(source, "deadline_h", math.inf)
        due_h = due_h if cargo.is_import else min(due_h, _cell(self.hub, "close_h", math.inf))
        late = _cell(source, "ready_h", 0) + _cell(lane, "hours", 0) > due_h + SLACK
        return None if late else teu * lane["cost_per_teu"] + self.split_cost

    def refund(self, cargo):
        return self.split_cost if cargo.is_source else 0

    # A whole plan, as JSON data

    def judge(self, plan):
        """(TEU left, cost), or None if the plan breaks a rule."""
        cost, free_h, sailed, calls, carried = 0, {}, Counter(), Counter(), defaultdict(list)
        for number, voyage in enumerate(plan["voyages"]):
            ship = voyage["vessel"], _cell(voyage, "ship", f"own {number}")
            stops = [(call["port"], self._parts_of(call)) for call in voyage["calls"]]
            from_h = max(free_h.get(ship, 0), _cell(voyage, "not_before_h", 0))
            if not stops or not (ending := self._sail(self.vessels[voyage["vessel"]], from_h, stops)):
                return None
            free_h[ship], cost = ending[0], cost + ending[1]
            sailed[ship] += 1
            calls.update(port for port, _ in stops)
            for cargo, teu in (part for _, parts in stops for part in parts):
                carried[cargo].append(teu)
        for cargo, teu in map(self._part, plan.get("trucked", [])):
            if (road_cost := self.road(cargo, teu)) is None:
                return None
            cost += road_cost
            carried[cargo].append(teu)

        fleet = Counter(vessel for vessel, _ in sailed)
        legal = (
            all(n <= _cell(self.vessels[id_], "count", math.inf) for id_, n in fleet.items())
            and all(n <= _cell(self.vessels[id_], "max_voyages", self.most) for (id_, _), n in sailed.items())
            and all(n <= _cell(self.feeders[id_], "max_calls", self.most) for id_, n in calls.items())
            and (self.week or all(self.own[id_] in carried for id_ in calls if id_ in self.own))
            and all(_divides(cargo, parts) for cargo, parts in carried.items())
        )
        cost += sum(n * _cell(self.vessels[id_], "hire_cost", 0) for id_, n in fleet.items())
        every = [*self.own.values(), *self.cargo.values()]
        left_teu = sum(cargo.teu - sum(carried.get(cargo, ())) for cargo in every)
        return (left_teu, cost - sum(map(self.refund, carried))) if legal else None

    def _sail(self, vessel, free_h, stops):
        every = [part for _, parts in stops for part in parts]
        trip = self.depart(vessel, free_h, [part for part in every if part[0].is_import])
        for port, parts in stops:
            trip = trip and self.call(vessel, trip, port, parts)
        return trip and self.home(vessel, trip, [part for part in every if not part[0].is_import])

    def _part(self, entry):
        entry = {"id": entry} if isinstance(entry, str) else entry
        return (cargo := self.cargo[entry["id"]]), _cell(entry, "teu", cargo.teu)

    def _parts_of(self, call):
        own = self.own.get(call["port"])
        own_teu = _cell(call, "import_teu", own.teu) if own else 0
        return [(own, own_teu)] * bool(own_teu) + [self._part(entry) for entry in call["sources"]]


def _divides(cargo, parts):
    left_teu = cargo.teu - sum(parts)
    pieces = parts + [left_teu] * (left_teu > SLACK)
    if left_teu < -SLACK or (cargo.teu and min(parts) <= SLACK):
        return False
    if not cargo.split_teu or not cargo.teu:
        return len(pieces) == 1
    return sum(abs(math.remainder(teu, cargo.split_teu)) > SLACK for teu in pieces) <= 1
