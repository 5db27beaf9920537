"""What had happened when the plan was made. Only its hidden cells are read back."""

import json
from typing import Any

from core.files import layout
from core.files.writing.table import Field, Table, moment
from core.language import _
from core.network import Network
from core.past import wording
from core.plan import Past
from core.plan.schedule import Schedule
from core.serial import to_data


def so_far(network: Network, schedule: Schedule, past: Past) -> Table:
    def row(text: str, hour: float | None, voyage: int | None = None, **record: Any) -> tuple[Any, ...]:
        cell = json.dumps(record, ensure_ascii=False, separators=(",", ":")) if record else None
        return text, voyage, moment(hour, network.scenario.settings.start), cell

    now = to_data(Past(past.now_h, holds=past.holds))
    rows = [row(wording.state_of_play(network, schedule), past.now_h, past=now)]
    rows += [row(_("Fact: {text}", text=line), None) for line in wording.facts(network, schedule)]
    for number, voyage in enumerate(schedule.plan.voyages, start=1):
        if sailed := voyage.sailed:
            text = _("Began to load. Calls begun: {count:,}", count=len(sailed.calls))
            rows.append(row(text, sailed.loading.start_h, number, sailed=to_data(sailed)))
    labels = {source.id: source.label for source in network.sources}
    for lorry in past.lorries:
        text = _("{source} has left by lorry, to arrive then", source=labels.get(lorry.source, lorry.source))
        rows.append(row(text, lorry.arrive_h, lorry=to_data(lorry)))
    fields = [
        Field(_("What has happened"), widest=90),
        Field(layout.VOYAGE, "count"),
        Field(_("When"), "moment"),
        Field(layout.AS_EXPORTED, hidden=True, widest=100_000),
    ]
    return Table(layout.SO_FAR, fields, rows, printed=False)
