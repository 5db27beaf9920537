import re

import pytest

from core.language import said, speaking
from core.scenario.parsing import parse_scenario
from core.whatif.difference import Side, difference
from core.whatif.editing.edits import describe_edits
from core.whatif.levers import LEVERS, Lever, describe, pull, targets
from core.whatif.moves.voyages import hand_over
from core.whatif.naming import as_baseline, is_named_after_changes, name_after_changes
from core.whatif.variant import Variant
from core.workspace import Workspace
from tests.cases import network_of
from tests.core.whatif.week import WEEK_PLAN, week

_NAMES = re.compile(r"TEU|Rongqi|Xiaolan|Pearl|Jade")


def everything_said():
    scenario, lines = parse_scenario(week()), []
    for name, kind in LEVERS.items():
        target = None if kind.for_all else list(targets(scenario, name))[-1]
        lines.append(describe(Lever(name, 2, target, from_h=1, to_h=9, text="08:00-18:00"), scenario))
    for lever in (
        Lever("closure", from_h=30, to_h=60),
        Lever("working_hours", target="X", text="Mon-Sat 8:00-18:00"),
        Lever("low_water", 25),
        Lever("volumes", 10),
        Lever("trucking_prices", 10),
    ):
        lines += describe_edits(week(), pull(week(), lever))
    network = network_of(week())
    moved = Side("", network, hand_over(WEEK_PLAN, 1, ("Jade", 1)))
    return lines + [change.text for change in difference(Side("", network, WEEK_PLAN), moved).changes]


def test_levers_edits_and_differences_keep_their_facts():
    english = everything_said()
    with speaking("zh"):
        chinese = everything_said()
        assert [said(line) for line in english] == chinese
    assert [said(line) for line in chinese] == english
    names = {port["name"] for port in week()["ports"] if "name" in port}
    ours = (_NAMES.sub("", re.sub("|".join(names), "", line)) for line in chinese)
    assert [line for line in ours if re.search("[a-z]{2}", line)] == []


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_what_if_named_in_one_language_reads_in_both(tmp_path, language):
    def in_both(saved):
        with speaking("zh"):
            return saved.name, said(saved.name)

    workspace = Workspace(tmp_path)
    baseline = workspace.rename(workspace.add(parse_scenario(week())).id, "W1")
    id_ = workspace.add_variant(baseline.id, pull(week(), Lever("closure", 0, "R", None, 24, 48))).id
    with speaking(language):
        name_after_changes(workspace, Variant.of(workspace, id_))
    assert in_both(workspace.get(id_)) == ("Rongqi shut Tue", "Rongqi 周二封港")
    with speaking(language):
        variant = Variant.of(workspace, id_)
        assert is_named_after_changes(variant)
        adopted = workspace.adopt(id_, variant.saved.revision, *as_baseline(variant))
    assert in_both(adopted) == ("W1: Rongqi shut Tue", "W1：Rongqi 周二封港")
    assert in_both(workspace.rename(id_, "Typhoon")) == ("Typhoon", "Typhoon")
