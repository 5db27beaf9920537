"""The translations, read from the .po files when a language is first spoken."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from babel.messages import Catalog, Message

FOLDER = Path(__file__).parent

Key = tuple[str | None, str]  # the context, and the English in the singular
Forms = tuple[str, ...]  # one for each plural form of the language


def files(language: str) -> list[Path]:
    return sorted((FOLDER / language).glob("*.po"))


def read(path: Path) -> "Catalog":
    from babel.messages.pofile import read_po

    with path.open("rb") as file:
        return read_po(file, locale=path.parent.name)


def translated(catalogue: "Catalog") -> dict[Key, Forms]:
    entries = ((_key(entry), _forms(entry)) for entry in catalogue if entry.id and not entry.fuzzy)
    return {key: forms for key, forms in entries if all(forms)}


@cache
def translations(language: str) -> dict[Key, Forms]:
    return {key: forms for path in files(language) for key, forms in translated(read(path)).items()}


@cache
def plural_rule(language: str) -> Callable[[int], int]:
    from gettext import c2py

    from babel.messages.plurals import get_plural

    return c2py(get_plural(language).plural_expr)


def _key(entry: "Message") -> Key:
    return entry.context, entry.id if isinstance(entry.id, str) else entry.id[0]


def _forms(entry: "Message") -> Forms:
    return (entry.string,) if isinstance(entry.string, str) else tuple(entry.string or ("",))
