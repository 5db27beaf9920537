"""The evaluator against the oracle's own statement of the rules."""

from collections import Counter

import pytest

from core.evaluate import evaluate
from core.files.plan_json import parse_plan
from core.plan.schedule import Rule
from core.scenario.columns import COLUMNS, columns_in
from tests.cases import WEEK_EXPECTED, network_of, week_draft
from tests.week_oracle import best_outcome, random_plan, tiny_week, with_margins, with_priorities
from tests.week_rules import Rules


def test_the_oracle_finds_the_best_of_each_case():
    for name, expected in WEEK_EXPECTED.items():
        assert best_outcome(week_draft(name)) == pytest.approx(expected), name


def test_tiny_weeks_use_every_new_column():
    drafts = [with_priorities(with_margins(tiny_week(seed), seed), seed) for seed in range(30)]
    for table, columns in COLUMNS.items():
        rows = [row for d in drafts for row in ([d[table]] if table == "settings" else d[table])]
        assert set(columns) - set(columns_in(1).get(table, ())) <= {column for row in rows for column in row}


def test_the_evaluator_and_the_oracle_agree_on_random_plans():
    seen = Counter()
    for seed in range(120):
        draft = tiny_week(seed) if seed % 3 else with_margins(tiny_week(seed), seed)
        network, rules = network_of(draft), Rules(draft)
        for number in range(12):
            plan = random_plan(draft, (seed, number))
            schedule, expected = evaluate(network, parse_plan(plan)), rules.judge(plan)
            found = (schedule.left_teu, schedule.cost) if schedule.is_legal else None
            assert found == pytest.approx(expected, abs=1e-6), (seed, number)
            seen.update(violation.rule for violation in schedule.violations)
            seen["legal"] += schedule.is_legal and bool(schedule.voyages)
    assert seen["legal"] > 100
    assert set(Rule) - set(seen) == {Rule.UNKNOWN, Rule.PAST}
