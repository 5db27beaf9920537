"""`cg` on a week."""

from functools import partial

from core.network import Network
from models.bound.prover import WeekProver
from models.options import Options
from models.search.budget import Budget
from models.search.runs import Cooling
from models.tracker import Tracker
from models.week.searcher import WeekTeam, compile_week_search

_RUNS = ((0.05, Cooling(0.02, 0.003)), (0.75, Cooling(0.1, 0.005)), (0.2, Cooling(0.015, 0.001)))


def prepare() -> None:
    compile_week_search()


def run(network: Network, options: Options, tracker: Tracker) -> None:
    team = WeekTeam(network, options, tracker, options.start)
    prover, budget = WeekProver(network, options, tracker), Budget(tracker, options.iterations)
    tracker.enter("Searching for voyages")
    for share, cooling in _RUNS if team.layout.size else ():
        span = budget.take(share * (0.1 if options.prove else 1), round(share * 3000 * team.layout.size**1.5))
        anneal = partial(team.improve, voyages=team.best.voyages, span=span, cooling=cooling)
        for found in prover.beside(partial(team.each, anneal)):
            team.keep(found)
    prover.finish()
    if options.prove and tracker.bound is None:
        tracker.notes.append(prover.why_no_bound())
