"""A program written against a release keeps working. Never edit these lists: add the next release's.

A line of `names` is a module and what it offered, with the parameters of each function and class.
Those two lists of names are the last of their kind: newer internals are private (docs/python.md), so a
later release lists only `commands.python.calls`, with the names of `feederplan.__all__`.
A line of `commands` is a command with every flag that it took.
"""

import ast
import inspect
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest
import typer

from commands.app import app
from tests.cases import DATA

RELEASE = DATA / "release"
SHELL = Path(__file__).parents[1] / "pages" / "shell.py"


def lines(pattern):
    texts = (path.read_text(encoding="utf-8") for path in sorted(RELEASE.glob(pattern)))
    return [line.split() for text in texts for line in text.splitlines()]


def what_broke(module, entry):
    name, _, listed = entry.removesuffix(")").partition("(")
    try:
        found = reduce(getattr, name.split("."), import_module(module))
    except (ImportError, AttributeError):
        return f"{module}.{name} is gone"
    if not listed:
        return None
    released, signature = listed.split(","), inspect.signature(found)
    try:
        signature.bind(**dict.fromkeys(released))
    except TypeError as error:
        return f"{module}.{name}: {error}"
    moved = list(signature.parameters)[: len(released)] != released
    return f"{module}.{name} no longer starts with {listed}" if moved else None


def test_every_released_name_imports_and_takes_its_arguments():
    broken = [
        what_broke(module, entry)
        for module, *entries in lines("names-*")
        for entry in entries or ["__name__"]
    ]
    assert list(filter(None, broken)) == []


@pytest.mark.parametrize(
    ("entry", "broken"),
    [
        ("Call(port,sources)", False),
        ("Plan.allocation", False),
        ("Plan.route", True),
        ("Call(sources,port)", True),
        ("Call(port,sources,berth)", True),
        ("Voyage(vessel)", True),
    ],
)
def test_a_lost_name_or_a_changed_parameter_is_noticed(entry, broken):
    assert bool(what_broke("core.plan", entry)) == broken


def test_no_later_release_promises_an_internal():
    later = {path.name for path in RELEASE.glob("names-*")} - {"names-0.1.txt", "names-ec32a8d.txt"}
    assert {module for name in later for module, *_ in lines(name)} <= {"commands.python.calls"}


@pytest.mark.parametrize("words", lines("commands-*"), ids=lambda words: " ".join(words[:2]))
def test_every_released_command_and_flag_parses(words):
    command = typer.main.get_command(app)
    while words[0] in getattr(command, "commands", {}):
        command, words = command.commands[words[0]], words[1:]
    assert command.make_context("feederplan", list(words)).args == []


def test_every_released_page_keeps_its_address():
    nodes = ast.walk(ast.parse(SHELL.read_text(encoding="utf-8")))
    paths = {node.value.value for node in nodes if isinstance(node, ast.keyword) and node.arg == "url_path"}
    assert paths >= {"plan", "what-if", "compare", "studies"}
