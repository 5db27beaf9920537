"""What steers a week's search: its mix of moves, its temperatures, and its prices."""

import numpy as np

from core.network import EPS, HUB
from models.search.compiler import Table
from models.search.runs import Cooling, Found
from models.week.kernels import records as moves
from models.week.kernels.records import Mix, Vessel, Weights
from models.week.layout import Layout
from models.week.loads import Loads

_SHARES = {
    moves.SKELETON: 0.1, moves.OPENING: 0.07, moves.RELATED: 0.15, moves.VOYAGE: 0.06, moves.RESEAT: 0.12,
    moves.RETYPE: 0.02, moves.SHIP: 0.003, moves.THIN: 0.25, moves.STRINGS: 0.33,
}  # fmt: skip
# A run that starts this hot has its costs smoothed, less and less until that share of it.
_HOT, _SMOOTH_UNTIL = 0.06, 0.65
_WARM, _WARM_UNTIL = 0.025, 0.82
_REBATE, _SLOPES, _HASTE = 0.35, (1.0, 2.5), 0.6
# Left alone, a run drifts to small vessels. Each lets a larger one off some share of its extra cost.
_FAVOURS = 0.0, 0.9
_PRICE_STEP = 1.0003
_SHORT_SHARE = 0.1  # of steps, those that should end leaving more than the best plan


def choose_moves(layout: Layout, mix: Mix, avoids_changes: bool) -> None:
    """Leave out those that can gain nothing on this network."""
    has_hire, has_types = bool(layout.network.hire_cost.any()), len(layout.vessels) > 1
    has_choice = (layout.lane_count > 1).any() or (np.isfinite(layout.price).sum(axis=0) > 1).any()
    is_useful = {moves.RETYPE: has_types, moves.SHIP: has_hire, moves.THIN: has_choice}
    shares = np.array([_SHARES[move] * is_useful.get(move, True) for move in moves.MOVES])
    mix.up_to[:] = np.append((shares.cumsum() / shares.sum())[:-1], np.inf)
    # Split cargo that has one port comes out in many parts, so less of it makes as large a move.
    mix.size = 7 if has_choice or not layout.split_teu.any() else 5
    mix.keep = 0.15 * has_choice
    mix.seat = 0.2 * (has_hire or has_types) * (not avoids_changes)
    mix.economises = has_types and not avoids_changes


class Prices:
    def __init__(self, layout: Layout, weights: Weights, vessels: Table[Vessel]) -> None:
        self._layout, self._weights, self._vessels = layout, weights, vessels
        network, kinds = layout.network, layout.vessels
        miles = (network.nm[HUB] + network.nm[:, HUB]).max()
        voyage_cost = (network.hire_cost + network.fixed_cost + miles * network.cost_per_nm)[kinds]
        self._premium = 1 - voyage_cost.min(initial=np.inf) / np.maximum(voyage_cost, EPS)
        self._favour = 0.0
        lane_cost = np.where(np.isfinite(layout.price), layout.price, 0).max(axis=1) * layout.teu
        charges = 2 * network.leg_fee.max() + lane_cost.max(initial=0) + network.split_cost
        amounts = np.concatenate([layout.teu, layout.split_teu])
        grain = next((g for g in (1, 0.5, 0.1) if np.allclose(np.round(amounts / g) * g, amounts)), 0.01)
        self.voyage_cost = float(voyage_cost.max(initial=0) + charges + 1)  # of a dear one
        # High enough that the least step in TEU carried outweighs a few voyages.
        self.left_price = 4 * self.voyage_cost / grain
        self.unit_cost = self._hot_cost = self._teu_cost = 1.0
        self._smoothing, self._slope, self._squeezes = 0.0, 0.0, False

    def calibrate(self, first: Found[Loads]) -> None:
        """Costs that no plan avoids are left out."""
        layout = self._layout
        cheapest = np.minimum(layout.price.min(axis=1), layout.road_price)
        afloat_teu = np.bincount(first.voyages["cargo"], first.voyages["teu"], len(layout.teu))
        carried_teu = np.where(np.isfinite(layout.road_price), layout.teu, afloat_teu)
        unavoidable = float(np.where(np.isfinite(cheapest), cheapest, 0) @ carried_teu)
        cost = max(first.cost - unavoidable, 0.05 * first.cost, 1e-3)
        self.unit_cost = cost / max(layout.size, 1)
        # Where a voyage carries many small bookings, a hot run must still be able to add one.
        self._hot_cost = max(self.unit_cost, 0.4 * cost / max(len(set(first.voyages["voyage"])), 1))
        self._teu_cost = min(max(first.cost, 1e-3) / max(carried_teu.sum(), 1e-3), self.left_price)

    def temperature(self, cooling: Cooling, progress: float) -> float:
        """Voyages take shape while it is warm, so a hot run cools slowly until then, and fast at its end."""
        if cooling.hot < _HOT:
            return cooling.at(progress) * self.unit_cost
        if progress < _WARM_UNTIL:
            return Cooling(cooling.hot * self._hot_cost, _WARM * self.unit_cost).at(progress / _WARM_UNTIL)
        return Cooling(_WARM, cooling.cold).at((progress - _WARM_UNTIL) / (1 - _WARM_UNTIL)) * self.unit_cost

    def strict(self) -> None:
        self._weights.left_teu = self.left_price
        self._smooth(0.0)

    def begin(self, cooling: Cooling, random: np.random.Generator) -> None:
        self._smoothing, self._slope = float(cooling.hot >= _HOT), random.uniform(*_SLOPES)
        self._favour = random.uniform(*_FAVOURS)
        self._squeezes = random.random() < 0.7
        self._weights.left_teu = 3 * self._teu_cost
        self._smooth(self._smoothing)

    def adapt(self, progress: float, steps: int, short_steps: int, best_left_teu: float) -> None:
        """Leaving cargo is kept just too dear to last. If some must stay, most runs end at its full price."""
        weights, least = self._weights, self._teu_cost
        self._smooth(self._smoothing * max(0, 1 - progress / _SMOOTH_UNTIL))
        if self._squeezes and best_left_teu > self._layout.impossible_teu + EPS:
            least *= (self.left_price / least) ** min(1.3 * progress, 1) ** 2
        price = weights.left_teu * _PRICE_STEP ** (short_steps - _SHORT_SHARE * steps)
        weights.left_teu = min(max(price, least), self.left_price)

    def _smooth(self, share: float) -> None:
        weights = self._weights
        weights.rebate, weights.slope = _REBATE * share, self._slope * share
        self._vessels["favour"][: len(self._premium)] = self._favour * share * self._premium
        weights.haste = _HASTE * share * self._layout.is_timed
