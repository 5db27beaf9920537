"""What is a whole number in every plan, and so can be branched on."""

import numpy as np

from core.arrays import Ints
from core.network import HUB
from models.bound.model import Model
from models.bound.program import Rows, Sparse


def whole_counts(model: Model) -> tuple[Sparse, Ints]:
    """A row for each count, and its rank: those of a lower rank move the bound further."""
    rows, ranks, cargo = Rows(), list[int](), model.timing.cargo

    def count(rank: int, columns: Ints, summed: tuple[int, ...] = ()) -> None:
        numbers = rows.add((columns >= 0).any(axis=summed, keepdims=True))
        rows.put(numbers, columns)
        ranks.extend([rank] * (len(rows) - len(ranks)))

    count(0, model.ships, (0,))
    count(0, model.ships)
    count(1, model.calls[:, HUB], (0,))
    count(1, model.calls[:, HUB])
    count(2, model.calls[:, 1:], (0,))
    count(3, model.calls[:, 1:])
    count(3, model.visits[:, :, HUB], (0,))
    count(4, model.visits[:, :, 1:], (0,))
    count(4, model.legs, (0, 1, 4))
    count(5, model.visits)
    is_whole = cargo.split_teu == 0
    count(4, model.left[is_whole])
    count(5, model.road[is_whole])
    count(5, model.shares[:, is_whole[cargo.owner]], (0,))
    return rows.matrix(len(model.columns)), np.array(ranks)
