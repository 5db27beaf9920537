import copy

import numpy as np
import pytest

from core.errors import InputError
from core.generator.samples import SAMPLES
from core.scenario.parsing import parse_scenario
from core.serial import from_data, to_data
from core.whatif.levers import LEVERS, Lever, describe, pull, sweep_range, targets
from tests.cases import network_of
from tests.river import PLAN, river

INF = float("inf")


@pytest.mark.parametrize(
    ("lever", "array", "expected"),
    [
        (Lever("opening", 6, "R"), "open_h", [0, 14, 0, 0]),
        (Lever("opening", 2), "open_h", [0, 10, 2, 2]),
        (Lever("opening", -9, "R"), "open_h", [0, 0, 0, 0]),
        (Lever("opening", 1, "H"), "open_h", [1, 8, 0, 0]),
        (Lever("closing", 4), "close_h", [INF, 24, 16.5, INF]),
        (Lever("shift_window", 15, "R"), "open_h", [0, 23, 0, 0]),
        (Lever("shift_window", 15, "R"), "close_h", [INF, 35, 12.5, INF]),
        (Lever("widen_window", 2, "R"), "open_h", [0, 6, 0, 0]),
        (Lever("widen_window", -2), "close_h", [INF, 18, 10.5, INF]),
        (Lever("shut", target="R"), "max_vessel_teu", [INF, 0, INF, 100]),
        (Lever("lift_size_limit"), "max_vessel_teu", [INF] * 4),
        (Lever("size_limit", 150, "X"), "max_vessel_teu", [INF, INF, 150, 100]),
        (Lever("add_vessels", -1, "V200"), "count", [INF, 0]),
        (Lever("add_vessels", -1, "V100"), "count", [0, 1]),
        (Lever("vessel_count", 4, "V100"), "count", [4, 1]),
        (Lever("vessel_size", 120, "V100"), "capacity_teu", [120, 200]),
        (Lever("vessel_speed", 7.5, "V200"), "speed_knots", [10, 7.5]),
        (Lever("fixed_cost", 0, "V100"), "fixed_cost", [0, 1200]),
        (Lever("cost_per_nm", 12, "V100"), "cost_per_nm", [12, 15]),
        (Lever("volumes", 10), "import_teu", [0, 44, 33, 0]),
        (Lever("volumes", 10), "export_teu", [66, 77, 22]),
        (Lever("exports", -50, "B"), "export_teu", [60, 35, 20]),
        (Lever("imports", -100), "import_teu", [0, 0, 0, 0]),
        (Lever("deadline", -6), "deadline_h", [34, INF, INF]),
    ],
)
def test_a_lever_reaches_the_network_and_spares_the_draft(lever, array, expected):
    draft = river()
    assert getattr(network_of(pull(draft, lever, PLAN)), array).tolist() == expected
    assert draft == river()
    assert from_data(Lever, to_data(lever)) == lever


@pytest.mark.parametrize(
    ("lever", "why"),
    [
        (Lever("opening", 13, "R"), "Rongqi would open 1 h after it closes"),
        (Lever("opening", -4, "X"), "Xiaolan is open from the start already"),
        (Lever("closing", 4, "Z"), "Zhuhai never closes"),
        (Lever("shift_window", -13), "Xiaolan would close before the scenario starts"),
        (Lever("lift_size_limit", target="R"), "Rongqi takes any vessel already"),
        (Lever("shut", target="H"), "no feeder port H"),
        (Lever("shut"), "Choose a port"),
        (Lever("add_vessels", 1, "V100"), "as many V100 as needed"),
        (Lever("add_vessels", -1, "V100"), "no plan yet"),
        (Lever("add_vessels", -2, "V200"), "the fleet has 1"),
        (Lever("vessel_count", 1.5, "V200"), "whole numbers"),
        (Lever("vessel_speed", 0, "V200"), "Speed must be more than 0"),
        (Lever("imports", 10, "Z"), "Zhuhai has no imports"),
        (Lever("volumes", -101), "more than 100%"),
        (Lever("volumes", float("nan")), "must be a number"),
        (Lever("deadline", 6, "B"), "B has no deadline"),
        (Lever("pin", target="B", port="R"), "B has no lane to Rongqi"),
        (Lever("tide"), "no lever tide"),
    ],
)
def test_a_lever_that_cannot_take_effect_says_why(lever, why):
    with pytest.raises(InputError, match=why):
        pull(river(), lever)


def test_trucking_prices_scale_with_a_table_a_blank_rate_or_both():
    mixed = SAMPLES["nansha-week"].load().to_draft()
    mixed["settings"].pop("truck_cost_per_teu_km", None)
    mixed["trucking"] = [{"source": mixed["sources"][0]["id"], "port": "CNROQ", "cost_per_teu": 80}]
    for draft in (river(), mixed):
        dearer = network_of(pull(draft, Lever("trucking_prices", 25)))
        assert np.allclose(dearer.lane_price, 1.25 * network_of(draft).lane_price)


def test_a_pin_gets_the_lane_that_the_table_lacks():
    draft = SAMPLES["nansha-week"].load().to_draft()
    source = draft["sources"][0]["id"]
    draft["trucking"] = [{"source": source, "port": "CNROQ", "cost_per_teu": 80}]
    network = network_of(pull(draft, Lever("pin", target=source, port="CNXAO")))
    assert np.flatnonzero(np.isfinite(network.lane_cost[0])).tolist() == [network.port_index["CNXAO"]]


def test_levers_pass_over_wrong_cells():
    draft = river()
    draft["sources"][0]["teu"] = "many"
    del draft["sources"][1]["teu"]
    assert [row.get("teu") for row in pull(draft, Lever("volumes", 10))["sources"]] == ["many", None, 22]


@pytest.mark.parametrize("kind", [name for name, kind in LEVERS.items() if kind.unit])
def test_every_sweep_gives_valid_and_different_scenarios(kind):
    scenario = SAMPLES["nansha-week"].load()
    draft = scenario.to_draft()
    before = copy.deepcopy(draft)
    target = None if LEVERS[kind].for_all else list(targets(scenario, kind))[-1]
    first, last, step = sweep_range(scenario, kind, target)
    amounts = np.arange(first, last + step / 2, step).tolist()[1:4]
    prints = {parse_scenario(pull(draft, Lever(kind, amount, target))).fingerprint for amount in amounts}
    assert len(prints) == len(amounts) > 1
    assert draft == before


def test_no_amount_changes_nothing():
    for name, kind in LEVERS.items():
        if kind.unit and not kind.sets:
            assert pull(river(), Lever(name, 0, None if kind.for_all else "V100")) == river()


def test_levers_in_words():
    scenario = parse_scenario(river())
    levers = [Lever("opening", -4, "R"), Lever("add_vessels", -1, "V200"), Lever("pin", 0, "A", "X")]
    assert [describe(lever, scenario) for lever in levers] == [
        "Rongqi opens 4 h earlier",
        "1 fewer of V200",
        "A is pinned to Xiaolan",
    ]
