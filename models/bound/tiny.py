"""A tiny week goes to the MIP, which has all the rules and so can close the gap that a relaxation leaves."""

from core.network import Network
from models.mip.week.cargo import list_cargo
from models.mip.week.layout import model_size
from models.mip.week.reach import measure_reach
from models.options import Options
from models.tracker import Tracker

_MOST_CHOICES = 1_000
_OUTLINE_SHARE = 0.1


def is_tiny(network: Network) -> bool:
    return model_size(network) <= _MOST_CHOICES


def prove_by_mip(network: Network, options: Options, tracker: Tracker) -> None:
    """Until the best plan is proved, the time is up, or more time would not help."""
    from models.mip.week.proof import Proof  # Pyomo is slow to load

    proof = Proof(measure_reach(network, list_cargo(network)), options, tracker)
    kept_s = (1 - _OUTLINE_SHARE) * tracker.remaining_s
    proof.relax(lambda: tracker.remaining_s - kept_s)
    proof.advance(lambda: tracker.remaining_s)
    proof.publish()
