"""The ports and sources that wait to be placed."""

from models.search.compiler import kernel
from models.search.kernels.records import Queue


@kernel
def push(queue: Queue, item: int) -> None:
    queue.items[queue.size] = item
    queue.size += 1


@kernel
def sort_by_rank(queue: Queue) -> None:
    """Highest rank first. An insertion sort, as a queue is seldom longer than twenty."""
    for end in range(1, queue.size):
        item, rank = queue.items[end], queue.ranks[end]
        place = end
        while place > 0 and queue.ranks[place - 1] < rank:
            queue.items[place], queue.ranks[place] = queue.items[place - 1], queue.ranks[place - 1]
            place -= 1
        queue.items[place], queue.ranks[place] = item, rank
