"""Stage 2: a genetic algorithm that routes the mixed fleet for a fixed allocation."""

from functools import partial

from models.search.budget import Budget, Span
from models.search.layout import Stops
from models.search.population import Population
from models.search.searcher import Cooling, Found, Searcher
from models.search.team import Team

POPULATION = 16
STALE_CHILDREN = 80  # with no better plan, after which it stops
_MUTATION_STEPS = 40  # for each port
_MUTATION = Cooling(hot=0.1, cold=0.01)


def evolve(team: Team, budget: Budget, share: float) -> None:
    """Improve `team.best` for a share of the budget, or until it has settled."""
    population, born, stale = Population(POPULATION, (team.best,)), 0, 0
    leave = max(budget.left - share, 0)
    while budget.left > leave and stale < STALE_CHILDREN and team.layout.size:
        span = budget.take(min(share / 20, budget.left - leave), _MUTATION_STEPS * team.layout.size)
        parents = population if born >= POPULATION else Population(0)
        children = team.each(partial(_child, team, parents, span))
        population = population.joined_by(children)
        born += len(children)
        stale = 0 if team.keep(population.best) else stale + len(children)


def _child(team: Team, parents: Population[Stops], span: Span, searcher: Searcher) -> Found[Stops]:
    """A crossover, or with no parents a greedy plan, mutated by a short run of ruin and recreate."""
    return team.improve(searcher, parents.breed(team.layout, searcher.random), span, _MUTATION)
