"""The integer master by depth-first search, for voyages so tightly packed that few go together.

A choice costs the relaxation's value, plus its columns' reduced costs, plus a rent for the room that it
leaves in each row.
"""

import math
from typing import Annotated

from core.arrays import Floats, Ints
from models.search.compiler import Record, Table, entry, kernel
from models.search.kernels.records import MOST_PORTS, MOST_STOPS, MOST_VESSELS, NONE

MOST_ROWS = MOST_STOPS + MOST_VESSELS
MOST_LEVELS = MOST_ROWS + MOST_PORTS  # each takes a voyage, or gives up a row
MOST_LISTED = 1 << 20


class Row(Record):
    room: int
    rent: float
    # Of the columns that still fit: how many use it, and the least that a unit of it will add.
    count: int
    least: float


class Level(Record):
    first: int  # of its list of the columns that still fit
    end: int
    value: float
    row: int  # that it branches on; NONE before it is opened
    next_place: int
    column: int  # the one being tried; NONE in the last branch, which takes none


class Partition(Record):
    row_count: int
    below: float  # the value to beat
    chosen_count: int  # NONE until it is beaten
    chosen: Annotated[Table[int], MOST_PORTS]
    rows: Annotated[Table[Row], MOST_ROWS]
    levels: Annotated[Table[Level], MOST_LEVELS + 1]
    listed: Annotated[Table[int], MOST_LISTED]


@entry
def choose(box: Table[Partition], entries: Ints, starts: Ints, reduced_costs: Floats, most_work: int) -> None:
    """`entries` holds the rows of each column, from its start on. Columns are sorted by reduced cost."""
    tree, depth, work = box[0], 0, 0
    root, tree.chosen_count = tree.levels[0], NONE
    root.first, root.end, root.value, root.row = 0, len(reduced_costs), 0.0, NONE
    for column in range(root.end):
        tree.listed[column] = column
    while depth >= 0 and work < most_work:
        level = tree.levels[depth]
        work += 1 + level.end - level.first
        if level.row == NONE:
            _count(tree, level, entries, starts, reduced_costs)
            _open(tree, depth)
        if level.row == NONE or not _next_branch(tree, level, entries, starts):
            depth -= 1
        elif 2 * level.end - level.first < MOST_LISTED:
            _narrow(tree, level, tree.levels[depth + 1], entries, starts, reduced_costs)
            depth += 1


@kernel
def _count(tree: Partition, level: Level, entries: Ints, starts: Ints, reduced_costs: Floats) -> None:
    for index in range(tree.row_count):
        tree.rows[index].count, tree.rows[index].least = 0, tree.rows[index].rent
    for place in range(level.first, level.end):
        column = tree.listed[place]
        share = reduced_costs[column] / (starts[column + 1] - starts[column])
        for at in range(starts[column], starts[column + 1]):
            row = tree.rows[entries[at]]
            row.count, row.least = row.count + 1, min(row.least, share)


@kernel
def _open(tree: Partition, depth: int) -> None:
    """Keep the choice so far if it is the best. Branch on a row that few columns use and that needs one."""
    level = tree.levels[depth]
    bound = as_it_is = level.value
    for index in range(tree.row_count):
        row = tree.rows[index]
        bound, as_it_is = bound + row.room * row.least, as_it_is + row.room * row.rent
    if as_it_is < tree.below:
        tree.below, tree.chosen_count = as_it_is, 0
        for above in range(depth):
            if tree.levels[above].column != NONE:
                tree.chosen[tree.chosen_count] = tree.levels[above].column
                tree.chosen_count += 1
    fewest, level.next_place, level.column = math.inf, level.first, NONE
    for index in range(tree.row_count if bound < tree.below else 0):
        row = tree.rows[index]
        branches = row.count * row.room / min(row.rent / (tree.below - bound) + 1e-3, 1.0) ** 2
        if row.count and branches < fewest:
            fewest, level.row = branches, index


@kernel
def _next_branch(tree: Partition, level: Level, entries: Ints, starts: Ints) -> bool:
    _give_room(tree, level.column, 1.0, entries, starts)
    level.column = NONE
    while level.next_place < level.end and level.column == NONE:
        column = tree.listed[level.next_place]
        level.next_place += 1
        for at in range(starts[column], starts[column + 1]):
            if entries[at] == level.row:
                level.column = column
    if level.column != NONE:
        _give_room(tree, level.column, -1.0, entries, starts)
        return True
    level.next_place += 1
    return level.next_place == level.end + 1 and level.value + tree.rows[level.row].rent < tree.below


@kernel
def _give_room(tree: Partition, column: int, room: float, entries: Ints, starts: Ints) -> None:
    if column != NONE:
        for at in range(starts[column], starts[column + 1]):
            tree.rows[entries[at]].room += int(room)


@kernel
def _narrow(
    tree: Partition, level: Level, child: Level, entries: Ints, starts: Ints, reduced_costs: Floats
) -> None:
    """List the columns that fit beside the one taken, and that earlier branches have not tried."""
    child.value = level.value + (0.0 if level.column == NONE else reduced_costs[level.column])
    end, child.row = level.end, NONE
    for place in range(level.first, level.end):
        column, fits = tree.listed[place], True
        if child.value + reduced_costs[column] >= tree.below:
            break
        for at in range(starts[column], starts[column + 1]):
            if not tree.rows[entries[at]].room or (entries[at] == level.row and place < level.next_place):
                fits = False
                break
        tree.listed[end] = column
        end += fits
    child.first, child.end = level.end, end
