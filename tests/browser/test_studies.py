import csv

from playwright.sync_api import expect

from core.scenario.parsing import parse_scenario
from core.workspace import Workspace
from tests.browser.driver import SOLVE_PATIENCE_MS, download, settle
from tests.models.studies.helpers import two_ports


def test_find_savings_survives_a_reload_and_opens_a_what_if(server, tabs, tmp_path):
    saved = Workspace(server.data).add(parse_scenario(two_ports(name="<b>x</b> ![a](b)")))
    page = tabs.open(f"{server.url}/studies?scenario={saved.id}")
    page.get_by_text("Find savings", exact=True).click()
    settle(page)
    page.get_by_role("button", name="Run").click()
    expect(page.get_by_role("button", name="Stop")).to_be_visible()
    page.reload()
    expect(page.get_by_text("2 of 2 concessions gained")).to_be_visible(timeout=SOLVE_PATIENCE_MS)
    expect(page.get_by_role("button", name="Stop")).to_have_count(0, timeout=SOLVE_PATIENCE_MS)
    expect(page.get_by_role("heading", name="A closes 4 h later: saves ¥1,015")).to_be_visible()
    expect(page.locator(".js-plotly-plot").get_by_text("<b>x</b> ![a](b) closes 4 h later")).to_be_visible()

    page.get_by_role("button", name="Download", exact=True).click()
    rows = csv.DictReader(
        download(page, "Table (CSV)", tmp_path).read_text(encoding="utf-8-sig").splitlines()
    )
    assert [row["saving"] for row in rows] == ["1015", "1015"]
    page.keyboard.press("Escape")

    page.get_by_role("button", name="Open as a what-if").click()
    expect(page).to_have_title("What-if · Feederplan")
    expect(page.get_by_text("¥1,015").first).to_be_visible()
