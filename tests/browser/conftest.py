"""A real server and a real Chromium. A test fails on any traceback and on any outside request."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.driver import PATIENCE_MS, Server, Tabs

expect.set_options(timeout=PATIENCE_MS)

# Only the maps need the emulated graphics card, which is slow.
_WITHOUT_A_GPU = ["--disable-gpu-rasterization", "--disable-gpu-compositing"]


@pytest.fixture(scope="session")
def chromium():
    """The one on PATH, else Playwright's own. With neither, the tests fail."""
    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=next(found, None), args=_WITHOUT_A_GPU)
        yield browser
        browser.close()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """Shared by all tests, with its workspace: open the scenario you need. `restart()` keeps both."""
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture
def own_server(tmp_path):
    """For a test that needs an empty workspace, or spoils one."""
    with Server(tmp_path) as running:
        yield running


@pytest.fixture
def tabs(chromium):
    """`tabs.open(url)` gives a page in a browser profile of its own."""
    opened = Tabs(chromium)
    yield opened
    assert not opened.close()


@pytest.fixture
def page(server, tabs):
    """The shared server's first screen."""
    return tabs.open(server.url)
