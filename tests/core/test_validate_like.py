"""Taking rows over from an earlier scenario must change nothing but the time."""

import random
from dataclasses import replace

import pytest

from core.errors import InputError
from core.scenario.columns import TABLES
from core.scenario.parsing import parse_scenario
from tests.oracle import tiny_draft
from tests.river import river


def outcome(draft, like=None):
    try:
        scenario = parse_scenario(draft, like)
    except InputError as error:
        return error.faults
    assert scenario.fingerprint == replace(scenario).fingerprint  # a copy works its cells out afresh
    return scenario, scenario.fingerprint, scenario.to_draft()


@pytest.mark.parametrize("seed", range(10))
def test_an_edit_is_parsed_as_if_from_nothing(seed):
    dice, like = random.Random(seed), parse_scenario(tiny_draft(seed))
    for _ in range(30):
        draft = like.to_draft()
        rows = draft[dice.choice([table for table in TABLES if draft.get(table)])]
        row = rows[place := dice.randrange(len(rows))]
        match dice.randrange(4):
            case 0:
                del rows[place]
            case 1:
                rows.insert(dice.randrange(len(rows)), dict(row))
            case 2:
                dice.shuffle(rows)
            case _:
                row[dice.choice(list(row))] = dice.choice([None, "", "x", "7", 7, 7.5, -1, True, False])
        assert outcome(draft, like) == outcome(draft)


def test_true_is_not_taken_for_1():
    like, draft = parse_scenario(river()), river()
    draft["vessels"][1]["count"] = True
    assert [fault.column for fault in outcome(draft, like)] == ["count"]


def test_unchanged_rows_are_shared_and_drafts_are_not():
    like = parse_scenario(river())
    draft = like.to_draft()
    del draft["trucking"][1]
    draft["ports"][1]["import_teu"] = 5
    edited = parse_scenario(draft, like)
    assert edited.trucking[0] is like.trucking[0] and edited.trucking[-1] is like.trucking[-1]
    assert like.to_draft() == parse_scenario(river()).to_draft()
