"""Where each part of a cargo is in a plan, and taking it from there to somewhere else."""

from dataclasses import replace
from typing import Literal, NamedTuple

from core.network import EPS, Network
from core.plan import Call, Part, Plan, Voyage


class Cargo(NamedTuple):
    kind: Literal["source", "port"]  # a port stands for its own imports
    id: str


class At(NamedTuple):
    """A call, by its voyage's place in the plan and its own in the voyage, both from 0."""

    voyage: int
    call: int


Where = At | Literal["road", "left"]


def whole_teu(network: Network, cargo: Cargo) -> float:
    if cargo.kind == "port":
        return float(network.import_teu[network.port_index[cargo.id]])
    return float(network.source_teu[network.source_index[cargo.id]])


def step_teu(network: Network, cargo: Cargo) -> float:
    """What it divides by; 0 if it travels whole."""
    if cargo.kind == "port":
        return network.import_split_teu
    return float(network.split_teu[network.source_index[cargo.id]])


def parts_of(network: Network, plan: Plan, cargo: Cargo) -> dict[Where, float]:
    """The TEU at each call that handles some, by road and left behind."""
    whole = whole_teu(network, cargo)
    parts: dict[Where, float] = {}
    for place, voyage in enumerate(plan.voyages):
        for index, call in enumerate(voyage.calls):
            if cargo.kind == "source" and cargo.id in call.sources:
                parts[At(place, index)] = _teu_among(call.parts, cargo.id, whole)
            elif cargo == ("port", call.port) and (teu := _landed(call, whole)):
                parts[At(place, index)] = teu
    if cargo.kind == "source" and any(part.source == cargo.id for part in plan.trucked):
        parts["road"] = _teu_among(plan.trucked, cargo.id, whole)
    if (left := whole - sum(parts.values())) > EPS or not parts:
        parts["left"] = left
    return parts


def add_part(network: Network, plan: Plan, cargo: Cargo, where: Where, teu: float) -> Plan:
    """So much more there. Every call and voyage keeps its place."""
    return _with_more(network, plan, cargo, where, teu, keeps_nothing=True)


def take_part(network: Network, plan: Plan, cargo: Cargo, where: Where, teu: float) -> Plan:
    """So much less there. Every call and voyage keeps its place, even with nothing left to do."""
    return _with_more(network, plan, cargo, where, -teu, keeps_nothing=False)


def without_idle_call(network: Network, plan: Plan, where: Where) -> Plan:
    """Its voyage keeps its place, even with no call left."""
    if not isinstance(where, At):
        return plan
    voyage = plan.voyages[where.voyage]
    call = voyage.calls[where.call]
    known = call.port in network.port_index
    if call.sources or (known and _landed(call, whole_teu(network, Cargo("port", call.port)))):
        return plan
    calls = voyage.calls[: where.call] + voyage.calls[where.call + 1 :]
    return with_voyage(plan, where.voyage, replace(voyage, calls=calls))


def with_voyage(plan: Plan, place: int, voyage: Voyage) -> Plan:
    return replace(plan, voyages=(*plan.voyages[:place], voyage, *plan.voyages[place + 1 :]))


def with_call(plan: Plan, at: At, call: Call) -> Plan:
    """One call more, before the one that is there now."""
    voyage = plan.voyages[at.voyage]
    calls = (*voyage.calls[: at.call], call, *voyage.calls[at.call :])
    return with_voyage(plan, at.voyage, replace(voyage, calls=calls))


def without_idle_voyages(plan: Plan) -> Plan:
    return replace(plan, voyages=tuple(voyage for voyage in plan.voyages if voyage.calls or voyage.sailed))


def _with_more(
    network: Network, plan: Plan, cargo: Cargo, where: Where, teu: float, keeps_nothing: bool
) -> Plan:
    whole = whole_teu(network, cargo)

    def among(parts: tuple[Part, ...]) -> tuple[Part, ...]:
        total = round(_teu_among(parts, cargo.id, whole) + teu, 9)
        own = Part(cargo.id, None if abs(total - whole) <= EPS else total)
        place = next((at for at, part in enumerate(parts) if part.source == cargo.id), len(parts))
        others = [part for part in parts if part.source != cargo.id]
        return (*others[:place], *[own] * (total > EPS or keeps_nothing), *others[place:])

    if not isinstance(where, At):
        return replace(plan, trucked=among(plan.trucked)) if where == "road" else plan
    voyage = plan.voyages[where.voyage]
    call = voyage.calls[where.call]
    if cargo.kind == "source":
        call = call.with_parts(among(call.parts))
    else:
        call = replace(call, import_teu=max(round(_landed(call, whole) + teu, 9), 0))
    calls = (*voyage.calls[: where.call], call, *voyage.calls[where.call + 1 :])
    return with_voyage(plan, where.voyage, replace(voyage, calls=calls))


def _teu_among(parts: tuple[Part, ...], source: str, whole: float) -> float:
    return sum(whole if part.teu is None else part.teu for part in parts if part.source == source)


def _landed(call: Call, whole: float) -> float:
    return whole if call.import_teu is None else call.import_teu
