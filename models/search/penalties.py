"""What the search pays for breaking a rule, adapted so that it works along the edge of what is legal."""

import numpy as np

from core.network import HUB
from models.search.kernels.records import Totals, Weights
from models.search.layout import Layout

# The share of steps that should end with each rule broken.
BROKEN_SHARE = {"over_teu": 0.5, "late_h": 0.2, "extra_vessels": 0.2}
STEP = 1.1
_FORBIDDEN = 1e9  # times the price of leaving a TEU: even a millionth over a limit then costs more


def left_teu_price(layout: Layout) -> float:
    """High enough that the least step in TEU carried outweighs a few voyages."""
    network = layout.network
    miles = (network.nm[HUB] + network.nm[:, HUB])[layout.callable].max(initial=0)
    voyage_cost = (network.fixed_cost + miles * network.cost_per_nm)[layout.vessels].max(initial=0)
    charges = 2 * network.leg_fee.max() + layout.lane_cost[np.isfinite(layout.lane_cost)].max(initial=0)
    grains = (1, 0.5, 0.1)
    grain = next((g for g in grains if np.allclose(np.round(layout.stop_teu / g) * g, layout.stop_teu)), 0.01)
    return float(4 * (voyage_cost + charges + 1) / grain)


class Penalties:
    def __init__(self, layout: Layout, weights: Weights) -> None:
        self._layout, self._weights = layout, weights
        weights.left_teu = left_teu_price(layout)
        self._most = weights.left_teu * _FORBIDDEN
        teu = layout.stop_teu[layout.stop_teu > 0]
        self.unit_left_cost = weights.left_teu * float(teu.mean() if len(teu) else 1)
        self.calibrate(0.0)

    def calibrate(self, plan_cost: float) -> None:
        """Take the scale of temperatures and penalties from a first plan."""
        layout = self._layout
        self.unit_cost = max(plan_cost, 1e-3) / max(layout.size, 1)
        teu = max(layout.import_teu.sum(), layout.stop_teu[layout.port_count :].sum(), 1e-3)
        self._prices = {
            "over_teu": 2 * max(plan_cost, 1e-3) / teu,
            "late_h": self.unit_cost,
            "extra_vessels": 2 * self.unit_cost,
        }
        self._least = {rule: price / 50 for rule, price in self._prices.items()}
        self._stuck = dict.fromkeys(self._prices, 0)

    def use(self, strict: bool) -> None:
        for rule, price in self._prices.items():
            setattr(self._weights, rule, self._most if strict else price)

    def adapt(self, broken_steps: Totals, steps: int) -> None:
        for rule, wanted in BROKEN_SHARE.items():
            share = getattr(broken_steps, rule) / steps
            # A rule that stays broken gets dearer ever faster, since it may have to outbid leaving cargo.
            self._stuck[rule] = self._stuck[rule] + 1 if share == 1 else 0
            price = self._prices[rule] * STEP ** (2 * (share - wanted) + max(self._stuck[rule] - 20, 0) / 2)
            self._prices[rule] = min(max(price, self._least[rule]), self._most)
        self.use(strict=False)
