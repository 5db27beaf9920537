"""The names that a real server answers to, and its backup."""

import http.client
from contextlib import closing

import pytest

from core.workspace import Workspace, backup
from tests.browser.driver import download
from tests.work import scenario

WEBSOCKET = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "MDEyMzQ1Njc4OWFiY2RlZg==",
}


@pytest.mark.parametrize(
    ("host", "is_answered"),
    [("localhost:{port}", True), ("plans.example.com", True), ("other.example:{port}", False)],
    ids=["local", "as nginx passes it", "foreign"],
)
def test_a_foreign_name_is_refused_on_every_route(server, host, is_answered):
    def ask(method, path, headers=()):
        with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)) as connection:
            connection.request(
                method, path, headers={"Host": host, "Origin": f"http://{host}", **dict(headers)}
            )
            reply = connection.getresponse()
            return reply.status, b"FEEDERPLAN_HOSTS" in reply.read()

    host = host.format(port=server.port)
    assert ask("GET", "/plan")[0] == (200 if is_answered else 403)
    assert ask("GET", "/_stcore/stream", WEBSOCKET)[0] == (101 if is_answered else 403)
    assert ask("PUT", "/_stcore/upload_file/session/file")[1] != is_answered
    assert ask("GET", "/media/plan.xlsx")[1] != is_answered


def test_the_saved_tab_gives_a_backup(server, tabs, tmp_path, request):
    workspace = Workspace(server.data)
    saved = workspace.add(scenario("Backed up"))
    request.addfinalizer(lambda: workspace.delete(saved.id))  # or the next test would open on it
    page = tabs.open(f"{server.url}/?scenario={saved.id}", drawn=False)
    page.get_by_role("tab", name="Saved").click()
    file = download(page, "Back up everything", tmp_path)
    backup.restore(backup.read(file), tmp_path / "elsewhere")
    assert Workspace(tmp_path / "elsewhere").get(saved.id).inputs.scenario == scenario("Backed up")
