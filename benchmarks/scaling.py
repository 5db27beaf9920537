"""How the time to a week's first plan, and memory, grow with the sources.

python -m benchmarks.scaling [--sources 150 400 1500]
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import psutil

from benchmarks.networks import Case
from benchmarks.solvers import measure
from core.generator import Recipe, generate
from core.network import build_network
from models.options import Options
from models.solve import prepare


def one_size(sources: int, seconds: float) -> str:
    prepare("cg", is_round=False)
    network = build_network(generate(Recipe(30, sources, seed=1, rules="week")))
    before_mb = psutil.Process().memory_info().rss / 2**20
    run = measure("cg", Case("", network), Options(seconds=seconds), None)
    first = "none" if run.first_s is None else f"{run.first_s:.3f} s"
    return (
        f"{sources:6,} sources: first full plan {first}; peak {run.peak_mb:.0f} MB, from {before_mb:.0f} MB"
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--sources", type=int, nargs="+", default=[150, 400, 1500])
    parser.add_argument("--seconds", type=float, default=3)
    arguments = parser.parse_args()
    for sources in arguments.sources:
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:  # so that each peak is its own
            print(fresh.submit(one_size, sources, arguments.seconds).result(), flush=True)


if __name__ == "__main__":
    main()
