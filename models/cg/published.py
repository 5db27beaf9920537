"""The study's column generation with nothing added."""

import sys

from core.language import _
from core.network import Network
from models.cg.generation import Effort, Generation
from models.cg.pricing import STEPS, compile_pricing
from models.options import Options
from models.search.budget import Budget
from models.search.columns import Columns
from models.search.team import Team
from models.tracker import Tracker
from models.two_stage import solver as two_stage

_START_SHARE, _INTEGER_SHARE = 0.25, 0.3
EFFORT = Effort(
    pricing_rounds=sys.maxsize,
    pricing_steps=STEPS,
    warm_pricing=False,
    capacity_row=False,
    columns_a_round=sys.maxsize,
    integer_columns=(500, 2000, 8000, 32_000),
    integer_nodes=10_000,
)


def prepare() -> None:
    two_stage.prepare()
    compile_pricing()


def run(network: Network, options: Options, tracker: Tracker) -> None:
    budget = Budget(tracker, options.iterations)
    start = two_stage.plan_in_two_stages(network, options, tracker, budget, _START_SHARE)
    if not tracker.remaining_s or not (team := Team(network, options, tracker, start)).layout.size:
        return
    searcher = team.searchers[0]
    generation = Generation(searcher, team.best, Columns.none(), EFFORT)
    tracker.enter(_("Generating voyages"))
    team.each(lambda _searcher: generation.relax(budget.until(budget.left - _INTEGER_SHARE)), threads=1)
    tracker.enter(_("Choosing among the voyages"))
    team.keep(*team.each(lambda _searcher: generation.choose(budget.until(1.0)), threads=1))
    tracker.details |= {"pricing_rounds": generation.rounds, "columns_priced": generation.priced}
