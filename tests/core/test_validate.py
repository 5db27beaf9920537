import pytest

from core.errors import InputError
from core.scenario.parsing import parse_scenario
from tests.cases import EXPECTED, case_draft


def faults_of(draft):
    with pytest.raises(InputError) as caught:
        parse_scenario(draft)
    return [str(fault) for fault in caught.value.faults]


@pytest.fixture
def draft():
    return case_draft("cargo-not-ready")


@pytest.mark.parametrize("name", EXPECTED)
def test_a_scenario_is_written_back_as_it_came(name):
    assert parse_scenario(case_draft(name)).to_draft() == case_draft(name)


def test_blank_takes_the_default_and_zero_is_zero(draft):
    draft["vessels"] = [draft["vessels"][0] | {"id": id_, "count": n} for id_, n in (("a", None), ("b", 0))]
    assert [vessel.count for vessel in parse_scenario(draft).vessels] == [None, 0]


@pytest.mark.parametrize(
    ("table", "cells", "message"),
    [
        ("sources", {"teu": -1}, "column teu: may not be negative (-1)"),
        ("sources", {"teu": float("nan")}, "column teu: must be a finite number, not nan"),
        ("sources", {"teu": True}, "column teu: must be a number, not 'True'"),
        ("sources", {"teu": None}, "column teu: is blank, and needs a value"),
        ("sources", {"dedline_h": 4}, "column dedline_h: is not a column of this table"),
        ("sources", {"port": "HUB"}, "column port: a source is pinned to a feeder port, not to the hub"),
        ("sources", {"port": "a"}, "column port: unknown port a: did you mean A?"),
        ("sources", {"lat": 22}, "column lon: is blank: a position needs both latitude and longitude"),
        ("vessels", {"speed_knots": 0}, "column speed_knots: must be more than 0, not 0"),
        ("vessels", {"count": 1.5}, "column count: must be a whole number, not 1.5"),
        ("ports", {"open_h": 5, "close_h": 3}, "column close_h: the window closes 2 h before it opens"),
    ],
)
def test_a_fault_is_named_with_its_place(draft, table, cells, message):
    draft[table][0].update(cells)
    assert faults_of(draft) == [f"{table}, row 1, {message}"]


def test_all_faults_come_in_one_list(draft):
    draft["ports"][1]["role"] = "hub"
    draft["ports"][2]["import_teu"] = "many"
    draft["vessels"].append(draft["vessels"][0])
    places = [fault.split(":")[0] for fault in faults_of(draft)]
    assert places == [
        "ports, row 2, column role",
        "ports, row 3, column import_teu",
        "vessels, row 2, column id",
    ]


def test_a_pair_with_no_distance_is_named(draft):
    del draft["sailing"][2]
    (fault,) = faults_of(draft)
    assert "no distance between A and B" in fault


def test_a_newer_format_is_refused(draft):
    assert "needs a newer Feederplan" in faults_of(draft | {"format": 3})[0]


def test_the_fingerprint_follows_the_cells_and_not_the_name(draft):
    before = parse_scenario(draft).fingerprint
    draft["settings"]["name"] = "Renamed"
    assert parse_scenario(draft).fingerprint == before
    draft["sources"][0]["teu"] += 1
    assert parse_scenario(draft).fingerprint != before
