"""What changes between two plans, in sentences, and who needs to hear each."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from core.language import _, words
from core.network import EPS, Network
from core.plan.schedule import Schedule, TimedCall, TimedVoyage
from core.reasons import explain_left
from core.scenario.columns import Source
from core.whatif.editing.grammar import against, all_of, in_turn, remarked, statement
from core.whatif.editing.phrases import clock_change, later_or_earlier
from core.whatif.identity import Renames, now_called
from core.whatif.news import SHIFT_H, Change, Party, Topic, lorry_h
from core.whatif.pairing import Pairing, Stop, stops_of


class _Leg(NamedTuple):
    """One part of a source."""

    stop: Stop | None  # None by road
    teu: float


class Changes:
    def __init__(self, before: Network, after: Network, old: Schedule, new: Schedule, names: Renames) -> None:
        self._after, self._old, self._new, self._names = after, old, new, names
        self._start, self._hub = after.scenario.settings.start, after.scenario.hub
        self._pairs = Pairing(before, after, old, new, names)
        self._by_ship = any(voyage.ship is not None for side in (old, new) for voyage in side.plan.voyages)
        self._old_legs = {self._now("sources", id_): legs for id_, legs in _legs(old).items()}
        self._new_legs = _legs(new)
        self._unaffected = {id_ for id_, legs in self._new_legs.items() if self._is_unaffected(id_, legs)}
        self._moved = {id_ for id_, legs in self._new_legs.items() if self._has_moved(id_, legs)}
        self._moved -= self._unaffected

    def __iter__(self) -> Iterator[Change]:
        for topic in (self._left, self._voyages, self._sources, self._times, self._loads):
            yield from topic()

    def _left(self) -> Iterator[Change]:
        known = {("port", self._now("ports", id_)): teu for id_, teu in self._old.port_left_teu.items()}
        known |= {
            ("source", self._now("sources", id_)): teu for id_, teu in self._old.source_left_teu.items()
        }
        for left in explain_left(self._after, self._new):
            if left.teu <= (was := known.get((left.kind, left.id), -1)) + EPS:
                continue
            teu = words.teu(left.teu)
            cargo = remarked(left.label, against(teu, words.number(was)) if was >= 0 else teu)
            if left.kind == "port":
                text = _("The imports of {cargo} stay at the hub.", cargo=cargo)
            elif left.id in self._new_legs:
                text = _("Part of {cargo} is left behind.", cargo=cargo)
            else:
                text = _("{cargo} is left behind.", cargo=cargo)
            yield Change(
                Topic.LEFT, left.label, words.sentences([text, left.reason]), (Party(left.kind, left.id),)
            )

    def _voyages(self) -> Iterator[Change]:
        hub = Party("port", self._hub.id)
        for voyage in self._new.voyages:
            who, ship, old = self._who(voyage), self._ship(voyage), self._pairs.voyages.get(voyage.number)
            if old is None:
                text = _(
                    "Voyage {number} is new: {ship} calls at {route}",
                    number=voyage.number,
                    ship=ship,
                    route=_route(voyage),
                )
                if self._by_ship:
                    text = _("{news}, loading {time}", news=text, time=self._clock(voyage.load_h))
                yield Change(Topic.VOYAGE, who, text, (self._master(voyage), hub))
                continue
            parts, masters = [], (self._master(voyage), self._former_master(old))
            if self._now("vessels", old.vessel.id) != voyage.vessel.id or masters[0] != masters[1]:
                parts.append(against(_("sails with {ship}", ship=ship), self._ship(old)))
            if [self._now("ports", call.port.id) for call in old.calls] != [c.port.id for c in voyage.calls]:
                parts.append(against(_("calls at {route}", route=_route(voyage)), _route(old)))
            if parts:
                yield Change(Topic.VOYAGE, who, statement(self._title(voyage), in_turn(parts)), masters)
        for old in self._pairs.dropped_voyages:
            ship = self._ship(old)
            text = _(
                "The former voyage {number} ({ship} to {route}) is not sailed",
                number=old.number,
                ship=ship,
                route=_route(old),
            )
            who = ship if self._by_ship else _("Former voyage {number}", number=old.number)
            yield Change(Topic.VOYAGE, who, text, (self._former_master(old), hub))

    def _is_unaffected(self, id_: str, legs: list[_Leg]) -> bool:
        """As much on the same voyages, at the same ports and hours, whichever call there handles it."""
        old, source = self._old_legs.get(id_, []), self._after.sources[self._after.source_index[id_]]

        def is_same(now: _Leg, was: _Leg) -> bool:
            if now.stop is None or was.stop is None:
                return now.stop is was.stop
            return (
                self._pairs.numbers.get(was.stop.voyage.number) == now.stop.voyage.number
                and self._now("ports", was.stop.call.port.id) == now.stop.call.port.id
                and not self._has_shifted(lorry_h(now.stop.call, source), lorry_h(was.stop.call, source))
            )

        return len(legs) == len(old) and all(
            abs(now.teu - was.teu) <= EPS and is_same(now, was) for now, was in zip(legs, old, strict=True)
        )

    def _staying(self, call: TimedCall) -> list[Source]:
        """Those that may need to hear of a change to the call, and are told nowhere else."""
        sources = (order.source for order in call.orders)
        return [one for one in sources if one.id not in self._moved and one.id not in self._unaffected]

    def _has_moved(self, id_: str, legs: list[_Leg]) -> bool:
        """To other calls or the road, or in other shares. A new volume in the same place is a load's news."""
        old = self._old_legs.get(id_, [])
        now = Counter((leg.stop and leg.stop.key, round(leg.teu, 6)) for leg in legs)
        was = Counter((leg.stop and self._pairs.successor(leg.stop), round(leg.teu, 6)) for leg in old)
        if len(legs) == len(old) == 1 and legs[0].stop:
            return {key for key, _ in now} != {key for key, _ in was}
        return now != was

    def _sources(self) -> Iterator[Change]:
        for id_, legs in self._new_legs.items():
            if id_ in self._moved:
                source = self._after.sources[self._after.source_index[id_]]
                old = self._old_legs.get(id_, [])
                yield Change(
                    Topic.SOURCE, source.label, self._move(source, legs, old), (Party("source", id_),)
                )
        for source in _carried(self._old):
            if self._now("sources", source.id) not in self._after.source_index:
                text = _("{cargo} is cancelled", cargo=remarked(source.label, words.teu(source.teu)))
                yield Change(Topic.SOURCE, source.label, text, (Party("source", source.id),))

    def _move(self, source: Source, legs: list[_Leg], old: list[_Leg]) -> str:
        def now(leg: _Leg) -> str:
            if leg.stop is None:
                return _("by road")
            call = leg.stop.call
            if source.is_import:
                return _("from {port} after {time}", port=call.port.label, time=self._clock(call.leave_h))
            return _("to {port} by {time}", port=call.port.label, time=self._clock(call.start_h))

        def was(leg: _Leg) -> str:
            if leg.stop is None:
                return _("by road")
            call, port = leg.stop.call, leg.stop.call.port.label
            hour = lorry_h(call, source) + self._pairs.offset_h
            return _("at {port} on {time}", port=port, time=self._clock(hour)) if self._by_ship else port

        is_whole = all(len(some) <= 1 for some in (legs, old))
        is_whole &= all(abs(leg.teu - source.teu) <= EPS for leg in (*legs, *old))

        def share(leg: _Leg, way: str) -> str:
            return way if is_whole else _("{teu} {way}", teu=words.teu(leg.teu), way=way)

        cargo = remarked(source.label, words.teu(source.teu))
        if is_whole and legs[0].stop is None:
            news = _("{who} goes by road", who=cargo)
        else:
            news = _(
                "{cargo} trucks {ways}", cargo=cargo, ways=all_of([share(leg, now(leg)) for leg in legs])
            )
        return against(news, all_of([share(leg, was(leg)) for leg in old]) or _("not carried"))

    def _times(self) -> Iterator[Change]:
        for stop in stops_of(self._new):
            yield from self._call_time(stop)
        called = {stop.call.port.id for stop in stops_of(self._new)}
        for voyage, _place, call in self._pairs.dropped_stops:
            name, id_ = call.port.label, self._now("ports", call.port.id) or call.port.id
            when = self._clock(call.start_h + self._pairs.offset_h)
            text = _("{port} is no longer called", port=name)
            if id_ in called or self._by_ship:
                text = _(
                    "{port}: the call of {ship} on {time} is cancelled",
                    port=name,
                    ship=self._ship(voyage),
                    time=when,
                )
            yield Change(Topic.TIME, name, text, (Party("port", id_),))
        for voyage in self._new.voyages:
            if old := self._pairs.voyages.get(voyage.number):
                hub, shifts = self._hub.label, []
                if shift := self._shift(voyage.depart_h, old.depart_h):
                    shifts.append(_("leaves {hub} {time}", hub=hub, time=shift))
                if shift := self._shift(voyage.back_h, old.back_h):
                    shifts.append(_("is back at {hub} {time}", hub=hub, time=shift))
                if shifts:
                    parties = Party("port", self._hub.id), self._master(voyage)
                    yield Change(Topic.TIME, hub, statement(self._title(voyage), in_turn(shifts)), parties)

    def _call_time(self, stop: Stop) -> Iterator[Change]:
        voyage, call = stop.voyage, stop.call
        name, when, port = call.port.label, self._clock(call.start_h), Party("port", call.port.id)
        on = self._on(voyage)

        def starts(time: str) -> str:
            return _("{port}: {voyage} starts work {time}", port=name, voyage=on, time=time)

        if (old := self._pairs.stops.get(stop.key)) is None:
            text = _("{port} gets a call: {voyage} starts work {time}", port=name, voyage=on, time=when)
            yield Change(Topic.TIME, name, text, (port,))
            return
        parties = [port]
        if shift := self._shift(call.start_h, old.call.start_h):
            text = starts(shift)
            parties.append(self._master(voyage))
        elif self._pairs.voyages.get(voyage.number) is not old.voyage:
            text = _(
                "{news}, in place of the former voyage {number}", news=starts(when), number=old.voyage.number
            )
        elif self._ship(voyage) != self._ship(old.voyage) and self._master(voyage) != self._former_master(
            old.voyage
        ):
            text = _("{news}, in place of {ship}", news=starts(when), ship=self._ship(old.voyage))
        elif shift := self._shift(call.leave_h, old.call.leave_h):
            text = _("{port}: {voyage} ends work {time}", port=name, voyage=on, time=shift)
            parties.append(self._master(voyage))
        else:
            return
        shifted = [
            source
            for source in self._staying(call)
            if self._has_shifted(lorry_h(call, source), lorry_h(old.call, source))
        ]
        yield Change(Topic.TIME, name, _also_tell(text, shifted), (*parties, *_shippers(shifted)))

    def _loads(self) -> Iterator[Change]:
        for voyage in self._new.voyages:
            touched = False
            for index, call in enumerate(voyage.calls):
                old = self._pairs.stops.get((voyage.number, index))
                if old and (change := self._call_load(voyage, call, old.call)):
                    touched = True
                    yield change
            if (was := self._pairs.voyages.get(voyage.number)) is None:
                continue
            amounts = _amounts(
                (_("takes out {teu}", teu=words.teu(voyage.import_teu)), voyage.import_teu, was.import_teu),
                (_("brings back {teu}", teu=words.teu(voyage.export_teu)), voyage.export_teu, was.export_teu),
            )
            if amounts or touched:
                text = statement(
                    self._title(voyage), amounts or _("carries as much as before, on a new load list")
                )
                yield Change(
                    Topic.LOAD, self._who(voyage), text, (self._master(voyage), Party("port", self._hub.id))
                )

    def _call_load(self, voyage: TimedVoyage, call: TimedCall, old: TimedCall) -> Change | None:
        was = {self._now("sources", order.source.id): round(order.teu, 6) for order in old.orders}
        now = {order.source.id: round(order.teu, 6) for order in call.orders}
        amounts = _amounts(
            (_("lands {teu}", teu=words.teu(call.off_teu)), call.off_teu, old.off_teu),
            (_("loads {teu}", teu=words.teu(call.on_teu)), call.on_teu, old.on_teu),
        )
        if was == now and not amounts:
            return None
        resized = [source for source in self._staying(call) if was.get(source.id) != now[source.id]]
        what = amounts or _("handles as much as before, but other cargo")
        text = _also_tell(
            _("{port}: {voyage} {does}", port=call.port.label, voyage=self._on(voyage), does=what), resized
        )
        return Change(Topic.LOAD, call.port.label, text, (Party("port", call.port.id), *_shippers(resized)))

    def _has_shifted(self, new_h: float, old_h: float) -> bool:
        return SHIFT_H <= abs(new_h - old_h - self._pairs.offset_h) < float("inf")

    def _shift(self, new_h: float, old_h: float) -> str:
        if not self._has_shifted(new_h, old_h):
            return ""
        old_h += self._pairs.offset_h
        now, was = clock_change(new_h, old_h, self._start)
        return remarked(against(now, was), later_or_earlier(new_h - old_h))

    def _master(self, voyage: TimedVoyage) -> Party:
        """Where each voyage has a vessel of its own, a vessel's number says nothing."""
        return Party("master", f"{voyage.vessel.id} {voyage.ship}" if self._by_ship else str(voyage.number))

    def _former_master(self, old: TimedVoyage) -> Party:
        if self._by_ship:
            return Party("master", f"{self._now('vessels', old.vessel.id) or old.vessel.id} {old.ship}")
        return Party("master", str(self._pairs.numbers.get(old.number, f"former {old.number}")))

    def _ship(self, voyage: TimedVoyage) -> str:
        return voyage.ship_label if self._by_ship else voyage.vessel.id

    def _who(self, voyage: TimedVoyage) -> str:
        return voyage.ship_label if self._by_ship else _("Voyage {number}", number=voyage.number)

    def _on(self, voyage: TimedVoyage) -> str:
        return remarked(
            _("voyage {number}", number=voyage.number), voyage.ship_label if self._by_ship else ""
        )

    def _title(self, voyage: TimedVoyage) -> str:
        old = self._pairs.voyages[voyage.number]
        notes = [voyage.ship_label] * (self._by_ship and self._master(voyage) == self._former_master(old))
        notes += [_("formerly {number}", number=old.number)] * (old.number != voyage.number)
        return remarked(_("Voyage {number}", number=voyage.number), words.clauses(notes))

    def _clock(self, hour: float) -> str:
        return words.clock(hour, self._start)

    def _now(self, table: str, id_: str) -> str | None:
        return now_called(self._names, table, id_)


