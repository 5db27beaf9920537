"""The sheet of what a plan leaves behind, and why."""

from typing import Any

from core.files import layout
from core.files.writing.rows import Cells, laid_out, without_unused
from core.files.writing.table import Field, Table, moment
from core.language import _, words
from core.network import Network
from core.plan.schedule import Schedule
from core.reasons import Left, explain_left
from core.reasons.grouped import grouped


def left_behind(network: Network, schedule: Schedule, in_parts: bool, plain: bool) -> Table:
    """`plain` says each reason once, above its cargo. For other programs, every row has its own."""
    fields = {
        "cargo": Field(_("Cargo"), widest=36 if in_parts else Field.widest),
        "source": Field(layout.SOURCE),
        "teu": Field(layout.TEU, "number"),
        "of": Field(_("Of (TEU)"), "number"),
        "deadline": Field(_("Deadline"), "moment"),
        "reason": Field(_("Reason")),
        "own_reason": Field(_("Reason in detail"), hidden=True, widest=1000),  # never wrapped
    }
    cargo = {left: _cargo(network, left, in_parts) for left in explain_left(network, schedule)}
    rows, ruled = _by_reason(cargo) if plain else (list(cargo.values()), frozenset[int]())
    rows = rows or [{"cargo": _("Nothing is left behind"), "teu": 0}]
    shown = without_unused(fields, rows, "source", "of", "deadline", "own_reason")
    return Table(layout.LEFT, *laid_out(shown, rows), ruled_rows=ruled, printed=bool(cargo))


def _cargo(network: Network, left: Left, in_parts: bool) -> Cells:
    of_part: dict[str, Any]
    if left.kind == "port":
        port, is_import = network.ports[network.port_index[left.id]], True
        of_part = {"source": layout.OWN_IMPORTS, "of": port.import_teu}
    else:
        source = network.sources[network.source_index[left.id]]
        is_import, deadline = source.is_import, moment(source.deadline_h, network.scenario.settings.start)
        of_part = {"source": left.id, "of": source.teu, "deadline": deadline}
    name = (
        _("Imports for {port}", port=left.label)
        if is_import
        else _("Exports from {source}", source=left.label)
    )
    return {"cargo": name, "teu": left.teu, "reason": left.reason, **(of_part if in_parts else {})}


def _by_reason(cargo: dict[Left, Cells]) -> tuple[list[Cells], frozenset[int]]:
    """The rows, and where each reason starts. A heading has no TEU of its own, so the column adds up."""
    rows: list[Cells] = []
    starts = set()
    for group in grouped(cargo):
        starts.add(len(rows))
        if len(group.cargo) == 1:
            rows.append(cargo[group.cargo[0]])
            continue
        heading = _(
            "Each of these {count:,}, {teu} in all:", count=len(group.cargo), teu=words.teu(group.teu)
        )
        rows.append({"cargo": heading, "reason": group.reason})
        rows += [
            {**cargo[left], "reason": None, "own_reason": left.reason if group.has_details else None}
            for left in group.cargo
        ]
    return rows, frozenset(starts)
