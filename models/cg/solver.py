"""`cg`: whole-plan search and column generation in turn, each feeding the other."""

from core.network import Network
from models.cg.generation import Effort, Generation
from models.cg.pricing import compile_pricing
from models.options import Options
from models.search.budget import Budget
from models.search.columns import Columns
from models.search.searcher import Cooling, compile_search
from models.search.team import Team
from models.tracker import Tracker


def prepare() -> None:
    compile_search()
    compile_pricing()


def run(network: Network, options: Options, tracker: Tracker) -> None:
    tracker.enter("Searching")
    team, budget, pool = Team(network, options, tracker), Budget(tracker, options.iterations), Columns.none()
    team.begin(options.start)
    same = rounds = 0
    while budget.left and team.layout.size and same < 3:
        span = budget.take(0.25, 20 * team.layout.size**2 + 200)
        cooling = Cooling(0.3, 0.01, strict=team.best.left_teu > 0 and rounds % 2 == 0)
        found = team.each(
            lambda searcher: searcher.improve(team.best.voyages, span, cooling, tracker, team.report)
        )
        same = 0 if any([team.keep(f) for f in found]) else same + 1
        rounds += 1
        for searcher in team.searchers:
            pool += searcher.take_columns()
        generation = Generation(
            team.searchers[0], team.best, pool.distinct(), Effort(2, 2000, True, 500, 1000, 50)
        )
        generation.relax(budget.until(0.05))
        if chosen := generation.choose(budget.until(0.05)):
            team.keep(team.searchers[0].build(chosen))
