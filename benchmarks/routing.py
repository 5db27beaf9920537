"""How far the two-stage router is from `cg` when both are given the two-stage allocation.

python -m benchmarks.routing [FOLDER ...] [--seconds 5]
"""

import argparse
import statistics
from pathlib import Path

import numpy as np

from benchmarks.networks import cases, percent_above
from core.evaluate import evaluate
from models.options import Options
from models.solve import solve
from models.two_stage.solver import ports_in, with_allocation


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folders", nargs="*", type=Path)
    parser.add_argument("--seconds", type=float, default=5)
    arguments = parser.parse_args()
    gaps = []
    for case in cases(arguments.folders):
        network = case.network
        baseline = solve(network, Options("two-stage", arguments.seconds)).plan
        assert baseline is not None
        fixed = with_allocation(network, ports_in(network, baseline, np.full(len(network.sources), -1)))
        rerouted = solve(fixed, Options("cg", arguments.seconds)).plan
        assert rerouted is not None
        theirs, ours = evaluate(network, baseline), evaluate(network, rerouted)
        gaps.append(percent_above(theirs.cost, ours.cost))
        costs = f"{theirs.cost:14,.2f}{ours.cost:14,.2f}{gaps[-1]:8.3f}%"
        print(f"{case.name:20}{costs}  {theirs.left_teu:g} and {ours.left_teu:g} TEU left")
    print(f"two-stage above cg: mean {statistics.fmean(gaps):.3f}%, worst {max(gaps):.3f}%")


if __name__ == "__main__":
    main()
