"""Times saving and editing a large scenario, and the way from a request to a first plan.

python -m benchmarks.workspace [SCENARIO]      default: 300 ports and 800 sources, 65,000 rows
"""

import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import combinations
from pathlib import Path

import numpy as np

from core.files.reading import read_scenario
from core.generator.samples import SAMPLES
from core.scenario import Scenario
from core.scenario.parsing import parse_scenario
from core.workspace import Workspace
from models.jobs import Request, SolveQueue
from models.options import Options


def large_scenario() -> Scenario:
    random = np.random.default_rng(0)
    ports, sources = [f"P{number}" for number in range(300)], [f"S{number}" for number in range(800)]
    return parse_scenario(
        {
            "settings": {"name": "Large"},
            "ports": [{"id": port, "role": "hub" if port == ports[0] else "feeder"} for port in ports],
            "sources": [{"id": source, "teu": 20} for source in sources],
            "vessels": [{"id": "V", "capacity_teu": 200, "speed_knots": 9, "cost_per_nm": 100}],
            "sailing": [
                {"from": one, "to": other, "nm": round(random.uniform(1, 200), 1)}
                for one, other in combinations(ports, 2)
            ],
            "trucking": [
                {"source": source, "port": str(port), "cost_per_teu": round(random.uniform(50, 900), 2)}
                for source in sources
                for port in random.choice(ports[1:], 25, replace=False)
            ],
        }
    )


@contextmanager
def timed(step: str, workspace: Workspace) -> Iterator[None]:
    began = time.perf_counter()
    yield
    size_kb = workspace.database.path.stat().st_size / 1000
    print(f"{step:<44}{time.perf_counter() - began:7.3f} s   file {size_kb:6,.0f} kB")


def measure_saving(workspace: Workspace, scenario: Scenario) -> None:
    with timed("save", workspace):
        saved = workspace.add(scenario)
    with timed("find it again, as each run of a page does", workspace):
        draft_of = workspace.get(saved.id).inputs.draft
    for teu in (1, 2, 3):
        draft = draft_of()
        draft["sources"][0]["teu"] = teu
        with timed("check and save an edit", workspace):
            saved = workspace.edit(saved.id, saved.revision, draft)
    with timed("undo", workspace):
        workspace.undo(saved.id, saved.revision)


def measure_first_plan(workspace: Workspace) -> None:
    saved, queue = workspace.add(SAMPLES["whole-delta"].load()), SolveQueue()
    try:
        for worker in ("cold", "warm"):
            with timed(f"first plan at 30 ports, {worker} worker", workspace):
                job = queue.submit(Request(workspace, saved.id, saved.inputs, Options(seconds=2)))
                job = queue.wait(job.id, for_any_plan=True)
            if error := queue.wait(job.id).error:
                sys.exit(error)
            time.sleep(5)  # an idle worker loads the other solvers
    finally:
        queue.close()


def main(arguments: list[str]) -> None:
    scenario = read_scenario(Path(arguments[0])).scenario if arguments else large_scenario()
    with tempfile.TemporaryDirectory() as folder:
        workspace = Workspace(Path(folder))
        measure_saving(workspace, scenario)
        measure_first_plan(workspace)


if __name__ == "__main__":
    main(sys.argv[1:])
