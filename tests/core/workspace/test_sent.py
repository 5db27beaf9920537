import shutil
from dataclasses import replace

import pytest

from core.workspace import Missing, Workspace
from core.workspace.sent import Sent
from tests.cases import DATA
from tests.core.orders.test_orders import NETWORK
from tests.core.orders.test_orders import SENT as MONDAY

TUESDAY = replace(MONDAY, sailings=MONDAY.sailings[:1])


@pytest.fixture
def saved(tmp_path):
    workspace = Workspace(tmp_path)
    return workspace, Sent(workspace.database), workspace.add(NETWORK.scenario)


def test_a_scenario_and_its_what_ifs_share_what_was_sent_even_after_one_is_deleted(saved):
    workspace, record, base = saved
    record.add(base.id, MONDAY)
    what_if = workspace.add_variant(base.id)
    deeper, other = workspace.add_variant(what_if.id), workspace.copy(base.id)
    assert (record.last(deeper.id).orders, record.last(other.id)) == (MONDAY, None)
    record.add(deeper.id, TUESDAY)
    workspace.delete(what_if.id)
    assert record.last(base.id).orders == TUESDAY
    with pytest.raises(Missing):
        record.add(deeper.id, MONDAY)


def test_an_adopted_plan_and_the_one_before_it_share_one_record_while_either_is_kept(saved):
    workspace, record, base = saved
    record.add(base.id, MONDAY)
    what_if = workspace.add_variant(base.id)
    adopted = workspace.adopt(what_if.id, what_if.revision, NETWORK.scenario.to_draft(), "Tuesday")
    assert record.last(adopted.id).orders == MONDAY
    record.add(workspace.add_variant(adopted.id).id, TUESDAY)
    assert record.last(base.id).orders == TUESDAY
    workspace.delete(base.id)
    assert record.last(adopted.id).orders == TUESDAY
    workspace.delete(adopted.id)
    with workspace.database.transaction() as db:
        assert db.execute("SELECT * FROM sent").fetchall() == []


def test_sending_twice_keeps_the_marks_and_can_be_taken_back(saved):
    _, record, base = saved
    for orders in (MONDAY, TUESDAY, TUESDAY):
        record.add(base.id, orders)
    assert record.before(base.id, TUESDAY).orders == MONDAY
    assert record.before(base.id, MONDAY).orders == TUESDAY  # going back is a change too
    record.take_back(record.last(base.id).id)
    assert (record.last(base.id).orders, record.before(base.id, MONDAY)) == (MONDAY, None)


def test_a_released_workspace_gains_the_record_and_keeps_a_backup(tmp_path):
    shutil.copy(DATA / "formats" / "ec32a8d" / "workspace.sqlite", tmp_path)
    workspace = Workspace(tmp_path)
    what_if = workspace.last_opened()
    assert Sent(workspace.database).last(what_if.id) is None
    Sent(workspace.database).add(what_if.id, MONDAY)
    assert Sent(Workspace(tmp_path).database).last(what_if.parent_id).orders == MONDAY
    assert (tmp_path / "workspace-version-1.sqlite").exists()
