"""Starts the dashboard and drives it as a planner would."""

import os
import re
import socket
import subprocess
import sys
import time
from pathlib import Path

from playwright.sync_api import expect

APP = Path(__file__).parents[2] / "app.py"
PATIENCE_MS = 60_000
SOLVE_PATIENCE_MS = 180_000  # the first solve on a machine compiles the search
_OUTSIDE = re.compile(r"^https?://(?!127\.0\.0\.1[:/])")
_DRAWING = re.compile(r"/static/js/(DeckGlJsonChart|PlotlyChart)\.")
_BLANK = "const blank = () => null; export default blank; export const t = {default: blank}"


class Server:
    """`streamlit run app.py` on a free local port, with its workspace in `data`."""

    def __init__(self, folder):
        self.data = folder / "data"
        self._log = folder / "server.log"
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"

    def start(self):
        command = [sys.executable, "-m", "streamlit", "run", str(APP)]
        command += ["--server.port", str(self.port), "--server.headless", "true"]
        environment = os.environ | {"FEEDERPLAN_DATA": str(self.data)}
        with self._log.open("ab") as log:
            self.process = subprocess.Popen(
                command, cwd=self._log.parent, env=environment, stdout=log, stderr=log
            )
        give_up = time.monotonic() + 90
        while self.process.poll() is None and time.monotonic() < give_up:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    return
            time.sleep(0.1)
        self.stop(kill=True)
        raise AssertionError(f"The server did not start:\n{self.log}")

    def stop(self, kill=False):
        if not kill:
            self.process.terminate()
        try:
            self.process.wait(0 if kill else 10)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()

    def restart(self, kill=False):
        self.stop(kill)
        self.start()

    @property
    def log(self):
        return self._log.read_text(encoding="utf-8", errors="replace")

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        log = self.log
        self.stop()
        assert "Uncaught app" not in log, log


class Tabs:
    """Laptop-sized pages. A request to any other host is blocked, and kept in `outside`."""

    def __init__(self, browser):
        self._browser = browser
        self._pages = []
        self.outside = []
        self.tracebacks = []

    def open(self, url, dark=False, locale="en-US", drawn=True, listen=None):
        """Maps and charts are most of a page's cost, so unless `drawn` they are sent but left blank.

        `listen` is given each message that the server sends.
        """
        context = self._browser.new_context(
            viewport={"width": 1366, "height": 768}, color_scheme="dark" if dark else "light", locale=locale
        )
        context.set_default_timeout(PATIENCE_MS)
        context.route(_OUTSIDE, self._block)
        if not drawn:
            stop_drawing(context)
        # Also catches a traceback that a later run wipes off the page.
        context.expose_function("reportTraceback", lambda text: self.tracebacks.append(text))
        context.add_init_script(_WATCH_FOR_TRACEBACKS + _KEEP_STILL)
        page = context.new_page()
        self._pages.append(page)
        if listen:
            page.on("websocket", lambda stream: stream.on("framereceived", listen))
        page.goto(url)
        settle(page)
        return page

    def _block(self, route):
        self.outside.append(route.request.url)
        route.abort()

    def close(self):
        """Returns what went wrong."""
        for page in self._pages:
            page.context.close()
        return [*self.tracebacks, *(f"Outside request: {url}" for url in self.outside)]


_WATCH_FOR_TRACEBACKS = """
const seen = new WeakSet();
new MutationObserver(() => {
    for (const box of document.querySelectorAll('[data-testid="stException"]'))
        if (!seen.has(box)) { seen.add(box); reportTraceback(box.textContent); }
}).observe(document, {childList: true, subtree: true});
"""
# Without a graphics card, one spinner takes a core.
_KEEP_STILL = """
const still = new CSSStyleSheet();
still.replaceSync("* { animation-duration: 0s !important; transition: none !important }");
document.adoptedStyleSheets.push(still);
"""


def stop_drawing(context):
    """From the next load on."""
    context.route(_DRAWING, lambda route: route.fulfill(body=_BLANK, content_type="text/javascript"))


def settle(page):
    """Wait until the script has run and the page is drawn."""
    page.get_by_test_id("stElementContainer").first.wait_for(state="attached")
    page.wait_for_timeout(200)  # a widget takes a moment to ask for its run
    expect(page.get_by_test_id("stApp")).to_have_attribute(
        "data-test-script-state", "notRunning", timeout=PATIENCE_MS
    )
    expect(page.get_by_test_id("stSkeleton")).to_have_count(0, timeout=PATIENCE_MS)


def go_to(page, title):
    """Switch page by the navigation bar."""
    page.get_by_test_id("stTopNavLink").filter(has_text=title, visible=True).first.click()
    expect(page).to_have_title(f"{title} · Feederplan", timeout=PATIENCE_MS)
    settle(page)


def press(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()
    settle(page)


def set_number(page, label, value):
    page.get_by_role("spinbutton", name=label).fill(str(value))
    page.keyboard.press("Enter")
    settle(page)


def choose(page, label, option):
    """Pick from a select box."""
    page.get_by_test_id("stSelectbox").filter(has=page.get_by_label(label)).get_by_role("combobox").click()
    page.get_by_role("option", name=option).first.click()
    settle(page)


def download(page, label, folder):
    """Press a download button, and return the saved file."""
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path
