"""The project's own files, for the tests that read them."""

import ast
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parents[1]
PRODUCT = ("app.py", "cli.py", "launcher.py", "commands", "core", "models", "pages")


def files_in(*names):
    paths = (path for name in names for path in (ROOT / name, *(ROOT / name).rglob("*")))
    return [path for path in paths if path.is_file() and "__pycache__" not in path.parts]


def modules(*names):
    return [
        (path.relative_to(ROOT).as_posix(), _tree(path)) for path in files_in(*names) if path.suffix == ".py"
    ]


def imported(tree):
    """The top-level name of every import, also those inside functions."""
    nodes = list(ast.walk(tree))
    names = [node.module or "" for node in nodes if isinstance(node, ast.ImportFrom)]
    names += [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    return {name.partition(".")[0] for name in names}


@cache
def _tree(path):
    return ast.parse(path.read_bytes())