def _legs(schedule: Schedule) -> dict[str, list[_Leg]]:
    legs = defaultdict(list)
    for stop in sorted(stops_of(schedule), key=lambda stop: stop.call.start_h):
        for order in stop.call.orders:
            legs[order.source.id].append(_Leg(stop, order.teu))
    for order in schedule.trucked:
        legs[order.source.id].append(_Leg(None, order.teu))
    return dict(legs)


def _carried(schedule: Schedule) -> Iterable[Source]:
    orders = (*(order for stop in stops_of(schedule) for order in stop.call.orders), *schedule.trucked)
    return {order.source.id: order.source for order in orders}.values()


def _amounts(*works: tuple[str, float, float]) -> str:
    """Each work in words, with its TEU now and before."""
    return in_turn([against(work, words.number(was)) for work, now, was in works if abs(now - was) > EPS])


def _also_tell(news: str, sources: list[Source]) -> str:
    """Those that keep their call, and so are told nowhere else."""
    names = words.listing([one.label for one in sources], len(sources))
    return _("{news}. Also tell {sources}", news=news, sources=names) if sources else news


def _shippers(sources: list[Source]) -> Iterator[Party]:
    return (Party("source", source.id) for source in sources)


def _route(voyage: TimedVoyage) -> str:
    runs = [(port, len(list(calls))) for port, calls in groupby(call.port.label for call in voyage.calls)]
    stops = [_("{port} ({count} calls)", port=port, count=n) if n > 1 else port for port, n in runs]
    return words.joined(" → ", stops)
