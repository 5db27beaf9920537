"""The least capacity that can carry the cargo, which tightens every relaxation."""

import math

from core.arrays import Floats


def capacity_steps(capacity_teu: Floats, cargo_teu: float) -> tuple[Floats, int]:
    """Each type's capacity, and the cargo rounded up, in steps of the capacities' common divisor.

    No fleet has a capacity between two steps. With fractional capacities there are no steps to need.
    """
    divisor = 0 if (capacity_teu % 1).any() else math.gcd(*map(int, capacity_teu))
    return (capacity_teu / divisor, math.ceil(cargo_teu / divisor)) if divisor else (capacity_teu, 0)
