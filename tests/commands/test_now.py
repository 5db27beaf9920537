"""`solve --now`, and the files of a plan that has begun."""

from datetime import datetime

import pytest

from commands.now import hour_of
from core.errors import InputError
from core.files.reading import read_plan
from tests.commands.test_commands import feederplan, load, save

QUICK = "--iterations 200 --threads 1"


def shuttle(teu=30):
    """One barge fetches `a` by hour 8, and then `b`."""
    port = {"call_hours": 1, "teu_per_hour": 30}
    return {
        "settings": {"rules": "week", "start": "2027-03-01T00:00"},
        "ports": [{"id": "H", "role": "hub"}, {"id": "A", **port}, {"id": "B", **port}],
        "sources": [{"id": "a", "teu": teu, "deadline_h": 8}, {"id": "b", "teu": 40, "ready_h": 20}],
        "vessels": [{"id": "Egret", "capacity_teu": 50, "speed_knots": 10, "cost_per_nm": 1, "count": 1}],
        "sailing": [{"from": a, "to": b, "nm": 20} for a, b in ("HA", "HB", "AB")],
        "trucking": [{"source": id_, "port": id_.upper(), "cost_per_teu": 1, "hours": 1} for id_ in "ab"],
    }


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("text", ["30", "day 2 06:00", "Tue 06:00", "2027-03-02 06:00"])
def test_now_is_an_hour_or_a_date(text):
    assert hour_of(text, datetime(2027, 3, 1)) == 30


@pytest.mark.parametrize("text", ["soon", "nan", "-1", "2026-03-02 06:00", "03/04/2027"])
def test_a_time_that_cannot_be_now_is_refused(text):
    with pytest.raises(InputError, match="--now"):
        hour_of(text, datetime(2027, 3, 1))


@pytest.mark.parametrize("start", ["old.json", "old.xlsx"])
def test_a_late_barge_and_a_booking_that_grew_after_loading(start):
    save(shuttle())
    feederplan(f"solve net.json {QUICK} --out {start}")
    save(shuttle(teu=36))
    text = feederplan(
        f"solve net.json {QUICK} --start {start} --now 5 --late Egret=5 --out new.json --out new.xlsx"
    )
    assert "Fact: Voyage 1 has landed its exports at H 3 h after the deadline of a" in text
    assert "Quiet plan" in text and "people to tell" in text
    first = load("new.json")["voyages"][0]
    assert (first["calls"][0]["on_teu"], first["calls"][0]["leave_h"], first["back_h"]) == (30, 4, 11)
    assert load("new.json")["left_teu"] == 6
    assert read_plan("new.xlsx").past == read_plan("new.json").past
    for files in ("net.json new.json", "new.xlsx"):
        assert "apart from the facts above" in feederplan(f"check {files}")
