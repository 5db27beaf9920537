"""Small scenarios with known best plans, each showing one rule."""

import csv
import json
from pathlib import Path

from core.network import build_network
from core.validate import parse_scenario

DATA = Path(__file__).parent / "data"

with (DATA / "cases" / "expected.csv").open(encoding="utf-8") as lines:
    EXPECTED = {row["name"]: (float(row["teu_left"]), float(row["cost"])) for row in csv.DictReader(lines)}


def case_draft(name):
    return json.loads((DATA / "cases" / f"{name}.json").read_text(encoding="utf-8"))


def network_of(draft):
    return build_network(parse_scenario(draft))


def case_network(name):
    return network_of(case_draft(name))
