"""Saved scenarios side by side, from their stored totals."""

from collections.abc import Sequence

from core.files.writing import Field, Table
from core.language import _, plural, said
from core.workspace.records import SavedPlan, SavedScenario, Totals

Entry = tuple[SavedScenario, SavedPlan | None]  # a scenario and its current plan


def standing(saved: SavedScenario, plan: SavedPlan | None) -> str | None:
    """Why the scenario has no plan to rely on, if it has none."""
    if saved.fingerprint is None:
        return _("Has a cell to correct")
    if plan is None or plan.totals is None:
        return _("Not planned")
    if plan.out_of_date:
        return _("Plan out of date")
    if plan.totals.broken_rules:
        return plural("Plan breaks {count:,} rule", "Plan breaks {count:,} rules", plan.totals.broken_rules)
    return None


def overview(entries: Sequence[Entry]) -> Table:
    """A row each. Costs are measured against the first row's, where the currency is the same.

    A plan that is out of date gives no figures, since they would not be that scenario's.
    """
    totals = [plan.totals if plan and not plan.out_of_date else None for _saved, plan in entries]
    currencies = {each.currency for each in totals if each}
    cost = _("Cost ({currency})", currency=next(iter(currencies))) if len(currencies) == 1 else _("Cost")
    fields = [
        Field(_("Scenario")),
        Field(_("Currency"), hidden=len(currencies) < 2),
        Field(cost, "money"),
        Field(_("Against the first"), "money"),
        Field(_("Change (%)"), "number"),
        Field(_("Cost a TEU"), "money"),
        Field(_("Vessels"), "count"),
        Field(_("Voyages"), "count", hidden=all(each.ships == each.fleet for each in totals if each)),
        Field(_("Utilisation"), "percent"),
        Field(_("Peak load"), "percent"),
        Field(_("Carried (TEU)"), "number"),
        Field(_("By road (TEU)"), "number", hidden=not any(each.road_teu for each in totals if each)),
        Field(_("Left behind (TEU)"), "number"),
        Field(_("Note")),
    ]
    rows = []
    for place, ((saved, plan), each) in enumerate(zip(entries, totals, strict=True)):
        figures: list[object] = [None] * (len(fields) - 2)
        if plan and each:
            figures = _figures(each, plan.teu_mile_utilisation, totals[0] if place else None)
        rows.append([said(saved.name), *figures, standing(saved, plan)])
    return Table(_("Scenarios"), fields, rows)


def _figures(totals: Totals, utilisation: float, first: Totals | None) -> list[object]:
    cost, extra, change = totals.costs.total, None, None
    if first and first.currency == totals.currency:
        extra = cost - first.costs.total
        change = 100 * extra / first.costs.total if first.costs.total else None
    per_teu = (
        cost / totals.carried_teu if (totals.fleet or totals.road_teu) and totals.carried_teu > 0 else None
    )
    return [
        totals.currency, cost, extra, change, per_teu,
        sum(totals.ships.values()), sum(totals.fleet.values()), utilisation, totals.utilisation,
        totals.carried_teu, totals.road_teu, totals.left_teu,
    ]  # fmt: skip
