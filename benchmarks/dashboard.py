"""Seconds that each page takes to respond: python -m benchmarks.dashboard [--browser]

By default it is the server's run that is timed: a step's first time for a network, with nothing cached,
and its second. With --browser it is the first time in Chromium, from the click until the run has ended
("shown") and until the maps and charts are drawn too ("drawn"). With no GPU that takes five minutes.
"""

import argparse
import operator
import os
import shutil
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Page, sync_playwright
from streamlit.testing.v1 import AppTest

from core.generator import Recipe, generate_with_witness
from core.plan import Improvement, Result, SolverReport, Tightening
from core.whatif.levers import Lever, pull
from core.workspace import Workspace
from models.jobs import shared_queue
from models.options import SOLVER_TITLES
from tests.browser.driver import Server, Tabs, settle

SHELL = Path(__file__).parents[1] / "pages" / "shell.py"
TARGETS_S = {(30, 80): 0.5, (300, 800): 3.0}  # by ports and sources
WARM_UP = (5, 5)  # imports and the browser's own loading, off the clock


@dataclass(frozen=True)
class Step:
    page: str
    control: str = ""  # the tab, choice or button pressed there; none to go to the page
    role: str = "tab"
    tabs: str = ""  # the key of the row of tabs

    @property
    def title(self) -> str:
        return ": ".join(filter(None, (self.page, self.control)))


_PLAN_TABS = ("Loads", "Costs", "Schedule", "Trucking", "Adjust by hand", "Search and history", "Timeline")
STEPS = (
    Step("Network"),
    *(Step("Network", tab, tabs="network.table") for tab in ("Distances", "Ports")),
    Step("Plan"),
    *(Step("Plan", tab, tabs="plan.detail") for tab in _PLAN_TABS),
    Step("Compare"),
    *(Step("Compare", view, "radio") for view in ("Scenarios", "Solvers")),
    Step("Studies"),
    Step("What-if"),
    *(Step("What-if", view, "radio") for view in ("Tables", "Window bars")),
    Step("What-if", "Apply", "button"),
    Step("What-if", "Undo", "button"),
    Step("What-if", "Difference", "radio"),
)

_WATCH_NEXT_CLICK = """() => {
window.timing = new Promise((done, fail) => addEventListener("click", (click) => {
    const app = document.querySelector('[data-testid="stApp"]');
    let shown, busy, frame = performance.now();
    const runs = new MutationObserver(() => {
        shown = app.dataset.testScriptState === "notRunning" ? performance.now() : undefined;
    });
    runs.observe(app, {attributeFilter: ["data-test-script-state"]});
    (function look() {
        const now = performance.now();
        if (!shown || now - frame > 50 || document.querySelector('[data-testid="stSkeleton"]')) busy = now;
        frame = now;
        if (now - click.timeStamp > 60000) return fail(new Error("The page has not settled in a minute"));
        if (now - busy < 500) return requestAnimationFrame(look);
        runs.disconnect();
        done([shown, Math.max(shown, busy)].map((ms) => (ms - click.timeStamp) / 1000));
    })();
}, {capture: true, once: true})); }"""

Timings = Iterator[tuple[float, ...]]  # for each of STEPS


def stock(folder: Path, ports: int, sources: int) -> str:
    """Saves a planned network and a planned what-if of it with a comparison, and returns the what-if's id."""
    scenario, plan = generate_with_witness(Recipe(ports, sources))
    workspace = Workspace(folder)  # not the pages' own, whose caches must start cold
    baseline = workspace.add(scenario)
    variant = workspace.add_variant(baseline.id, pull(scenario.to_draft(), Lever("trucking_prices", 10)))
    for saved in (baseline, variant):
        cost = saved.inputs.schedule(plan).cost
        history = tuple(Improvement(step, cost * (1 + (50 - step) / 500), 0) for step in range(1, 51))
        bounds = tuple(Tightening(step, cost * step / 60) for step in range(1, 51))
        for name in SOLVER_TITLES:
            report = SolverReport(
                name, "feasible", 50, bounds[-1].bound, history=history, bound_history=bounds
            )
            workspace.plans.save(saved.id, saved.inputs, Result(plan, report), "compare")
    return variant.id


def on_server(app: AppTest, scenario_id: str) -> Timings:
    for step in STEPS:
        if not step.control:
            app.switch_page(f"{step.page.lower().replace('-', '_')}.py")
        app.query_params["scenario"] = scenario_id
        if step.role == "radio":
            next(group for group in app.button_group if step.control in group.options).set_value(step.control)
        elif step.tabs:
            app.session_state[step.tabs] = step.control
        elif step.role == "button":
            next(button for button in app.button if button.label == step.control).click()
        began = time.perf_counter()
        if app.run().exception:
            raise RuntimeError(app.exception[0].value)
        yield (time.perf_counter() - began,)


def in_browser(page: Page) -> Timings:
    for step in STEPS:
        link = page.get_by_test_id("stTopNavLink").filter(has_text=step.page, visible=True)
        control = page.get_by_role(step.role, name=step.control) if step.control else link  # type: ignore[arg-type]
        page.evaluate(_WATCH_NEXT_CLICK)
        control.first.click()
        yield tuple(page.evaluate("window.timing"))


def report(size: tuple[int, int], headings: list[str], timings: Timings, judged: int) -> bool:
    """Whether the first `judged` figures of every step were within the target."""
    if size == WARM_UP:
        return bool(list(timings))
    print(f"\n{size[0]} ports and {size[1]} sources, target {TARGETS_S[size]} s")
    print(" " * 26, *(f"{heading:>8}" for heading in headings))
    met = True
    for step, figures in zip(STEPS, timings, strict=True):
        is_over = max(figures[:judged]) > TARGETS_S[size]
        print(f"{step.title:<26}", *(f"{seconds:>8.2f}" for seconds in figures), "over" * is_over, flush=True)
        met &= not is_over
    return met


def time_server(folder: Path) -> bool:
    os.environ["FEEDERPLAN_DATA"] = str(folder)
    met = []
    for size in (WARM_UP, *TARGETS_S):
        app, scenario_id = AppTest.from_file(SHELL, default_timeout=120).run(), stock(folder, *size)
        first, again = (list(on_server(app, scenario_id)) for _ in range(2))
        met.append(report(size, ["first", "again"], map(operator.add, first, again), judged=2))
    shared_queue().close()
    return all(met)


def time_browser(folder: Path) -> bool:
    met = []
    with Server(folder) as server, sync_playwright() as playwright:
        tabs = Tabs(playwright.chromium.launch(executable_path=shutil.which("chromium")))
        page = tabs.open(f"{server.url}/studies")
        for size in (WARM_UP, *TARGETS_S):
            # As by the Back button, so that the browser keeps what it has loaded.
            page.evaluate(
                "url => { history.pushState(null, '', url); dispatchEvent(new PopStateEvent('popstate')); }",
                f"/studies?scenario={stock(server.data, *size)}",
            )
            settle(page)
            met.append(report(size, ["shown", "drawn"], in_browser(page), judged=1))
        if faults := tabs.close():
            raise RuntimeError(faults)
    return all(met)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--browser", action="store_true", help="time clicks in Chromium")
    measure = time_browser if parser.parse_args().browser else time_server
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        met = measure(Path(folder))
    raise SystemExit(0 if met else "Some steps are over their target.")


if __name__ == "__main__":
    main()
