import pytest

from core.workspace import open_workspace
from pages.parts import state
from pages.parts.upload import upload_panel
from tests.core.files.reading.making import CLEAN, SAVED, SOURCES, STARTED, csv_files, plus, workbook
from tests.core.files.reading.test_plans import EXPORTED, PLAN
from tests.pages.keeping.tabs import press, rerun, said, tab


@pytest.fixture(autouse=True)
def no_workers(monkeypatch):
    monkeypatch.setattr(state, "shared_queue", lambda: None)


@pytest.fixture
def app(own_data_folder):
    return tab(upload_panel, open_workspace().add(CLEAN).id)


def upload(app, files):
    app.file_uploader[0].set_value([(name, data, "application/octet-stream") for name, data in files])
    return rerun(app)


def opened(app):
    return open_workspace().get(app.query_params[state.PARAMETER])


def test_a_whole_scenario_opens_at_once_and_says_what_was_read(app):
    upload(app, [(path.name, path.read_bytes()) for path in (SAVED / "csv-gbk").iterdir()])
    assert opened(app).inputs.scenario == CLEAN
    told = said(app.success, app.markdown, app.caption)
    assert all(part in told for part in ("Opened market-p10-s10", "10 ports", "90 trucking rows", "GBK"))
    assert f"{sum(source.teu for source in CLEAN.sources):g} TEU of exports" in told


def test_faults_come_in_one_table_and_change_nothing(app):
    before = opened(app)
    upload(app, workbook(sources=[SOURCES[0], ["S1", 22, 113, "![a](b)"], ["S2", 22, 113, -1]]))
    faults = app.table[0].value
    assert len(faults) == 2 and "row 2" in faults["Where"][0] and r"\!\[a\]" in faults["What is wrong"][0]
    assert (opened(app).id, opened(app).revision) == (before.id, before.revision)


def add_file(app, name, data):
    uploader = app.file_uploader[0]
    uploader._files = uploader._get_files_to_register()  # as in a browser, the earlier ones stay
    uploader.upload(name, data, "application/octet-stream")
    return rerun(app)


def test_a_corrected_workbook_under_a_new_name_takes_the_place_of_the_first(app):
    upload(app, workbook(sources=[SOURCES[0], ["S1", 22, 113, -1]]))
    add_file(app, "corrected.xlsx", workbook()[0][1])
    assert "Opened" in said(app.success) and not app.error


def test_a_corrected_table_takes_the_place_of_that_table_only(app):
    files = csv_files()
    upload(app, [files[0], ("sources.csv", b"id,teu\nS1,many\n"), *files[2:]])
    assert "to put right" in said(app.error)
    add_file(app, "sources (1).csv", files[1][1])
    scenario = opened(app).inputs.scenario
    assert [source.teu for source in scenario.sources] == [30, 12] and scenario.ports != CLEAN.ports


def test_questions_are_answered_one_after_another(app):
    upload(app, workbook(sources=plus(SOURCES, "Dedline", "04/03/2027 08:00"), settings=STARTED))
    app.selectbox[0].set_value("deadline_h")
    rerun(app).selectbox[1].set_value("day-first")
    press(rerun(app), "Open this scenario")
    assert opened(app).inputs.scenario.sources[0].deadline_h == 72


def test_one_table_waits_for_a_click_and_can_be_undone(app):
    upload(app, csv_files()[1:2])
    assert opened(app).inputs.scenario == CLEAN
    app.button(key="upload.take").click()
    assert "Replaced the sources" in said(rerun(app).success)
    assert [source.teu for source in opened(app).inputs.scenario.sources] == [30, 12]
    assert opened(press(app, "Undo")).inputs.scenario == CLEAN


def test_an_uploaded_plan_is_saved_and_checked(app):
    upload(app, [("plan.xlsx", EXPORTED)])
    assert open_workspace().plans.current(opened(app).id).plan == PLAN
    assert "The plan has 2 voyages" in said(app.warning, app.info)
