"""The best plan of a tiny scenario by brute force, and tiny random scenarios to use it on.

The oracle reads the draft itself and imports nothing of the product, so that it is a second opinion.
It needs every distance and lane spelt out, or the source pinned.
"""

import math
from collections import Counter
from functools import cache
from itertools import combinations, permutations, product
from random import Random

SLACK = 1e-6


def _cell(row, column, blank):
    return blank if row.get(column) is None else row[column]


class Tables:
    """A draft's rows by id."""

    def __init__(self, draft):
        self.hub = next(port for port in draft["ports"] if port.get("role") == "hub")
        self.feeders = {port["id"]: port for port in draft["ports"] if port is not self.hub}
        self.sources = {source["id"]: source for source in draft.get("sources", [])}
        self.vessels = {vessel["id"]: vessel for vessel in draft["vessels"]}
        legs = {
            (leg["from"], leg["to"]): leg["nm"] if _cell(leg, "allowed", True) else None
            for leg in draft.get("sailing", [])
        }
        self.nm = {(to, origin): nm for (origin, to), nm in legs.items()} | legs
        self.lanes = {
            id_: self._lanes(source, draft.get("trucking", [])) for id_, source in self.sources.items()
        }

    def _lanes(self, source, rows):
        lanes = {row["port"]: row for row in rows if row["source"] == source["id"]}
        if (pin := source.get("port")) is None:
            return lanes
        lanes = lanes or {pin: {"cost_per_teu": 0}}
        return {pin: lanes[pin]} if pin in lanes else {}


class Oracle(Tables):
    def __init__(self, draft):
        super().__init__(draft)
        self.voyages = list(self._legal_voyages())

    def cost(self, vessel_id, calls):
        """Of a voyage given as (port id, source ids) pairs; None if it breaks a rule."""
        vessel, hub = self.vessels[vessel_id], self.hub
        aboard = sum(_cell(self.feeders[port], "import_teu", 0) for port, _ in calls)
        clock = _cell(hub, "open_h", 0) + _stay(hub, aboard)
        cost, due, peak, here = _cell(vessel, "fixed_cost", 0), _cell(hub, "close_h", math.inf), aboard, hub
        for port_id, source_ids in calls:
            port, nm = self.feeders[port_id], self.nm[here["id"], port_id]
            landed, loaded = _cell(port, "import_teu", 0), 0
            too_large = vessel["capacity_teu"] > _cell(port, "max_vessel_teu", math.inf) + SLACK
            if nm is None or too_large or not (landed or source_ids):
                return None
            clock = max(clock + nm / vessel["speed_knots"], _cell(port, "open_h", 0))
            cost += nm * vessel["cost_per_nm"] + _cell(port, "call_fee", 0)
            for source_id in source_ids:
                source, lane = self.sources[source_id], self.lanes[source_id].get(port_id)
                if lane is None:
                    return None
                clock = max(clock, _cell(source, "ready_h", -math.inf) + _cell(lane, "hours", 0))
                due = min(due, _cell(source, "deadline_h", math.inf))
                loaded += source["teu"]
                cost += source["teu"] * lane["cost_per_teu"]
            if clock > _cell(port, "close_h", math.inf) + SLACK:
                return None
            clock += _stay(port, landed + loaded)
            aboard += loaded - landed
            peak, here = max(peak, aboard), port
        nm = self.nm[here["id"], hub["id"]]
        if nm is None or peak > vessel["capacity_teu"] + SLACK:
            return None
        if clock + nm / vessel["speed_knots"] > due + SLACK:
            return None
        return cost + nm * vessel["cost_per_nm"]

    def _legal_voyages(self):
        """Every (vessel id, calls, cost) that obeys the rules by itself."""
        vessels = [id_ for id_, vessel in self.vessels.items() if vessel.get("count") != 0]
        for length in range(1, len(self.feeders) + 1):
            for ports in combinations(self.feeders, length):
                choices = [[None, *(port for port in ports if port in self.lanes[s])] for s in self.sources]
                for choice in product(*choices):
                    sent = list(zip(self.sources, choice, strict=True))
                    stops = [(port, tuple(source for source, to in sent if to == port)) for port in ports]
                    for calls, vessel in product(permutations(stops), vessels):
                        if (cost := self.cost(vessel, calls)) is not None:
                            yield vessel, calls, cost

    def best(self):
        """The fewest TEU that can be left behind, and the least cost of leaving so few."""
        cheapest = {}
        for vessel, calls, cost in self.voyages:
            key = vessel, frozenset(p for p, _ in calls), frozenset(s for _, ids in calls for s in ids)
            cheapest[key] = min(cost, cheapest.get(key, math.inf))

        @cache
        def finish(ports, sources, sailed):
            """The first open port is either left out, or called by one of the voyages."""
            if not ports:
                return round(sum(self.sources[source]["teu"] for source in sources), 6), 0
            first = min(ports)
            left, cost = finish(ports - {first}, sources, sailed)
            outcomes = [(round(left + _cell(self.feeders[first], "import_teu", 0), 6), cost)]
            for (vessel, called, carried), voyage_cost in cheapest.items():
                spare = Counter(sailed)[vessel] < _cell(self.vessels[vessel], "count", math.inf)
                if first in called and called <= ports and carried <= sources and spare:
                    left, cost = finish(ports - called, sources - carried, tuple(sorted((*sailed, vessel))))
                    outcomes.append((left, cost + voyage_cost))
            return min(outcomes)

        return finish(frozenset(self.feeders), frozenset(self.sources), ())


