"""Faults provoked in a real server with real workers, and what the planner sees of each.

Its solver is `tests.models.jobs.scripted`, which finds a plan of ¥340 at once and then waits to be stopped.
"""

import http.client
import os
import sqlite3
from contextlib import closing
from pathlib import Path

import psutil
import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from core.generator import Recipe, generate
from core.generator.samples import SAMPLES
from core.workspace import Workspace
from tests import disks
from tests.browser.driver import APP, Server, choose, go_to, settle
from tests.core.workspace.test_database import execute
from tests.models.jobs.scripted import LONG_S, workers_of
from tests.models.jobs.test_solve_queue import until
from tests.work import DEAR, draft, imports_of, scenario


class WatchedServer(Server):
    """With two solves at once, whatever the cores. See `watched/sitecustomize.py`."""

    def start(self):
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("PYTHONPATH", f"{Path(__file__).parent / 'watched'}{os.pathsep}{APP.parent}")
            patch.setenv("WATCHED", str(self.data.with_name("watched.txt")))
            super().start()

    @property
    def notes(self):
        return self.data.with_name("watched.txt").read_text(encoding="utf-8")

    @property
    def workers(self):
        return workers_of(psutil.Process(self.process.pid))


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with WatchedServer(tmp_path_factory.mktemp("faults")) as running:
        yield running
    assert "refused" not in running.notes
    assert "does not exist anymore" not in running.log


@pytest.fixture
def workspace(server):
    return Workspace(server.data)


def button(page, name):
    return page.get_by_role("button", name=name).filter(visible=True).first


def main(page):
    return page.get_by_test_id("stMain")


def allow(page, seconds):
    page.get_by_role("spinbutton", name="Seconds").fill(str(seconds))
    page.keyboard.press("Enter")
    settle(page)


def ready(tabs, server, saved):
    """The Plan page, set for a solve that goes on until it is stopped."""
    page = tabs.open(f"{server.url}/plan?scenario={saved.id}", drawn=False)
    allow(page, LONG_S)
    return page


def plan(page, until_it_says):
    page.locator(".st-key-plan-start button:visible").click()
    expect(main(page)).to_contain_text(until_it_says)
    return page


def cost(page):
    return page.get_by_test_id("stMetricValue").first


def test_a_browser_under_another_name_makes_the_server_look_nothing_up(server):
    """As from behind a proxy that does not pass the Host header on, and before any page has run."""
    headers = {"Origin": "https://plans.invalid", "Upgrade": "websocket", "Connection": "Upgrade"}
    headers |= {"Sec-WebSocket-Key": "a" * 22 + "==", "Sec-WebSocket-Version": "13"}
    with closing(http.client.HTTPConnection("127.0.0.1", server.port)) as connection:
        connection.request("GET", "/_stcore/stream", headers=headers)
        assert connection.getresponse().status == 403
    assert "refused" not in server.notes


def test_a_killed_worker_leaves_its_plan_and_bound_and_the_next_solve_works(server, tabs, workspace):
    page = plan(ready(tabs, server, workspace.add(scenario("Killed", 21))), "more than 41.2% cheaper")
    for worker in server.workers:
        worker.kill()
    expect(page.get_by_role("alert").filter(has_text="ended unexpectedly")).to_be_visible()
    expect(cost(page)).to_have_text("¥340")
    expect(main(page)).to_contain_text("No plan can be more than 41.2% cheaper")
    allow(page, 5)
    plan(page, "¥260")
    expect(cost(page)).to_have_text("¥260")
    expect(main(page)).not_to_contain_text("ended unexpectedly")


def test_on_a_full_disk_the_planner_is_told_and_works_on(server, tabs, workspace):
    week = workspace.add(scenario("Full", 22))
    page = tabs.open(f"{server.url}/plan?scenario={week.id}", drawn=False)
    banner = page.get_by_role("alert").filter(has_text="Changes are not being saved")
    until(lambda: server.workers)  # one that started later would inherit the limit, and could not print
    with disks.full(server.process.pid):
        plan(page, "is full")
        expect(banner).to_be_visible()
        expect(cost(page)).to_have_text("¥260")
        assert workspace.plans.current(week.id) is None
    until(lambda: workspace.plans.current(week.id))
    expect(banner).to_have_count(0)


def test_four_browsers_take_turns_and_a_scenario_may_be_edited_meanwhile(server, tabs, workspace):
    weeks = [workspace.add(scenario(f"Week {teu}", teu)) for teu in (1, 2, 3, 4)]
    pages = [ready(tabs, server, week) for week in weeks]
    for page, says in zip(pages, ["Best so far"] * 2 + ["Waiting for its turn"] * 2, strict=True):
        plan(page, says)
    assert len(server.workers) == 2
    expect(main(pages[3])).to_contain_text("behind 3 solves")
    expect(main(pages[3])).not_to_contain_text("Best so far")

    workspace.edit(weeks[0].id, weeks[0].revision, draft(import_teu=99))
    expect(main(pages[0])).to_contain_text("has changed since")
    button(pages[0], "Stop").click()
    expect(main(pages[0])).to_contain_text("ut of date")
    assert workspace.plans.current(weeks[0].id).network.total_teu == 1
    expect(main(pages[2])).to_contain_text("Best so far")
    expect(main(pages[1])).to_contain_text("Best so far")  # one browser's Stop is its own
    expect(main(pages[3])).to_contain_text("behind 2 solves")
    for page in reversed(pages[1:]):
        button(page, "Stop").click()
        expect(page.get_by_role("progressbar")).to_have_count(0)
    assert [len(workspace.plans.history(week.id)) for week in weeks] == [1, 1, 1, 0]


