"""A planner's what-if from the first click to a restart of the server."""

import openpyxl
from playwright.sync_api import expect

from core.generator.samples import SAMPLES
from core.workspace import Workspace
from tests.browser.driver import (
    SOLVE_PATIENCE_MS,
    choose,
    download,
    go_to,
    press,
    set_number,
    settle,
    stop_drawing,
)


def upload(page, path):
    press(page, "Upload", "tab")
    page.locator("input[type=file]").set_input_files(path)
    expect(page.get_by_role("status").filter(has_text="Opened")).to_be_visible()
    settle(page)


def search_briefly(page):
    press(page, "Locks and options")
    set_number(page, "Seconds to search", 1)
    page.keyboard.press("Escape")


def re_plan(page):
    press(page, "Re-plan")
    expect(page.get_by_role("button", name="Download changes")).to_be_visible(timeout=SOLVE_PATIENCE_MS)
    expect(page.get_by_text("Out of date")).to_have_count(0, timeout=SOLVE_PATIENCE_MS)
    settle(page)


def select_cell(page, column):
    """In the grid's second row. It is a canvas, so only its own record of the selection can be watched."""
    grid = page.get_by_test_id("stDataFrame").first
    grid.click(position={"x": 70, "y": 80})
    for step in range(column + 1):
        if step:
            page.keyboard.press("ArrowRight")
        expect(grid.get_by_test_id(f"glide-cell-{step + 1}-1")).to_be_focused()


def type_down(page, column, values):
    """One cell after another, without waiting for the page in between."""
    select_cell(page, column)
    for row, value in enumerate(values, start=1):
        expect(page.get_by_test_id(f"glide-cell-{column + 1}-{row}")).to_be_focused()
        page.keyboard.press("Enter")
        box = page.locator("#portal input")
        box.fill(value)
        expect(box).to_have_value(value)
        box.press("Enter")
        expect(box).to_have_count(0)


def test_a_late_port_and_a_barge_fewer(own_server, tabs, tmp_path):
    Workspace(own_server.data).add(SAMPLES["nansha-week"].load())
    page = tabs.open(f"{own_server.url}/what-if")  # with no plan yet
    choose(page, "Port", "Rongqi")
    page.get_by_label("Hours").fill("6")
    page.get_by_role("button", name="Apply").dblclick()
    settle(page)
    edits = page.locator(".st-key-whatif-edits")
    expect(edits.get_by_role("listitem")).to_have_count(1)
    press(page, "Fleet", "radio")
    choose(page, "Vessel type", "200 TEU")
    press(page, "Apply")
    expect(edits).to_contain_text("Rongqi opens Mon 1 Mar 14:00, was 08:00")
    expect(edits.get_by_role("listitem")).to_have_count(2)
    search_briefly(page)
    re_plan(page)
    expect(page.get_by_test_id("stDeckGlJsonChart")).to_have_count(2)

    press(page, "Tables", "radio")
    type_down(page, 2, ["11", "12", "13"])
    expect(edits.get_by_role("listitem")).to_have_count(5)
    re_plan(page)
    answer = page.locator(".st-key-whatif-answer")
    seen = edits.inner_text(), answer.inner_text()

    workspace = Workspace(own_server.data)
    variant, baseline = workspace.scenarios()
    plan = workspace.plans.current(variant.id)
    calls = {call.port.label: call for voyage in plan.schedule.voyages for call in voyage.calls}
    assert [calls[port.label].off_teu for port in plan.network.ports[1:4]] == [11, 12, 13]
    assert plan.schedule.is_legal and not plan.out_of_date and calls["Rongqi"].start_h >= 14
    assert plan.network.count[-1] == baseline.inputs.network.count[-1] - 1
    book = openpyxl.load_workbook(download(page, "Download changes", tmp_path))
    total = next(row for row in book["Difference"].values if row[0] == "Total cost")
    assert [round(cost) for cost in total[2:4]] == [
        round(workspace.plans.current(baseline.id).schedule.cost),
        round(plan.schedule.cost),
    ]

    stop_drawing(page.context)
    page.reload()
    expect(answer).to_have_text(seen[1], use_inner_text=True)
    expect(edits).to_have_text(seen[0], use_inner_text=True)
    page.goto("about:blank")
    own_server.restart(kill=True)
    page.goto(f"{own_server.url}/what-if")
    expect(answer).to_have_text(seen[1], use_inner_text=True)
    expect(edits).to_have_text(seen[0], use_inner_text=True)
    expect(page.get_by_role("button", name="Undo")).to_be_enabled()


def test_a_week_is_uploaded_hit_by_a_typhoon_on_a_tablet_exported_and_uploaded_again(server, tabs, tmp_path):
    workspace = Workspace(server.data)
    page = tabs.open(server.url, drawn=False)
    upload(page, SAMPLES["west-river-week"].workbook)
    # Not the newest, if another test has uploaded the same week.
    baseline = next(saved for saved in workspace.scenarios() if saved.name == "West River week")
    go_to(page, "What-if")
    page.set_viewport_size({"width": 820, "height": 1180})
    choose(page, "Port", "Rongqi")
    assert page.get_by_test_id("stForm").bounding_box()["width"] > 600
    press(page, "Apply")
    press(page, "Booking", "radio")
    page.get_by_role("combobox", name="Place").fill("厚街")
    page.get_by_role("option", name="Houjie").first.click()
    press(page, "Add booking")
    expect(page.locator(".st-key-whatif-edits")).to_contain_text("Houjie booking 1 (10 TEU export, due Fri")
    search_briefly(page)
    re_plan(page)
    press(page, "Adopt as the plan")
    expect(page.get_by_text("is now the baseline")).to_be_visible()

    adopted = workspace.scenarios()[0]
    assert adopted.parent_id is None and "West River week: Rongqi shut Tue" in adopted.name
    plan = workspace.plans.current(adopted.id)
    assert plan.schedule.is_legal and not plan.out_of_date and not plan.schedule.left_teu
    assert workspace.get(baseline.id).inputs.key == baseline.inputs.key
    assert not workspace.plans.current(baseline.id).schedule.left_teu

    page.set_viewport_size({"width": 1366, "height": 768})
    go_to(page, "Plan")
    page.get_by_test_id("stPopoverButton").filter(has_text="Download").click()
    workbook = download(page, "Workbook", tmp_path)
    page.goto(f"{server.url}/?scenario={baseline.id}")
    workspace.delete(adopted.id)  # or the upload would only open it again
    settle(page)
    upload(page, workbook)
    expect(page.get_by_text("It breaks no rule.")).to_be_visible()
    again = workspace.scenarios()[0]
    assert again.id != adopted.id and again.fingerprint == adopted.fingerprint
    assert workspace.plans.current(again.id).plan == plan.plan
