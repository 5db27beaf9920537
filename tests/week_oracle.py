"""The best plan of a tiny format 2 scenario by brute force, and tiny random ones to use it on.

It tries every split, call and order, and drops a course only for one that did the same sooner and for less.
It imports nothing of the product.
"""

import math
from collections import defaultdict
from functools import cache
from itertools import product
from operator import add, le, sub
from random import Random

from tests.oracle import SLACK, _cell, tiny_draft
from tests.week_rules import Cargo, Rules


def pieces_of(cargo):
    """(TEU, how many) of the pieces that its parts are made of. What is not a whole unit is one piece."""
    units = math.floor(cargo.teu / cargo.split_teu + SLACK) if cargo.split_teu else 0
    rest_teu = cargo.teu - units * cargo.split_teu
    return [(cargo.split_teu, units)] * bool(units) + [(rest_teu, 1)] * (rest_teu > SLACK or not units)


@cache
def _within(bundle):
    """Every bundle inside this one, each after those inside it. The first is empty."""
    return list(product(*(range(count + 1) for count in bundle)))


def _plus(first, second):
    return tuple(map(add, first, second))


def _minus(first, second):
    return tuple(map(sub, first, second))


def _front(courses):
    """Those of (hour, cost, ...) that no other matches in both."""
    kept = []
    for course in sorted(courses):
        if not kept or course[1] < kept[-1][1] - SLACK / 100:
            kept.append(course)
    return kept


class WeekOracle(Rules):
    """A bundle counts pieces of each kind. A tally counts the calls at each port where they matter."""

    def __init__(self, draft):
        super().__init__(draft)
        every = [*self.own.values(), *self.cargo.values()]
        self.kinds = [(cargo, teu, count) for cargo in every for teu, count in pieces_of(cargo)]
        self.all = tuple(count for _, _, count in self.kinds)
        self.most_calls = tuple(_cell(port, "max_calls", self.most) for port in self.feeders.values())
        self.nothing = tuple(0 for _ in self.all), tuple(0 for _ in self.feeders)
        self._parts, self._stops, self._voyages = cache(self._parts), cache(self._stops), cache(self._voyages)

    def _parts(self, bundle):
        teu = defaultdict(float)
        for (cargo, piece_teu, _), count in zip(self.kinds, bundle, strict=True):
            if count:
                teu[cargo] += piece_teu * count
        return list(teu.items())

    def _stops(self, bundle):
        """Each call that could handle some of the bundle: its port, its tally and what it handles."""
        counted = [math.isfinite(most) for most in self.most_calls]
        return [
            (port, tuple(int(port == id_ and n) for id_, n in zip(self.feeders, counted, strict=True)), some)
            for some, port in product(_within(bundle)[1:], self.feeders)
            if all(self.handles(port, cargo) for cargo, _ in self._parts(some))
        ]

    def _allowed(self, tally):
        return all(map(le, tally, self.most_calls))

    def _voyages(self, vessel_id, free_h, bundle):
        """(tally, hour empty, cost) of the ways to carry just this bundle."""
        vessel, parts = self.vessels[vessel_id], self._parts(bundle)
        exports = [part for part in parts if not part[0].is_import]
        first = self.depart(vessel, free_h, [part for part in parts if part[0].is_import])
        if not first or sum(teu for _, teu in exports) > vessel["capacity_teu"] + SLACK:
            return []
        trips, endings = defaultdict(lambda: defaultdict(list)), defaultdict(list)
        trips[bundle][first.port, self.nothing[1]].append((0, 0, first))
        for to_do in reversed(_within(bundle)):
            for (_, tally), courses in trips[to_do].items():
                for *_, trip in _front(courses):
                    if not any(to_do) and (ending := self.home(vessel, trip, exports)):
                        endings[tally].append((round(ending[0], 9), ending[1]))
                    for port, one_call, some in self._stops(to_do):
                        calls = _plus(tally, one_call)
                        if self._allowed(calls) and (on := self.call(vessel, trip, port, self._parts(some))):
                            trips[_minus(to_do, some)][port, calls].append((on.clock_h, on.cost, on))
        return [(tally, *ending) for tally, courses in endings.items() for ending in _front(courses)]

    def _weeks(self, vessel_id):
        """By bundle and tally, the least that one vessel costs over all its voyages."""
        vessel, cheapest, sailed = self.vessels[vessel_id], {}, 0
        courses = {self.nothing: [(0, _cell(vessel, "hire_cost", 0))]}
        while courses and (sailed := sailed + 1) <= _cell(vessel, "max_voyages", self.most):
            longer = defaultdict(list)
            for (done, tally), ends in courses.items():
                for (free_h, cost), bundle in product(_front(ends), _within(_minus(self.all, done))[1:]):
                    for more, empty_h, voyage_cost in self._voyages(vessel_id, free_h, bundle):
                        if self._allowed(calls := _plus(tally, more)):
                            key = _plus(done, bundle), calls
                            longer[key].append((empty_h, cost + voyage_cost))
                            cheapest[key] = min(cost + voyage_cost, cheapest.get(key, math.inf))
            courses = longer
        return cheapest

    def _fleets(self):
        """By bundle and tally, the least that the fleet costs."""
        cheapest = {self.nothing: 0}
        for id_, vessel in self.vessels.items():
            ships = int(min(_cell(vessel, "count", math.inf), sum(self.all)))
            weeks, newest = self._weeks(id_) if ships else {}, dict(cheapest)
            for _ in range(ships):
                pairs, newest = product(newest.items(), weeks.items()), {}
                for ((done, tally), cost), ((bundle, more), week_cost) in pairs:
                    if all(map(le, both := _plus(done, bundle), self.all)):
                        key = both, _plus(tally, more)
                        if self._allowed(key[1]) and cost + week_cost < cheapest.get(key, math.inf):
                            cheapest[key] = newest[key] = cost + week_cost
        return cheapest

    def best(self):
        """The TEU left and the cost of the plan that leaves fewest, by priority, and then costs least."""
        outcomes, priorities = [], sorted({cargo.priority for cargo, _, _ in self.kinds}, reverse=True)
        for (sailed, tally), cost in self._fleets().items():
            called = [self.own.get(port) for port, calls in zip(self.feeders, tally, strict=True) if calls]
            if not self.week and any(own and own not in dict(self._parts(sailed)) for own in called):
                continue
            for trucked in _within(_minus(self.all, sailed)):
                if None not in (road := [self.road(*part) for part in self._parts(trucked)]):
                    carried = _plus(sailed, trucked)
                    left = self._parts(_minus(self.all, carried))
                    left_teu = [round(sum(teu for c, teu in left if c.priority == p), 6) for p in priorities]
                    refund = sum(self.refund(cargo) for cargo, _ in self._parts(carried))
                    outcomes.append((left_teu, cost + sum(road) - refund))
        left_teu, cost = min(outcomes)
        return round(sum(left_teu), 6), cost


