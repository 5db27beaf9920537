"""Studies saved by release 0.1 open, and resume without solving again. Never rewrite these files."""

import shutil

import pytest

from core.workspace import data_folder
from models.options import Options
from models.studies.background import saved_studies
from models.studies.journal import Journal
from models.studies.task import Task
from tests.cases import DATA
from tests.models.studies.helpers import exactly, run


@pytest.fixture(params=["experiment", "fleet-mix", "savings", "sweep"])
def saved(request):
    shutil.copytree(DATA / "formats" / "studies-1" / request.param, data_folder() / "studies" / "old")
    (saved,) = saved_studies()
    return saved


def test_it_opens_and_claims_no_proof(saved):
    record = saved.record()
    assert record.is_complete and record.title == saved.study.title
    assert record.to_csv().decode("utf-8-sig").splitlines()[0] == ",".join(record.columns)
    assert record.to_workbook() and "is proved" not in record.verdict


def test_it_resumes_with_every_solve_and_gives_the_same_rows(saved):
    stored, keys, asked = saved.record(), set(Journal(saved.folder / "solves.jsonl").outcomes), []
    record = run(saved.study, saved.folder, lambda data: asked.append(data) or exactly(data))
    wanted = saved.study.advance(Journal(saved.folder / "solves.jsonl").outcomes).tasks
    assert len(keys) == stored.done and keys <= {task.key for task in wanted}
    # Find savings has since gained a last solve, for the baseline's bound.
    assert [data["options"]["prove"] for data in asked] == [True] * (stored.kind == "savings")
    assert list(record.columns)[: len(stored.columns)] == list(stored.columns)
    for old, new in zip(stored.rows, record.rows, strict=True):
        assert [new.get(name) for name in stored.columns] == [old.get(name) for name in stored.columns]


def test_a_later_option_changes_the_key_where_it_is_set():
    assert Task("{}", Options()).key != Task("{}", Options(prove=True)).key
