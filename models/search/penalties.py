"""What the search pays for breaking a rule, adapted so that it works along the edge of what is legal."""

from collections import Counter
from enum import Enum, auto

import numpy as np

from core.network import HUB
from models.search.kernels.records import Totals, Weights
from models.search.layout import Layout


class Stance(Enum):
    """How a run treats the rules. Only where cargo has to be left behind is more than the first needed."""

    ADAPT = auto()  # break rules at an adaptive price, and leave cargo only as a last resort
    STRICT = auto()  # break no rule
    # Leaving cargo starts cheap and ends at its full price. At that price alone the search freezes
    # in the first plan that fills every vessel, however dear.
    SQUEEZE = auto()
    # Leaving cargo stays cheap. Its plans fall a few TEU short, but it meets cheap voyages that are full.
    GLEAN = auto()


# The share of steps that should end with each rule broken.
BROKEN_SHARE = {"over_teu": 0.4, "late_h": 0.2, "extra_vessels": 0.2}
STEP = 1.1
_LONE_HEAT = 2.0  # a source that moves with its call changes the cost by more
_FORBIDDEN = 1e9  # times the price of leaving a TEU: even a millionth over a limit then costs more


def grain_teu(layout: Layout) -> float:
    """The least step between two amounts of cargo."""
    teu = layout.stop_teu
    return next((grain for grain in (1, 0.5, 0.1) if np.allclose(np.round(teu / grain) * grain, teu)), 0.01)


def left_teu_price(layout: Layout) -> float:
    """High enough that the least step in TEU carried outweighs a few voyages."""
    network = layout.network
    miles = (network.nm[HUB] + network.nm[:, HUB])[layout.callable].max(initial=0)
    voyage_cost = (network.fixed_cost + miles * network.cost_per_nm)[layout.vessels].max(initial=0)
    charges = 2 * network.leg_fee.max() + layout.lane_cost[np.isfinite(layout.lane_cost)].max(initial=0)
    return float(4 * (voyage_cost + charges + 1) / grain_teu(layout))


class Penalties:
    def __init__(self, layout: Layout, weights: Weights) -> None:
        self._layout, self._weights = layout, weights
        self.left_price = left_teu_price(layout)
        teu = layout.stop_teu[layout.stop_teu > 0]
        self.unit_left_cost = self.left_price * float(teu.mean() if len(teu) else 1)
        self.calibrate(0.0)

    def calibrate(self, plan_cost: float) -> None:
        """Take the scale of temperatures and penalties from a first plan."""
        layout, plan_cost = self._layout, max(plan_cost, 1e-3)
        self.unit_cost = plan_cost / max(layout.size, 1) * (1 + _LONE_HEAT * layout.lone_share)
        teu_cost = plan_cost / max(layout.import_teu.sum(), layout.stop_teu[layout.port_count :].sum(), 1e-3)
        self.teu_cost = teu_cost  # of carrying one
        self._prices = {
            "over_teu": 2 * teu_cost,
            "late_h": self.unit_cost,
            "extra_vessels": 2 * self.unit_cost,
        }
        self._least = {rule: price / 50 for rule, price in self._prices.items()}
        self._stuck: Counter[str] = Counter()

    def use(self, stance: Stance, progress: float = 0.0) -> None:
        """Set the weights for that share of the way through a run."""
        weights, forbidden = self._weights, self.left_price * _FORBIDDEN
        weights.left_teu = self.left_price
        for rule, price in self._prices.items():
            setattr(weights, rule, price if stance is Stance.ADAPT else forbidden)
        if stance is Stance.GLEAN:
            weights.left_teu = min(self.teu_cost * (1.1 + progress), self.left_price)
            weights.over_teu, weights.late_h = 2.5 * weights.left_teu, 17 * weights.left_teu
        if stance is Stance.SQUEEZE:
            weights.left_teu = self.teu_cost * (self.left_price / self.teu_cost) ** progress**2
            # In the end one TEU too many must cost more than leaving a whole source.
            weights.over_teu = 1.5 * weights.left_teu * 10**progress
            weights.late_h = 7 * weights.over_teu

    def adapt(self, broken_steps: Totals, steps: int) -> None:
        for rule, wanted in BROKEN_SHARE.items():
            share = getattr(broken_steps, rule) / steps
            # A rule that stays broken gets dearer ever faster, since it may have to outbid leaving cargo.
            self._stuck[rule] = self._stuck[rule] + 1 if share == 1 else 0
            price = self._prices[rule] * STEP ** (
                2 * (share - wanted) + min(max(self._stuck[rule] - 20, 0) / 2, 20)
            )
            self._prices[rule] = min(max(price, self._least[rule]), self.left_price * _FORBIDDEN)
