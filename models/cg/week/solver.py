"""`cg` on a week: column generation beside whole-plan search, and a relaxation to bound its plan."""

from collections import Counter

from core.network import Network
from models.bound.prover import WeekProver
from models.cg.week.epochs import WeekEpochs
from models.options import Options
from models.search.budget import Budget
from models.tracker import Tracker
from models.week.searcher import WeekTeam, compile_week_search

_SHARE_BY_BOX = 0.25  # of the budget, after a search of bundles


def prepare() -> None:
    compile_week_search()


def run(network: Network, options: Options, tracker: Tracker) -> None:
    team = WeekTeam(network, options, tracker, options.start)
    prover = WeekProver(network, options, tracker)
    if team.layout.size:
        tracker.details |= _search(team, Budget(tracker, options.iterations), prover, options)
    prover.finish()
    tracker.notes += team.notes_on_limits()
    if options.prove and tracker.bound is None:
        tracker.notes.append(prover.why_no_bound())


def _search(team: WeekTeam, budget: Budget, prover: WeekProver, options: Options) -> Counter[str]:
    is_glance = options.prove and options.start
    bundled = team.bundled(options) if budget.left and not is_glance else None
    epochs = WeekEpochs(team, budget, prover, options, is_shaped=bundled is not None)
    if bundled:
        budget.kept = _SHARE_BY_BOX
        WeekEpochs(bundled, budget, prover, options).run()
        bundled.hand_over()
        budget.kept, epochs.counts["bundles"] = 0, bundled.layout.size
    if is_glance:
        epochs.glance()
    else:
        epochs.run()
    return epochs.counts
