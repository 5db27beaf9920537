import pytest

from tests.commands.test_commands import feederplan, save
from tests.models.studies.test_punctuality import tight

PLAN = {"voyages": [{"vessel": "V", "calls": [{"port": "A", "sources": []}, {"port": "B", "sources": []}]}]}


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(tight())
    save(PLAN, "plan.json")


def printed(line, status=0):
    return " ".join(feederplan(line, status).split())


def test_check_gives_the_delay_test_when_asked():
    assert "draws" not in printed("check net.json plan.json")
    output = printed("check net.json plan.json --delays")
    assert "the chance that all goes to time is 2" in output and "Assumed, not measured" in output
    assert "Work at B must start by day 1, 03:00. The timetable has 1.5 h in hand." in output
    assert "day 1, 00:00 day 1, 01:30 1.5 h" in output


def test_the_delay_test_needs_a_plan():
    assert "--delays tests a plan" in printed("check net.json --delays", 2)


def test_a_plan_that_breaks_only_a_margin_fails_and_says_so():
    save(tight() | {"settings": {"call_margin_h": 1}})
    assert "once the margins for delay are added" in printed("check net.json plan.json", 1)
