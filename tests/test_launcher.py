"""`run` and `run.bat`: which Python they take, and what they say when none will do."""

import ast
import sys
import tomllib

import pytest

import launcher
from launcher import Python
from tests.source import ROOT

GOOD = Python("3.13", "linux", "x86_64", True, True, True)


@pytest.fixture
def pythons(monkeypatch, tmp_path):
    """The Pythons of a machine, by command. `ran` lists what was then run."""

    class Machine(dict):
        def ask(self, command):
            return self.get(" ".join(command))

    machine = Machine()
    machine.ran = []
    monkeypatch.delenv("FEEDERPLAN_PYTHON", raising=False)
    monkeypatch.setattr(launcher, "_ON_WINDOWS", False)
    monkeypatch.setattr(launcher, "_VENV", tmp_path)
    monkeypatch.setattr(launcher, "ask", machine.ask)
    monkeypatch.setattr(launcher, "_succeeds", lambda *command: not machine.ran.append(" ".join(command)))
    return machine


def test_the_python_that_runs_the_tests_will_do():
    assert launcher.ask([sys.executable]).flaw is None
    assert launcher.ask(["no-such-python"]) is None


@pytest.mark.parametrize(
    ("on_windows", "first", "other"), [(False, "python3", "python3.12"), (True, "python", "py -3.12")]
)
def test_a_python_that_is_too_new_is_passed_over(pythons, monkeypatch, on_windows, first, other):
    monkeypatch.setattr(launcher, "_ON_WINDOWS", on_windows)
    pythons |= {first: GOOD._replace(version="3.15"), other: GOOD._replace(version="3.12")}
    launcher.make_environment()
    assert [command.partition(" -m venv")[0] for command in pythons.ran] == [other]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"version": "3.15"}, "python3 is version 3.15."),
        ({"version": "3.9"}, "python3 is version 3.9."),
        ({"system": "darwin"}, "python3 is for Intel Macs"),
        ({"is_64_bit": False}, "32-bit"),
        ({"is_standard": False}, "free-threaded"),
    ],
)
def test_with_none_that_will_do_it_says_what_is_needed(pythons, change, reason):
    pythons["python3"] = GOOD._replace(**change)
    with pytest.raises(SystemExit) as refusal:
        launcher.make_environment()
    assert "Python 3.11 to 3.14" in refusal.value.code and reason in refusal.value.code
    assert pythons.ran == []


def test_an_environment_of_the_wrong_python_is_made_anew_and_a_good_one_is_kept(pythons, monkeypatch):
    monkeypatch.setenv("FEEDERPLAN_PYTHON", "mine")
    pythons |= {launcher._PYTHON: GOOD._replace(version="3.15"), "python3": GOOD, "mine": GOOD}
    launcher.install("requirements.txt")
    pythons[launcher._PYTHON] = GOOD
    launcher.install("requirements.txt")
    making, installing = pythons.ran
    assert making.startswith("mine -m venv") and "pip install" in installing


def test_on_windows_the_command_is_waited_for_and_gives_its_status(monkeypatch):
    monkeypatch.setattr(launcher, "_ON_WINDOWS", True)
    monkeypatch.setattr(launcher, "_PYTHON", sys.executable)
    monkeypatch.setattr(launcher.signal, "signal", lambda *_: None)
    with pytest.raises(SystemExit, match="2"):
        launcher.hand_over("-c", "raise SystemExit(2)")


def test_everything_names_the_same_versions():
    first, *_, last = launcher.VERSIONS
    for name in ("run", "run.bat", "README.md"):
        assert f"Python {first} to {last}" in (ROOT / name).read_text(encoding="utf-8")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert project["requires-python"] == f">={first},<3.{int(last[2:]) + 1}"


def test_the_scripts_can_be_read_by_what_runs_them():
    assert ast.parse((ROOT / "launcher.py").read_bytes(), feature_version=(3, 7))
    batch = (ROOT / "run.bat").read_bytes()
    assert batch.isascii() and batch.count(b"\n") == batch.count(b"\r\n")