def best_outcome(draft):
    """(TEU left, cost) of the best plan."""
    return WeekOracle(draft).best()


def tiny_week(seed, most_bundles=32):
    """A tiny draft's ports, legs and lanes with a few TEU, and every column of format 2 in play.

    A quarter have round rules. `most_bundles` limits the cargo, and with it the oracle's time.
    """
    draft = tiny_draft(seed, feeder_counts=(1, 2, 2, 3), source_counts=(1, 2, 3, 3, 4))
    random = Random(f"week {seed}")
    week, harshness, stretch = random.random() < 0.75, random.choice((0.3, 0.6, 1)), random.choice((1, 3, 3))

    def sometimes(chance, **cells):
        return {column: value for column, value in cells.items() if random.random() < chance}

    def amount(low, high):
        return round(random.uniform(low, high), random.choice((0, 0, 1)))

    draft |= {"format": 2, "calendar": []}
    draft["settings"] |= {"name": f"tiny week {seed}", "rules": "week" if week else "round"}
    draft["settings"] |= sometimes(0.4, direct_trucking=True, split_cost=amount(0, 300))
    for port in draft["ports"]:
        for column, factor in (("teu_per_hour", 0.05), ("close_h", stretch), ("max_vessel_teu", 0.05)):
            if column in port:
                port[column] = round(port[column] * factor, 2)
        if port["id"] != "H":
            port["import_teu"] = random.choice((0, 0, 0, 1, 2, 2.5, 3))
            port |= sometimes(0.4 if week else 0.7, max_calls=random.choice((1, 2, 2, 3)))
            port |= sometimes(
                0.5, fee_per_teu=amount(0, 60), import_tonnes=port["import_teu"] * amount(2, 20)
            )
        rows, shift_h, shut_h = [], amount(0, 23), amount(0, 30)
        if (kind := random.random()) < 0.3:
            rows.append({"from_h": shift_h, "to_h": shift_h + amount(2, 16), "every_h": 24})
        if 0.25 < kind < 0.4:
            rows += [{"from_h": day_h, "to_h": day_h + amount(1, 25)} for day_h in (shift_h + 24, shift_h)]
        if random.random() < 0.25 * harshness:
            closure = {"from_h": shut_h, "to_h": shut_h + amount(1, 20), "closed": True}
            rows.append(closure | sometimes(0.3, every_h=48))
        draft["calendar"] += [{"port": port["id"]} | row for row in rows]

    for source in draft["sources"]:
        source["teu"] = source["teu"] and random.choice((1, 1.5, 2, 2, 2.4, 3, 4, 5))
        source |= sometimes(0.35, direction="import")
        source |= sometimes(0.5, split_teu=random.choice((0, 1, 1.5, 2, 2)), tonnes=amount(0, 60))
        source |= sometimes(0.2, ready_h=amount(0, 40))
        if "deadline_h" in source:
            source["deadline_h"] = source["deadline_h"] * stretch + source.get("ready_h", 0)
        lanes = [lane for lane in draft["trucking"] if lane["source"] == source["id"]]
        for lane in lanes:
            lane["cost_per_teu"] *= 4
        if not lanes:
            draft["trucking"].append({"source": source["id"], "port": source["port"], "cost_per_teu": 0})
        if random.random() < 0.7:
            road = {"source": source["id"], "port": "H", "cost_per_teu": amount(50, 900)}
            draft["trucking"].append(road | sometimes(0.6, hours=amount(0, 25)))
    for vessel in draft["vessels"]:
        vessel["capacity_teu"] = random.choice((2, 2.5, 3, 3, 4, 5, 6))
        vessel |= sometimes(0.4 if week else 0.7, max_voyages=random.choice((1, 2, 2, 3)))
        vessel |= sometimes(0.5, hire_cost=amount(0, 2000))
        vessel |= sometimes(0.4 * harshness, ready_h=amount(0, 15), until_h=amount(20, 40 * stretch))
        vessel |= sometimes(0.4, capacity_tonnes=amount(15, 70))

    def bundles(row):
        teu = row.get("teu", row.get("import_teu", 0))
        pieces = pieces_of(Cargo("", False, False, teu, 0, row.get("split_teu", int(week))))
        return math.prod(count + 1 for _, count in pieces) if teu or "teu" in row else 1

    rows = [*draft["ports"], *draft["sources"]]
    while math.prod(map(bundles, rows)) > most_bundles:
        row = random.choice(rows)
        if "teu" in row:
            row["split_teu"] = random.choice((0, 2))
        elif row.get("import_teu"):
            row["import_teu"] = math.ceil(row["import_teu"]) - 1
    return draft


