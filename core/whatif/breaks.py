"""What an edit does to the baseline's plan, known without solving."""

from collections.abc import Iterable
from dataclasses import dataclass

from core import words
from core.evaluate import evaluate, evaluate_voyage
from core.network import Network
from core.plan import Plan, Voyage
from core.schedule import Schedule
from core.whatif.identity import Renames, backwards, carry_plan, now_called


@dataclass(frozen=True)
class Check:
    schedule: Schedule  # the baseline's plan on the edited network
    breaks: tuple[str, ...]  # sentences, in plain text


def check_baseline(baseline: Schedule, edited: Network, names: Renames) -> Check:
    schedule = evaluate(edited, carry_plan(baseline.plan, names))
    ports = {now_called(names, "ports", port.id) for port in baseline.left_ports}
    sources = {now_called(names, "sources", source.id) for source in baseline.left_sources}
    stranded = [f"the imports of {port.label}" for port in schedule.left_ports if port.id not in ports]
    stranded += [source.label for source in schedule.left_sources if source.id not in sources]
    breaks = [violation.message for violation in schedule.violations]
    if stranded:
        breaks.append(f"No voyage carries {words.listing(stranded)}")
    return Check(schedule, tuple(breaks))


def broken_locks(locks: Iterable[Voyage], edited: Network) -> list[Voyage]:
    """Those that can no longer sail as they are, or that the fleet has no vessel left for."""
    broken, free = [], dict(zip(edited.vessel_index, edited.count.tolist(), strict=True))
    for voyage in locks:
        if evaluate_voyage(edited, voyage)[1] or free[voyage.vessel] < 1:
            broken.append(voyage)
        else:
            free[voyage.vessel] -= 1
    return broken


def better_baseline(network: Network, baseline: Schedule, plan: Plan, names: Renames) -> Schedule | None:
    """The what-if's plan on the baseline's network, when it is legal there and beats the baseline's own.

    Some of the what-if's saving is then the search's doing, and not the edits'.
    """
    schedule = evaluate(network, carry_plan(plan, backwards(names)))
    return schedule if schedule.is_legal and schedule.beats(baseline) else None
