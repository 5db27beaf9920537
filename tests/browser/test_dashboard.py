"""The main job, and what only a real browser can show."""

import io
import json
import re
import zipfile

import numpy as np
import openpyxl
from PIL import Image
from playwright.sync_api import expect

from core.evaluate import evaluate
from core.files.reading import read_scenario
from core.files.writing import scenario_workbook
from core.generator import Recipe, generate
from core.language import words
from core.network import build_network
from core.scenario.parsing import parse_scenario
from core.workspace import Workspace
from pages.parts import colours
from tests.browser.driver import SOLVE_PATIENCE_MS, download, go_to, set_number, settle
from tests.pages.showing.examples import HOSTILE_PLAN, PORTS, SOURCES, VESSEL, hostile_draft
from tests.work import result


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()
    settle(page)


def find_on_map(page, colour):
    """The pixels of the map that have this colour, once it has drawn any."""
    for _ in range(30):
        picture = Image.open(io.BytesIO(page.get_by_test_id("stDeckGlJsonChart").screenshot()))
        found = np.argwhere(
            (np.abs(np.array(picture.convert("RGB")) - colours.rgba(colour)[:3]) < 8).all(axis=2)
        )
        if len(found) > 40:
            return found[:, ::-1]
        page.wait_for_timeout(500)
    raise AssertionError(f"Nothing on the map is {colour}")


def words_on(element):
    return element.text_content().replace("\u2060", "")


def test_a_workbook_is_uploaded_planned_seen_and_downloaded(page, server, tmp_path):
    scenario = generate(Recipe(8, 12, seed=4))
    (tmp_path / "week.xlsx").write_bytes(scenario_workbook(scenario))
    open_tab(page, "Upload")
    page.locator("input[type=file]").set_input_files(tmp_path / "week.xlsx")
    expect(page.get_by_role("heading", name=scenario.name)).to_be_visible()

    go_to(page, "Plan")
    assert page.url.startswith(f"{server.url}/plan")
    set_number(page, "Seconds", 1)
    page.get_by_role("button", name="Plan").first.dblclick()  # the second click must not cancel the first
    expect(page.get_by_role("tab", name="Timeline")).to_be_visible(timeout=SOLVE_PATIENCE_MS)
    settle(page)
    find_on_map(page, colours.voyage(1))
    charts = {"Timeline": "Handling", "Loads": "Capacity", "Costs": "Trucking", "Search": "Best plan so far"}
    for name, word in charts.items():
        open_tab(page, name)
        expect(page.get_by_test_id("stPlotlyChart").filter(visible=True).first).to_contain_text(word)

    page.get_by_test_id("stPopoverButton").filter(has_text="Download").click()
    workbook = download(page, "Workbook", tmp_path)
    assert {"Summary", "Schedule", "ports"} <= set(openpyxl.load_workbook(workbook).sheetnames)
    reading = read_scenario(workbook)
    assert reading.scenario.fingerprint == scenario.fingerprint
    schedule = evaluate(build_network(scenario), reading.plan)
    assert schedule.is_legal
    assert not schedule.left_teu
    expect(page.get_by_test_id("stMetricValue").first).to_have_text(words.money(schedule.cost, "CNY"))
    plan = json.loads(download(page, "Plan (JSON)", tmp_path).read_bytes())
    assert len(plan["voyages"]) == len(schedule.voyages)
    assert "Schedule.csv" in zipfile.ZipFile(download(page, "CSV files", tmp_path)).namelist()
    assert json.loads(download(page, "Routes", tmp_path).read_bytes())["features"]


def test_names_stay_text_on_the_pages_the_map_and_the_charts(server, tabs):
    scenario, workspace = parse_scenario(hostile_draft()), Workspace(server.data)
    saved = workspace.add(scenario)
    workspace.plans.save(saved.id, saved.inputs, result(HOSTILE_PLAN, bound=1000))
    page = tabs.open(f"{server.url}/plan?scenario={saved.id}", dark=True)
    main = page.get_by_test_id("stMain")
    acted_on = main.locator("[data-testid=stMarkdownContainer] :is(a, img, em, i, b, .katex)")

    for name in (scenario.name, *PORTS, *SOURCES, VESSEL, "less than $1,000"):
        assert name in words_on(main)
    expect(acted_on).to_have_count(0)
    for name in (*PORTS, VESSEL):
        expect(page.get_by_test_id("stPlotlyChart")).to_contain_text(name)

    # One name taken for an expression would blank the whole map.
    chart, spots = page.get_by_test_id("stDeckGlJsonChart"), find_on_map(page, colours.voyage(1))
    x, y = spots[len(spots) // 2].tolist()
    chart.hover(position={"x": x, "y": y})
    either_call = re.compile("|".join(map(re.escape, PORTS[:2])))  # whichever leg is under the pointer
    expect(page.locator(".deck-tooltip")).to_contain_text(either_call)

    go_to(page, "Network")
    assert scenario.name in words_on(main)
    assert f"The exports of {SOURCES[2]}" in words_on(main)
    expect(acted_on).to_have_count(0)


def test_the_map_follows_the_theme_lets_the_page_scroll_and_has_streets_only_if_asked(server, tabs, request):
    draft = hostile_draft()
    for place in draft["ports"] + draft["sources"]:
        place["lon"] -= 100
    workspace = Workspace(server.data)
    saved = workspace.add(parse_scenario(draft))
    request.addfinalizer(lambda: workspace.delete(saved.id))  # or the next test would open on it
    page = tabs.open(f"{server.url}/?scenario={saved.id}")
    find_on_map(page, "#1b2733")
    page.emulate_media(color_scheme="dark")
    find_on_map(page, "#e6edf3")
    page.emulate_media(color_scheme="light")
    page.get_by_test_id("stDeckGlJsonChart").hover()
    page.mouse.wheel(0, 300)
    expect(page.get_by_role("heading").first).not_to_be_in_viewport()
    assert not tabs.outside

    style = {"version": 8, "sources": {}, "layers": [{"id": "land", "type": "background"}]}
    style["layers"][0]["paint"] = {"background-color": "#00ff00"}
    page.route("https://tiles.openfreemap.org/styles/positron", lambda route: route.fulfill(json=style))
    page.get_by_text("Street map", exact=True).click()
    expect(page.get_by_text("OpenFreeMap © OpenMapTiles, data © OpenStreetMap contributors")).to_be_visible()
    find_on_map(page, "#00ff00")
