"""The table of scenarios, with what each what-if changes and what is proved of each cost."""

from collections.abc import Sequence
from dataclasses import replace

from core.files.writing import Field, Table
from core.language import _, plural
from core.network import EPS
from core.plan import certainty
from core.whatif.variant import edits_between
from core.workspace import SavedPlan, SavedScenario
from core.workspace.overview import Entry, overview
from pages.parts import state, text


def scenario_table(entries: Sequence[Entry]) -> Table:
    table = overview(entries)
    plans = [plan if plan and not plan.out_of_date else None for _saved, plan in entries]
    rows = [
        [*figures, _gap(plan), note or _doubt(plans[0], plan), _changes(saved)]
        for (*figures, note), (saved, _plan), plan in zip(table.rows, entries, plans, strict=True)
    ]
    *titles, note_title = table.fields
    return replace(
        table, fields=[*titles, Field(_("Could save at most")), note_title, Field(_("Changes"))], rows=rows
    )


def _gap(plan: SavedPlan | None) -> str | None:
    return certainty.gap_in_short(plan.totals, plan.result.report) if plan and plan.totals else None


def _doubt(first: SavedPlan | None, plan: SavedPlan | None) -> str | None:
    """Why the difference from the first row says less than it seems to."""
    if not (first and first.totals and plan and plan.totals):
        return None
    if abs(more_teu := plan.totals.left_teu - first.totals.left_teu) > EPS:
        return _("Leaves more behind") if more_teu > 0 else _("Leaves less behind")
    change = certainty.proved_change(first, plan)
    return _("Too close to call") if change and change.within_gaps else None


def _changes(saved: SavedScenario) -> str | None:
    baseline = state.workspace().baseline(saved.id)
    edits = edits_between(baseline.inputs, saved.inputs) if baseline else []
    more = [plural("{count:,} more change", "{count:,} more changes", len(edits) - 2)] if edits[2:] else []
    return text.in_turn(edits[:2] + more) or None
