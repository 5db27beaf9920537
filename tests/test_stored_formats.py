"""What planners stored with any release must open whole. Never rewrite these files: add the next format's."""

import json

import pytest

from core.evaluate import evaluate
from core.files.reading import read_plan, read_scenario
from core.network import build_network
from tests.cases import DATA

FORMATS = DATA / "formats"
SCENARIO = json.loads((FORMATS / "scenario-1.json").read_text(encoding="utf-8"))
PLAN = json.loads((FORMATS / "plan-1.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", ["scenario-1.json", "scenario-1.xlsx", "plan-1.xlsx", "plan-1.zip"])
def test_a_stored_scenario_opens_with_every_cell(name):
    assert read_scenario(FORMATS / name).scenario.to_draft() == SCENARIO


@pytest.mark.parametrize("name", ["plan-1.json", "plan-1.xlsx", "plan-1.zip"])
def test_a_stored_plan_opens_at_its_cost(name):
    network = build_network(read_scenario(FORMATS / "scenario-1.json").scenario)
    schedule = evaluate(network, read_plan(FORMATS / name))
    assert schedule.is_legal
    assert schedule.cost == pytest.approx(PLAN["cost"]["total"], abs=0.01)
    assert [source.id for source in schedule.left_sources] == [
        left["id"] for left in PLAN["unserved"]["sources"]
    ]
