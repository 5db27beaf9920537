"""What an edit does to the baseline's plan, known without solving."""

from collections.abc import Iterable
from dataclasses import dataclass

from core.evaluate import evaluate
from core.language import _, words
from core.network import EPS, Network
from core.plan import Plan, Voyage
from core.plan.schedule import Schedule
from core.whatif.identity import Renames, backwards, carry_plan, now_called
from core.whatif.moves.refit import refit
from core.whatif.news import SHIFT_H
from core.whatif.pairing import stops_of


@dataclass(frozen=True)
class Check:
    schedule: Schedule  # the baseline's plan on the edited network
    breaks: tuple[str, ...]  # sentences, in plain text


def check_baseline(baseline: Schedule, edited: Network, names: Renames) -> Check:
    schedule = evaluate(edited, refit(baseline, edited, names))
    ports = {now_called(names, "ports", id_): teu for id_, teu in baseline.port_left_teu.items()}
    sources = {now_called(names, "sources", id_): teu for id_, teu in baseline.source_left_teu.items()}
    stranded = [
        _share(
            _("the imports of {port}", port=port.label),
            schedule.port_left_teu[port.id],
            port.import_teu,
            ports.get(port.id),
        )
        for port in schedule.left_ports
    ]
    stranded += [
        _share(source.label, schedule.source_left_teu[source.id], source.teu, sources.get(source.id))
        for source in schedule.left_sources
    ]
    stranded = list(filter(None, stranded))
    breaks = [violation.message for violation in schedule.violations]
    if stranded:
        breaks.append(_("No voyage carries {cargo}", cargo=words.listing(stranded)))
    return Check(schedule, tuple(breaks))


def _share(name: str, left_teu: float, whole_teu: float, left_before_teu: float | None) -> str:
    """Nothing for cargo of which the baseline left all, or as much."""
    is_whole = left_teu >= whole_teu - EPS
    if left_before_teu is not None and (is_whole or left_teu <= left_before_teu + EPS):
        return ""
    return name if is_whole else _("{teu} of {cargo}", teu=words.teu(left_teu), cargo=name)


def shifted_calls(baseline: Schedule, carried: Schedule) -> list[float]:
    """The hours by which each call moves, of those that do, when the same plan is timed after an edit."""
    before = {stop.key: stop.call for stop in stops_of(baseline)}
    pairs = ((before.get(stop.key), stop.call) for stop in stops_of(carried))
    shifts = (
        max(abs(new.start_h - old.start_h), abs(new.leave_h - old.leave_h)) for old, new in pairs if old
    )
    return [hours for hours in shifts if hours >= SHIFT_H]


def broken_locks(locks: Iterable[Voyage], edited: Network) -> list[Voyage]:
    """Those that can no longer sail as they are, after the locks before them."""
    locks = tuple(locks)
    if evaluate(edited, Plan(locks)).is_legal:
        return []
    kept: list[Voyage] = []
    broken: list[Voyage] = []
    for voyage in locks:
        (kept if evaluate(edited, Plan((*kept, voyage))).is_legal else broken).append(voyage)
    return broken


def better_baseline(network: Network, baseline: Schedule, plan: Plan, names: Renames) -> Schedule | None:
    """The what-if's plan on the baseline's network, when it is legal there and beats the baseline's own.

    Some of the what-if's saving is then the search's doing, and not the edits'.
    """
    if plan.past:
        return None  # it rests on what has happened since
    schedule = evaluate(network, carry_plan(plan, backwards(names)))
    return schedule if schedule.is_legal and schedule.beats(baseline) else None
