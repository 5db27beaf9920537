"""From the program's variables to a plan, and back."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from core.evaluate import evaluate
from core.network import HUB, Network
from core.plan import Call, Plan, Voyage
from models.highs import Remaining
from models.mip.program import Program


def read_plan(program: Program) -> Plan:
    """Follows the legs from the hub. Any round of calls that misses the hub carries nothing."""
    network, model = program.network, program.model
    sailings = [sailing for sailing, sails in model.sails.items() if sails.value]
    next_stop = {origin: destination for _, origin, destination in sailings}
    voyages = []
    for vessel, origin, port in sailings:
        calls = []
        while origin == HUB and port != HUB:
            sources = (source for source in program.sources_at[port] if model.trucks[source, port].value)
            calls.append(
                Call(network.ports[port].id, tuple(network.sources[source].id for source in sources))
            )
            port = next_stop[port]
        if calls:
            voyages.append(Voyage(network.vessels[vessel].id, tuple(calls)))
    return Plan(tuple(voyages))


def choices_of(program: Program, voyage: Voyage) -> Iterator[Any]:
    """The variables of the legs and lanes that a voyage uses."""
    network, model = program.network, program.model
    vessel = network.vessel_index[voyage.vessel]
    ports = [network.port_index[port] for port in voyage.ports]
    for leg in pairwise((HUB, *ports, HUB)):
        yield model.sails[vessel, *leg]
    for port, call in zip(ports, voyage.calls, strict=True):
        for source in call.sources:
            yield model.trucks[network.source_index[source], port]


def write_plan(program: Program, plan: Plan) -> None:
    """Set the integer variables to a legal plan. HiGHS works out the times and loads."""
    network, model = program.network, program.model
    for variables in (model.sails, model.trucks, model.calls, model.called, model.carried, model.voyages):
        for variable in variables.values():
            if not variable.fixed:
                variable.value = 0
    for voyage in plan.voyages:
        vessel = network.vessel_index[voyage.vessel]
        model.voyages[vessel].value += 1
        for variable in choices_of(program, voyage):
            variable.value = 1
        for port in map(network.port_index.__getitem__, voyage.ports):
            model.calls[vessel, port].value = model.called[port].value = 1
        for source in voyage.sources:
            model.carried[network.source_index[source]].value = 1


def legal_part(network: Network, plan: Plan, remaining_s: Remaining) -> Plan:
    """The plan's legal voyages, then as many calls and sources of its broken ones as fit."""
    kept: list[Voyage] = []

    def fits(voyage: Voyage) -> bool:
        return evaluate(network, Plan((*kept, voyage))).is_legal

    broken: list[Voyage] = []
    for voyage in plan.voyages:
        (kept if fits(voyage) else broken).append(voyage)
    for voyage in broken:
        if remaining_s() <= 0:
            break
        calls: tuple[Call, ...] = ()
        for call in voyage.calls:
            sources: tuple[str, ...] = ()
            for source in call.sources:
                if fits(Voyage(voyage.vessel, (*calls, Call(call.port, (*sources, source))))):
                    sources += (source,)
            if fits(Voyage(voyage.vessel, longer := (*calls, Call(call.port, sources)))):
                calls = longer
        if calls:
            kept.append(Voyage(voyage.vessel, calls))
    return Plan(tuple(kept))


def with_source(plan: Plan, source: str, port: str) -> Plan:
    def changed(call: Call) -> Call:
        return Call(port, (*call.sources, source)) if call.port == port else call

    return Plan(tuple(Voyage(voyage.vessel, tuple(map(changed, voyage.calls))) for voyage in plan.voyages))
