"""The edits so far, in words: "Rongqi opens Mon 1 Mar 14:00, was 08:00"."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from core.language import _, plural, words
from core.scenario import Draft
from core.scenario.columns import COLUMNS
from core.whatif.editing.cells import Cells, figure, is_hub, label, position, rows_of, value_of
from core.whatif.editing.grammar import NOUNS, counted
from core.whatif.editing.periods import describe_periods
from core.whatif.editing.phrases import Phrases, start_of
from core.whatif.identity import NAMED_TABLES, Renames, identities, now_called, recorded, renames

_MOST_LISTED = 4  # more like edits than this are summed up in one line
_MOST_UNLIKE = 8
_SUMMED = ("teu", "tonnes", "import_teu", "import_tonnes")
_ENDS = {"sailing": ("from", "to"), "trucking": ("source", "port")}


@dataclass
class _Rows:
    """One table of the edited draft against the baseline's."""

    changed: list[tuple[Cells, Cells]]
    added: list[Cells]
    removed: list[Cells]


def describe_edits(baseline: Draft, draft: Draft, brief: bool = False) -> list[str]:
    """Plain text, a line for each edit. What merely follows from a rename or a deletion is left out.

    `brief` is for a title: it also leaves out how things were, and what goes with a new row.
    """
    names, say = renames(draft), Phrases(draft, brief)
    settings = (rows_of(baseline, "settings")[0], {**rows_of(draft, "settings")[0]})
    lines = list(_changed_cells("settings", [settings], say, names))
    for table in NOUNS:
        if table in NAMED_TABLES:
            rows = _pair_named(baseline, draft, table)
            lines += [
                say.new_vessel(row) if table == "vessels" else _new_place(draft, table, row, brief)
                for row in rows.added
            ]
        else:
            rows = _pair_links(baseline, draft, table, names)
            new = {row.known_as for row in identities(draft, "sources") if brief and not row.was}
            lines += _added_links(table, [row for row in rows.added if row.get("source", "") not in new], say)
        if rows.removed:
            removed = [say.row(table, row) for row in rows.removed[: _MOST_LISTED + 1]]
            lines += (
                [
                    _("{kind} {name} is removed", kind=words.capitalised(NOUNS[table]), name=name)
                    for name in removed
                ]
                if len(removed) <= _MOST_LISTED
                else [_("{rows} are removed", rows=counted(table, len(rows.removed)))]
            )
        lines += _changed_cells(table, rows.changed, say, names, rows_of(draft, table))
    lines += describe_periods(baseline, draft, names, start_of(draft), brief)
    if brief:
        return lines
    lines += _road_estimates(draft)
    return lines + list(_without_lanes(baseline, draft, names, say))


def _pair_named(baseline: Draft, draft: Draft, table: str) -> _Rows:
    old = {row["id"]: row for row in rows_of(baseline, table)}
    known = identities(draft, table)
    claimed = {identity.was for identity in known}
    rows = _Rows([], [], [])
    for row, (was, known_as) in zip(rows_of(draft, table), known, strict=True):
        before = old.pop(was or (known_as if known_as not in claimed else None), None)
        if before is None:
            rows.added.append(row)
        elif before != row:
            rows.changed.append((before, row))
    rows.removed = list(old.values())
    return rows


def _pair_links(baseline: Draft, draft: Draft, table: str, names: Renames) -> _Rows:
    rows, (first, second) = _Rows([], [], []), _ENDS[table]
    if rows_of(baseline, table) == rows_of(draft, table):
        return rows
    firsts, seconds = (names.get(COLUMNS[table][end].refers_to or "", {}) for end in (first, second))
    old = {}
    for row in rows_of(baseline, table):
        ends = firsts.get(row[first], row[first]), seconds.get(row[second], row[second])
        if None not in ends:
            old[ends] = {**row, first: ends[0], second: ends[1]}
    filled = {frozenset(row.items()) for row in recorded(draft, "filled").get(table, ())}
    for row in rows_of(draft, table):
        if (before := old.pop((row.get(first), row.get(second)), None)) is None:
            rows.added += [] if frozenset(row.items()) in filled else [row]
        elif before != row:
            rows.changed.append((before, row))
    rows.removed = list(old.values())
    return rows


def _added_links(table: str, rows: list[Cells], say: Phrases) -> list[str]:
    if len(rows) > _MOST_LISTED:
        count = len(rows)
        return [
            _("{count:,} new legs", count=count)
            if table == "sailing"
            else _("{count:,} new lanes", count=count)
        ]
    lines = []
    for row in rows:
        new = _("New {kind} {name}", kind=NOUNS[table], name=say.row(table, row))
        cells = [say.value(table, name, row[name]) for name in row if name not in _ENDS[table]]
        lines.append(_("{who}: {value}", who=new, value=words.clauses(cells)) if cells else new)
    return lines


