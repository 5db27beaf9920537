"""A short re-plan from the baseline plan, against a long fresh solve, at 30 ports and 80 sources.

python -m benchmarks.replan [--seconds 2] [--long-seconds 20]
"""

import argparse
import statistics

from benchmarks.networks import percent_above
from core.evaluate import evaluate
from core.generator import Recipe, generate
from core.network import Network, build_network
from core.plan.schedule import Schedule
from core.scenario.parsing import parse_scenario
from core.whatif.levers import Lever, describe, pull
from models.options import Options
from models.solve import solve


def planned(network: Network, options: Options) -> Schedule:
    plan = solve(network, options).plan
    assert plan is not None
    return evaluate(network, plan)


def edits(baseline: Schedule) -> list[Lever]:
    """Three that break the baseline plan, and one that loosens the scenario."""
    busiest = max(
        (call for voyage in baseline.voyages for call in voyage.calls), key=lambda call: call.on_teu
    )
    return [
        Lever("shift_window", 12, busiest.port.id),
        Lever("shut", target=busiest.port.id),
        Lever("exports", 10),
        Lever("widen_window", 6),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--seconds", type=float, default=2)
    parser.add_argument("--long-seconds", type=float, default=20)
    arguments = parser.parse_args()
    gaps = []
    for costs in ("study", "market"):
        scenario = generate(Recipe(30, 80, seed=1, costs=costs))
        baseline = planned(build_network(scenario), Options())
        for lever in edits(baseline):
            network = build_network(parse_scenario(pull(scenario.to_draft(), lever)))
            quick = planned(network, Options(seconds=arguments.seconds, start=baseline.plan))
            fresh = planned(network, Options(seconds=arguments.long_seconds))
            gaps.append(percent_above(quick.cost, fresh.cost))
            print(
                f"{costs:7}{quick.cost:12,.0f}{fresh.cost:12,.0f}{gaps[-1]:7.2f}% ",
                f"{quick.left_teu:g} and {fresh.left_teu:g} TEU left ",
                describe(lever, scenario),
            )
    print(f"re-plan above a fresh solve: mean {statistics.fmean(gaps):.2f}%, worst {max(gaps):.2f}%")


if __name__ == "__main__":
    main()
