import zipfile
from dataclasses import replace
from pathlib import Path

import pytest

from core.files import writing
from core.files.plan_json import plan_json
from core.plan import Call
from tests.cases import network_of
from tests.commands.test_commands import feederplan, save
from tests.core.files.test_writing_week import NETWORK, PLAN, RESULT

TYPHOON = NETWORK.scenario.to_draft()
TYPHOON["calendar"].append({"port": "ROQ", "from_h": 100, "to_h": 132, "closed": True})


@pytest.fixture(autouse=True)
def monday_and_tuesday(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for day, network in (("monday", NETWORK), ("tuesday", network_of(TYPHOON))):
        save(network.scenario.to_draft(), f"{day}-net.json")
        Path(f"{day}.json").write_bytes(plan_json(network, RESULT))


def orders(*arguments, status=0):
    said = feederplan(["orders", *arguments, "--out", "orders.zip"], status)
    return " ".join(said.split())


def written():
    with zipfile.ZipFile("orders.zip") as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def test_the_earlier_plan_is_timed_on_the_scenario_that_it_was_sent_for():
    Path("monday.xlsx").write_bytes(writing.plan_workbook(NETWORK, RESULT))
    assert "leaves 4 TEU behind" in orders("monday.xlsx") and "vessel-Pearl-1.ics" in written()
    tuesday = "tuesday-net.json", "tuesday.json", "--changes-only", "--since"
    for earlier in (["monday.xlsx"], ["monday.json", "--since-scenario", "monday-net.json"]):
        assert "Sailing orders: Pearl 2 (1 changed)" in orders(*tuesday, *earlier)
        assert "vessel-Pearl-1.html" not in written()
    assert "--since-scenario" in orders(*tuesday, "monday.json", status=2)
    Path("orders.zip").unlink()
    assert "no file was written" in orders(*tuesday, "tuesday.json") and not Path("orders.zip").exists()


def test_a_plan_that_is_out_of_date_is_refused():
    Path("stamped.xlsx").write_bytes(writing.plan_workbook(NETWORK, RESULT, out_of_date=True))
    Path("stamped.json").write_bytes(plan_json(NETWORK, RESULT, out_of_date=True))
    for given in (["stamped.xlsx"], ["monday-net.json", "stamped.json"], ["tuesday-net.json", "monday.json"]):
        assert "is out of date" in orders(*given, "--anyway", status=1)
    assert not Path("orders.zip").exists()


def test_a_plan_that_breaks_a_rule_needs_asking_for():
    first, *rest = PLAN.voyages
    for name, port in (("full.json", "ROQ"), ("lost.json", "Atlantis")):
        plan = replace(PLAN, voyages=(replace(first, calls=(Call(port, ("BK101",)),)), *rest))
        Path(name).write_bytes(plan_json(NETWORK, replace(RESULT, plan=plan)))
    assert "add --anyway" in orders("monday-net.json", "full.json", status=1)
    assert "no true timetable" in orders("monday-net.json", "lost.json", "--anyway", status=1)
    assert not Path("orders.zip").exists()
    orders("monday-net.json", "full.json", "--anyway")
    assert "This plan breaks" in written()["hauliers.html"]


def test_what_is_missing_is_named():
    assert "holds no plan" in orders("monday-net.json", status=2)
    assert "--changes-only needs --since" in orders(
        "monday-net.json", "monday.json", "--changes-only", status=2
    )
