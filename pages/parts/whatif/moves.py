"""The forms of the moves by hand. Each gives the moved plan, or None while a choice is open."""

import math
from collections.abc import Mapping
from typing import TypeVar

import pandas as pd
import streamlit as st

from core.language import ENGLISH, _, in_context, in_language, said, words
from core.network import EPS, HUB
from core.plan import Plan
from core.plan.schedule import ship_label
from core.whatif.editing.grammar import remarked
from core.whatif.levers import targets
from core.whatif.matching import ships_of
from core.whatif.moves.parts import At, Cargo, Where, parts_of, step_teu, whole_teu
from core.whatif.moves.placing import Mover, Placing
from core.whatif.moves.voyages import call_alone, hand_over, move_call_to, rotation_of, ships_for
from core.whatif.pairing import stops_of
from core.whatif.why import Alternative, how, other_places
from core.workspace import SavedPlan
from pages.parts import text
from pages.parts.caching import per_network
from pages.parts.language import choose_one

T = TypeVar("T")
_OFF = ""  # no id is blank
_OWN = "\t"  # before a port's id, for its own imports among the sources
_other_places = per_network(other_places)


class Moves:
    def __init__(self, saved: SavedPlan, locked: frozenset[int]) -> None:
        self._saved, self._network, self._plan, self._locked = saved, saved.network, saved.plan, locked
        self._ports = targets(saved.network.scenario, "opening")
        self._stops = {At(stop.voyage.number - 1, stop.place): stop for stop in stops_of(saved.schedule)}
        self._why: tuple[str, list[Alternative]] | None = None

    def cargo(self) -> Plan | None:
        network = self._network
        labels = targets(network.scenario, "pin")
        names = {
            id_: remarked(name, words.teu(whole_teu(network, Cargo("source", id_))))
            for id_, name in labels.items()
        }
        left = self._saved.schedule.port_left_teu
        names |= {
            _OWN + port.id: remarked(
                _("Imports of {port}", port=self._ports[port.id]), words.teu(port.import_teu)
            )
            for port in network.ports[1:]
            if port.import_teu and (network.is_week or port.id in left)
        }
        if (
            id_ := st.selectbox(
                _("Source"), list(names), None, names.__getitem__, "adjust.source", placeholder=choose_one()
            )
        ) is None:
            st.caption(_("Choose a source to see why it uses its port, and what each other port would cost."))
            return None
        cargo = Cargo("port", id_[1:]) if id_.startswith(_OWN) else Cargo("source", id_)
        origin, teu = self._part(cargo)
        mover = Mover(network, self._plan, cargo, origin, teu, self._locked)
        others, ports = {}, {cargo.id: self._ports.get(cargo.id, "")}
        if cargo.kind == "source":
            alternatives = _other_places(network, self._plan, cargo, origin, teu, self._locked)
            part = _("{teu} of {cargo}", teu=words.teu(teu), cargo=labels[id_])
            self._why = words.clauses([part, self._at(origin)]), alternatives
            others, ports = (
                {one.port: one for one in alternatives},
                {one.port: one.label for one in alternatives},
            )
        ports |= {} if origin == "left" else {_OFF: _("Leave it behind")}
        if (port := self._choose(_("To port"), ports, f"{cargo}.{origin}")) is None:
            return None
        if port in (_OFF, network.ports[HUB].id):
            return mover.off_the_water("left" if port == _OFF else "road").plan
        if network.max_calls[network.port_index[port]] > 1:
            return self._call_for(mover, port, f"{cargo}.{origin}.{teu}.{port}")
        # A legal move is made just as it was priced.
        return (others[port].plan if port in others else None) or mover.best_at(port).plan

    def call(self) -> Plan | None:
        calls = {f"{at.voyage}.{at.call}": at for at in self._stops}
        titles = {
            key: remarked(self._ports[self._stops[at].call.port.id], self._on(at))
            for key, at in calls.items()
        }
        if (at := calls.get(self._choose(in_context("move by hand", "Call"), titles) or "")) is None:
            return None
        if (number := self._choose(_("To voyage"), self._voyages() | {_OFF: _("A new voyage")})) is None:
            return None
        if number == _OFF:
            ship = self._ship(chosen=True)
            return call_alone(self._plan, at, ship, self._turn(ship, None)) if ship else None
        place = int(number) - 1
        ports = self._plan.voyages[place].ports
        others = [id_ for index, id_ in enumerate(ports) if At(place, index) != at]
        places = {0: in_context("move by hand", "First")} | {
            n: _("After {port}", port=self._ports.get(id_, id_)) for n, id_ in enumerate(others, start=1)
        }
        return move_call_to(
            self._plan,
            at,
            At(place, self._choose(in_context("move by hand", "Place"), places, f"{at}.{place}", True) or 0),
        )

    def vessel(self) -> Plan | None:
        number, ship = self._choose(_("Voyage"), self._voyages()), self._ship()
        if number is None or ship is None:
            return None
        return hand_over(self._plan, int(number) - 1, ship, self._turn(ship, int(number) - 1))

    def show_why(self) -> bool:
        """False unless a source is chosen."""
        if self._why is None:
            return False
        what, alternatives = self._why
        st.markdown(
            _("**Why this port?** {cargo}. With the rest of the plan as it is:", cargo=text.markdown(what))
        )
        rows = [(one.label, self._extra(one.extra_cost), said(one.remark)) for one in alternatives]
        extra = _("Extra cost")
        st.dataframe(
            pd.DataFrame(rows, columns=[_("Other port"), extra, _("How, or why not")]), hide_index=True,
            column_config={extra: st.column_config.TextColumn(alignment="right")}, key="adjust-why",
        )  # fmt: skip
        return True

    def _part(self, cargo: Cargo) -> tuple[Where, float]:
        """Where from, and how much."""
        parts = list(parts_of(self._network, self._plan, cargo).items())
        titles = {
            at: words.clauses([words.teu(teu), self._at(where)]) for at, (where, teu) in enumerate(parts)
        }
        origin, teu = parts[
            (
                self._choose(in_context("move by hand", "Part"), titles, str(cargo), True)
                if len(parts) > 1
                else 0
            )
            or 0
        ]
        step = step_teu(self._network, cargo)
        if step and teu > step + EPS:
            key = f"adjust.teu.{self._saved.id}.{cargo}.{origin}"
            teu = st.number_input(
                _("TEU to move"), min(step, teu), float(teu), float(teu), step, "%g", key=key
            )
        return origin, teu

    def _call_for(self, mover: Mover, port: str, key: str) -> Plan:
        placings = sorted([*mover.on_calls(port), mover.on_new_call(port)], key=lambda placing: placing.harm)
        titles = {at: self._placing(placing, port) for at, placing in enumerate(placings)}
        return placings[self._choose(in_context("move by hand", "On"), titles, key, True) or 0].plan

    def _placing(self, placing: Placing, port: str) -> str:
        title, at = how(placing), placing.where
        if isinstance(at, At) and not placing.is_new_call:
            nth = placing.plan.voyages[at.voyage].ports[: at.call].count(port)
            same = [s for own, s in self._stops.items() if own.voyage == at.voyage and s.call.port.id == port]
            title = words.clauses([title, self._clock(same[nth].call.start_h) if nth < len(same) else ""])
        verdict = _("breaks a rule") if placing.broken else self._extra(placing.extra_cost)
        return _("{who}: {value}", who=title, value=verdict)

    def _ship(self, chosen: bool = False) -> tuple[str, int | None] | None:
        network, sailing = self._network, set(ships_of(self._plan))
        ships, titles = {}, {}
        for id_, number in ships_for(network, self._plan):
            vessel, key = (
                network.vessels[network.vessel_index[id_]],
                f"{id_}{f'{_OWN}{number}' if number else ''}",
            )
            idle = _("not sailing yet") if number and (id_, number) not in sailing else ""
            ships[key] = id_, number
            titles[key] = remarked(
                ship_label(vessel, number) if number else id_,
                words.clauses([words.teu(vessel.capacity_teu), idle]),
            )
        return ships.get(self._choose(_("Vessel"), titles, str(chosen), chosen) or "")

    def _turn(self, ship: tuple[str, int | None], place: int | None) -> int | None:
        """Among the vessel's other voyages. At first, where the voyage's time now puts it."""
        if not (others := [at for at in rotation_of(self._plan, ship) if at != place]):
            return None
        load_h = {voyage.number - 1: voyage.load_h for voyage in self._saved.schedule.voyages}
        own_h = math.inf if place is None else load_h.get(place, math.inf)
        usual = sum(load_h.get(at, 0) < own_h for at in others)
        turns = {0: in_context("move by hand", "First")} | {
            turn: _("After voyage {number}", number=at + 1) for turn, at in enumerate(others, start=1)
        }
        key = f"adjust.turn.{self._saved.id}.{ship}.{place}"
        return st.selectbox(
            _("Its turn"), list(turns), usual, turns.__getitem__, key, placeholder=choose_one()
        )

    def _voyages(self) -> dict[str, str]:
        titles = {}
        for voyage in self._saved.schedule.voyages:
            route = " → ".join(self._ports[call.port.id] for call in voyage.calls)
            ship = voyage.vessel.id if self._network.is_round else voyage.ship_label
            lock = _("locked") if voyage.number - 1 in self._locked else ""
            titles[str(voyage.number)] = _(
                "{who}: {value}",
                who=remarked(_("Voyage {number}", number=voyage.number), lock),
                value=_("{ship} to {route}", ship=ship, route=route),
            )
        return titles

    def _at(self, where: Where) -> str:
        if not isinstance(where, At):
            return _("by road") if where == "road" else _("left behind")
        port = self._plan.voyages[where.voyage].ports[where.call]
        return _("at {port} ({voyage})", port=self._ports.get(port, port), voyage=self._on(where))

    def _on(self, at: At) -> str:
        is_timed = not self._network.is_round and at in self._stops
        when = self._clock(self._stops[at].call.start_h) if is_timed else ""
        lock = _("locked") if at.voyage in self._locked else ""
        return words.clauses([_("voyage {number}", number=at.voyage + 1), when, lock])

    def _choose(self, label: str, names: Mapping[T, str], key: str = "", chosen: bool = False) -> T | None:
        return st.selectbox(
            label, list(names), 0 if chosen else None, names.__getitem__,
            f"adjust.{in_language(ENGLISH, label)}.{self._saved.id}.{key}", placeholder=_("Choose one"),
        )  # fmt: skip

    def _clock(self, hour: float) -> str:
        return words.clock(hour, self._network.scenario.settings.start)

    def _extra(self, cost: float | None) -> str:
        currency = self._network.scenario.settings.currency
        return _("ruled out") if cost is None else words.money(cost, currency, signed=True)
