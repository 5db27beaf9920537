import threading
from dataclasses import replace

import pytest

from core.evaluate import evaluate
from core.generator import Recipe, generate, generate_with_witness
from core.network import HUB, build_network
from core.plan import Call, Plan, Voyage
from models.mip import solver
from models.mip.plans import legal_part
from models.options import Options
from models.solve import solve
from tests.cases import network_of
from tests.oracle import best_outcome, tiny_draft

MIP = Options("mip", seconds=120, threads=1)


def small(ports, sources=(), nm=10, legs=(), **vessel):
    """A hub H and feeder ports by id, all `nm` apart but for `legs`."""
    ids = ["H", *ports]
    miles = {(a, b): nm for a in ids for b in ids if a < b} | dict(legs)
    return {
        "ports": [{"id": "H", "role": "hub"}, *({"id": id_, **cells} for id_, cells in ports.items())],
        "sources": [{"id": f"S{number}", **cells} for number, cells in enumerate(sources)],
        "vessels": [{"id": "V", "capacity_teu": 100, "speed_knots": 10, "cost_per_nm": 1} | vessel],
        "sailing": [{"from": a, "to": b, "nm": nm} for (a, b), nm in miles.items()],
    }


def outcome(network, options=MIP):
    result = solve(network, options)
    schedule = evaluate(network, result.plan)
    assert result.report.status == "optimal" and schedule.is_legal
    return schedule.left_teu, schedule.cost


def stopped_at_first_plan(network, options):
    stop = threading.Event()
    return solve(network, options, lambda progress: progress.plan and stop.set(), stop)


def test_ports_at_no_distance_are_still_served_from_the_hub():
    pinned = [{"teu": 5, "port": "A"}, {"teu": 5, "port": "B"}, {"teu": 5, "port": "C"}]
    together = {("A", "B"): 0, ("A", "C"): 0, ("B", "C"): 0}
    assert outcome(network_of(small({"A": {}, "B": {}, "C": {}}, pinned, legs=together))) == (0, 20)


def test_an_empty_source_opens_a_shortcut_that_an_empty_call_may_not():
    ports, legs = {"A": {"import_teu": 5}, "B": {}}, {("A", "H"): 100}
    assert outcome(network_of(small(ports, legs=legs))) == (0, 200)
    assert outcome(network_of(small(ports, [{"teu": 0, "port": "B"}], legs=legs))) == (0, 120)


def test_an_empty_source_is_taken_only_for_nothing():
    sources = [{"teu": 0, "port": "A"}, {"teu": 0, "port": "B"}]
    result = solve(network_of(small({"A": {"import_teu": 5}, "B": {}}, sources)), MIP)
    assert result.plan.allocation == {"S0": "A"}


def test_a_hundredth_of_a_teu_outweighs_any_cost():
    ports = {"A": {"import_teu": 60}, "B": {"import_teu": 60.01, "call_fee": 1e6}}
    assert outcome(network_of(small(ports, count=1))) == pytest.approx((60, 1e6 + 20))


@pytest.mark.parametrize("over", [1e-5, 1e-4, 1e-3])
def test_a_plan_only_just_illegal_is_not_taken_for_the_best(over):
    heavy = {"A": {"import_teu": 50}, "B": {"import_teu": 25}, "C": {"import_teu": 25 + over}}
    late = {id_: {"import_teu": 1, "close_h": 3 - over} for id_ in "ABC"} | {"D": {"open_h": 5000}}
    for draft in (small(heavy), small(late, [{"teu": 1, "port": "D"}])):
        assert outcome(network_of(draft)) == pytest.approx(best_outcome(draft))


def test_a_fee_on_the_leg_home_counts():
    network = network_of(small({"A": {"import_teu": 5}, "B": {"import_teu": 5}}))
    for dear, last in ((1, "B"), (2, "A")):
        leg_fee = network.leg_fee.copy()
        leg_fee[dear, HUB] = 7
        assert solve(replace(network, leg_fee=leg_fee), MIP).plan.voyages[0].ports[-1] == last


@pytest.mark.parametrize("seed", range(300, 310))
def test_a_start_from_another_scenario_changes_no_optimum(seed):
    draft = tiny_draft(seed)
    start = solve(network_of(tiny_draft(seed + 1)), MIP).plan
    found = outcome(network_of(draft), replace(MIP, start=start))
    assert found == pytest.approx(best_outcome(draft), rel=1e-4, abs=1e-6)


@pytest.mark.parametrize("seed", range(310, 325))
def test_the_shortlist_proves_nothing(seed, monkeypatch):
    for name in ("_SHORTLIST_FROM_CHOICES", "_SHORTLIST_LEGS", "_SHORTLIST_LANES"):
        monkeypatch.setattr(solver, name, 1)
    draft = tiny_draft(seed)
    assert outcome(network_of(draft)) == pytest.approx(best_outcome(draft), rel=1e-4, abs=1e-6)


def test_what_is_legal_of_a_start_is_kept():
    network = network_of(small({"A": {}, "B": {"import_teu": 5}}, [{"teu": 60, "port": "A"}] * 2))
    start = Plan(
        (Voyage("V", (Call("gone"), Call("A", ("S0", "S1")), Call("B"))), Voyage("sold", (Call("B"),)))
    )
    assert legal_part(network, start, lambda: 60) == Plan((Voyage("V", (Call("A", ("S0",)), Call("B"))),))


def test_a_start_is_the_first_plan():
    scenario, witness = generate_with_witness(Recipe(15, 30))
    result = stopped_at_first_plan(build_network(scenario), replace(MIP, start=witness))
    assert (result.plan, result.report.status, result.report.stopped) == (witness, "feasible", True)


def test_stop_keeps_a_legal_plan_and_claims_no_proof():
    network = build_network(generate(Recipe(12, 20, costs="study")))
    result = stopped_at_first_plan(network, MIP)
    assert result.report.status == "feasible" and evaluate(network, result.plan).is_legal


def test_no_time_gives_no_plan_and_a_note():
    result = solve(build_network(generate(Recipe(15, 30))), replace(MIP, seconds=1e-9))
    assert (result.plan, result.report.status, result.report.bound) == (None, "no_plan", None)
    assert "found no plan" in result.report.notes[0]


def test_a_large_network_is_declined():
    result = solve(build_network(generate(Recipe(100, 270))), MIP)
    assert (result.plan, result.report.status) == (None, "declined")
    assert "20,000" in result.report.notes[0] and "cg" in result.report.notes[0]