def _stay(port, teu):
    return _cell(port, "call_hours", 0) + teu / _cell(port, "teu_per_hour", math.inf)


def best_outcome(draft):
    """(TEU left, cost) of the best plan."""
    return Oracle(draft).best()


def tiny_draft(seed, feeder_counts=(1, 2, 3, 3, 4, 4), source_counts=(0, 2, 3, 4, 4, 5), source_scale=1):
    """A few ports and sources and up to 3 vessel types, with every column that bears on a plan in play."""
    random = Random(seed)
    harshness = random.choice((0.3, 0.6, 1))  # the mild scenarios can mostly be carried in full

    def sometimes(chance, **cells):
        return {column: value for column, value in cells.items() if random.random() < chance}

    def amount(low, high, zero_chance=0.0):
        if random.random() < zero_chance:
            return 0
        return round(random.uniform(low, high), random.choice((0, 0, 2)))

    def port_cells(latest_open_h, shortest_window_hours, longest_window_hours):
        cells = sometimes(0.5, open_h=amount(0, latest_open_h), call_hours=amount(0, 2))
        close_h = cells.get("open_h", 0) + amount(shortest_window_hours, longest_window_hours)
        cells |= sometimes(0.6, teu_per_hour=amount(10, 60), call_fee=amount(0, 400))
        return cells | sometimes(0.7 * harshness, close_h=close_h)

    feeders = [f"P{number}" for number in range(1, random.choice(feeder_counts) + 1)]
    ports = [
        {"id": id_, "import_teu": amount(5, 60, zero_chance=0.3)}
        | port_cells(12, 0, 20)
        | sometimes(0.3 * harshness, max_vessel_teu=random.choice((0, 60, 80, 100, 100)))
        for id_ in feeders
    ]
    ports.insert(random.randint(0, len(ports)), {"id": "H", "role": "hub"} | port_cells(3, 20, 60))

    sailing, zero_chance = [], random.choice((0, 0.1, 0.6))
    for pair in combinations(["H", *feeders], 2):
        for origin, to in [pair, pair[::-1]][: random.choice((1, 2))]:
            nm = amount(2, random.choice((30, 30, 120)), zero_chance)
            sailing.append({"from": origin, "to": to, "nm": nm} | sometimes(0.2 * harshness, allowed=False))

    sources, trucking = [], []
    for number in range(1, random.choice(source_counts) + 1):
        source = {"id": f"S{number}", "teu": amount(5, source_scale * (40 + 40 * harshness), zero_chance=0.1)}
        source |= sometimes(0.6 * harshness, deadline_h=amount(8, 45), ready_h=amount(0, 14))
        source |= sometimes(0.2, port=random.choice(feeders))
        served = [port for port in feeders if random.random() < 0.75]
        if "port" not in source:
            served = served or [random.choice(feeders)]
        trucking += [
            {"source": source["id"], "port": port, "cost_per_teu": amount(1, 30, zero_chance=0.1)}
            | sometimes(0.6, hours=amount(0, 5))
            for port in served
        ]
        sources.append(source)

    vessels = [
        {
            "id": f"V{number}",
            "capacity_teu": random.choice((50, 60, 80, 100, 100, 112.5, 150)),
            "speed_knots": amount(5, 14),
            "cost_per_nm": amount(5, 40, zero_chance=0.05),
        }
        | sometimes(0.8, fixed_cost=amount(0, 1500))
        | sometimes(0.7 * harshness, count=random.choice((0, 1, 1, 1, 2)))
        for number in range(1, random.randint(1, 3) + 1)
    ]
    tables = {
        "ports": ports,
        "sources": sources,
        "vessels": vessels,
        "sailing": sailing,
        "trucking": trucking,
    }
    return {"format": 1, "settings": {"name": f"tiny {seed}"}, **tables}