def test_a_click_during_a_slow_save_loses_none(server, tabs, workspace):
    page = tabs.open(
        f"{server.url}/what-if?scenario={workspace.add(SAMPLES['nansha-week'].load()).id}", drawn=False
    )
    with closing(sqlite3.connect(workspace.database.path, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")  # holds up the first click's save
        button(page, "Apply").click()
        page.get_by_label("Hours").fill("3")
        button(page, "Apply").click()  # with another value, so no double click
        page.wait_for_timeout(300)
        button(page, "Locks and options").click()
        page.get_by_text("Change as little as possible").click()
        page.wait_for_timeout(300)
    variant = until(lambda: [saved for saved in workspace.scenarios() if saved.undo_steps == 3])[0]
    assert [saved.id for saved in workspace.scenarios() if saved.parent_id == variant.parent_id] == [
        variant.id
    ]


def test_a_click_on_a_page_that_lags_behind_stays_in_the_what_if(server, tabs, workspace):
    baseline = workspace.add(scenario("Lagging", 24))
    page = tabs.open(f"{server.url}/what-if?scenario={baseline.id}", drawn=False)
    held, lag = [], []

    def relay(browser):
        browser.connect_to_server().on_message(
            lambda message: held.append((browser, message)) if lag else browser.send(message)
        )

    def runs_finished():
        page.wait_for_timeout(50)
        return sum(ForwardMsg.FromString(message).HasField("script_finished") for _, message in held)

    page.route_web_socket("**/stream", relay)
    page.reload()
    settle(page)
    lag.append(True)
    button(page, "Apply").click()
    until(runs_finished)
    page.get_by_role("radio", name="Fleet").click()
    until(lambda: runs_finished() > 1)
    lag.clear()
    for browser, message in held:
        browser.send(message)
    settle(page)
    (variant,) = (saved for saved in workspace.scenarios() if saved.parent_id == baseline.id)
    assert variant.undo_steps == 1 and variant.id in page.url
    expect(button(page, "Undo")).to_be_enabled()


def test_back_returns_to_the_scenario_before(server, tabs, workspace):
    page = tabs.open(f"{server.url}/?scenario={workspace.add(scenario('Before', 24)).id}", drawn=False)
    page.locator(".st-key-open-sample-nansha-week button").click()
    expect(page.get_by_role("heading", name=SAMPLES["nansha-week"].title)).to_be_visible()
    settle(page)
    page.go_back()
    expect(page.get_by_role("heading", name="Before")).to_be_visible()


def test_nothing_is_asked_of_the_outside_until_the_street_map_is_on(server, tabs, workspace, request):
    """The other browser tests, which draw every map and chart, also fail on any outside request."""
    page = tabs.open(f"{server.url}/plan?scenario={workspace.add(generate(Recipe(4, 3))).id}")
    choose(page, "Solver", "MIP")
    plan(page, "Timeline")
    for title in ("What-if", "Compare", "Studies"):
        go_to(page, title)
    (draw := server.data.with_name("draw")).touch()
    request.addfinalizer(draw.unlink)
    go_to(page, "Network")
    expect(page.get_by_test_id("stDeckGlJsonChart").locator("canvas").first).to_be_visible()
    assert f"{server.process.pid} listens" in server.notes and "refused" not in server.notes
    assert all(f"{worker.pid} watched" in server.notes for worker in server.workers)
    assert not tabs.outside

    page.get_by_text("Street map", exact=True).click()
    until(lambda: page.wait_for_timeout(50) or tabs.outside)  # Playwright listens only while it is called
    page.goto("about:blank")
    assert all("//tiles.openfreemap.org/" in url for url in tabs.outside) and "refused" not in server.notes
    tabs.outside.clear()


def test_a_server_killed_in_mid_save_leaves_all_whole_and_no_worker(server, tabs, workspace):
    week = workspace.add(scenario("Saving", 23))
    page = plan(ready(tabs, server, week), "Best so far: ¥340")
    until(lambda: execute(workspace.database.path, "SELECT 1 FROM plans WHERE unfinished"))
    go_to(page, "What-if")
    (hang := server.data.with_name("hang-in-save")).touch()
    button(page, "Apply").click()
    until(lambda: "hangs" in server.notes)
    workers = server.workers
    server.stop(kill=True)
    assert workers and (server.data / "workspace.sqlite-journal").stat().st_size
    until(lambda: all(map(has_ended, workers)))

    hang.unlink()
    server.start()
    page.goto(f"{server.url}/plan?scenario={week.id}")
    expect(cost(page)).to_have_text("¥340")
    expect(main(page)).to_contain_text("Feederplan closed during this solve")
    assert [path.name for path in server.data.iterdir()] == ["workspace.sqlite"]
    assert all(saved.inputs.scenario for saved in Workspace(server.data).scenarios())
    assert (imports_of(workspace.get(week.id)), workspace.plans.current(week.id).plan) == (23, DEAR)


def test_a_workspace_damaged_under_an_open_page_is_set_aside(server, tabs, workspace):
    page = tabs.open(f"{server.url}/plan?scenario={workspace.add(scenario('Damaged')).id}", drawn=False)
    path = workspace.database.path
    path.write_bytes(damaged := path.read_bytes()[:5000])
    go_to(page, "Network")
    (kept,) = server.data.glob("workspace-damaged-*")
    expect(page.get_by_role("alert").filter(has_text="was damaged")).to_be_visible()
    expect(page.get_by_role("heading", name=next(iter(SAMPLES.values())).title)).to_be_visible()
    assert kept.read_bytes() == damaged


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
