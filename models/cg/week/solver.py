"""`cg` on a week: column generation beside whole-plan search, and a relaxation to bound its plan."""

from core.network import Network
from models.bound.prover import WeekProver
from models.cg.week.epochs import WeekEpochs
from models.options import Options
from models.search.budget import Budget
from models.tracker import Tracker
from models.week.searcher import WeekTeam, compile_week_search


def prepare() -> None:
    compile_week_search()


def run(network: Network, options: Options, tracker: Tracker) -> None:
    team = WeekTeam(network, options, tracker, options.start)
    prover = WeekProver(network, options, tracker)
    if team.layout.size:
        epochs = WeekEpochs(team, Budget(tracker, options.iterations), prover, options)
        if options.prove and options.start:
            epochs.glance()
        else:
            epochs.run()
        tracker.details |= epochs.counts
    prover.finish()
    tracker.notes += team.notes_on_limits()
    if options.prove and tracker.bound is None:
        tracker.notes.append(prover.why_no_bound())
