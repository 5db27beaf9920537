"""Finds the messages in the source, and the slips that would show only when one is said."""

import ast
import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from string import Formatter

from core.language.catalogues import Key
from core.language.tools.areas import ROOT

# What the first arguments of each marker are.
MARKERS = {
    "_": ("english",),
    "lazy": ("english", "context"),
    "plural": ("english", "english_plural"),
    "in_context": ("context", "english"),
}
_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)
_SCOPES = (*_FUNCTIONS, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


@dataclass(frozen=True)
class Found:
    file: str
    english: str
    context: str | None = None
    english_plural: str | None = None

    @property
    def key(self) -> Key:
        return self.context, self.english

    @property
    def tag(self) -> str:
        """A short name, so that a translation can be given without repeating the English."""
        return hashlib.sha256(repr(self.key).encode()).hexdigest()[:6]

    @property
    def fields(self) -> set[str]:
        return fields_of(self.english) | fields_of(self.english_plural or "")


def fields_of(message: str) -> set[str]:
    return {name for _, name, _, _ in Formatter().parse(message) if name is not None}


def read(path: Path) -> tuple[list[Found], list[str]]:
    """The messages of one file, and its slips."""
    file = path.resolve().relative_to(ROOT.resolve()).as_posix()
    source = path.read_text(encoding="utf-8")
    if path.suffix == ".html":
        return list(_in_template(file, source)), []
    if "core.language" not in source:
        return [], []
    tree = ast.parse(source)
    found, slips = [], list(_misplaced(tree, is_script=file.count("/") == 1 and file.startswith("pages/")))
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call) and is_marked(node))
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        try:
            found.append(_message(file, call))
        except ValueError as error:
            slips.append((call.lineno, str(error)))
    return found, [f"{file}:{line}: {slip}" for line, slip in sorted(slips)]


def is_marked(node: ast.AST) -> bool:
    return _marker(node) in MARKERS


def _marker(node: ast.AST) -> str:
    return getattr(node.func, "id", "") if isinstance(node, ast.Call) else ""


def _message(file: str, call: ast.Call) -> Found:
    marker = _marker(call)
    parts = dict(zip(MARKERS[marker], call.args, strict=False))
    given = {keyword.arg: keyword.value for keyword in call.keywords}
    if marker == "lazy" and "context" in given:
        parts["context"] = given.pop("context")
    texts = {name: part.value for name, part in parts.items() if isinstance(part, ast.Constant)}
    if len(texts) < len(parts) or not texts.get("english"):
        raise ValueError("a message must be written out, with {named} fields for what varies")
    found = Found(file, **{name: str(text) for name, text in texts.items()})
    named = found.fields - ({"count"} if marker == "plural" else set())
    if None not in given and named != given.keys():
        raise ValueError(f"the message has the fields {sorted(named)}, and is given {list(given)}")
    return found


def _misplaced(tree: ast.Module, is_script: bool) -> Iterator[tuple[int, str]]:
    for scope in (tree, *(node for node in ast.walk(tree) if isinstance(node, _SCOPES))):
        if any(_marker(node) == "_" for node in ast.walk(scope)):
            for node in _within(scope, _SCOPES):
                is_bound = isinstance(node, ast.Name) and node.id == "_" and isinstance(node.ctx, ast.Store)
                if is_bound or (isinstance(node, ast.arg) and node.arg == "_"):
                    yield getattr(node, "lineno", 0), "this `_` hides the one that translates: rename it"
    if not is_script:  # a page runs anew for each reader
        for node in _within(tree, _FUNCTIONS):
            if isinstance(node, ast.Call) and is_marked(node) and _marker(node) != "lazy":
                yield node.lineno, "a constant is made with lazy()"


def _within(scope: ast.AST, but_not: tuple[type[ast.AST], ...]) -> Iterator[ast.AST]:
    for child in ast.iter_child_nodes(scope):
        if not isinstance(child, but_not):
            yield child
            yield from _within(child, but_not)


def _in_template(file: str, source: str) -> Iterator[Found]:
    """A Jinja template calls the markers as Python does, once they are among its globals."""
    from jinja2 import Environment, nodes

    for call in Environment().parse(source).find_all(nodes.Call):
        if isinstance(call.node, nodes.Name) and call.node.name in MARKERS:
            parts = zip(MARKERS[call.node.name], call.args, strict=False)
            yield Found(file, **{name: part.as_const() for name, part in parts})
