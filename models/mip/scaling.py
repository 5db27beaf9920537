"""A cost as HiGHS can minimise it, whatever its scale.

HiGHS's tolerances are absolute. It can take costs that are tiny, or tiny beside one huge one, for none,
and call a dearer plan optimal. So such costs get a unit of their own, and a bound counts only from one unit.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.repn import generate_standard_repn

from core.network import EPS
from models.highs import Outcome, Remaining, solve_pyomo
from models.mip.program import Expression, total

_ORDINARY = 10, 1e7  # a largest cost in this range needs no unit
_LARGEST_UNITS = 1e5


def minimise_cost(
    model: Any,
    cost: Expression,
    known_cost: float,
    remaining_s: Remaining,
    *,
    warm_start: bool,
    on_bound: Callable[[float], None] | None = None,
    **how: Any,
) -> Outcome:
    """As `solve_pyomo`, for a cost with no negative term. `known_cost` is of some solution, or infinite.

    A price above a whole solution's is cut down. That cannot raise the bound, and no optimum pays it.
    """
    terms = generate_standard_repn(cost, quadratic=False)
    prices, unit = np.array(terms.linear_coefs, dtype=float), 1.0

    def trusted(bound: float) -> float:
        return bound * unit if bound >= 1 else min(bound, 0.0)

    while True:
        if not (_ORDINARY[0] <= prices.max(initial=0) <= _ORDINARY[1] and known_cost >= 1):
            prices = np.minimum(prices, 2 * max(known_cost, EPS))
            unit = float(prices.max(initial=0)) / _LARGEST_UNITS or 1.0
        model.del_component("goal")
        paid = zip((prices / unit).tolist(), terms.linear_vars, strict=True)
        model.goal = pyo.Objective(expr=total(price * each for price, each in paid) + terms.constant / unit)
        outcome = solve_pyomo(
            model,
            remaining_s,
            warm_start=warm_start,
            on_bound=(lambda bound: on_bound(trusted(bound))) if on_bound else None,
            **how,
        )
        found_cost = math.inf if outcome.values is None else float(pyo.value(cost))
        if outcome.status != "optimal" or outcome.bound >= 1 or not EPS < found_cost < known_cost:
            return replace(outcome, objective=found_cost, bound=trusted(outcome.bound))
        known_cost, warm_start = found_cost, True
