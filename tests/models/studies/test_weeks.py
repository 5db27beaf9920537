import json

from core.evaluate import evaluate
from core.generator import Recipe, generate
from core.generator.samples import SAMPLES
from core.network import build_network
from core.past import begin
from core.plan import Call, Part, Plan, Voyage
from models.studies import concessions, experiment, savings
from models.studies.fleet_mix import FleetMix
from models.studies.networks import Networks
from models.studies.record import recorded
from models.studies.savings import Savings
from models.studies.sweep import Sweep
from models.studies.task import Outcome, legal_totals, network_of
from tests.models.studies.helpers import cells, run

BARGE = {"capacity_teu": 50, "speed_knots": 10, "cost_per_nm": 1, "hire_cost": 100, "count": 1}


def mill(**changes):
    """100 TEU take two voyages of 40 each, and a barge's hire is 100."""
    return {
        "settings": {"rules": "week"},
        "ports": [{"id": "H", "role": "hub", "close_h": 24}, {"id": "A"}],
        "sources": [{"id": "Mill", "teu": 100, "deadline_h": 20}],
        "vessels": [BARGE | {"id": "Egret"}, BARGE | {"id": "Heron"}],
        "sailing": [{"from": "H", "to": "A", "nm": 20}],
        "trucking": [{"source": "Mill", "port": "A", "cost_per_teu": 0, "hours": 0}],
    } | changes


def test_a_sweep_counts_vessels_and_voyages_apart(tmp_path):
    record = run(Sweep(cells(mill()), "deadline", (-15, 0)), tmp_path)
    assert [(row["cost"], row["vessels"], row["voyages"]) for row in record.rows] == [
        (280, 2, 2),
        (180, 1, 2),
    ]
    assert list(record.columns)[-2:] == ["voyages", "road_teu"]


def test_studies_of_a_week_that_has_begun_say_that_they_start_from_now(tmp_path):
    week = cells(mill())
    plan = Plan((Voyage("Egret", (Call.of("A", [Part("Mill", 50)]),), 1),) * 2)
    begun = begin(network_of(week), evaluate(network_of(week), plan), 1)
    for study in (Sweep(week, "deadline", (0,), start=begun), Savings(week, start=begun)):
        assert run(study, tmp_path).notes == (
            "Every plan here starts from now, day 1, 01:00. "
            "What has happened stays, and the costs include it.",
        )
    assert run(Sweep(week, "deadline", (0,), start=plan), tmp_path).notes == ()


def test_named_barges_that_are_alike_are_one_type(tmp_path):
    draft = mill()
    draft["vessels"].append(BARGE | {"id": "Banyan", "capacity_teu": 100, "hire_cost": 300})
    rows = run(FleetMix(Networks(own=(cells(draft),))), tmp_path).rows
    assert [(row["fleet"], row["cost"]) for row in rows] == [
        ("Mixed", 180), ("Egret and Heron only", 180), ("Banyan only", 340),
    ]  # fmt: skip


def test_a_later_deadline_saves_a_barge(tmp_path):
    record = run(Savings(cells(mill(sources=[{"id": "Mill", "teu": 100, "deadline_h": 5}]))), tmp_path)
    assert [(row["concession"], row["saving"]) for row in savings.gains(record.rows)] == [
        ("Mill is due 6 h later", 100)
    ]
    assert concessions.tried(row["lever"]["kind"] for row in record.rows) == [
        "Closing 4 h later, at 1 port.", "A deadline 6 h later, for 1 source.", "One more vessel, of 1 type.",
    ]  # fmt: skip


def test_a_week_s_likeliest_deadlines_are_tried_first():
    network = build_network(SAMPLES["west-river-week"].load())
    plan = Plan(trucked=tuple(Part(source.id) for source in network.sources[:-1]))
    deadlines = [lever.target for lever in concessions.candidates(network, plan) if lever.kind == "deadline"]
    assert (len(deadlines), deadlines[0]) == (concessions.MOST_WEEK_DEADLINES, network.sources[-1].id)


def test_a_higher_priority_beats_more_teu():
    sources = [{"id": "Mill", "teu": 100}, {"id": "Rush", "teu": 5, "priority": 1}]
    lanes = [{"source": row["id"], "port": "H", "cost_per_teu": 1} for row in sources]
    settings = {"rules": "week", "direct_trucking": True}
    network = network_of(cells(mill(settings=settings, sources=sources, trucking=lanes)))
    bulk, rush = (Outcome(totals=legal_totals(network, Plan(trucked=(Part(row["id"]),)))) for row in sources)
    assert rush.beats(bulk) and not bulk.beats(rush)
    assert rush.totals.carries_more(bulk.totals) == (5, 1)


def test_the_experiment_s_weeks_are_generated_and_fit_five_minutes_on_two_cores():
    study = experiment.usual_experiment("week")
    assert len(study.networks.numbers) * (2 * study.seconds + study.mip_seconds) / 2 <= 300
    barge, road = map(json.loads, Networks((1, 2), "market", rules="week").cells)
    assert (barge["settings"]["name"], road["settings"]["name"]) == ("barge-p4-s8", "road-p4-s12")
    assert barge["sources"] == generate(Recipe(4, 8, 1, rules="week")).to_draft()["sources"]
    assert road["settings"]["direct_trucking"] and road["settings"]["rules"] == "week"


def test_weeks_are_recorded_after_the_rounds():
    *rounds, weeks = recorded("experiment").values()
    assert rounds and weeks.is_complete and "--rules week" in weeks.command
    assert experiment.summary(weeks.rows)["Gap2, mean"]
    assert "not of weeks" in experiment.published_note(weeks.rows)
    assert "weeks" not in experiment.published_note(rounds[0].rows)
