"""Stage 2: a genetic algorithm that routes the mixed fleet for a fixed allocation."""

from functools import partial

import numpy as np

from core.network import HUB
from models.search.budget import Budget, Span
from models.search.layout import Layout, Stops
from models.search.searcher import NOTHING, Cooling, Found, Searcher
from models.search.team import Team

POPULATION = 12
STALE_GENERATIONS = 30  # with no better plan, after which it stops
_MUTATION_STEPS_A_PORT = 30
_MUTATION = Cooling(hot=0.15, cold=0.01)
_STRICT_MUTATION = Cooling(hot=0.15, cold=0.01, strict=True)


def evolve(team: Team, budget: Budget, share: float) -> None:
    """Improve `team.best` for a share of the budget, or until it has settled."""
    population, stale, generation = [team.best], 0, 0
    leave = max(budget.left - share, 0)
    while budget.left > leave and stale < STALE_GENERATIONS and team.layout.size:
        span = budget.take(min(share / 20, budget.left - leave), _MUTATION_STEPS_A_PORT * team.layout.size)
        cooling = _STRICT_MUTATION if team.best.left_teu and generation % 2 else _MUTATION
        founding = generation * len(team.searchers) < POPULATION
        children = team.each(partial(_breed, team, [] if founding else population, span, cooling))
        improved = [team.keep(child) for child in children]
        stale, generation = 0 if any(improved) else stale + 1, generation + 1
        # One plan for each cost, or the best would soon fill the population with its copies.
        distinct = {(plan.rank[0], round(plan.cost, 4)): plan for plan in [*children, *population]}
        population = [distinct[rank] for rank in sorted(distinct)[:POPULATION]]


def _breed(team: Team, population: list[Found], span: Span, cooling: Cooling, searcher: Searcher) -> Found:
    """A crossover of two parents, or a new greedy plan, mutated by a short run of ruin and recreate."""
    child = NOTHING.voyages
    if population:
        # The population is sorted, so the lower of two draws is a tournament's winner.
        mother, father = (
            population[n] for n in searcher.random.integers(len(population), size=(2, 2)).min(axis=1)
        )
        child = _cross(team.layout, mother, father, searcher.random)
    found = searcher.improve(child, span, cooling, team.tracker, team.report)
    searcher.take_columns()
    return found


def _cross(layout: Layout, mother: Found, father: Found, random: np.random.Generator) -> Stops:
    """The mother's voyages around one port, then the father's. A port already called is skipped later."""
    from_centre_nm = layout.network.nm[random.integers(HUB + 1, layout.port_count)]
    voyages = sorted(
        mother.voyages.split(),
        key=lambda voyage: min(from_centre_nm[stop] for stop in voyage[1] if stop < layout.port_count),
    )
    inherited = voyages[: random.integers(1, len(voyages) // 2 + 2)]
    taken = {stop for _, stops in inherited for stop in stops}
    others = [
        voyage for voyage in father.voyages.split() if len(taken.intersection(voyage[1])) * 2 < len(voyage[1])
    ]
    return Stops.join([*inherited, *others])
