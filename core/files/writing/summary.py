"""The first sheet of a plan workbook. What a planner must know before acting on it comes first."""

from collections import Counter
from typing import Any

from core.files import layout
from core.files.proof import proof_of
from core.files.writing.table import Field, Figure, Table, moment
from core.language import words
from core.network import EPS, HUB, Network
from core.plan import LOCKS_NOTE, SolverReport
from core.plan.schedule import Schedule
from core.reasons.round_rules import left_by_round_rules

Rows = list[tuple[str, Any]]

_UPRIGHT = 50  # characters: with values no wider, the sheet prints upright on one page
_METHODS = {"cg": "Column generation", "two-stage": "Two-stage", "mip": "MIP", "hand": "By hand"}
_HOW_TO_CHANGE = (
    "Overwrite the tinted cells of {sheets} and upload this workbook to "
    "Feederplan, which checks the changed plan. The figures here do not recalculate."
)
_HOW_TO_MOVE = (
    "In Load list, give a row another Voyage or Port, or the hub as its Port to send it by road. "
    "To split a part, copy its row and share out the TEU. Cargo that is in no row is left behind."
)


def round_summary(network: Network, schedule: Schedule, report: SolverReport, out_of_date: bool) -> Table:
    used = Counter(voyage.vessel.id for voyage in schedule.voyages)
    rows = [
        *_heading(network, schedule),
        ("Vessels", _fleet(network, used)),
        ("Utilisation (peak load over capacity)", Figure(schedule.utilisation, "percent")),
        ("Imports carried (TEU)", Figure(sum(voyage.import_teu for voyage in schedule.voyages), "number")),
        ("Exports carried (TEU)", Figure(sum(voyage.export_teu for voyage in schedule.voyages), "number")),
        ("Left behind (TEU)", Figure(schedule.left_teu, "number")),
        *_sailing(network, schedule),
        *_method(network, schedule, report),
        ("To change the plan", _HOW_TO_CHANGE.format(sheets="Voyages, Schedule or Trucking orders")),
    ]
    return _table([*_stale(out_of_date), *_round_rules(network, schedule)], rows)


def week_summary(network: Network, schedule: Schedule, report: SolverReport, out_of_date: bool) -> Table:
    alarms, left = _stale(out_of_date), [("Left behind (TEU)", Figure(schedule.left_teu, "number"))]
    if schedule.left_ports or schedule.left_sources:
        alarms += [*left, ("Not everything is carried", _left_in_words(network, schedule))]
        alarms, left = alarms + _round_rules(network, schedule), []
    if not schedule.is_legal:
        broken = words.count(len(schedule.violations), "rule")
        alarms.append(("This plan cannot be sailed", f"It breaks {broken}: see Broken rule, below."))
    total_teu, voyages = network.total_teu, schedule.voyages
    rows = [
        *left,
        *_heading(network, schedule),
        ("Vessels", _fleet(network, Counter(ship.vessel.id for ship in schedule.ships), by_name=True)),
        ("Rules", "A week" if network.is_week else "One round"),
        ("All cargo (TEU)", Figure(total_teu, "number")),
        ("Imports by barge (TEU)", Figure(sum(voyage.import_teu for voyage in voyages), "number")),
        ("Exports by barge (TEU)", Figure(sum(voyage.export_teu for voyage in voyages), "number")),
        ("By road (TEU)", Figure(schedule.road_teu, "number")),
        (
            "Share of all cargo by barge",
            Figure(schedule.barge_teu / total_teu, "percent") if total_teu else None,
        ),
        ("Utilisation (TEU-miles used over offered)", Figure(schedule.teu_mile_utilisation, "percent")),
        ("Peak load (fullest legs over capacity)", Figure(schedule.utilisation, "percent")),
        *_sailing(network, schedule),
        *_method(network, schedule, report),
        ("To change the plan", _HOW_TO_CHANGE.format(sheets="Voyages, Timetable, Load list or By road")),
        ("To move cargo", _HOW_TO_MOVE),
    ]
    return _table(alarms, rows, _UPRIGHT)


def _table(alarms: Rows, rows: Rows, widest: int = Field.widest) -> Table:
    filled = [row for row in (*alarms, *rows) if row[1] is not None]
    fields = [Field("Item"), Field("Value", widest=widest)]
    return Table(layout.SUMMARY, fields, filled, alarm_rows=frozenset(range(len(alarms))))


def _stale(out_of_date: bool) -> Rows:
    return [(layout.OUT_OF_DATE, layout.OUT_OF_DATE_WARNING)] if out_of_date else []


def _round_rules(network: Network, schedule: Schedule) -> Rows:
    if (teu := left_by_round_rules(network, schedule)) <= EPS:
        return []
    advice = (
        f"This plan leaves {words.teu(teu)} behind only because it is one round: each port is called once, "
        "each vessel sails once, and nothing is split. Plan the scenario as a week to carry that cargo."
    )
    return [("Left by the rules of a round", advice)]


def _left_in_words(network: Network, schedule: Schedule) -> str:
    names = [place.label for place in (*schedule.left_ports, *schedule.left_sources)]
    return (
        f"This plan leaves {words.number(schedule.left_teu)} of {words.teu(network.total_teu)} behind: "
        f'cargo of {words.listing(list(dict.fromkeys(names)))}. The sheet "{layout.LEFT}" says why.'
    )


def _heading(network: Network, schedule: Schedule) -> Rows:
    return [
        ("Scenario", network.scenario.name),
        ("Hub", network.ports[HUB].label),
        (f"Total cost ({network.scenario.settings.currency})", Figure(schedule.cost, "money")),
        ("Voyages", len(schedule.voyages)),
    ]


def _fleet(network: Network, used: Counter[str], by_name: bool = False) -> str:
    """`by_name` gives a named barge no count."""
    fleet = [
        vessel.id if by_name and vessel.count == used[vessel.id] == 1 else f"{used[vessel.id]} × {vessel.id}"
        for vessel in network.vessels
        if used[vessel.id]
    ]
    return ", ".join(fleet) or "None needed"


def _sailing(network: Network, schedule: Schedule) -> Rows:
    start, voyages = network.scenario.settings.start, schedule.voyages
    return [
        ("Distance sailed (nm)", Figure(round(sum(voyage.nm for voyage in voyages)), "count")),
        ("First departure", moment(min((voyage.depart_h for voyage in voyages), default=None), start)),
        ("Last return", moment(max((voyage.back_h for voyage in voyages), default=None), start)),
        ("Rules broken", len(schedule.violations)),
        *(("Broken rule", violation.message) for violation in schedule.violations),
    ]


def _method(network: Network, schedule: Schedule, report: SolverReport) -> Rows:
    rows: Rows = [("Method", _METHODS.get(report.name, report.name))]
    if report.name != "hand":
        rows.append(("Solving time (s)", Figure(round(report.seconds, 1), "exact")))
    if (proof := proof_of(schedule, report)) is None:
        rows.append(("Outcome", "No bound is proved, so a cheaper plan may exist."))
    else:
        currency = network.scenario.settings.currency
        rows += [
            ("Outcome", proof.sentence),
            (f"Proved lower bound ({currency})", Figure(proof.rounded_bound(2), "money")),
            ("Gap to the bound, at most (%)", Figure(proof.gap_pct, "exact")),
            ("The bound covers", proof.covers),
        ]
    return rows + [("Note", note) for note in report.notes if note != LOCKS_NOTE]
