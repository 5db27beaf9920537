"""Seconds that the server takes to run the Network and Plan pages: python -m benchmarks.dashboard

The browser's own drawing comes on top. "First" includes building the network and laying out its map.
"""

import os
import tempfile
import time
from pathlib import Path

from streamlit.testing.v1 import AppTest

from core.generator import Recipe, generate_with_witness
from core.plan import Result, SolverReport
from core.workspace import Workspace
from models.jobs import shared_queue

SHELL = Path(__file__).parents[1] / "pages" / "shell.py"
SIZES = ((30, 80), (300, 800))


def seconds_to_run(app: AppTest) -> float:
    began = time.perf_counter()
    if app.run().exception:
        raise RuntimeError(app.exception[0].value)
    return time.perf_counter() - began


def measure(app: AppTest, folder: Path, ports: int, sources: int) -> dict[str, tuple[float, float]]:
    """By page, its first run and its next."""
    scenario, plan = generate_with_witness(Recipe(ports, sources))
    workspace = Workspace(folder)  # not the pages' own, whose caches must start cold
    saved = workspace.add(scenario)
    workspace.plans.save(saved.id, saved.inputs, Result(plan, SolverReport("hand", "feasible", 0)))
    app.query_params["scenario"] = saved.id
    return {
        page: (seconds_to_run(app.switch_page(f"{page}.py")), seconds_to_run(app))
        for page in ("network", "plan")
    }


def main() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ["FEEDERPLAN_DATA"] = folder
        app = AppTest.from_file(SHELL, default_timeout=120)
        measure(app, Path(folder), 5, 5)  # start-up, off the clock
        print(f"{'ports':>5} {'sources':>7}  {'page':<8} {'first s':>7} {'next s':>7}")
        for ports, sources in SIZES:
            for page, (first_s, next_s) in measure(app, Path(folder), ports, sources).items():
                print(f"{ports:>5} {sources:>7}  {page:<8} {first_s:>7.2f} {next_s:>7.2f}")
        shared_queue().close()


if __name__ == "__main__":
    main()
