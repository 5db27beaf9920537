import time
from dataclasses import replace
from types import SimpleNamespace

import pytest

from core.errors import InputError
from core.scenario.parsing import parse_scenario
from core.workspace import Workspace, data_folder
from models.studies import background
from models.studies.sweep import Sweep
from tests.models.studies.helpers import APART, cells, two_ports

STUDY = Sweep(cells(two_ports()), "closing", (1,), "B", seconds=0.2)


def test_a_study_that_is_giving_way_stops_cleanly_and_says_that_it_keeps_no_locks():
    scenario = Workspace(data_folder()).add(parse_scenario(two_ports()))
    saved = background.start(STUDY, replace(scenario, locked=APART.voyages))
    try:
        saved.give_way_to(SimpleNamespace(lend_cores=lambda tell: tell(0)))
        while saved.is_running and saved.record() is None:
            time.sleep(0.05)
    finally:
        saved.stop()
    record = saved.record()
    assert (saved.error(), record.done, record.total) == (None, 0, 1)
    assert record.notes == ("This study was free to change the scenario's 2 locked voyages.",)


def test_a_data_folder_that_cannot_be_written_is_named():
    data_folder().write_bytes(b"")
    with pytest.raises(InputError, match=r"cannot be saved in .*studies"):
        background.start(STUDY)
