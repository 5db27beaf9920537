"""Which voyage of one plan is which of another. Their numbers say nothing, so their ports decide."""

from core.plan import Plan, Voyage


def match_voyages(before: Plan, after: Plan) -> dict[int, int]:
    """From places in `after` to places in `before`, the most alike first. A pair shares a port."""
    calling = {port: index for index, voyage in enumerate(before.voyages) for port in voyage.ports}
    pairs = {
        (new, calling[port])
        for new, voyage in enumerate(after.voyages)
        for port in voyage.ports
        if port in calling
    }
    ranked = sorted(
        sorted(pairs),
        key=lambda pair: _likeness(after.voyages[pair[0]], before.voyages[pair[1]]),
        reverse=True,
    )
    matches: dict[int, int] = {}
    for new, old in ranked:
        if new not in matches and old not in matches.values():
            matches[new] = old
    return matches


def in_order_of(plan: Plan, model: Plan) -> Plan:
    """The same voyages, each under the number of its match in `model` as far as the numbers reach."""
    count = len(plan.voyages)
    places = {old: new for new, old in match_voyages(model, plan).items() if old < count}
    others = iter(sorted(set(range(count)) - set(places.values())))
    return Plan(tuple(plan.voyages[places[at] if at in places else next(others)] for at in range(count)))


def _likeness(one: Voyage, other: Voyage) -> tuple[float, int, bool]:
    ports, other_ports = set(one.ports), set(other.ports)
    shared_sources = len(set(one.sources) & set(other.sources))
    return len(ports & other_ports) / len(ports | other_ports), shared_sources, one.vessel == other.vessel
