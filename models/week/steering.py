"""What steers a week's search: its mix of moves, and its prices for hire and for cargo left."""

from typing import Any

import numpy as np

from core.network import EPS, HUB
from models.search.runs import Cooling
from models.week.kernels.records import Mix, Weights
from models.week.layout import Layout

MIX = dict(
    skeleton=0.03, opening=0.1, related=0.25, voyage=0.05, reseat=0.08, retype=0.02, ship=0.005, thin=0.14,
    strings=0.33, size=8, string=8, keep=0.3, blink=0.02, resting=6, siblings=0.5, hope=0.1, undo=0.9,
    seat=0.3, window=0.5, x=1.0, y=0,
)  # fmt: skip
TUNE: dict[str, Any] = dict(rebate=0.5, rebate_end=0.7, short=0.2, hope0=0.3)
_MOVES = ("skeleton", "opening", "related", "voyage", "reseat", "retype", "ship", "thin", "strings")


def choose_moves(layout: Layout, mix: Mix) -> None:
    """Leave out those that can gain nothing on this network."""
    chosen, has_hire = dict(MIX), layout.network.hire_cost.any()
    if len(layout.vessels) < 2:
        chosen["retype"] = 0
    if not has_hire:
        chosen["ship"] = 0
    if not has_hire and len(layout.vessels) < 2:
        chosen["seat"] = 0
    if (layout.lane_count <= 1).all() and (np.isfinite(layout.price).sum(axis=0) <= 1).all():
        chosen["keep"] = chosen["thin"] = 0
    chosen |= {name: value for name, value in TUNE.items() if name in MIX}
    shares = np.array([chosen.pop(name) for name in _MOVES])
    mix.up_to[: len(shares)] = shares.cumsum() / shares.sum()
    mix.up_to[len(shares) - 1] = np.inf
    for name, value in chosen.items():
        setattr(mix, name, value)


class Prices:
    def __init__(self, layout: Layout, weights: Weights) -> None:
        self._layout, self._weights = layout, weights
        network, vessels = layout.network, layout.vessels
        miles = (network.nm[HUB] + network.nm[:, HUB]).max()
        voyage_cost = (network.hire_cost + network.fixed_cost + miles * network.cost_per_nm)[vessels]
        lane_cost = np.where(np.isfinite(layout.price), layout.price, 0).max(axis=1) * layout.teu
        charges = 2 * network.leg_fee.max() + lane_cost.max(initial=0) + network.split_cost
        amounts = np.concatenate([layout.teu, layout.split_teu])
        grain = next((g for g in (1, 0.5, 0.1) if np.allclose(np.round(amounts / g) * g, amounts)), 0.01)
        self.voyage_cost = float(voyage_cost.max(initial=0) + charges + 1)  # of a dear one
        # High enough that the least step in TEU carried outweighs a few voyages.
        self.left_price = 4 * self.voyage_cost / grain
        self.unit_cost = self._teu_cost = 1.0
        self._rebate, self._squeezes = 0.0, False

    def calibrate(self, plan_cost: float) -> None:
        layout = self._layout
        cheapest = np.minimum(layout.price.min(axis=1), layout.road_price)
        unavoidable = float(np.where(np.isfinite(cheapest), cheapest, 0) @ layout.teu)
        self.unit_cost = max(plan_cost - unavoidable, 0.05 * plan_cost, 1e-3) / max(layout.size, 1)
        self._teu_cost = min(max(plan_cost, 1e-3) / max(layout.teu.sum(), 1e-3), self.left_price)

    def strict(self) -> None:
        weights = self._weights
        weights.left_teu, weights.rebate, weights.choosy = self.left_price, 0.0, False

    def begin(self, cooling: Cooling, run: int) -> None:
        self._rebate = TUNE["rebate"] if cooling.hot >= 0.05 else 0.0
        self._squeezes = run % 2 == 0
        self._weights.left_teu, self._weights.rebate = 3 * self._teu_cost, self._rebate

    def adapt(self, progress: float, short_share: float, best_left_teu: float) -> None:
        weights, least = self._weights, self._teu_cost
        weights.rebate = self._rebate * max(0, 1 - progress / TUNE["rebate_end"])
        if self._squeezes and best_left_teu > EPS:
            least *= (self.left_price / least) ** min(2 * progress, 1)
        price = weights.left_teu * 1.03 ** (short_share - TUNE["short"])
        weights.left_teu = min(max(price, least), self.left_price)