def with_margins(draft, seed):
    random = Random(f"margins {seed}")
    margins = {"sailing_margin_pct": random.choice((0, 15, 60)), "call_margin_h": random.choice((0, 0.5, 3))}
    delays = {"sailing_delay_pct": random.choice((0, 20, 50)), "call_delay_h": random.choice((0, 2, 4))}
    return draft | {"format": 2, "settings": draft.get("settings", {}) | margins | delays}


def with_priorities(draft, seed):
    """And with few vessels and voyages, so that something must often stay behind."""
    random = Random(f"priorities {seed}")
    sources = [source | {"priority": random.choice((-1, 0, 1, 1, 2.5))} for source in draft["sources"]]
    vessels = [vessel | {"count": 1, "max_voyages": random.choice((1, 1, 2))} for vessel in draft["vessels"]]
    return draft | {"format": 2, "sources": sources, "vessels": vessels[: random.choice((1, 1, 2))]}


def random_plan(draft, seed):
    """As JSON data. Most keep to the lanes and the units of cargo, so that many are legal."""
    random, rules = Random(f"plan {seed}"), Rules(draft)
    slip = random.choice((0, 0, 0.15))  # the chance of each blunder
    voyages = [
        {
            "vessel": random.choice(list(rules.vessels)),
            "ship": random.choice((None, 1, 1, 1, 2)),
            "not_before_h": random.choice((None, None, None, random.randrange(40))),
            "calls": [
                {"port": port, "import_teu": 0, "sources": []}
                for port in random.choices(list(rules.feeders), k=random.randint(1, 3))
            ],
        }
        for _ in range(random.randint(1, 3))
    ]
    calls, trucked = [call for voyage in voyages for call in voyage["calls"]], []
    for cargo in (*rules.own.values(), *rules.cargo.values()):
        blunders = cargo.is_source and random.random() < slip
        places = [call for call in calls if blunders or rules.handles(call["port"], cargo)]
        if blunders or rules.road(cargo, 0) is not None:
            places.append({"sources": trucked})
        parts = defaultdict(float)
        for teu, count in pieces_of(cargo):
            for _ in range(count if places else 0):
                parts[random.randrange(len(places))] += teu
        for place, teu in parts.items():
            teu = max(teu + random.choice((-1, -0.5, 1)), 0) if random.random() < slip else teu
            if random.random() < 0.2:
                continue
            if cargo.is_source:
                places[place]["sources"].append(
                    cargo.id if teu == cargo.teu else {"id": cargo.id, "teu": teu}
                )
            else:
                places[place]["import_teu"] = None if teu == cargo.teu else teu
    for voyage in voyages:
        busy = (call for call in voyage["calls"] if call["sources"] or call["import_teu"] != 0)
        voyage["calls"] = voyage["calls"] if random.random() < slip else list(busy)
    voyages = [voyage for voyage in voyages if voyage["calls"] or random.random() < slip]
    return {"format": 2, "voyages": voyages, "trucked": trucked}
