import openpyxl
import pytest
from typer.testing import CliRunner

from commands.app import app
from core.language import speaking
from core.plan import Call, Plan, Result, SolverReport, Voyage
from models import solve as solving
from tests.cases import week_draft, week_plan
from tests.commands.test_commands import feederplan, load, save

CROWDED = {
    "ports": [{"id": "H", "role": "hub"}, {"id": "A", "import_teu": 250}],
    "vessels": [{"id": "V", "capacity_teu": 100, "speed_knots": 10, "cost_per_nm": 1}],
    "sailing": [{"from": "H", "to": "A", "nm": 10}],
}


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(CROWDED)


@pytest.fixture
def solver_finds(monkeypatch):
    """Makes every solve end with a plan. Returns the networks and options that it is given."""

    def arrange(plan, status="feasible"):
        given = []

        def solve(network, options, *_):
            given.append((network, options))
            return Result(plan, SolverReport("cg", status, 1, 0 if status == "optimal" else None))

        monkeypatch.setattr(solving, "solve", solve)
        monkeypatch.setattr("commands.progress.load_solver", lambda *_: None)
        return given

    return arrange


def test_rules_override_the_setting_both_ways(solver_finds):
    feederplan("convert net.json week.json --rules week")
    feederplan("convert week.json round.json --rules round")
    assert [load(name)["format"] for name in ("week.json", "round.json")] == [2, 1]
    assert "; a week" in feederplan("check net.json --rules week")
    given = solver_finds(Plan())
    for line in ("net.json --rules week", "week.json --rules round", "week.json"):
        feederplan(f"solve {line}")
    assert [network.is_week for network, _ in given] == [True, False, True]


def test_a_generated_week_and_the_template_lose_nothing():
    feederplan("generate --rules week --ports 4 --sources 6 --out a.json")
    for line in ("convert a.json b.xlsx", "convert b.xlsx c.zip", "convert c.zip d.json"):
        feederplan(line)
    assert load("d.json") == load("a.json") and load("a.json")["settings"]["rules"] == "week"
    feederplan("template --out t.xlsx")
    assert "168 TEU of imports, 284 TEU of exports; a week" in feederplan("check t.xlsx")


def test_as_published_refuses_format_2_before_it_compiles(monkeypatch):
    monkeypatch.delattr("commands.progress.load_solver")
    assert "This scenario is format 2" in feederplan("solve net.json --rules week --as-published", 2)


def test_cargo_left_by_round_rules_comes_before_the_proof(solver_finds):
    solver_finds(Plan(), "optimal")
    lines = CliRunner().invoke(app, "solve net.json").stdout.splitlines()
    assert lines[1].startswith(
        "This plan leaves 250 of 250 TEU behind. Only the rules of a round hold back 250"
    )
    assert "--rules week" in lines[1]
    assert lines[2].endswith("proved optimal in 1.0 s, with 250 TEU left behind")


def test_start_and_lock_take_a_weeks_workbook(solver_finds):
    save(week_draft("overflow-by-road"))
    given = solver_finds(plan := week_plan("overflow-by-road"))
    printed = feederplan("solve net.json --out p.xlsx --out p.json")
    assert "1 vessel, 1 voyage" in printed and "of all cargo), by road" in printed and "By road ¥" in printed
    for start in ("p.xlsx", "p.json"):
        feederplan(f"solve net.json --start {start} --lock 1")
        assert (given[-1][1].start, given[-1][1].locked) == (plan, plan.voyages)


@pytest.mark.parametrize(("ships", "row"), [(5, "V no. 5"), (250, "250 × V")])
def test_a_large_week_fits_a_screen_and_says_each_reason_once(solver_finds, ships, row):
    sources = [{"id": f"S{number}", "teu": 5} for number in range(60)]
    lanes = [{"source": source["id"], "port": "B", "cost_per_teu": 1} for source in sources]
    ports = [*CROWDED["ports"], {"id": "B", "max_vessel_teu": 0}]
    sailing = [{"from": one, "to": other, "nm": 10} for one, other in ("HA", "HB", "AB")]
    save(CROWDED | {"ports": ports, "sailing": sailing, "sources": sources, "trucking": lanes})
    solver_finds(Plan(tuple(Voyage("V", (Call.of("A", [], 1),), n % ships + 1) for n in range(250))))
    printed = feederplan("solve net.json --rules week").partition("This plan leaves")[2]
    assert row in printed and "250 voyages" in printed and len(printed.splitlines()) < 16
    assert printed.count("Left behind") == 1 and "S6 (5 TEU) and 53 more, 300 TEU in all" in printed
    with speaking("zh"):
        printed = feederplan("solve net.json --rules week --out plan.xlsx")
    assert "250 个航次" in printed and printed.count("警告：甩货") == 1
    _titles, heading, *cargo = openpyxl.load_workbook("plan.xlsx")["甩货"].values
    assert heading[0] == "以下 60 票，共 300 TEU：" and heading[4] in printed
    assert [(row[2], row[4]) for row in cargo] == [(5, None)] * 60
