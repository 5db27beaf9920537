"""The first sheet of a plan workbook. What a planner must know before acting on it comes first."""

from collections import Counter
from typing import Any

from core.files import layout
from core.files.proof import proof_of
from core.files.writing.table import Field, Figure, Table, moment
from core.language import _, lazy, plural, words
from core.network import EPS, HUB, Network
from core.plan import LOCKS_NOTE, SolverReport
from core.plan.schedule import Schedule
from core.reasons.round_rules import left_by_round_rules

Rows = list[tuple[str, Any]]

_UPRIGHT = 50  # characters: with values no wider, the sheet prints upright on one page
_METHODS = {
    "cg": lazy("Column generation"),
    "two-stage": lazy("Two-stage"),
    "mip": lazy("MIP"),
    "hand": lazy("By hand"),
}
_HOW_TO_MOVE = lazy(
    "In Load list, give a row another Voyage or Port, or the hub as its Port to send it by road. "
    "To split a part, copy its row and share out the TEU. Cargo that is in no row is left behind."
)


def round_summary(network: Network, schedule: Schedule, report: SolverReport, out_of_date: bool) -> Table:
    used = Counter(voyage.vessel.id for voyage in schedule.voyages)
    rows = [
        *_heading(network, schedule),
        (_("Vessels"), _fleet(network, used)),
        (_("Utilisation (peak load over capacity)"), Figure(schedule.utilisation, "percent")),
        (_("Imports carried (TEU)"), Figure(sum(voyage.import_teu for voyage in schedule.voyages), "number")),
        (_("Exports carried (TEU)"), Figure(sum(voyage.export_teu for voyage in schedule.voyages), "number")),
        (_("Left behind (TEU)"), Figure(schedule.left_teu, "number")),
        *_sailing(network, schedule),
        *_method(network, schedule, report),
        _how_to_change(layout.VOYAGES, layout.SCHEDULE, layout.ORDERS),
    ]
    return _table([*_stale(out_of_date), *_round_rules(network, schedule)], rows)


def week_summary(network: Network, schedule: Schedule, report: SolverReport, out_of_date: bool) -> Table:
    alarms, left = _stale(out_of_date), [(_("Left behind (TEU)"), Figure(schedule.left_teu, "number"))]
    if schedule.left_ports or schedule.left_sources:
        alarms += [*left, (_("Not everything is carried"), _left_in_words(network, schedule))]
        alarms, left = alarms + _round_rules(network, schedule), []
    if not schedule.is_legal:
        broken = plural(
            "It breaks {count:,} rule: see Broken rule, below.",
            "It breaks {count:,} rules: see Broken rule, below.",
            len(schedule.violations),
        )
        alarms.append((_("This plan cannot be sailed"), broken))
    total_teu, voyages = network.total_teu, schedule.voyages
    rows = [
        *left,
        *_heading(network, schedule),
        (_("Vessels"), _fleet(network, Counter(ship.vessel.id for ship in schedule.ships), by_name=True)),
        (_("Rules"), _("A week") if network.is_week else _("One round")),
        (_("All cargo (TEU)"), Figure(total_teu, "number")),
        (_("Imports by barge (TEU)"), Figure(sum(voyage.import_teu for voyage in voyages), "number")),
        (_("Exports by barge (TEU)"), Figure(sum(voyage.export_teu for voyage in voyages), "number")),
        (_("By road (TEU)"), Figure(schedule.road_teu, "number")),
        (
            _("Share of all cargo by barge"),
            Figure(schedule.barge_teu / total_teu, "percent") if total_teu else None,
        ),
        (_("Utilisation (TEU-miles used over offered)"), Figure(schedule.teu_mile_utilisation, "percent")),
        (_("Peak load (fullest legs over capacity)"), Figure(schedule.utilisation, "percent")),
        *_sailing(network, schedule),
        *_method(network, schedule, report),
        _how_to_change(layout.VOYAGES, layout.TIMETABLE, layout.LOADS, layout.ROAD),
        (_("To move cargo"), _HOW_TO_MOVE),
    ]
    return _table(alarms, rows, _UPRIGHT)


