"""A one-port scenario and its two plans, for tests of saved work."""

from core.plan import Call, Plan, Result, SolverReport, Voyage
from core.scenario.parsing import parse_scenario
from tests.cases import case_draft

DEAR = Plan((Voyage("V100", (Call("A"),)),))  # costs 340
CHEAP = Plan((Voyage("V200", (Call("A"),)),))  # costs 260


def draft(name="Week", import_teu=20):
    cells = case_draft("large-vessel-cheaper")
    cells["settings"]["name"] = name
    cells["ports"][1]["import_teu"] = import_teu
    return cells


def scenario(name="Week", import_teu=20):
    return parse_scenario(draft(name, import_teu))


def result(plan, solver="cg", status="feasible", **report):
    return Result(plan, SolverReport(solver, status, 1.0, **report))


def imports_of(saved):
    return saved.inputs.draft()["ports"][1]["import_teu"]
