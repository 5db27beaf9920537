"""Small concessions, tried one at a time and ranked by what they save."""

import math
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import ClassVar

from core.errors import InputError
from core.files.writing.table import Kind
from core.language import _, plural, words
from core.network import EPS
from core.past.wording import starts_from_now
from core.plan import Plan
from core.plan.certainty import CLOSED_PCT
from core.serial import to_data
from core.whatif.levers import Lever, describe, pull
from models.options import Options
from models.studies.certainty import certainty, is_proved
from models.studies.concessions import DEADLINE_H as DEADLINE_H
from models.studies.concessions import WINDOW_H as WINDOW_H
from models.studies.concessions import candidates
from models.studies.study import BOUNDS, Outcomes, Row, Standing, all_done, best_of, figures
from models.studies.task import Cells, Outcome, Task, cells_of, network_of

_BASELINE_TIMES = 5  # the baseline gets this many times a concession's seconds
_PASSES = 2


@dataclass(frozen=True)
class Savings:
    cells: Cells
    seconds: float = 1.0  # for each concession
    start: Plan | None = None
    seed: int = 0

    kind: ClassVar[str] = "savings"
    columns: ClassVar[dict[str, Kind]] = {
        "concession": "text",
        "saving": "money",
        "more_teu": "number",
        "cost": "money",
        "baseline_cost": "money",
        "vessels": "count",
        "left_teu": "number",
        "currency": "text",
        "note": "text",
        **BOUNDS,
        "baseline_bound": "money",
    }

    @property
    def title(self) -> str:
        return _(
            "{name}, {seconds} s a concession",
            name=network_of(self.cells).scenario.name,
            seconds=words.number(self.seconds),
        )

    def advance(self, outcomes: Outcomes) -> Standing:
        """The baseline, each concession, and a last solve that tests the answer."""
        tasks = [self._task(self.start, seconds=self.seconds * _BASELINE_TIMES)]
        last_s = [self.seconds * _BASELINE_TIMES]
        if not all_done(tasks, outcomes):
            return Standing([], tasks, [self.seconds] * 3 * len(network_of(self.cells).ports) + last_s)
        baseline = outcomes[tasks[0].key]
        if baseline.plan is None:
            return Standing(
                [], tasks, notes=(words.sentences([_("There is no baseline."), baseline.trouble or ""]),)
            )

        baseline, found, later_s = self._try_each(baseline, tasks, outcomes)
        solves: dict[Lever | None, list[Outcome]] = defaultdict(list)
        for task in (task for task in tasks if task.key in outcomes):
            solves[task.lever].append(outcomes[task.key])
        baseline = baseline.with_bound_of(solves[None])
        finding = ""
        if not all_done(tasks, outcomes):
            later_s += last_s
        elif any(outcome.beats(baseline) for outcome in found.values()):
            if not baseline.is_optimal:  # a gain is certain only below the baseline's bound
                tasks.append(self._proof(self.cells, baseline))
                proof = outcomes.get(tasks[-1].key, Outcome())
                baseline = best_of([baseline, proof]).with_bound_of([baseline, proof])
        elif found:  # what they cannot gain together, none can gain alone
            tasks.append(self._proof(self._all_conceded, baseline))
            together = outcomes.get(tasks[-1].key, Outcome())
            finding = _together(together, baseline, len(found))
            # Whatever is legal with one concession or none is legal with all, so this bound covers them.
            baseline = baseline.with_bound_of([together])
            solves = {lever: [*own, together] for lever, own in solves.items()}
        rows = [self._row(lever, outcome, baseline, solves[lever]) for lever, outcome in found.items()]
        rows.sort(key=lambda row: (-row.get("more_teu", -1), -row.get("saving", 0)))
        notes = starts_from_now(network_of(self.cells), self.start)
        return Standing(rows, tasks, later_s, baseline.result, notes, finding)

    def _try_each(
        self, baseline: Outcome, tasks: list[Task], outcomes: Outcomes
    ) -> tuple[Outcome, dict[Lever, Outcome], list[float]]:
        """Adds to `tasks`. Returns the baseline, each concession's best, and the limits of solves to come.

        A gain may be the search's luck and not the concession's doing. So a plan that is legal without
        its concession becomes the baseline, and every other gaining plan is repaired to do without, in
        case that beats the baseline. If it does, the gains are tried again.
        """
        levers = self._concessions(baseline.plan or Plan())
        found: dict[Lever, Outcome] = {}
        for _pass in range(_PASSES):
            before = baseline
            trials = {lever: self._task(baseline.plan, lever) for lever in levers}
            tasks += trials.values()
            for lever, task in trials.items():
                if outcome := outcomes.get(task.key):
                    found[lever] = best_of([outcome, found.get(lever, outcome)])
                    baseline = best_of([baseline, outcome.elsewhere(outcome.without_lever)])
            levers = [lever for lever in levers if lever in found and found[lever].beats(baseline)]
            if not all_done(tasks, outcomes):
                return baseline, found, [self.seconds] * max(len(levers), len(trials) // 5)
            repairs = [self._task(found[lever].plan) for lever in levers]
            tasks += repairs
            baseline = best_of([baseline, *(outcomes[task.key] for task in repairs if task.key in outcomes)])
            if not all_done(tasks, outcomes) or baseline is before:
                break
        return baseline, found, []

    def _task(self, start: Plan | None, lever: Lever | None = None, seconds: float | None = None) -> Task:
        return Task(self.cells, Options(seconds=seconds or self.seconds, seed=self.seed, start=start), lever)

    def _proof(self, cells: Cells, baseline: Outcome) -> Task:
        options = self._task(baseline.plan, seconds=self.seconds * _BASELINE_TIMES).options
        return Task(cells, replace(options, prove=True))

    @cached_property
    def _all_conceded(self) -> Cells:
        return cells_of(reduce(pull, self._possible, network_of(self.cells).scenario.to_draft()))

    def _concessions(self, baseline: Plan) -> list[Lever]:
        if not self._possible:
            network = network_of(self.cells)
            draft = network.scenario.to_draft()
            for lever in candidates(network, baseline):
                with suppress(InputError):  # such as a later closing at a port that never closes
                    pull(draft, lever)
                    self._possible[lever] = describe(lever, network.scenario)
        return list(self._possible)

    @cached_property
    def _possible(self) -> dict[Lever, str]:
        return {}

    def _row(self, lever: Lever, outcome: Outcome, baseline: Outcome, solves: list[Outcome]) -> Row:
        if outcome.totals and not outcome.beats(baseline):
            outcome = baseline.elsewhere(baseline.totals)
        outcome = outcome.with_bound_of(solves)
        row = {"concession": self._possible[lever], "lever": to_data(lever), **figures(outcome)}
        if outcome.totals and baseline.totals:
            more_teu, priority = outcome.totals.carries_more(baseline.totals)
            row |= {} if priority is None else {"priority": priority}
            row |= {
                "saving": baseline.totals.costs.total - outcome.totals.costs.total,
                "more_teu": more_teu,
                "baseline_cost": baseline.totals.costs.total,
                "baseline_bound": baseline.bound,
                "certainty": certainty(baseline, outcome),
                "result": to_data(outcome.result),
            }
        return row


def _together(outcome: Outcome, baseline: Outcome, count: int) -> str:
    """What the solve with every concession says of them, when none gained alone."""
    if outcome.totals is None or baseline.totals is None:
        return ""
    cost, currency = baseline.totals.costs.total, baseline.totals.currency
    opening = plural("With a longer solve", "With all {count} at once", count)
    if (more_teu := outcome.totals.carries_more(baseline.totals)[0]) > EPS:
        return _("{trial}, {teu} more can be carried.", trial=opening, teu=words.teu(more_teu))
    if outcome.beats(baseline):
        return _(
            "{trial}, a plan saves {amount}.",
            trial=opening,
            amount=words.money(cost - outcome.totals.costs.total, currency),
        )
    if outcome.bound is None or outcome.gap_pct is None:
        return _("{trial}, no better plan was found either, though that is no proof.", trial=opening)
    if outcome.is_optimal or (outcome.gap_pct <= CLOSED_PCT and not outcome.totals.left_teu):
        return _(
            "{trial}, no better plan was found either, and it is proved that there is none.", trial=opening
        )
    most = words.money(math.ceil(cost - outcome.bound), currency)
    if outcome.totals.left_teu:
        return _(
            "{trial}, no better plan was found either, and it is proved that they cannot save more than "
            "{most} while leaving as little behind.",
            trial=opening,
            most=most,
        )
    return _(
        "{trial}, no better plan was found either, and it is proved that they cannot save more than {most}.",
        trial=opening,
        most=most,
    )


def gains(rows: list[Row]) -> list[Row]:
    """The concessions worth having, the best first."""
    return [row for row in rows if row.get("more_teu", 0) > 0 or row.get("saving", 0) >= 0.01]


def in_words(row: Row) -> str:
    """What a concession gains, such as "saves ¥3,200"."""
    amount = words.money(abs(row["saving"]), row["currency"])
    if row["more_teu"] > 0:
        more = carries_more(row["more_teu"], row.get("priority"))
        if row["saving"] > 0:
            return _("{gain}, for {amount} less", gain=more, amount=amount)
        return _("{gain}, for {amount} more", gain=more, amount=amount)
    return _("saves {amount}", amount=amount)


def carries_more(teu: float, priority: float | None) -> str:
    if priority is None:
        return _("carries {teu} more", teu=words.teu(teu))
    return _("carries {teu} more of priority {priority}", teu=words.teu(teu), priority=words.number(priority))


def as_claimed(row: Row) -> str:
    """`in_words`, with a word of warning unless the bounds prove a gain."""
    return in_words(row) if is_proved(row) else _("{gain} (not proved)", gain=in_words(row))
