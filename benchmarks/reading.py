"""Time and peak memory of reading: scenarios of growing size in each format, and files past the limits.

python -m benchmarks.reading [SCENARIO] [--no-refusals]
"""

import argparse
import io
import json
import random
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path

from core.errors import InputError
from core.files.reading import read_scenario
from core.files.reading.limits import MB
from core.scenario import Scenario
from core.scenario.parsing import parse_scenario

PORTS = (75, 150, 300)
LANES_PER_SOURCE = 25


def network(ports: int) -> Scenario:
    """Every distance is given. At 300 ports it has 800 sources and 65,000 rows."""
    rng = random.Random(ports)

    def place(id_: str) -> dict[str, object]:
        return {"id": id_, "lat": round(rng.uniform(22, 23.5), 4), "lon": round(rng.uniform(112, 114.5), 4)}

    ids = [f"P{at}" for at in range(ports)]
    sources = [f"S{at}" for at in range(ports * 8 // 3)]
    feeders = [place(id_) | {"import_teu": rng.randint(0, 55), "close_h": 90} for id_ in ids[1:]]
    draft = {
        "settings": {"name": f"{ports} ports"},
        "ports": [place(ids[0]) | {"role": "hub"}, *feeders],
        "sources": [place(id_) | {"teu": rng.randint(10, 45), "deadline_h": 120} for id_ in sources],
        "vessels": [{"id": "V200", "capacity_teu": 200, "speed_knots": 10, "cost_per_nm": 74}],
        "sailing": [{"from": a, "to": b, "nm": rng.randint(20, 1500) / 10} for a, b in combinations(ids, 2)],
        "trucking": [
            {"source": source, "port": port, "cost_per_teu": rng.randint(9000, 99000) / 100, "hours": 1.5}
            for source in sources
            for port in rng.sample(ids[1:], LANES_PER_SOURCE)
        ],
    }
    return parse_scenario(draft)


def readable(scenario: Scenario) -> Iterator[tuple[str, bytes]]:
    from core.files import writing  # not in the processes that are measured

    yield f"{scenario.name}.json", writing.scenario_json(scenario)
    yield f"{scenario.name}.xlsx", writing.scenario_workbook(scenario)
    yield f"{scenario.name} csv.zip", writing.scenario_csv(scenario)


def past_the_limits() -> Iterator[tuple[str, bytes]]:
    from core.files import writing

    template = zipfile.ZipFile(io.BytesIO(writing.template_workbook()))

    def with_source_rows(rows: bytes) -> bytes:
        parts = {name: template.read(name) for name in template.namelist()}
        sources = "xl/worksheets/sheet4.xml"
        return _zipped(parts | {sources: parts[sources].replace(b"</sheetData>", rows + b"</sheetData>")})

    yield "26 MB.csv", bytes(26 * MB)
    yield "two million sources.csv", b"id,teu\n" + b"S1234567,5\n" * 2_000_000
    yield "400,000 sources.json", json.dumps({"sources": [{"id": "S1", "teu": 5}] * 400_000}).encode()
    yield "400,000 sources.xlsx", with_source_rows((b"<row>" + b"<c><v>22</v></c>" * 5 + b"</row>") * 400_000)
    yield (
        "eight million cells.xlsx",
        with_source_rows((b"<row>" + b"<c><v>1</v></c>" * 100 + b"</row>") * 80_000),
    )
    yield "one far cell.xlsx", with_source_rows(b'<row r="1048576"><c r="CA1048576"><v>1</v></c></row>')
    yield "unpacks to 240 MB.zip", _zipped({f"{at}.csv": bytes(24 * MB) for at in range(10)})
    yield "deep.json", b"[" * 100_000 + b"]" * 100_000
    yield "empty lists.json", b"[" + b"[]," * 8_000_000 + b"[]]"


def _zipped(files: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return packed.getvalue()


def measure(path: Path) -> None:
    began = time.perf_counter()
    try:
        scenario = read_scenario(path).scenario
        seconds = time.perf_counter() - began
        rows = sum(map(len, (scenario.ports, scenario.sources, scenario.sailing, scenario.trucking)))
        outcome = f"{rows:,} rows, {seconds / rows * 1e6:.0f} µs a row"
    except InputError as error:
        seconds, outcome = time.perf_counter() - began, f"refused: {error.faults[0].message[:70]}"
    print(f"{path.name:32} {path.stat().st_size / MB:6.1f} {seconds:7.2f} {_peak_mb():>7}  {outcome}")


def _peak_mb() -> str:
    """Only Linux tells a process's own peak, without that of the process that started it."""
    status = Path("/proc/self/status")
    lines = status.read_text().splitlines() if status.exists() else []
    return next((f"{int(line.split()[1]) / 1024:.0f}" for line in lines if line.startswith("VmHWM")), "-")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario", nargs="?", type=Path, help="instead of networks of 75, 150 and 300 ports")
    parser.add_argument("--no-refusals", action="store_true", help="leave out the files past the limits")
    parser.add_argument("--measure", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.measure:
        measure(arguments.measure)
        return
    scenarios = [read_scenario(arguments.scenario).scenario] if arguments.scenario else map(network, PORTS)
    groups = [*map(readable, scenarios), *([] if arguments.no_refusals else [past_the_limits()])]
    print(f"{'file':32} {'MB':>6} {'seconds':>7} {'peak MB':>7}", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        for name, data in (file for group in groups for file in group):
            path = Path(folder, name.replace("/", " "))
            path.write_bytes(data)
            # A process for each, so that its peak memory is its own.
            command = [sys.executable, "-m", "benchmarks.reading", "--measure", str(path)]
            subprocess.run(command, cwd=Path(__file__).parents[1], check=True)


if __name__ == "__main__":
    main()
