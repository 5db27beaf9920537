"""Sets of indices that are quick to fill and to empty."""

from models.search.compiler import inlined, kernel
from models.week.kernels.records import Marks


@inlined
def mark(marks: Marks, index: int) -> None:
    if not marks.has[index]:
        marks.has[index] = 1
        marks.items[marks.size] = index
        marks.size += 1


@kernel
def clear(marks: Marks) -> None:
    for place in range(marks.size):
        marks.has[marks.items[place]] = 0
    marks.size = 0


@kernel
def unmark_at(marks: Marks, place: int) -> None:
    marks.has[marks.items[place]] = 0
    marks.size -= 1
    marks.items[place] = marks.items[marks.size]
