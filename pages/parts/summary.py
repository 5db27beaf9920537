"""The few figures and sentences that come first on a page."""

from collections import Counter

import streamlit as st

from core import words
from core.network import Network
from core.schedule import Schedule
from core.workspace import SavedScenario
from pages.parts import text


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
    exporters = words.count(len(network.sources), "source")
    importers = words.count(int((network.import_teu > 0).sum()), "port")
    _metrics(
        ("Feeder ports", f"{len(network.ports) - 1:,}", f"Hub: {network.scenario.hub.label}", None),
        ("Imports", words.teu(network.import_teu.sum()), f"for {importers}", None),
        ("Exports", words.teu(network.export_teu.sum()), f"from {exporters}", None),
        ("Fleet", fleet_size, fleet_teu or words.count(len(fleet), "vessel type"), words.listing(fleet, 20)),
    )  # fmt: skip


def show_answer(network: Network, schedule: Schedule) -> None:
    currency, start = network.scenario.settings.currency, network.scenario.settings.start
    voyages = schedule.voyages
    used = Counter(voyage.vessel.id for voyage in voyages)
    fleet = [f"{used[vessel.id]} × {vessel.id}" for vessel in network.vessels if used[vessel.id]]
    carried_teu = max(network.total_teu - schedule.left_teu, 0)
    per_teu = f"{words.money(schedule.cost / carried_teu, currency)} a TEU" if voyages and carried_teu else ""
    left = [
        words.count(len(rows), noun)
        for rows, noun in ((schedule.left_sources, "source"), (schedule.left_ports, "port"))
        if rows
    ]
    last_h = max((voyage.back_h for voyage in voyages), default=None)
    utilisation = f"{schedule.utilisation:.0%}" if voyages else "–"
    sailed = f"{words.number(sum(voyage.nm for voyage in voyages), 0)} nm sailed"
    _metrics(
        ("Total cost", words.money(schedule.cost, currency), per_teu, None),
        ("Vessels", f"{len(voyages):,}", ", ".join(fleet), None),
        (
            "Utilisation", utilisation, f"{words.teu(carried_teu)} carried",
            "The voyages' fullest legs, as a share of their vessels' capacity.",
        ),
        ("Left behind", words.teu(schedule.left_teu) if left else "Nothing", words.listing(left), None),
        ("Last vessel back", "–" if last_h is None else words.clock(last_h, start), sailed, None),
    )  # fmt: skip


def _metrics(*figures: tuple[str, str, str, str | None]) -> None:
    """Each a label, a value, a line under it and help."""
    with st.container():
        for column, (label, value, remark, help_) in zip(st.columns(len(figures)), figures, strict=True):
            column.metric(
                label,
                text.markdown(value),
                help=help_ and text.markdown(help_),
                delta_description=text.markdown(remark) or None,
            )
