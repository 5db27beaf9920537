"""Bounds on what any route's sources can earn, as sums over its ports, which a shortest path can use.

Charge any price for a TEU of room, and set aside any allowance for each source. A route then earns at
most the price of its capacity, all the allowances, and at each port what its lanes gain beyond those.
A high price suits routes where cargo pays best, and a low one the others, so pricing keeps several.
"""

import numpy as np

from core.arrays import Floats
from models.proof.kernels.records import CEILINGS

# Each price lets this share of all the exports pay, and at least one vessel's worth.
_PAYING_SHARES = np.linspace(0, 0.8, CEILINGS)


def profit_ceilings(profit: Floats, teu: Floats, capacity_teu: Floats) -> tuple[Floats, Floats]:
    """From the profit by source and port: the base by vessel type and ceiling, and the rest by port too."""
    per_teu = np.maximum(profit.max(axis=1), 0) / np.where(teu > 0, teu, np.inf)
    order = np.argsort(-per_teu, kind="stable")
    paying_teu = np.maximum(capacity_teu[:, None], _PAYING_SHARES * teu.sum())
    price = np.append(per_teu[order], 0)[np.searchsorted(np.cumsum(teu[order]), paying_teu)]
    gain = np.maximum(profit - price[:, :, None, None] * teu[:, None], 0)
    # At the highest price few sources gain, so it costs little to count each of them at one port only.
    allowance = np.zeros(gain.shape[:3])
    allowance[:, 0] = np.sort(gain[:, 0], axis=2)[:, :, -2]
    base = price * capacity_teu[:, None] + allowance.sum(axis=2)
    return base, np.maximum(gain - allowance[..., None], 0).sum(axis=2)
