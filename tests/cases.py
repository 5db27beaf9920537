"""Small scenarios with known best plans, each showing one rule."""

import csv
import json
from pathlib import Path

from core.files.plan_json import parse_plan
from core.network import build_network
from core.scenario.parsing import parse_scenario

DATA = Path(__file__).parent / "data"


def _expected(folder):
    with (DATA / folder / "expected.csv").open(encoding="utf-8") as lines:
        return {row["name"]: (float(row["teu_left"]), float(row["cost"])) for row in csv.DictReader(lines)}


EXPECTED, WEEK_EXPECTED = _expected("cases"), _expected("week")


def case_draft(name):
    return json.loads((DATA / "cases" / f"{name}.json").read_text(encoding="utf-8"))


def network_of(draft):
    return build_network(parse_scenario(draft))


def case_network(name):
    return network_of(case_draft(name))


def week_draft(name):
    return json.loads((DATA / "week" / f"{name}.json").read_text(encoding="utf-8"))


def week_network(name):
    return network_of(week_draft(name))


def week_plan(name):
    """A best plan of the case."""
    return parse_plan(json.loads((DATA / "week" / "best" / f"{name}.json").read_text(encoding="utf-8")))
