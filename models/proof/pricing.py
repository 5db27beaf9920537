"""Exact pricing: the voyages of negative reduced cost, and how negative any voyage can be."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Ints
from core.network import HUB
from core.reasons.reach import least_stay_hours, measure_reach
from models.proof.ceilings import profit_ceilings
from models.proof.kernels.records import LOAD_LEVELS, SLACK, TIME_LEVELS, Pricer
from models.proof.kernels.routes import search_routes
from models.proof.uses import Sparse, Uses
from models.proof.work import Work
from models.search.kernels.clock import NO_END

_SLICE_STEPS = 500_000


@dataclass(frozen=True)
class Prices:
    uses: Floats  # reduced costs; infinite for what may not be used
    triples: Ints  # sets of three ports, as bits
    triple_fees: Floats


@dataclass(frozen=True)
class Priced:
    voyages: Sparse
    least: float  # no plan's voyages have a lower sum of reduced costs, since each has its own last port
    complete: bool  # otherwise more steps might find more voyages, or raise `least`
    steps: int


class Pricing:
    """For one thread."""

    def __init__(self, uses: Uses) -> None:
        self._uses, self._box = uses, Pricer.boxed()
        self._pricer = self._box[0]
        self.clock = self._pricer.loading.clock
        self.clock.end_s = NO_END
        network, problem = uses.network, self._pricer.problem
        types, ports, sources = *uses.legs.shape[:2], len(network.sources)
        problem.vessel_count, problem.port_count, problem.source_count = types, ports, sources
        for name in ("import_teu", "open_h", "close_h", "hours_per_teu"):
            problem.ports[name][:ports] = getattr(network, name)
        problem.ports["stay_hours"][:ports] = least_stay_hours(network)
        problem.teu[:sources], problem.deadline_h[:sources] = network.export_teu, network.deadline_h
        problem.at_port_h[:ports, :sources] = np.where(uses.possible[uses.lanes], network.at_port_h, 0).T

        vessels, capacity_teu = problem.vessels[:types], network.capacity_teu
        whole = (network.export_teu % 1 == 0).all() & (capacity_teu <= LOAD_LEVELS)
        vessels["capacity_teu"] = capacity_teu
        vessels["unit_teu"] = np.where(whole, 1, np.maximum(capacity_teu, 1) / LOAD_LEVELS)
        nm = np.where(uses.choices.can_sail, network.nm, 0)
        vessels["leg_hours"][:, :ports, :ports] = nm / network.speed_knots[:, None, None]
        loading_hours = network.call_hours[HUB] + network.import_teu * network.hours_per_teu[HUB]
        out_hours = measure_reach(network).arrive_h - network.open_h[HUB] - loading_hours
        vessels["out_hours"][:, :ports] = out_hours - 1e-9

        closing_h = network.close_h[np.isfinite(network.close_h)]
        problem.first_h = network.open_h[HUB]
        problem.unit_hours = max(closing_h.max(initial=0) - network.open_h[HUB], 1) / (TIME_LEVELS - 2)

    @property
    def _steps(self) -> int:
        return int(self._pricer.loading.steps)

    def price(self, prices: Prices, tolerance: float, most_steps: int) -> Work[Priced]:
        """`most_steps` is for each vessel type and last port."""
        pricer, first_step = self._pricer, self._steps
        self._write(prices)
        pricer.tolerance, pricer.most_steps, pricer.most_loading_steps = (
            tolerance,
            most_steps,
            most_steps // 16,
        )
        pricer.vessel = pricer.last_port = pricer.depth = pricer.found.count = 0
        pricer.least[:], pricer.cut_short = -tolerance, False
        done = False
        while not done:
            done = search_routes(self._box, _SLICE_STEPS)
            yield
        ends = pricer.found.ends[: pricer.found.count + 1]
        voyages = self._uses.matrix(pricer.found.uses[: ends[-1]], ends)
        least = float(pricer.least[1 : pricer.problem.port_count].sum())
        return Priced(voyages, least, not pricer.cut_short, self._steps - first_step)

    def _write(self, prices: Prices) -> None:
        record, uses = self._pricer.prices, self._uses
        types, ports = uses.legs.shape[:2]
        leg_cost, profit = prices.uses[uses.legs].transpose(0, 2, 1), -prices.uses[uses.lanes]
        record.legs["cost"][:types, :ports, :ports] = leg_cost
        record.legs["origins"][:types, :ports, :ports] = leg_cost.argsort(axis=2, kind="stable")
        record.profit[:ports, : len(profit)] = profit.T
        base, by_port = profit_ceilings(profit, uses.network.export_teu, uses.network.capacity_teu + SLACK)
        record.ceilings["base"][:types], record.ceilings["by_port"][:types, :, :ports] = base, by_port
        count = record.triple_count = len(prices.triples)
        record.triple_ports[:count], record.triple_fee[:count] = prices.triples, prices.triple_fees


def compile_exact_pricing() -> None:
    search_routes(Pricer.boxed(), 0)
