"""A what-if is named after its changes, until the planner gives it a name.

The name keeps its facts, so it reads in any language. Names are measured and compared in English.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from itertools import chain, count

from core.language import ENGLISH, LANGUAGES, _, in_language, speaking, words
from core.language.names import scenario_name
from core.past import reports
from core.scenario import Draft
from core.scenario.limits import YEAR_H
from core.whatif.editing.cells import figure, labels, rows_of, with_rows
from core.whatif.editing.edits import describe_edits
from core.whatif.editing.grammar import in_turn, remarked
from core.whatif.editing.periods import day_span
from core.whatif.editing.phrases import start_of
from core.whatif.identity import now_called, renames, without_record
from core.whatif.variant import Variant, draft_of
from core.workspace import Workspace

_LONGEST = 64
_APART = " · "  # before the baseline's name, where two what-ifs make the same change


def title(baseline: Draft, draft: Draft) -> str:
    """Such as "Rongqi shut Tue". Empty with no change."""
    names = renames(draft)
    before = [
        row | {"port": now_called(names, "ports", row["port"])} for row in rows_of(baseline, "calendar")
    ]
    rest = []
    closed: dict[tuple[float, float], list[str]] = defaultdict(list)
    for row in rows_of(draft, "calendar"):
        span = figure(row, "calendar", "from_h"), figure(row, "calendar", "to_h")
        if row.get("closed") and row not in before and None not in span and "every_h" not in row:
            closed[row["from_h"], row["to_h"]].append(str(row.get("port", "")))
        else:
            rest.append(row)
    ports, parts = labels(rows_of(draft, "ports")), []
    for (from_h, to_h), ids in closed.items():
        who = words.listing([ports.get(id_, id_) for id_ in ids], 3)
        who = _("All ports") if len(ids) == len(ports) else who
        parts.append(_("{ports} shut {days}", ports=who, days=_days(from_h, to_h, start_of(draft))))
    parts += describe_edits(baseline, with_rows(draft, "calendar", rest), brief=True)
    parts += [report.text for report in reports.news(baseline, draft)]
    parts = parts or reports.describe(baseline, draft, start_of(draft))
    if len(in_language(ENGLISH, whole := in_turn(parts))) <= _LONGEST:
        return whole
    first = words.shortened(parts[0], _LONGEST)
    return first if len(parts) == 1 else _("{change}, and {count:,} more", change=first, count=len(parts) - 1)


def is_named_after_changes(variant: Variant) -> bool:
    name = variant.saved.name
    if re.search(r": what-if( \(\d+\))?$", name):
        return True
    own = _title_of(variant)
    titles = (" ".join(in_language(language, own).split()) for language in LANGUAGES)
    return any(name == one or name.startswith(one + _APART) for one in titles)


def name_after_changes(workspace: Workspace, variant: Variant) -> None:
    taken = {other.name for other in workspace.scenarios() if other.id != variant.saved.id}
    free = (name for name in _names(variant) if " ".join(in_language(ENGLISH, name).split()) not in taken)
    workspace.rename(variant.saved.id, next(free))


def as_baseline(variant: Variant) -> tuple[Draft, str]:
    """The cells and the name that it has once adopted. The name says what was last changed."""
    name = variant.saved.name
    if is_named_after_changes(variant):
        first = scenario_name(variant.baseline.inputs.name.partition(": ")[0])
        name = _("{baseline}: {changes}", baseline=first, changes=_title_of(variant))
    return without_record(variant.draft), name


def _names(variant: Variant) -> Iterator[str]:
    own = _title_of(variant)
    apart = words.joined(_APART, [own, scenario_name(variant.baseline.inputs.name[:30].strip())])
    return chain([own, apart], (remarked(apart, str(number)) for number in count(2)))


def _title_of(variant: Variant) -> str:
    with speaking(ENGLISH):
        found = title(draft_of(variant.baseline.inputs), variant.draft) if variant.edits else ""
        return found or _("No changes yet")


def _days(from_h: float, to_h: float, start: datetime | None) -> str:
    def day(hour: float) -> str:
        if start is None or not 0 <= hour < YEAR_H or start.year >= datetime.max.year - 1:
            return _("day {number}", number=int(max(hour, 0) // 24) + 1)
        return words.weekday(words.moment(hour, start))

    first, last = day(max(from_h, 0)), day(to_h - 1 / 60)
    return first if first == last and to_h - from_h <= 24 else day_span(first, last)
