"""A linear Pyomo model as the matrix that HiGHS takes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
import pyomo.environ as pyo
from numpy.typing import NDArray
from pyomo.repn import generate_standard_repn

from core.arrays import Floats

_ROWS_BETWEEN_CHECKS = 200


@dataclass(frozen=True)
class Matrix:
    lp: highspy.HighsLp
    variables: list[Any]  # by column

    def integer_values(self) -> tuple[NDArray[np.int32], Floats]:
        """The integer columns, and their variables' values."""
        columns = [column for column, variable in enumerate(self.variables) if variable.is_integer()]
        values = [self.variables[column].value or 0 for column in columns]
        return np.array(columns, dtype=np.int32), np.array(values, dtype=float)

    def load(self, values: Floats) -> None:
        for variable, value in zip(self.variables, values.tolist(), strict=False):
            variable.set_value(round(value) if variable.is_integer() else value, skip_validation=True)


def compile_model(model: Any, remaining_s: Callable[[], float]) -> Matrix | None:
    """None if the time runs out first, which Pyomo's own compilers would not notice."""
    variables = [variable for variable in model.component_data_objects(pyo.Var) if not variable.fixed]
    column_of = {id(variable): column for column, variable in enumerate(variables)}
    starts, columns, weights, lower, upper = [0], [], [], [], []
    for row, constraint in enumerate(model.component_data_objects(pyo.Constraint, active=True)):
        if row % _ROWS_BETWEEN_CHECKS == 0 and remaining_s() <= 0:
            return None
        low, body, high = constraint.to_bounded_expression(evaluate_bounds=True)
        terms = _linear(body)
        columns += [column_of[id(variable)] for variable in terms.linear_vars]
        weights += terms.linear_coefs
        starts.append(len(columns))
        lower.append(-np.inf if low is None else low - terms.constant)
        upper.append(np.inf if high is None else high - terms.constant)

    (objective,) = model.component_data_objects(pyo.Objective, active=True)
    if objective.sense != pyo.minimize:
        raise ValueError("the objective must be minimised")
    terms = _linear(objective.expr)
    # HiGHS does not look at a model with no columns, so such a one gets a column fixed at zero.
    bounds = np.array([variable.bounds for variable in variables] or [(0, 0)], dtype=float)
    costs = np.zeros(len(bounds))
    costs[[column_of[id(variable)] for variable in terms.linear_vars]] = terms.linear_coefs

    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_ = len(bounds), len(lower)
    lp.col_cost_, lp.offset_ = costs, float(terms.constant)
    lp.col_lower_ = np.where(np.isnan(bounds[:, 0]), -np.inf, bounds[:, 0])
    lp.col_upper_ = np.where(np.isnan(bounds[:, 1]), np.inf, bounds[:, 1])
    lp.row_lower_, lp.row_upper_ = np.array(lower, dtype=float), np.array(upper, dtype=float)
    kinds = highspy.HighsVarType
    lp.integrality_ = [kinds.kInteger if v.is_integer() else kinds.kContinuous for v in variables]
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = starts, columns, weights
    return Matrix(lp, variables)


def _linear(expression: Any) -> Any:
    terms = generate_standard_repn(expression, quadratic=False)
    if not terms.is_linear():
        raise ValueError(f"not linear: {expression}")
    return terms
