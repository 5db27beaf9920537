"""Seconds until a solve begins: the first time on a machine, and ever after.

python -m benchmarks.startup
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CLI = Path(__file__).parents[1] / "cli.py"


def seconds_besides_solving(folder: Path, solver: str) -> float:
    """A whole `feederplan solve`, less the solve: start-up, reading, writing and leaving."""
    arguments = ["solve", "net.xlsx", "--solver", solver, "--seconds", "0.5", "--out", "plan.json"]
    began = time.perf_counter()
    run(folder, arguments)
    whole_s = time.perf_counter() - began
    return whole_s - float(json.loads((folder / "plan.json").read_bytes())["solver"]["seconds"])


def run(folder: Path, arguments: list[str]) -> None:
    environment = os.environ | {"FEEDERPLAN_CACHE": str(folder / "cache")}
    subprocess.run(
        [sys.executable, CLI, *arguments], cwd=folder, env=environment, check=True, capture_output=True
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run(folder, ["generate", "--ports", "30", "--sources", "80", "--out", "net.xlsx"])
        print(f"cg, compiling: {seconds_besides_solving(folder, 'cg'):.1f} s")
        for solver in ("cg", "two-stage"):
            warm_s = min(seconds_besides_solving(folder, solver) for _ in range(3))
            print(f"{solver}, warm: {warm_s:.2f} s, the best of 3")


if __name__ == "__main__":
    main()
