import json

import openpyxl
from playwright.sync_api import expect

from core.workspace import Workspace
from tests.browser.driver import download, settle
from tests.core.files.test_writing_week import NETWORK, RESULT


def test_a_plan_that_is_out_of_date_never_downloads_as_current(server, tabs, tmp_path):
    workspace = Workspace(server.data)
    saved = workspace.add(NETWORK.scenario)
    workspace.plans.save(saved.id, saved.inputs, RESULT)
    page = tabs.open(f"{server.url}/plan?scenario={saved.id}")
    menu = page.get_by_test_id("stPopoverButton").filter(has_text="Download")
    menu.click()
    current = download(page, "Plan (JSON)", tmp_path)
    assert current.name == "Example-week-plan.json" and "out_of_date" not in json.loads(current.read_bytes())

    draft = NETWORK.scenario.to_draft()
    draft["sources"][0]["teu"] = 200
    workspace.edit(saved.id, saved.revision, draft)  # as another tab would
    assert json.loads(download(page, "Plan (JSON)", tmp_path).read_bytes())["out_of_date"]

    page.reload()
    settle(page)
    menu.click()
    expect(page.get_by_test_id("stPopoverBody")).to_contain_text("This plan is out of date.")
    workbook = download(page, "Workbook", tmp_path)
    assert workbook.name == "OUT-OF-DATE-Example-week-plan.xlsx"
    assert openpyxl.load_workbook(workbook).worksheets[0]["A2"].value == "OUT OF DATE"
