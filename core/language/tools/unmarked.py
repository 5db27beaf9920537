"""Guesses which strings of a file are English for the planner and have yet to be marked."""

import ast
import re
from collections.abc import Iterator
from pathlib import Path

from core.language.tools.messages import MARKERS, is_marked

_WORDS = re.compile(r"[A-Za-z]{2,}[,.:;]? [A-Za-z{]|[}\d] [a-z]+\b|^\W*[A-Z][a-z]+\b|^ [a-z]+ $")
_CODE = re.compile(
    r"^\s*(?:SELECT|INSERT|UPDATE|DELETE|CREATE|ALTER|PRAGMA|BEGIN|DROP|WITH|SAVEPOINT|ROLLBACK|RELEASE"
    r"|FROM|import sys|<script|<style)\b"
)
_ENGLISH_DATE = re.compile(r"%[aAbB]\b")
# What these are given is for a programmer.
_NOT_READ = {"compile", "TypeVar", "ParamSpec", "NewType", "AssertionError", "RuntimeError", "TypeError"}
_COMMAND_HELP = ("typer.Option", "typer.Argument", "typer.Typer")  # which stays English


def unmarked(path: Path) -> Iterator[tuple[int, str]]:
    """Lines and what is on them. The comment `# English` keeps a line out."""
    source = path.read_text(encoding="utf-8")
    lines = source.splitlines()
    for node, text in _strings(ast.parse(source)):
        if "# English" not in lines[node.lineno - 1]:
            yield node.lineno, text


def _strings(node: ast.AST) -> Iterator[tuple[ast.expr, str]]:
    children: list[ast.AST] = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.Assert) or (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
        return
    if isinstance(node, ast.Call):
        name = ast.unparse(node.func)
        if name.rpartition(".")[2] in _NOT_READ or name in _COMMAND_HELP:
            return
        if name == "words.count" or name in ("', '.join", "'; '.join"):
            yield node, f"{name}(…)"
        if is_marked(node):
            children = [*node.args[len(MARKERS[name]) :], *(k for k in node.keywords if k.arg != "context")]
    if isinstance(node, ast.JoinedStr | ast.Constant):
        parts = node.values if isinstance(node, ast.JoinedStr) else [node]
        text = "".join(_letters(part) for part in parts)
        if (_WORDS.search(text) and not _CODE.match(text)) or _ENGLISH_DATE.search(text):
            yield node, text
        children = [part for part in parts if isinstance(part, ast.FormattedValue)]
    for child in children:
        yield from _strings(child)


def _letters(part: ast.expr) -> str:
    if isinstance(part, ast.Constant):
        return part.value if isinstance(part.value, str) else ""
    return "{}"