def _table(alarms: Rows, rows: Rows, widest: int = Field.widest) -> Table:
    filled = [row for row in (*alarms, *rows) if row[1] is not None]
    fields = [Field(_("Item")), Field(_("Value"), widest=widest)]
    return Table(layout.SUMMARY, fields, filled, alarm_rows=frozenset(range(len(alarms))))


def _how_to_change(*sheets: str) -> tuple[str, str]:
    return _("To change the plan"), _(
        "Overwrite the tinted cells of {sheets} and upload this workbook to "
        "Feederplan, which checks the changed plan. The figures here do not recalculate.",
        sheets=words.alternatives(sheets),
    )


def _stale(out_of_date: bool) -> Rows:
    return [(layout.OUT_OF_DATE, layout.OUT_OF_DATE_WARNING)] if out_of_date else []


def _round_rules(network: Network, schedule: Schedule) -> Rows:
    if (teu := left_by_round_rules(network, schedule)) <= EPS:
        return []
    advice = _(
        "This plan leaves {teu} behind only because it is one round: each port is called once, "
        "each vessel sails once, and nothing is split. Plan the scenario as a week to carry that cargo.",
        teu=words.teu(teu),
    )
    return [(_("Left by the rules of a round"), advice)]


def _left_in_words(network: Network, schedule: Schedule) -> str:
    names = [place.label for place in (*schedule.left_ports, *schedule.left_sources)]
    return _(
        'This plan leaves {left} of {total} behind: cargo of {names}. The sheet "{sheet}" says why.',
        left=words.number(schedule.left_teu),
        total=words.teu(network.total_teu),
        names=words.listing(list(dict.fromkeys(names))),
        sheet=layout.LEFT,
    )


def _heading(network: Network, schedule: Schedule) -> Rows:
    return [
        (_("Scenario"), network.scenario.name),
        (_("Hub"), network.ports[HUB].label),
        (
            _("Total cost ({currency})", currency=network.scenario.settings.currency),
            Figure(schedule.cost, "money"),
        ),
        (_("Voyages"), len(schedule.voyages)),
    ]


def _fleet(network: Network, used: Counter[str], by_name: bool = False) -> str:
    """`by_name` gives a named barge no count."""
    fleet = [
        vessel.label
        if by_name and vessel.count == used[vessel.id] == 1
        else f"{used[vessel.id]} × {vessel.label}"
        for vessel in network.vessels
        if used[vessel.id]
    ]
    return words.series(fleet) or _("None needed")


def _sailing(network: Network, schedule: Schedule) -> Rows:
    start, voyages = network.scenario.settings.start, schedule.voyages
    return [
        (_("Distance sailed (nm)"), Figure(round(sum(voyage.nm for voyage in voyages)), "count")),
        (_("First departure"), moment(min((voyage.depart_h for voyage in voyages), default=None), start)),
        (_("Last return"), moment(max((voyage.back_h for voyage in voyages), default=None), start)),
        (_("Rules broken"), len(schedule.violations)),
        *((_("Broken rule"), violation.message) for violation in schedule.violations),
    ]


def _method(network: Network, schedule: Schedule, report: SolverReport) -> Rows:
    rows: Rows = [(_("Method"), _METHODS.get(report.name, report.name))]
    if report.name != "hand":
        rows.append((_("Solving time (s)"), Figure(round(report.seconds, 1), "exact")))
    if (proof := proof_of(schedule, report)) is None:
        rows.append((_("Outcome"), _("No bound is proved, so a cheaper plan may exist.")))
    else:
        currency = network.scenario.settings.currency
        rows += [
            (_("Outcome"), proof.sentence),
            (
                _("Proved lower bound ({currency})", currency=currency),
                Figure(proof.rounded_bound(2), "money"),
            ),
            (_("Gap to the bound, at most (%)"), Figure(proof.gap_pct, "exact")),
            (_("The bound covers"), proof.covers),
        ]
    return rows + [(_("Note"), note) for note in report.notes if note != LOCKS_NOTE]
