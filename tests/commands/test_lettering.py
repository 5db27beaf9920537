import os
import subprocess
import sys

import pytest

from commands.lettering import as_shown
from tests.cases import DATA
from tests.source import ROOT


@pytest.mark.parametrize(
    ("encoding", "shown"),
    [
        ("utf-8", "南沙 ¥5 €6 → Café"),
        ("cp936", "南沙 ￥5 EUR 6 → Café"),
        ("cp1252", "?? ¥5 €6 -> Café"),
        ("cp866", "?? CNY 5 EUR 6 -> Cafe"),
    ],
)
def test_a_sign_that_the_console_lacks_has_a_stand_in(encoding, shown):
    assert as_shown("南沙 ¥5 €6 → Café", encoding) == shown


def test_a_chinese_console_shows_the_currency(tmp_path):
    (plan := tmp_path / "plan.json").write_text('{"voyages": [{"vessel": "V200", "calls": [{"port": "A"}]}]}')
    command = [sys.executable, ROOT / "cli.py", "check", DATA / "cases" / "large-vessel-cheaper.json", plan]
    done = subprocess.run(command, env=os.environ | {"PYTHONIOENCODING": "cp936"}, capture_output=True)
    assert "￥260" in done.stdout.decode("cp936") and b"?" not in done.stdout
