"""Keeps an area's catalogue in step with its source."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from io import BytesIO
from pathlib import Path
from string import Formatter

from babel.messages import Catalog
from babel.messages.pofile import write_po

from core.language import catalogues
from core.language.catalogues import Forms, Key
from core.language.tools import messages
from core.language.tools.messages import Found

_HEADER = """\
# Feederplan, model-translated. docs/language.md tells how to correct it.
msgid ""
msgstr ""
"Language: {language}\\n"
"Plural-Forms: {plural_forms}\\n"
"MIME-Version: 1.0\\n"
"Content-Type: text/plain; charset=utf-8\\n"
"Content-Transfer-Encoding: 8bit\\n"

"""


class Area:
    def __init__(self, name: str, files: list[Path], language: str) -> None:
        self.name, self.language = name, language
        self.path = catalogues.FOLDER / language / f"{name}.po"
        read = [messages.read(file) for file in files]
        uses = [found for in_file, _ in read for found in in_file]
        self.slips = [slip for _, in_file in read for slip in in_file]
        # Where one English word is also the singular of a pair, the pair's entry serves both.
        self.messages = {use.key: use for use in uses} | {use.key: use for use in uses if use.english_plural}
        self.translations = catalogues.translated(catalogues.read(self.path)) if self.path.exists() else {}

    @property
    def missing(self) -> list[Found]:
        """In the order of the source, where each has its neighbours to explain it."""
        return [found for key, found in self.messages.items() if key not in self.translations]

    def borrow(self, known: Mapping[Key, Forms]) -> None:
        self.translations |= {found.key: known[found.key] for found in self.missing if found.key in known}

    def faults(self) -> Iterator[str]:
        yield from self.slips
        for key, found in self.messages.items():
            if key not in self.translations:
                yield f"{self.path.name}: no translation of {found.english!r}"
            for form in self.translations.get(key, ()):
                if not has_same_fields(found, form):
                    yield f"{self.path.name}: {form!r} has other fields than {found.english!r}"

    def write(self) -> None:
        """Sorted, and with no dates or line numbers, so that the file changes only when a message does."""
        if not self.messages:
            self.path.unlink(missing_ok=True)
            return
        before = catalogues.read(self.path) if self.path.exists() else Catalog()
        catalogue = Catalog(locale=self.language)
        for key in sorted(self.messages, key=lambda key: (key[1], key[0] or "")):
            found, forms = self.messages[key], self.translations.get(key, ("",))
            old = before.get(found.english, found.context)
            entry = catalogue.add(
                (found.english, found.english_plural) if found.english_plural else found.english,
                forms if found.english_plural else forms[0],
                context=found.context,
                user_comments=old.user_comments if old else (),
            )
            entry.flags = {"python-brace-format"} if found.fields else set()
        body = BytesIO()
        write_po(body, catalogue, width=0, omit_header=True)
        header = _HEADER.format(language=self.language, plural_forms=catalogue.plural_forms)
        self.path.write_bytes(header.encode() + body.getvalue().rstrip() + b"\n")


def has_same_fields(found: Found, translation: str) -> bool:
    """With the same format too, such as `{count:,}`."""
    try:
        return _formats(translation) == _formats(found.english) | _formats(found.english_plural or "")
    except ValueError:  # a brace without its fellow
        return False


def clashes(language: str) -> Iterator[str]:
    """All catalogues are read as one, so they must agree. English with two meanings needs a context."""
    ways: defaultdict[Key, dict[Forms, str]] = defaultdict(dict)
    for path in catalogues.files(language):
        for key, forms in catalogues.translated(catalogues.read(path)).items():
            ways[key].setdefault(forms, path.name)
    for (_, english), files in ways.items():
        if len(files) > 1:
            yield f"{english!r} is " + " but ".join(f"{way[0]!r} in {file}" for way, file in files.items())


def _formats(message: str) -> set[tuple[str, str | None, str | None]]:
    return {(name, spec, kind) for _, name, spec, kind in Formatter().parse(message) if name is not None}
