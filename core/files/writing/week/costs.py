"""What a week costs. Every row adds up across, and every column down."""

from typing import Any

from core.files import layout
from core.files.writing.table import Field, Table, money_field
from core.language import _
from core.network import Network
from core.plan.schedule import COST_KINDS, Costs, Schedule


def costs(network: Network, schedule: Schedule) -> Table:
    """Each vessel's voyages and its hire, then what belongs to no vessel."""
    currency = network.scenario.settings.currency
    amounts = [money_field(title, currency) for title in (*COST_KINDS.values(), _("Total"))]
    rows = []
    for ship in schedule.ships:
        rows += [_row(ship.label, voyage.number, voyage.costs) for voyage in ship.voyages]
        rows += [_row(ship.label, COST_KINDS["hire"], Costs(hire=ship.hire))] if ship.hire else []
    shared = {
        COST_KINDS["splitting"]: Costs(splitting=schedule.costs.splitting),
        COST_KINDS["road"]: Costs(road=schedule.costs.road),
    }
    rows += [_row(title, None, amount) for title, amount in shared.items() if amount.total]
    total = (_("Total"), None, *(getattr(schedule.costs, kind) for kind in COST_KINDS), schedule.cost)
    fields = [Field(layout.VESSEL), Field(layout.VOYAGE, "count"), *amounts]
    return Table(layout.COSTS, fields, rows, total, grouped=True)


def _row(title: str, voyage: int | str | None, amount: Costs) -> tuple[Any, ...]:
    return title, voyage, *(getattr(amount, kind) or None for kind in COST_KINDS), amount.total
