"""`cg`: column generation with ALNS pricing."""

from core.network import Network
from models.cg.epochs import Epochs
from models.cg.pricing import compile_pricing
from models.options import Options
from models.search.budget import Budget
from models.search.searcher import compile_search
from models.search.team import Team
from models.tracker import Tracker


def prepare() -> None:
    compile_search()
    compile_pricing()


def run(network: Network, options: Options, tracker: Tracker) -> None:
    team = Team(network, options, tracker, options.start)
    if team.layout.size:
        epochs = Epochs(team, Budget(tracker, options.iterations))
        epochs.run()
        tracker.details |= epochs.counts
