"""Plan on Monday, send orders, a typhoon on Tuesday, a late booking on Wednesday, and send the changes."""

import zipfile

from playwright.sync_api import expect

from core.generator.samples import SAMPLES
from core.workspace import Workspace
from tests.browser.driver import SOLVE_PATIENCE_MS, choose, download, go_to, settle
from tests.browser.test_what_if import press, re_plan


def set_now(page, text):
    page.locator(".st-key-whatif-now").get_by_role("button").first.click()
    box = page.get_by_test_id("stPopoverBody").get_by_test_id("stDateTimeInput")
    box.get_by_role("spinbutton").first.click()
    page.keyboard.type(text)
    page.get_by_role("button", name="Set", exact=True).click()
    expect(page.get_by_text("Voyages finished")).to_be_visible()
    settle(page)
    page.keyboard.press("Escape")


def adopt(page, workspace):
    re_plan(page)
    press(page, "Adopt as the plan")
    expect(page.get_by_text("is now the baseline")).to_be_visible()
    return workspace.plans.current(workspace.scenarios()[0].id)


def send_orders(page, folder, how=None):
    go_to(page, "Plan")
    press(page, "Orders")
    if how:
        page.get_by_text(how).click()
        settle(page)
    with zipfile.ZipFile(download(page, "Download and mark as sent", folder)) as pages:
        names = {name for name in pages.namelist() if name.endswith(".html")}
    expect(page.get_by_text("were marked as sent")).to_be_visible()
    page.get_by_role("dialog").get_by_role("button", name="Close").click()
    return names


def begun(plan, now_h):
    calls = [(voyage.ship_label, call) for voyage in plan.schedule.voyages for call in voyage.calls]
    return {(ship, call.port.id, call.start_h, call.on_teu) for ship, call in calls if call.start_h < now_h}


def test_a_week_is_lived(server, tabs, tmp_path):
    workspace = Workspace(server.data)
    week = workspace.add(SAMPLES["west-river-week"].load())
    start = week.inputs.scenario.settings.start
    page = tabs.open(f"{server.url}/what-if?scenario={week.id}", drawn=False)
    expect(page.get_by_text("The baseline plan costs")).to_be_visible(timeout=SOLVE_PATIENCE_MS)
    monday, everyone = workspace.plans.current(week.id), send_orders(page, tmp_path)

    go_to(page, "What-if")
    set_now(page, f"{start:%Y%m}{start.day + 1:02}0000")
    choose(page, "Port", "Rongqi")
    press(page, "Apply")
    tuesday = adopt(page, workspace)

    set_now(page, f"{start:%Y%m}{start.day + 2:02}0900")
    press(page, "Booking", "radio")
    page.get_by_role("combobox", name="Place").fill("厚街")
    page.get_by_role("option", name="Houjie").first.click()
    press(page, "Add booking")
    wednesday = adopt(page, workspace)

    first_h, second_h = tuesday.plan.past.now_h, wednesday.plan.past.now_h
    assert second_h - first_h == 33 and wednesday.schedule.is_legal and not wednesday.out_of_date
    assert begun(wednesday, first_h) == begun(monday, first_h) != set()
    assert begun(wednesday, second_h) == begun(tuesday, second_h)
    assert send_orders(page, tmp_path, "Only the changes") & everyone
    assert len(list(tmp_path.glob("*-changes-*.zip"))) == 1
    expect(page.get_by_text("Now is Wed")).to_be_visible()
