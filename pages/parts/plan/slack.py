"""A plan's slack, worked out once for the list of voyages and the table of calls."""

from core.evaluate import evaluate
from core.network import Network
from core.plan import Plan
from core.punctuality import Slack, measure_slack
from pages.parts.caching import per_network


@per_network
def slacks(network: Network, plan: Plan) -> dict[int, Slack]:
    """By voyage number."""
    return measure_slack(network, evaluate(network, plan))
