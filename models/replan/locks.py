"""Which of the locked voyages can still sail."""

from collections import Counter

from core.evaluate import evaluate
from core.network import Network
from core.plan import Plan, Voyage


def possible_locks(network: Network, locks: tuple[Voyage, ...], start: Plan | None) -> tuple[Plan, list[str]]:
    """With a note for each that cannot. A ship's are in the order in which it sailed them."""
    # A shuttle's voyages may be equal. A lock holds as many of them as the plan has, and at least one.
    wanted = Counter(dict.fromkeys(locks, 1)) | Counter(v for v in (start or Plan()).voyages if v in locks)
    in_order = [v for v in (start or Plan()).voyages if v in wanted] if not network.is_round else []
    in_order += list((wanted - Counter(in_order)).elements())
    if not in_order or evaluate(network, Plan(tuple(in_order))).is_legal:
        return Plan(tuple(in_order)), []
    kept, notes = Plan(), []
    for voyage in in_order:
        schedule = evaluate(network, Plan((*kept.voyages, voyage)))
        if schedule.is_legal:
            kept = schedule.plan
            continue
        names = [
            network.ports[network.port_index[id_]].label if id_ in network.port_index else id_
            for id_ in voyage.ports
        ]
        why = schedule.violations[0].message.replace(f"Voyage {len(schedule.plan.voyages)}", "It", 1)
        notes.append(f"The locked voyage to {' – '.join(names)} cannot sail, and was planned anew. {why}.")
    return kept, notes
