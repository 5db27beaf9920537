"""The few figures and sentences that come first on a page."""

from collections import Counter
from collections.abc import Collection, Mapping

import streamlit as st

from core.language import _, in_context, lazy, plural, words
from core.network import Network
from core.plan.schedule import Schedule
from core.workspace import SavedScenario
from pages.parts import text

_UTILISATION = lazy(
    "TEU-miles used, as a share of the TEU-miles that the voyages offer. "
    "The peak load counts only each voyage's fullest leg."
)

_Figure = tuple[str, str, str, str | None]  # a label, a value, a line under it and help


def show_title(saved: SavedScenario) -> None:
    kind = f" :violet-badge[{in_context('badge', 'What-if')}]" if saved.parent_id else ""
    st.title(text.markdown(text.shortened(saved.name, 60)) + kind, anchor=False, width="stretch")


def show_faults(saved: SavedScenario) -> None:
    """For a scenario that cannot be drawn or planned until a cell is corrected."""
    faults = text.bullets([str(fault) for fault in saved.inputs.faults])
    heading = _("This scenario cannot be planned until it is corrected.")
    st.error(f"**{heading}**\n{faults}", icon=":material/error:")
    st.page_link("what_if.py", label=_("Correct it on the What-if page"), icon=":material/edit:")


def show_totals(network: Network) -> None:
    counts = [vessel.count for vessel in network.vessels]
    fleet = [
        _("any number of {vessel}", vessel=vessel.label) if count is None else f"{count} × {vessel.label}"
        for vessel, count in zip(network.vessels, counts, strict=True)
    ]
    if None in counts:
        size, room = _("No limit"), plural("{count:,} vessel type", "{count:,} vessel types", len(fleet))
    else:
        size = plural("{count:,} vessel", "{count:,} vessels", sum(filter(None, counts)))
        room = _("{teu} in all", teu=words.teu((network.count * network.capacity_teu).sum()))
    import_teu = network.import_teu.sum() + network.source_teu[network.is_import].sum()
    importers = text.places(int((network.import_teu > 0).sum()), int(network.is_import.sum()))
    exporters = plural("from {count:,} source", "from {count:,} sources", int((~network.is_import).sum()))
    hub = _("Hub: {port}", port=network.scenario.hub.label)
    _metrics(
        (_("Feeder ports"), f"{len(network.ports) - 1:,}", hub, None),
        (_("Imports"), words.teu(import_teu), importers and _("for {places}", places=importers), None),
        (_("Exports"), words.teu(network.source_teu[~network.is_import].sum()), exporters, None),
        (_("Fleet"), size, room, words.listing(fleet, 20)),
    )


def show_answer(network: Network, schedule: Schedule) -> None:
    currency, start = network.scenario.settings.currency, network.scenario.settings.start
    voyages, carried_teu = schedule.voyages, schedule.barge_teu + schedule.road_teu
    per_teu = ""
    if carried_teu:
        per_teu = _("{cost} a TEU", cost=words.money(schedule.cost / carried_teu, currency))
    used = Counter(ship.vessel.label for ship in schedule.ships)
    fleet = fleet_in_words(used, [vessel.label for vessel in network.vessels if vessel.count == 1])
    left = text.places(len(schedule.left_ports), len(schedule.left_sources))
    last_h = max((voyage.back_h for voyage in voyages), default=None)
    sailed = _("{nm} nm sailed", nm=words.number(sum(voyage.nm for voyage in voyages), 0))
    figures: list[_Figure] = [
        (_("Total cost"), words.money(schedule.cost, currency), per_teu, None),
        (
            _("Vessels"),
            f"{len(schedule.ships):,}",
            text.shortened(fleet, 34),
            fleet if len(fleet) > 34 else None,
        ),
    ]
    if not network.is_round:
        calls = plural("{count:,} call", "{count:,} calls", sum(len(voyage.calls) for voyage in voyages))
        figures.append((_("Voyages"), f"{len(voyages):,}", calls, None))
    utilisation = f"{schedule.teu_mile_utilisation:.0%}" if voyages else "–"
    peak = _("Peak load {share:.0%}", share=schedule.utilisation) if voyages else ""
    figures.append((_("Utilisation"), utilisation, peak, _UTILISATION))
    if carried_teu and (network.scenario.settings.direct_trucking or schedule.trucked):
        share = _share(schedule.barge_teu, carried_teu)
        figures.append((_("By barge"), share, _("{teu} by road", teu=words.teu(schedule.road_teu)), None))
    carried = left or _("{teu} carried", teu=words.teu(carried_teu))
    _metrics(
        *figures,
        (_("Left behind"), words.teu(schedule.left_teu) if left else _("Nothing"), carried, None),
        (_("Last vessel back"), "–" if last_h is None else words.clock(last_h, start), sailed, None),
    )


def fleet_in_words(used: Mapping[str, int], named: Collection[str] = ()) -> str:
    """By vessel type. A barge that is `named` needs no count."""
    return words.series(
        [id_ if id_ in named and count == 1 else f"{count} × {id_}" for id_, count in used.items()]
    )


def _share(part: float, whole: float) -> str:
    """Never rounded to all or none."""
    return f"{min(max(part / whole, 0.01 * (part > 0)), 1 if part >= whole else 0.99):.0%}"


def _metrics(*figures: _Figure) -> None:
    # Many share the width by what each has to say.
    widths = [
        max(text.width(label) + 5, 1.9 * text.width(value), text.width(remark)) + 4
        for label, value, remark, _help in figures
    ]
    with st.container():
        columns = st.columns(widths if len(figures) > 5 else len(figures))
        for column, (label, value, remark, help_) in zip(columns, figures, strict=True):
            column.metric(
                label,
                text.markdown(value),
                help=help_ and text.markdown(help_),
                delta_description=text.markdown(remark) or None,
            )
