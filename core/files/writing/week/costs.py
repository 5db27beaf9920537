"""What a week costs. Every row adds up across, and every column down."""

from typing import Any

from core.files import layout
from core.files.writing.table import Field, Table
from core.network import Network
from core.plan.schedule import COST_KINDS, Costs, Schedule


def costs(network: Network, schedule: Schedule) -> Table:
    """Each vessel's voyages and its hire, then what belongs to no vessel."""
    currency = network.scenario.settings.currency
    amounts = [Field(f"{title} ({currency})", "money") for title in (*COST_KINDS.values(), "Total")]
    rows = []
    for ship in schedule.ships:
        rows += [_row(ship.label, voyage.number, voyage.costs) for voyage in ship.voyages]
        rows += [_row(ship.label, "Hire", Costs(hire=ship.hire))] if ship.hire else []
    shared = {
        "Splitting": Costs(splitting=schedule.costs.splitting),
        "By road": Costs(road=schedule.costs.road),
    }
    rows += [_row(title, None, amount) for title, amount in shared.items() if amount.total]
    total = ("Total", None, *(getattr(schedule.costs, kind) for kind in COST_KINDS), schedule.cost)
    fields = [Field(layout.VESSEL), Field(layout.VOYAGE, "count"), *amounts]
    return Table(layout.COSTS, fields, rows, total, grouped=True)


def _row(title: str, voyage: int | str | None, amount: Costs) -> tuple[Any, ...]:
    return title, voyage, *(getattr(amount, kind) or None for kind in COST_KINDS), amount.total
