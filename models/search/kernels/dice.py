"""Random numbers (xorshift64*) whose state lives with the search, so any thread can resume it."""

import numpy as np

from models.search.compiler import kernel
from models.search.kernels.records import Dice


@kernel
def uniform(dice: Dice) -> float:
    """From 0 up to, but not including, 1."""
    state = dice.state
    state ^= state >> np.uint64(12)
    state ^= state << np.uint64(25)
    state ^= state >> np.uint64(27)
    dice.state = state
    return float((state * np.uint64(0x2545F4914F6CDD1D)) >> np.uint64(11)) * 2.0**-53


@kernel
def below(dice: Dice, limit: float) -> int:
    return int(uniform(dice) * limit)


@kernel
def chance(dice: Dice, probability: float) -> bool:
    return uniform(dice) < probability
