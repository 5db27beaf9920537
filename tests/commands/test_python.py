"""The calls of `import feederplan`. tests/test_packaging.py runs them from a wheel."""

import ast
import re

import pytest

from commands.python import calls
from core.plan import Plan, Result, SolverReport
from tests.cases import week_network, week_plan
from tests.source import ROOT, modules


@pytest.fixture
def solution():
    return calls.evaluate(week_network("second-voyage").scenario, week_plan("second-voyage"))


def test_the_package_offers_these_calls_and_the_docs_name_each():
    ((_, top),) = modules("commands/python/top.py")
    offered = next(ast.literal_eval(node.value) for node in top.body if isinstance(node, ast.Assign))
    assert offered == calls.__all__
    documented = re.findall(r"`(\w+)[(`]", (ROOT / "docs" / "python.md").read_text(encoding="utf-8"))
    assert set(offered) <= set(documented)


def test_a_plan_is_judged_anew_in_an_edited_scenario(solution):
    cells = solution.scenario.to_draft()
    cells["vessels"][0]["capacity_teu"] = 1
    edited = calls.evaluate(calls.parse(cells), solution)
    assert not solution.broken_rules and edited.broken_rules and not edited.is_optimal
    assert "breaks" in repr(edited)
    assert "left behind" in repr(calls.evaluate(solution.scenario, Plan()))


def test_tables_keep_their_keys_and_figures_in_chinese(solution):
    english = calls.tables(solution)
    with calls.speaking("zh"):
        chinese = calls.tables(solution)
    assert list(chinese) == list(english)
    assert list(chinese["Voyages"]["航次"]) == list(english["Voyages"]["Voyage"]) == [1, 2]
    assert list(calls.tables(solution.scenario)["ports"]["id"]) == [row.id for row in solution.scenario.ports]


@pytest.mark.parametrize("suffix", [".json", ".zip"])
def test_what_is_written_reads_back(solution, tmp_path, suffix):
    calls.write(solution, tmp_path / f"plan{suffix}")
    calls.write(solution.scenario, tmp_path / f"week{suffix}")
    again = calls.evaluate(
        calls.read(tmp_path / f"week{suffix}"), calls.read_plan(tmp_path / f"plan{suffix}")
    )
    assert (again.plan, again.cost) == (solution.plan, solution.cost)


def test_an_assumption_in_reading_is_a_warning(tmp_path):
    (tmp_path / "ports.csv").write_text("id,role,colour\nH,hub,red\n", encoding="utf-8")
    (tmp_path / "vessels.csv").write_text(
        "id,capacity_teu,speed_knots,cost_per_nm\nV,100,8,1\n", encoding="utf-8"
    )
    with pytest.warns(calls.Note) as notes:
        calls.read(tmp_path)
    assert any("colour" in str(note.message) for note in notes)


def test_bad_input_and_no_plan_are_said_plainly(solution, tmp_path, monkeypatch):
    with pytest.raises(calls.InputError, match="choose west-river-week"):
        calls.sample("nowhere")
    with pytest.raises(calls.InputError, match="must end in"):
        calls.write(solution.scenario, tmp_path / "week.geojson")
    with pytest.raises(calls.InputError, match="more than 0"):
        calls.solve(solution.scenario, seconds=0)
    declined = Result(None, SolverReport("mip", "declined", 0, notes=("Too large.",)))
    monkeypatch.setattr("models.solve.solve", lambda network, options: declined)
    with pytest.raises(calls.NoPlan, match="Too large"):
        calls.solve(solution.scenario, "mip")
