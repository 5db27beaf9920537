"""`cg`: column generation with ALNS pricing, and exact pricing to prove how good its plan is."""

from core.network import Network
from models.cg.epochs import Epochs
from models.cg.packing import compile_packing
from models.cg.pricing import compile_pricing
from models.options import Options
from models.proof.pricing import compile_exact_pricing
from models.proof.prover import Prover
from models.search.budget import Budget
from models.search.searcher import compile_search
from models.search.team import Team
from models.tracker import Tracker


def prepare() -> None:
    compile_search()
    compile_pricing()
    compile_packing()
    compile_exact_pricing()


def run(network: Network, options: Options, tracker: Tracker) -> None:
    team = Team(network, options, tracker, options.start)
    prover = Prover(network, options, tracker)
    if team.layout.size:
        epochs = Epochs(team, Budget(tracker, options.iterations), prover)
        if options.prove and options.start:
            epochs.glance()
        else:
            epochs.run()
        tracker.details |= epochs.counts
    prover.finish()
    if tracker.proved and tracker.best and tracker.best.left_sources:
        # A plan from the proof has no reason to take a source of 0 TEU, even where that is free.
        team.keep(team.searchers[0].build(team.layout.to_stops(tracker.best.plan)))
    if options.prove and tracker.bound is None:
        tracker.notes.append(prover.why_no_bound())
