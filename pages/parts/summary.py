"""The few figures and sentences that come first on a page."""

from collections import Counter
from collections.abc import Collection, Mapping

import streamlit as st

from core.language import words
from core.network import Network
from core.plan.schedule import Schedule
from core.workspace import SavedScenario
from pages.parts import text

_UTILISATION = (
    "TEU-miles used, as a share of the TEU-miles that the voyages offer. "
    "The peak load counts only each voyage's fullest leg."
)

_Figure = tuple[str, str, str, str | None]  # a label, a value, a line under it and help


def show_title(saved: SavedScenario) -> None:
    kind = " :violet-badge[What-if]" if saved.parent_id else ""
    st.title(text.markdown(text.shortened(saved.name, 60)) + kind, anchor=False, width="stretch")


def show_faults(saved: SavedScenario) -> None:
    """For a scenario that cannot be drawn or planned until a cell is corrected."""
    faults = text.bullets([str(fault) for fault in saved.inputs.faults])
    st.error(f"**This scenario cannot be planned until it is corrected.**\n{faults}", icon=":material/error:")
    st.page_link("what_if.py", label="Correct it on the What-if page", icon=":material/edit:")


def show_totals(network: Network) -> None:
    counts = [vessel.count for vessel in network.vessels]
    fleet = [
        f"{'any number of' if vessel.count is None else f'{vessel.count} ×'} {vessel.id}"
        for vessel in network.vessels
    ]
    unlimited = None in counts
    fleet_size = "No limit" if unlimited else words.count(sum(filter(None, counts)), "vessel")
    fleet_teu = "" if unlimited else f"{words.teu((network.count * network.capacity_teu).sum())} in all"
    import_teu = network.import_teu.sum() + network.source_teu[network.is_import].sum()
    counted = ((network.import_teu > 0).sum(), "port"), (network.is_import.sum(), "source")
    importers = words.listing([words.count(int(count), noun) for count, noun in counted if count])
    exporters = words.count(int((~network.is_import).sum()), "source")
    _metrics(
        ("Feeder ports", f"{len(network.ports) - 1:,}", f"Hub: {network.scenario.hub.label}", None),
        ("Imports", words.teu(import_teu), importers and f"for {importers}", None),
        ("Exports", words.teu(network.source_teu[~network.is_import].sum()), f"from {exporters}", None),
        ("Fleet", fleet_size, fleet_teu or words.count(len(fleet), "vessel type"), words.listing(fleet, 20)),
    )  # fmt: skip


def show_answer(network: Network, schedule: Schedule) -> None:
    currency, start = network.scenario.settings.currency, network.scenario.settings.start
    voyages, carried_teu = schedule.voyages, schedule.barge_teu + schedule.road_teu
    per_teu = f"{words.money(schedule.cost / carried_teu, currency)} a TEU" if carried_teu else ""
    used = Counter(ship.vessel.id for ship in schedule.ships)
    fleet = fleet_in_words(used, [vessel.id for vessel in network.vessels if vessel.count == 1])
    left = [
        words.count(len(rows), noun)
        for rows, noun in ((schedule.left_sources, "source"), (schedule.left_ports, "port"))
        if rows
    ]
    last_h = max((voyage.back_h for voyage in voyages), default=None)
    sailed = f"{words.number(sum(voyage.nm for voyage in voyages), 0)} nm sailed"
    figures: list[_Figure] = [
        ("Total cost", words.money(schedule.cost, currency), per_teu, None),
        (
            "Vessels",
            f"{len(schedule.ships):,}",
            text.shortened(fleet, 34),
            fleet if len(fleet) > 34 else None,
        ),
    ]
    if not network.is_round:
        calls = words.count(sum(len(voyage.calls) for voyage in voyages), "call")
        figures.append(("Voyages", f"{len(voyages):,}", calls, None))
    utilisation = f"{schedule.teu_mile_utilisation:.0%}" if voyages else "–"
    peak = f"Peak load {schedule.utilisation:.0%}" if voyages else ""
    figures.append(("Utilisation", utilisation, peak, _UTILISATION))
    if carried_teu and (network.scenario.settings.direct_trucking or schedule.trucked):
        share = _share(schedule.barge_teu, carried_teu)
        figures.append(("By barge", share, f"{words.teu(schedule.road_teu)} by road", None))
    carried = words.listing(left) or f"{words.teu(carried_teu)} carried"
    _metrics(
        *figures,
        ("Left behind", words.teu(schedule.left_teu) if left else "Nothing", carried, None),
        ("Last vessel back", "–" if last_h is None else words.clock(last_h, start), sailed, None),
    )


def fleet_in_words(used: Mapping[str, int], named: Collection[str] = ()) -> str:
    """By vessel type. A barge that is `named` needs no count."""
    return ", ".join(
        id_ if id_ in named and count == 1 else f"{count} × {id_}" for id_, count in used.items()
    )


def _share(part: float, whole: float) -> str:
    """Never rounded to all or none."""
    return f"{min(max(part / whole, 0.01 * (part > 0)), 1 if part >= whole else 0.99):.0%}"


def _metrics(*figures: _Figure) -> None:
    # Many share the width by what each has to say.
    widths = [max(len(label) + 5, 1.9 * len(value), len(remark)) + 4 for label, value, remark, _ in figures]
    with st.container():
        columns = st.columns(widths if len(figures) > 5 else len(figures))
        for column, (label, value, remark, help_) in zip(columns, figures, strict=True):
            column.metric(
                label,
                text.markdown(value),
                help=help_ and text.markdown(help_),
                delta_description=text.markdown(remark) or None,
            )
