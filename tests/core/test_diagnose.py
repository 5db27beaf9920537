import pytest

from core.generator import Recipe, generate
from core.reasons.findings import diagnose
from tests.cases import EXPECTED, case_network, network_of
from tests.core.test_reasons import line


def messages(network, level):
    return " ".join(finding.message for finding in diagnose(network) if finding.level == level)


def test_a_sound_network_has_no_findings():
    assert diagnose(line()) == []


@pytest.mark.parametrize("name", EXPECTED)
def test_a_problem_is_found_just_where_cargo_must_stay_behind(name):
    # In that one no single limit is to blame, so only a solve can tell.
    is_plain = name != "overload-needs-a-second-look"
    assert bool(messages(case_network(name), "problem")) == (EXPECTED[name][0] > 0 and is_plain)


def test_a_fleet_too_small():
    network = line(vessel={"count": 1}, sources=[{"id": "Farm", "teu": 70, "port": "Far"}])
    assert "holds 100 TEU, and the exports come to 110 TEU: at least 10 TEU" in messages(network, "problem")


def test_pins_that_overfill_a_port():
    network = line(sources=[{"id": "Farm", "teu": 70, "port": "Near"}])
    assert "Mill and Farm can use only Near and come to 110 TEU" in messages(network, "problem")
    assert "Farm is taken to be at its pinned port" in messages(network, "note")


def test_many_impossible_sources_share_a_finding():
    network = line(sources=[{"id": f"S{number}", "teu": 500, "port": "Far"} for number in range(30)])
    problems = [finding for finding in diagnose(network) if finding.level == "problem"]
    assert len(problems) == 9
    assert sum(len(finding.ids) for finding in problems) == 30


def test_ignored_cells():
    lane = {"source": "Mill", "port": "Hub", "cost_per_teu": 1}
    warnings = messages(line(hub={"call_fee": 5, "max_vessel_teu": 0}, trucking=[lane]), "warning")
    assert "call fee of Hub is ignored" in warnings and "size limit of Hub is ignored" in warnings
    assert "from Mill straight to Hub is ignored" in warnings


def test_estimated_distances_name_the_port_off_the_waterways():
    draft = generate(Recipe(5, 5)).to_draft()
    assert not messages(network_of(draft), "warning")
    draft["ports"].append({"id": "Shantou", "lat": 23.35, "lon": 116.7})
    assert "5 of 15 pairs of ports: those to and from Shantou" in messages(network_of(draft), "warning")
    assert "waterways for 10 of 15 pairs" in messages(network_of(draft), "note")
