"""Generated weeks as lists with one row a box, against the same cargo in consignments.

python -m benchmarks.boxes [--seconds 10]
"""

import argparse
import random
import statistics
from unittest.mock import patch

from benchmarks.networks import percent_above
from benchmarks.replan import planned
from core.generator import Recipe, generate
from core.network import build_network
from core.scenario import Draft
from core.scenario.parsing import parse_scenario
from models.options import Options

_SIZES = (6, 25), (8, 40), (10, 60), (12, 80), (15, 120)


def in_boxes(draft: Draft) -> Draft:
    """Of 2 TEU and at most one of 1. Each weighs a little less than its share, and is due a little later."""
    draw, boxes, lanes = random.Random(0), [], []
    for source in draft["sources"]:
        teu = int(source["teu"])
        its_lanes = [lane for lane in draft["trucking"] if lane["source"] == source["id"]]
        for number, size in enumerate([2] * (teu // 2) + [1] * (teu % 2)):
            box = {
                "id": f"{source['id']}/{number}",
                "teu": size,
                "split_teu": 0,
                "tonnes": source["tonnes"] * size / teu * draw.uniform(0.8, 1),
                "deadline_h": source["deadline_h"] + draw.random(),
            }
            boxes.append(source | box)
            lanes += [lane | {"source": box["id"]} for lane in its_lanes]
    return {**draft, "sources": boxes, "trucking": lanes}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--seconds", type=float, default=10)
    options, gaps = Options(seconds=parser.parse_args().seconds), []
    print("boxes  in bundles  one by one  TEU left")
    for ports, sources in _SIZES:
        scenario = generate(Recipe(ports, sources, seed=1, rules="week"))
        whole = planned(build_network(scenario), options)
        network = build_network(parse_scenario(in_boxes(scenario.to_draft())))
        bundled = planned(network, options)
        with patch("models.week.searcher.make_bundles", return_value=None):
            single = planned(network, options)
        gaps.append([percent_above(plan.cost, whole.cost) for plan in (bundled, single)])
        left = ", ".join(f"{plan.left_teu:g}" for plan in (whole, bundled, single))
        print(f"{len(network.sources):5}{gaps[-1][0]:11.2f}%{gaps[-1][1]:11.2f}%  {left}")
    print(" mean" + "".join(f"{statistics.fmean(column):11.2f}%" for column in zip(*gaps, strict=True)))


if __name__ == "__main__":
    main()
