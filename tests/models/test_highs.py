import subprocess
import sys
import threading
from pathlib import Path
from random import Random

import pyomo.environ as pyo
import pytest

from models.highs import solve_pyomo


def plenty():
    return 60.0


def cover(need=7):
    model = pyo.ConcreteModel()
    model.take = pyo.Var(range(3), domain=pyo.Binary)
    model.enough = pyo.Constraint(expr=3 * model.take[0] + 4 * model.take[1] + 6 * model.take[2] >= need)
    model.cost = pyo.Objective(expr=10 + 4 * model.take[0] + 5 * model.take[1] + 6 * model.take[2])
    return model


def market_split():
    """Easy to find solutions for, and far too hard to finish."""
    random, model = Random(0), pyo.ConcreteModel()
    model.take = pyo.Var(range(60), domain=pyo.Binary)
    model.miss = pyo.Var(range(7), domain=pyo.NonNegativeReals)
    model.rows = pyo.ConstraintList()
    for miss in model.miss.values():
        weights = [random.randrange(100) for _ in model.take]
        model.rows.add(sum(w * model.take[i] for i, w in enumerate(weights)) + miss == sum(weights) // 2)
    model.cost = pyo.Objective(expr=sum(model.miss.values()))
    return model


def test_the_optimum_is_left_in_the_variables():
    model = cover()
    outcome = solve_pyomo(model, plenty)
    assert (outcome.status, outcome.objective, outcome.bound) == ("optimal", 19, pytest.approx(19))
    assert [take.value for take in model.take.values()] == [1, 1, 0]


def test_fixed_variables_are_constants():
    model = cover()
    model.take[2].fix(1)
    assert solve_pyomo(model, plenty).objective == 20
    model.take.fix(1)
    assert solve_pyomo(model, plenty).objective == 25
    model.take.fix(0)
    assert solve_pyomo(model, plenty).status == "infeasible"


def test_infeasible_and_out_of_time_differ():
    assert solve_pyomo(cover(need=14), plenty).status == "infeasible"
    outcome = solve_pyomo(cover(), lambda: 0.0)
    assert (outcome.status, outcome.values) == ("stopped", None)


def test_an_abandoned_solve_keeps_its_solution_and_the_next_one_works():
    for threads in (2, 1, 2):
        found, model = threading.Event(), market_split()
        outcome = solve_pyomo(
            model, lambda found=found: 0.0 if found.is_set() else 60.0, threads=threads, on_solution=found.set
        )
        assert outcome.status == "stopped"
        assert pyo.value(model.cost) == pytest.approx(outcome.objective)
        assert solve_pyomo(cover(), plenty, threads=3 - threads).objective == 19


def test_python_exits_cleanly_over_an_abandoned_solve():
    script = (
        "from tests.models.test_highs import *; found = threading.Event(); "
        "solve_pyomo(market_split(), lambda: 0 if found.is_set() else 600, threads=2, on_solution=found.set);"
        "sys.exit(3)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=Path(__file__).parents[2], capture_output=True, timeout=120
    )
    assert (done.returncode, done.stdout, done.stderr) == (3, b"", b"")