def _new_place(draft: Draft, table: str, row: Cells, brief: bool) -> str:
    """With what was filled in for the port or source, which the planner should know to be a guess."""
    new = _("New {kind} {name}", kind=NOUNS[table], name=label(row))
    if brief or "id" not in row:
        return new
    guesses, where = _guesses(draft, table, row["id"]), position(row)
    if guesses and not where:
        return _(
            "{new}: it has no position, so typical figures stand in for {guesses}. Check them",
            new=new,
            guesses=guesses,
        )
    if (
        table == "sources"
        and (teu := figure(row, table, "teu"))
        and figure(row, table, "deadline_h") is not None
    ):
        say = Phrases(draft)
        new = _(
            "{new} ({teu} {direction}, due {time})", new=new, teu=words.teu(teu),
            direction=say.value(table, "direction", row.get("direction", "export")),
            time=say.value(table, "deadline_h", row["deadline_h"]),
        )  # fmt: skip
    elif where:
        new = _(
            "{new} at {lat}°, {lon}°", new=new, lat=words.number(where[0], 4), lon=words.number(where[1], 4)
        )
    return _("{new}, with {guesses} estimated", new=new, guesses=guesses) if guesses else new


def _guesses(draft: Draft, table: str, id_: str) -> str:
    def filled(links: str, *ends: str) -> int:
        return sum(id_ in map(link.get, ends) for link in recorded(draft, "filled").get(links, ()))

    legs = filled("sailing", "from", "to") if table == "ports" else 0
    lanes = filled("trucking", "port" if table == "ports" else "source")
    parts = [plural("{count:,} distance", "{count:,} distances", legs)] if legs else []
    return words.listing([*parts, counted("trucking", lanes)] if lanes else parts)


def _road_estimates(draft: Draft) -> Iterator[str]:
    """Those of a new source are told of with it."""
    hubs = {row.get("id") for row in rows_of(draft, "ports") if is_hub(row)}
    old = {identity.known_as for identity in identities(draft, "sources") if identity.was}
    filled = recorded(draft, "filled").get("trucking", ())
    if count := sum(lane.get("port") in hubs and lane.get("source") in old for lane in filled):
        sources = counted("sources", count)
        yield _(
            "The road's price and time are estimated for {sources}, at the trucking table's rate",
            sources=sources,
        )


def _changed_cells(
    table: str, pairs: list[tuple[Cells, Cells]], say: Phrases, names: Renames, every: Sequence[Cells] = ()
) -> Iterator[str]:
    by_column: dict[str, list[tuple[Cells, Cells]]] = defaultdict(list)
    for old, new in pairs:
        if table == "sources" and "port" in old:
            old = {**old, "port": now_called(names, "ports", old["port"])}
        for column in old.keys() | new.keys():
            if column in COLUMNS[table] and value_of(old, table, column) != value_of(new, table, column):
                by_column[column].append((old, new))
    if table == "settings":
        by_column.pop("name", None)
    for column in COLUMNS[table]:
        rest = by_column[column]
        if column in _SUMMED and len(rest) > _MOST_UNLIKE:
            # Whole boxes make each row's share differ a little, so only the total tells.
            now = sum(figure(row, table, column) or 0 for row in every)
            rise = sum((figure(b, table, column) or 0) - (figure(a, table, column) or 0) for a, b in rest)
            yield say.total(table, column, counted(table, len(rest)), now - rise, now)
            continue
        if len(rest) > _MOST_LISTED:
            moves = [_move(table, column, old, new) for old, new in rest]
            for move, _uses in Counter(move for alike in moves for move in alike).most_common(_MOST_LISTED):
                group = [move in alike for alike in moves]
                if (count := sum(group)) > _MOST_LISTED:
                    yield say.summary(table, column, counted(table, count), *move)
                    rest = [pair for pair, summed in zip(rest, group, strict=True) if not summed]
                    moves = [alike for alike in moves if move not in alike]
        if len(rest) > _MOST_UNLIKE:
            yield _(
                "{column}: changed for {rows}",
                column=COLUMNS[table][column].title,
                rows=counted(table, len(rest)),
            )
        else:
            yield from (say.change(table, column, old, new) for old, new in rest)


def _move(table: str, column: str, old: Cells, new: Cells) -> list[tuple[str, Any]]:
    """The ways to put a change that others may share: by so many hours, by a share, or to one value."""
    before, after = figure(old, table, column), figure(new, table, column)
    moves: list[tuple[str, Any]] = []
    if before is not None and after is not None:
        if COLUMNS[table][column].kind == "time":
            moves.append(("hours", round(after - before, 3)))
        elif before and column not in ("lat", "lon"):
            moves.append(("percent", round(100 * (after / before - 1), 2)))
    return [*moves, ("value", value_of(new, table, column))]


def _without_lanes(baseline: Draft, draft: Draft, names: Renames, say: Phrases) -> Iterator[str]:
    """Losing its last trucking row frees a source to use every port, which is easy to miss."""
    before = {
        now_called(names, "sources", id_) for id_ in {r["source"] for r in rows_of(baseline, "trucking")}
    }
    lost = before - {row.get("source") for row in rows_of(draft, "trucking")}
    if freed := [say.row("sources", row) for row in rows_of(draft, "sources") if row.get("id", "") in lost]:
        yield _(
            "No trucking row is left for {sources}: every port is priced by distance",
            sources=words.listing(freed),
        )
