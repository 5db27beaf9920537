from random import Random

import pytest

from core.evaluate import evaluate
from core.plan import Call, Plan, Voyage
from core.reasons import explain_left
from core.reasons.findings import diagnose
from core.reasons.impossible import Impossibilities
from tests.cases import network_of
from tests.oracle import Oracle, tiny_draft


def line(hub=None, port=None, source=None, vessel=None, leg=None, **tables):
    """Two ports, each 2 h from the hub and from the other, and one source that can use the first."""
    draft = {
        "ports": [
            {"id": "Hub", "role": "hub", **(hub or {})},
            {"id": "Near", "import_teu": 10, **(port or {})},
            {"id": "Far"},
        ],
        "sources": [{"id": "Mill", "teu": 40, **(source or {})}],
        "vessels": [{"id": "V", "capacity_teu": 100, "speed_knots": 10, "cost_per_nm": 1, **(vessel or {})}],
        "sailing": [
            {"from": "Hub", "to": "Near", "nm": 20, **(leg or {})},
            {"from": "Hub", "to": "Far", "nm": 20},
            {"from": "Near", "to": "Far", "nm": 20},
        ],
        "trucking": [{"source": "Mill", "port": "Near", "cost_per_teu": 1, "hours": 1}],
    }
    for table, rows in tables.items():
        draft[table] += rows
    return network_of(draft)


def reasons(network, *voyages):
    return {left.id: left.reason for left in explain_left(network, evaluate(network, Plan(voyages)))}


def voyage(port, *sources):
    return Voyage("V", (Call(port, sources),))


@pytest.mark.parametrize(
    ("change", "left", "reason"),
    [
        (
            {"source": {"teu": 230}},
            "Mill",
            "230 TEU, which travel together, and the largest vessel holds 100",
        ),
        ({"vessel": {"count": 0}}, "Mill", "The fleet has no vessels"),
        ({"port": {"max_vessel_teu": 0}}, "Near", "Near is shut."),
        ({"port": {"max_vessel_teu": 0}}, "Mill", "a lane to one port only. Near is shut."),
        ({"port": {"max_vessel_teu": 80}}, "Near", "up to 80 TEU, and the smallest in the fleet holds 100"),
        ({"port": {"import_teu": 120}}, "Near", "120 TEU of imports to land in one call"),
        ({"source": {"port": "Far"}}, "Mill", "pinned to Far, and has no lane there"),
        ({"leg": {"allowed": False}}, "Near", "Closed legs leave no vessel a way from Hub to Near"),
        (
            {"port": {"close_h": 1}},
            "Near",
            "closes day 1, 01:00, and no vessel can be there before day 1, 02:00",
        ),
        ({"port": {"close_h": 5}, "source": {"ready_h": 6}}, "Mill", "its trucks arrive day 1, 07:00"),
        ({"source": {"deadline_h": 3}}, "Mill", "before day 1, 04:00, by way of Near: 1 h too late"),
        ({"hub": {"close_h": 3}}, "Near", "Hub closes day 1, 03:00, and no vessel can be back from Near"),
    ],
)
def test_what_no_plan_can_carry(change, left, reason):
    network = line(**change)
    assert reason in reasons(network)[left]
    assert diagnose(network)[0].level == "problem"


def test_out_of_reach_means_by_the_fastest_way():
    by_way_of_far = {"leg": {"nm": 500}, "sources": [{"id": "Farm", "teu": 5, "port": "Far"}]}
    assert "before day 1, 04:00" in reasons(line(port={"close_h": 3}, **by_way_of_far))["Near"]
    in_reach = line(port={"close_h": 4}, **by_way_of_far)
    assert (
        "would fit on voyage 1 with a call added at Near" in reasons(in_reach, voyage("Far", "Farm"))["Near"]
    )


def test_cargo_that_would_fit_is_said_to():
    assert "would fit on one more V voyage, to Near" in reasons(line())["Mill"]
    assert "would fit on voyage 1 at Near" in reasons(line(), voyage("Near"))["Mill"]
    assert reasons(line(), voyage("Near", "Mill")) == {}


def test_a_fleet_used_up():
    network = line(vessel={"count": 1}, sources=[{"id": "Farm", "teu": 70, "port": "Far"}])
    reason = reasons(network, voyage("Far", "Farm"))["Mill"]
    assert "fleet is used up" in reason and "1 × V" in reason
    assert "room for 40 TEU" in reason and "more than 30 TEU free" in reason


def test_no_room_at_its_only_port():
    network = line(sources=[{"id": "Farm", "teu": 100, "port": "Near"}])
    reason = reasons(network, voyage("Near", "Farm"))["Mill"]
    assert "called only once" in reason and "is full" in reason


def test_room_but_no_time():
    farm = {"id": "Farm", "teu": 5, "port": "Near", "deadline_h": 5}
    reason = reasons(line(source={"ready_h": 4}, sources=[farm]), voyage("Near", "Farm"))["Mill"]
    assert "2 h after the deadline of Farm" in reason


@pytest.mark.parametrize("seed", range(40, 80))
def test_everything_left_has_a_reason_and_the_impossible_is_impossible(seed):
    draft = tiny_draft(seed)
    network, legal = network_of(draft), Oracle(draft).voyages
    sailed = Random(seed).sample(legal, min(len(legal), 1))
    plan = Plan(tuple(Voyage(vessel, tuple(Call(*call) for call in calls)) for vessel, calls, _ in sailed))
    schedule = evaluate(network, plan)
    left = explain_left(network, schedule)
    assert sum(item.teu for item in left) == pytest.approx(schedule.left_teu)

    possible = {id_ for _, calls, _ in legal for port, sources in calls for id_ in (port, *sources)}
    impossible = Impossibilities(network)
    for item in left:
        assert item.reason.endswith(".") and not any(word in item.reason for word in ("inf", "nan", "None"))
        if item.kind == "port":
            verdict = impossible.of_port(network.port_index[item.id])
        else:
            verdict = impossible.of_source(network.source_index[item.id])
        assert not (verdict and item.id in possible)
        assert item.id in possible or "would fit" not in item.reason
