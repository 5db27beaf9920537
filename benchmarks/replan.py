"""A short re-plan from the baseline plan, against a long fresh solve, at 30 ports and 80 sources.

With --rules week: after a closure or a lost barge, at 20 ports and 200 sources.

python -m benchmarks.replan [--seconds 2] [--long-seconds 20]
"""

import argparse
import statistics
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from benchmarks.networks import percent_above
from core.evaluate import evaluate
from core.generator import Recipe, generate
from core.network import Network, build_network
from core.plan.schedule import Schedule
from core.scenario import Draft, Scenario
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


def week_edits(scenario: Scenario, baseline: Schedule) -> Iterator[tuple[str, Draft]]:
    handled: Counter[str] = Counter()
    for call in (call for voyage in baseline.voyages for call in voyage.calls):
        handled[call.port.id] += round(call.on_teu + call.off_teu)
    for port, from_h in ((handled.most_common(1)[0][0], 48), (scenario.hub.id, 72)):
        draft = scenario.to_draft()
        closure = {"port": port, "from_h": from_h, "to_h": from_h + 24, "closed": True}
        yield f"{port} shut for a day", {**draft, "calendar": [*draft.get("calendar", []), closure]}
    ((busiest, sailing),) = Counter(ship.vessel.id for ship in baseline.ships).most_common(1)
    draft = scenario.to_draft()
    vessels = [row | {"count": sailing - 1} if row["id"] == busiest else row for row in draft["vessels"]]
    yield f"one {busiest} lost", {**draft, "vessels": vessels}


def changed(rules: str) -> Iterator[tuple[str, Schedule, Draft]]:
    """Each edit in words, with the plan made before it."""
    if rules == "week":
        scenario = generate(Recipe(20, 200, seed=1, rules="week"))
        baseline = planned(build_network(scenario), Options())
        yield from ((text, baseline, draft) for text, draft in week_edits(scenario, baseline))
        return
    for costs in ("study", "market"):
        scenario = generate(Recipe(30, 80, seed=1, costs=costs))
        baseline = planned(build_network(scenario), Options())
        for lever in edits(baseline):
            yield f"{costs}: {describe(lever, scenario)}", baseline, pull(scenario.to_draft(), lever)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--seconds", type=float, default=2)
    parser.add_argument("--long-seconds", type=float, default=20)
    parser.add_argument("--rules", choices=["round", "week"], default="round")
    parser.add_argument("--threads", type=int, default=2)
    arguments = parser.parse_args()
    gaps, options = [], Options(threads=arguments.threads)
    for text, baseline, draft in changed(arguments.rules):
        network = build_network(parse_scenario(draft))
        quick = planned(network, replace(options, seconds=arguments.seconds, start=baseline.plan))
        fresh = planned(network, replace(options, seconds=arguments.long_seconds))
        gaps.append(percent_above(quick.cost, fresh.cost))
        print(
            f"{quick.cost:12,.0f}{fresh.cost:12,.0f}{gaps[-1]:7.2f}% ",
            f"{quick.left_teu:g} and {fresh.left_teu:g} TEU left ",
            text,
        )
    print(f"re-plan above a fresh solve: mean {statistics.fmean(gaps):.2f}%, worst {max(gaps):.2f}%")


if __name__ == "__main__":
    main()
