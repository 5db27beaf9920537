import json
import zipfile

import openpyxl
from playwright.sync_api import expect

from core.workspace import Workspace
from tests.browser.driver import download, settle
from tests.commands.test_orders import TYPHOON
from tests.core.files.test_writing_week import NETWORK, RESULT


def test_a_plan_that_is_out_of_date_never_downloads_as_current(server, tabs, tmp_path):
    workspace = Workspace(server.data)
    saved = workspace.add(NETWORK.scenario)
    workspace.plans.save(saved.id, saved.inputs, RESULT)
    page = tabs.open(f"{server.url}/plan?scenario={saved.id}", drawn=False)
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
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Orders").click()
    expect(page.get_by_role("dialog")).to_contain_text("plan again before you send orders")
    expect(page.get_by_role("dialog").get_by_test_id("stDownloadButton")).to_have_count(0)


def test_orders_are_sent_and_then_only_what_a_what_if_changes(server, tabs, tmp_path):
    workspace = Workspace(server.data)
    saved = workspace.add(NETWORK.scenario)
    workspace.plans.save(saved.id, saved.inputs, RESULT)
    page = tabs.open(f"{server.url}/plan?scenario={saved.id}", drawn=False)
    page.get_by_role("button", name="Orders").click()
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text("leaves 4 TEU behind")
    with zipfile.ZipFile(download(page, "Download and mark as sent", tmp_path)) as everything:
        assert "vessel-Pearl-1.ics" in everything.namelist()
    expect(dialog).to_contain_text("These orders were marked as sent")

    what_if = workspace.add_variant(saved.id, TYPHOON)
    workspace.plans.save(what_if.id, what_if.inputs, RESULT)
    page.goto(f"{server.url}/plan?scenario={what_if.id}")
    settle(page)
    page.get_by_role("button", name="Orders").click()
    expect(dialog).to_contain_text("4 of 6 pages have changed")
    dialog.get_by_text("Only the changes").click()
    settle(page)
    with zipfile.ZipFile(download(page, "Download and mark as sent", tmp_path)) as changes:
        assert "vessel-Pearl-1.html" not in changes.namelist()
        assert b"CHANGED" in changes.read("vessel-Pearl-2.html")
    dialog.get_by_role("button", name="They were not sent").click()
    expect(dialog).not_to_contain_text("These orders were marked as sent")
