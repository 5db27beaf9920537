"""What `run` and `run.bat` do: keep an environment in .venv, and start Feederplan or its tests in it.

Any Python from 3.7 may run this, with nothing installed. It then looks for one that Feederplan can use.
"""

from __future__ import annotations

import json
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent
VERSIONS = ("3.11", "3.12", "3.13", "3.14")  # those for which every pinned package has a wheel

_ON_WINDOWS = sys.platform == "win32"
_VENV = ROOT / ".venv"
_PYTHON = str(_VENV / "Scripts" / "python.exe" if _ON_WINDOWS else _VENV / "bin" / "python")
_ASK = """import importlib.util, json, platform, sys, sysconfig
print(json.dumps(["%d.%d" % sys.version_info[:2], sys.platform, platform.machine(), sys.maxsize > 2**32,
    sys.implementation.name == "cpython" and not sysconfig.get_config_var("Py_GIL_DISABLED"),
    bool(importlib.util.find_spec("pip"))]))"""


class Python(NamedTuple):
    version: str
    system: str
    machine: str
    is_64_bit: bool
    is_standard: bool
    has_pip: bool

    @property
    def flaw(self) -> str | None:
        if (self.system, self.machine) == ("darwin", "x86_64"):
            return "is for Intel Macs, for which numba is no longer built"
        if self.version not in VERSIONS:
            return f"is version {self.version}"
        if not self.is_64_bit:
            return "is a 32-bit build"
        return None if self.is_standard else "is a free-threaded build, or is not CPython"


def ask(command: Sequence[str]) -> Python | None:
    """None if that starts no Python 3."""
    try:
        answer = subprocess.run([*command, "-c", _ASK], stdin=subprocess.DEVNULL, capture_output=True)
        return Python(*json.loads(answer.stdout.splitlines()[-1]))
    except (OSError, IndexError, TypeError, ValueError):
        return None


def candidates() -> Iterator[list[str]]:
    chosen = os.environ.get("FEEDERPLAN_PYTHON")
    if chosen:
        yield [chosen]
        return
    yield ["python" if _ON_WINDOWS else "python3"]
    for version in reversed(VERSIONS):
        yield ["py", f"-{version}"] if _ON_WINDOWS else [f"python{version}"]
    yield ["py", "-3"] if _ON_WINDOWS else ["python"]


def make_environment() -> None:
    refused = []
    for command in candidates():
        python = ask(command)
        if python is None:
            continue
        if not python.flaw and _succeeds(*command, "-m", "venv", "--clear", str(_VENV)):
            return
        flaw = python.flaw or f"could not make {_VENV} (on Debian and Ubuntu, it needs python3-venv)"
        refused.append(f"\n  {' '.join(command)} {flaw}.")
    sys.exit(
        f"Feederplan needs 64-bit Python {VERSIONS[0]} to {VERSIONS[-1]}, on Windows, Linux or a Mac with "
        f"Apple silicon, and found none that it can use.{''.join(refused)}\n"
        "Install one from https://www.python.org/downloads/, or set FEEDERPLAN_PYTHON to the path of one."
    )


def install(requirements: str) -> None:
    """Unless the lists are unchanged since the last time."""
    python = ask([_PYTHON])
    if python is None or python.flaw or not python.has_pip:
        make_environment()
    stamp = _VENV / f"installed-{requirements}"
    wanted = b"".join(path.read_bytes() for path in sorted(ROOT.glob("requirements*.txt")))
    if stamp.exists() and stamp.read_bytes() == wanted:
        return
    print(f"Installing {requirements} into .venv, which takes a minute or two...", file=sys.stderr)
    pip = [_PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if not os.environ.get("PYTHONDONTWRITEBYTECODE"):
        pip.append("--no-compile")  # most modules are never imported, and the rest compile on first use
    if not _succeeds(*pip, "-r", str(ROOT / requirements)):
        sys.exit(
            "The packages could not be installed: see pip's message above. It needs the internet. If a "
            "package has no build for this Python, delete .venv and set FEEDERPLAN_PYTHON to another."
        )
    stamp.write_bytes(wanted)


def find_chromium() -> bool:
    """Whether the system has it, or apt has now installed it."""
    if any(map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))):
        return True
    if not (hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("apt-get")):
        return False
    apt = "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"
    # With a font for Chinese, so that the tests see what a planner does.
    packages = "--no-install-recommends", "chromium", "fonts-dejavu-core", "fonts-wqy-microhei"
    return _succeeds(*apt, "update") and _succeeds(*apt, "install", "-y", *packages)


def install_for_tests() -> None:
    with ThreadPoolExecutor(1) as beside:
        has_chromium = beside.submit(find_chromium)
        install("requirements-dev.txt")
    if not has_chromium.result():
        _must(_PYTHON, "-m", "playwright", "install", "chromium")


def check_the_source() -> None:
    """The searches compile meanwhile: once, and not in every test process."""
    script = "from models.solve import prepare; prepare('cg', is_round={})"
    compiling = [subprocess.Popen([_PYTHON, "-c", script.format(is_round)]) for is_round in (True, False)]
    try:
        for check in (["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"]):
            _must(_PYTHON, "-m", *check)
        statuses = [process.wait() for process in compiling]
    except BaseException:
        for process in compiling:
            process.terminate()
        raise
    if any(statuses):
        sys.exit(max(statuses, key=abs))


def hand_over(*arguments: str) -> None:
    if not _ON_WINDOWS:
        os.execv(_PYTHON, [_PYTHON, *arguments])
    # There, `exec` would give the prompt back at once. Ctrl-C reaches both processes, and is for the other.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call([_PYTHON, *arguments]))


def _succeeds(*command: str) -> bool:
    """What it prints stays out of the results, which are on standard output."""
    return subprocess.call(command, stdout=sys.stderr) == 0


def _must(*command: str) -> None:
    status = subprocess.call(command)
    if status:
        sys.exit(status)


def main(arguments: Sequence[str]) -> None:
    if list(arguments[:1]) == ["test"]:
        os.chdir(ROOT)
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # the tests start Python hundreds of times
        install_for_tests()
        check_the_source()
        # In their own order the slow browser tests come first, and short files even out the end.
        sharing = "--numprocesses", "2", "--dist", "loadfile", "--no-loadscope-reorder"
        hand_over("-m", "pytest", *sharing, *arguments[1:])
    else:
        install("requirements.txt")
        hand_over(str(ROOT / "cli.py"), *arguments)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
