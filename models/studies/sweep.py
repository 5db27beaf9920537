"""One what-if lever over a range of amounts."""

import json
import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import ClassVar

from core.errors import InputError
from core.files.writing.table import Kind
from core.language import _, words
from core.network import Network, build_network
from core.past.wording import starts_from_now
from core.plan import Plan
from core.scenario.parsing import parse_scenario
from core.serial import to_data
from core.whatif.levers import LEVERS, Lever, describe, pull, targets
from models.options import Options
from models.studies.certainty import certainty
from models.studies.study import (
    BOUNDS,
    FIGURES,
    Outcomes,
    Row,
    Standing,
    all_done,
    best_of,
    figures,
)
from models.studies.task import Cells, Outcome, Task, cells_of, legal_totals, network_of

MOST_POINTS = 41
SWEEPABLE = tuple(kind for kind, lever in LEVERS.items() if lever.unit is not None)


@dataclass(frozen=True)
class _Point:
    lever: Lever
    words: str
    cells: Cells = ""
    network: Network | None = None  # None when the lever cannot go this far
    refusal: str = ""


@dataclass(frozen=True)
class Sweep:
    cells: Cells
    lever: str
    amounts: tuple[float, ...]
    target: str | None = None
    seconds: float = 2.0
    start: Plan | None = None
    seed: int = 0

    kind: ClassVar[str] = "sweep"
    columns: ClassVar[dict[str, Kind]] = {
        "amount": "exact",
        "setting": "text",
        **FIGURES,
        **BOUNDS,
    }

    @property
    def title(self) -> str:
        scenario, lever = network_of(self.cells).scenario, LEVERS[self.lever]
        subject = words.lowered(lever.title)
        if self.target:
            target = targets(scenario, self.lever).get(self.target, self.target)
            subject = _("{lever} of {target}", lever=subject, target=target)
        first, last = words.number(self.amounts[0]), words.number(self.amounts[-1])
        return _(
            "{name}: {lever}, {first} to {last} {unit}",
            name=scenario.name,
            lever=subject,
            first=first,
            last=last,
            unit=lever.unit_title,
        )

    def advance(self, outcomes: Outcomes) -> Standing:
        """Each point is solved by itself, then again from the plan of each neighbour."""
        points = [point for point in self._points if point.network]
        if not points or (len(self._points) > 1 and len(points) == 1 and not points[0].lever.amount):
            raise InputError(next(point.refusal for point in self._points if point.refusal))
        options = Options(seconds=self.seconds, seed=self.seed, start=self.start)
        tasks = [Task(point.cells, options) for point in points]
        later_s = [self.seconds / 2] * (2 * len(points) - 2)
        if all_done(tasks, outcomes):
            plans, later_s = [outcomes[task.key].plan for task in tasks], []
            tasks += [
                Task(point.cells, replace(options, seconds=self.seconds / 2, start=plans[neighbour]))
                for place, point in enumerate(points)
                for neighbour in (place - 1, place + 1)
                if 0 <= neighbour < len(points) and plans[neighbour] not in (None, plans[place])
            ]
        done = [task for task in tasks if task.key in outcomes]
        begun = [
            point for point in self._points if point.refusal or any(t.cells == point.cells for t in done)
        ]
        bests = [self._best(point, done, outcomes) for point in begun]
        notes = starts_from_now(network_of(self.cells), self.start)
        return Standing(list(map(_row, begun, bests, [Outcome(), *bests])), tasks, later_s, notes=notes)

    def _best(self, point: _Point, done: list[Task], outcomes: Outcomes) -> Outcome:
        """The best of the plans from every point that are legal at this one.

        A plan stays legal when a limit is loosened, so no looser setting can come out worse.
        """
        if point.network is None:
            return Outcome(error=point.refusal)
        own = [outcomes[task.key] for task in done if task.cells == point.cells]
        borrowed = (self._borrowed(point, task, outcomes[task.key]) for task in done)
        return best_of([*own, *borrowed]).with_bound_of(own)

    def _borrowed(self, point: _Point, task: Task, outcome: Outcome) -> Outcome:
        if (point.lever, task.key) not in self._judged and point.network:
            self._judged[point.lever, task.key] = outcome.elsewhere(legal_totals(point.network, outcome.plan))
        return self._judged.get((point.lever, task.key), Outcome())

    @cached_property
    def _judged(self) -> dict[tuple[Lever, str], Outcome]:
        return {}

    @cached_property
    def _points(self) -> list[_Point]:
        return [self._point(Lever(self.lever, amount, self.target)) for amount in self.amounts]

    def _point(self, lever: Lever) -> _Point:
        base = network_of(self.cells).scenario
        relative = LEVERS[lever.kind].sets is None
        in_words = _("As it is") if relative and not lever.amount else describe(lever, base)
        try:
            draft = pull(json.loads(self.cells), lever, self.start)
            network = build_network(parse_scenario(draft))
        except InputError as error:
            return _Point(lever, in_words, refusal=str(error))
        # The evaluator reads the arrays, so the points need not each keep their own long tables.
        return _Point(lever, in_words, cells_of(draft), replace(network, scenario=base))


def _row(point: _Point, best: Outcome, before: Outcome) -> Row:
    """Its certainty is that of the step from the point before."""
    row: Row = {"amount": point.lever.amount, "setting": point.words, "lever": to_data(point.lever)}
    result = to_data(best.result) if best.totals else None
    return row | figures(best) | {"certainty": certainty(before, best), "result": result}


def steps(rows: list[Row]) -> list[Row]:
    """The points that have a plan, and follow one that has."""
    return [row for before, row in pairwise(rows) if "cost" in before and "cost" in row]


def amounts_between(first: float, last: float, step: float) -> tuple[float, ...]:
    if not step > 0:
        raise InputError(_("The step must be more than 0"))
    low, high = sorted((first, last))
    steps = (high - low) / step + 1e-9
    if not steps < MOST_POINTS:
        raise InputError(
            _("A sweep has at most {most} points: take a larger step or a shorter range", most=MOST_POINTS)
        )
    return tuple(round(low + place * step, 9) + 0.0 for place in range(math.floor(steps) + 1))
