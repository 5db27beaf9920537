"""One voyage's times, loads and costs, with everything as early as it may be."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from core.evaluate.cargo import order_of
from core.network import EPS, HUB, Network
from core.plan import Call, Past, Stay, Voyage
from core.plan.schedule import Costs, TimedCall, TimedVoyage, TruckingOrder


class _Work(NamedTuple):
    """What one call handles."""

    port: int
    own_teu: float  # of the port's imports
    own_tonnes: float
    orders: list[TruckingOrder]

    def teu(self, imports: bool) -> float:
        return self.own_teu * imports + sum(o.teu for o in self.orders if o.source.is_import == imports)

    def tonnes(self, imports: bool) -> float:
        return self.own_tonnes * imports + sum(o.tonnes for o in self.orders if o.source.is_import == imports)


def sail(
    network: Network,
    voyage: Voyage,
    calls: Sequence[Call],
    number: int,
    ship: int,
    free_h: float,
    past: Past | None = None,
) -> tuple[TimedVoyage, list[int]]:
    """With the ports where a stay never finishes. The clock runs on there, so that all times are finite."""
    unfinished = []

    def stay(port: int, ready_h: float, teu: float) -> tuple[float, float]:
        ready_h = max(ready_h, float(network.open_h[port]))
        hours = float(network.call_hours[port] + teu * network.hours_per_teu[port])
        start_h, end_h = network.working[port].stay(ready_h, hours)
        if math.isfinite(end_h):
            return start_h, end_h
        unfinished.append(port)
        return ready_h, ready_h + hours

    def as_recorded(port: int, record: Stay) -> tuple[float, float]:
        end_h = network.working[port].stay(now_h, record.left_h)[1] if record.left_h else 0.0
        return record.start_h, max(record.end_h, end_h if math.isfinite(end_h) else 0.0)

    vessel, sailed = network.vessel_index[voyage.vessel], voyage.sailed
    now_h = sailed.now_h if sailed else 0.0
    made = [stay for call, stay in sailed.calls if call.port in network.port_index] if sailed else []
    speed_knots, free_h = float(network.speed_knots[vessel]), max(free_h, float(network.free_h[vessel]))
    works = [_work(network, call, None if at < len(made) else past) for at, call in enumerate(calls)]
    sources = [network.source_index[order.source.id] for work in works for order in work.orders]
    imports_h = [float(network.ready_h[source]) for source in sources if network.is_import[source]]
    exports = [source for source in sources if not network.is_import[source]]
    import_teu = aboard_teu = float(sum(work.teu(imports=True) for work in works))
    import_tonnes = aboard_tonnes = float(sum(work.tonnes(imports=True) for work in works))
    if sailed:
        load_h, depart_h = as_recorded(HUB, sailed.loading)
        import_teu = aboard_teu = sailed.loading.aboard_teu
        import_tonnes = aboard_tonnes = sailed.loading.aboard_tonnes
    else:
        if past:
            held_h = past.held_until_h(voyage.vessel, ship)
            free_h = max(free_h, held_h if math.isfinite(held_h) else past.now_h)
        load_h, depart_h = stay(HUB, max(free_h, voyage.not_before_h or 0, *imports_h), import_teu)

    timed_calls, here, clock_h = [], HUB, depart_h
    for at, work in enumerate(works):
        port, off_teu, on_teu = work.port, work.teu(imports=True), work.teu(imports=False)
        leg_nm = float(network.nm[here, port])
        arrive_h = clock_h + leg_nm / speed_knots
        aboard_teu += on_teu - off_teu
        aboard_tonnes += work.tonnes(imports=False) - work.tonnes(imports=True)
        is_passing = False
        if at < len(made):
            record = made[at]
            arrive_h, aboard_teu, aboard_tonnes = record.arrive_h, record.aboard_teu, record.aboard_tonnes
            start_h, clock_h = as_recorded(port, record)
            is_passing = start_h == clock_h and not off_teu and not work.orders
        else:
            if sailed and at == len(made) and sailed.bound_for == network.ports[port].id:
                arrive_h = arrive_h if sailed.arrive_h is None else sailed.arrive_h
                is_passing = not off_teu and not work.orders
            start_h = clock_h = max(arrive_h, now_h)
            if not is_passing:
                ready_h = max([start_h, *(order.at_port_h or 0 for order in work.orders)])
                start_h, clock_h = stay(port, ready_h, off_teu + on_teu)
        orders = (replace(o, delivered_h=clock_h + o.hours) if o.source.is_import else o for o in work.orders)
        fee = 0.0 if is_passing else float(network.leg_fee[here, port])
        timed_calls.append(
            TimedCall(
                network.ports[port], tuple(orders), leg_nm, arrive_h, start_h, clock_h,
                off_teu, on_teu, aboard_teu, fee,
                work.own_teu, aboard_tonnes, (off_teu + on_teu) * float(network.fee_per_teu[port]),
                is_passing,
            )
        )  # fmt: skip
        here = port

    home_nm = float(network.nm[here, HUB])
    back_h = clock_h + home_nm / speed_knots
    if sailed and sailed.is_homeward and len(calls) == len(made):
        back_h = sailed.arrive_h or back_h
    if sailed and sailed.landing:
        land_h, end_h = as_recorded(HUB, sailed.landing)
    elif exports or (sailed and aboard_teu > EPS):
        land_h, end_h = stay(HUB, max(back_h, now_h), aboard_teu)
    else:
        land_h = end_h = back_h
    due_h, due_source = float(network.close_h[HUB]), None
    for source in exports:
        if network.deadline_h[source] < due_h:
            due_h, due_source = float(network.deadline_h[source]), network.sources[source]
    costs = Costs(
        fixed=float(network.fixed_cost[vessel]),
        sailing=(sum(call.leg_nm for call in timed_calls) + home_nm) * float(network.cost_per_nm[vessel]),
        call_fees=sum(call.fee for call in timed_calls) + float(network.leg_fee[here, HUB]),
        trucking=sum(order.cost for call in timed_calls for order in call.orders),
        handling=sum(call.handling_fee for call in timed_calls),
    )
    timed = TimedVoyage(
        number, network.vessels[vessel], tuple(timed_calls), load_h, depart_h, import_teu, home_nm, back_h,
        due_h, due_source, costs, ship, free_h, import_tonnes, land_h, end_h,
    )  # fmt: skip
    return timed, list(dict.fromkeys(unfinished))


def _work(network: Network, call: Call, past: Past | None) -> _Work:
    port = network.port_index[call.port]
    whole_teu = float(network.import_teu[port])
    teu = whole_teu if call.import_teu is None else call.import_teu
    tonnes = float(network.import_tonnes[port]) * teu / whole_teu if whole_teu else 0.0
    orders = [
        order_of(network, part, port, past) for part in call.parts if part.source in network.source_index
    ]
    return _Work(port, teu, tonnes, orders)
