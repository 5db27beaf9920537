"""Words that remember the facts they were made from, and so can be said again in another language."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date
from functools import wraps
from numbers import Integral, Real
from typing import Any, NamedTuple, ParamSpec, TypeVar, cast

from core.language.catalogues import plural_rule, translations
from core.language.choice import ENGLISH, current, speaking

P = ParamSpec("P")
T = TypeVar("T")

# What a wrong translation, or a fact stored by another version, can raise.
_UNSAYABLE = (LookupError, ValueError, TypeError, AttributeError)
_AS_THEY_ARE = frozenset({str, int, float, bool, type(None)})


class Message(NamedTuple):
    """A sentence of the catalogues."""

    english: str
    fields: dict[str, Any]
    context: str | None = None
    english_plural: str | None = None  # chosen by the field `count`

    def say(self, language: str) -> str:
        fields = {name: said(value) for name, value in self.fields.items()}
        is_plural = self.english_plural is not None
        if language != ENGLISH and (forms := translations(language).get((self.context, self.english))):
            with suppress(*_UNSAYABLE):
                form = plural_rule(language)(round(fields["count"])) if is_plural else 0
                return forms[form].format_map(fields)
        english = self.english_plural if is_plural and fields["count"] != 1 else None
        return (english or self.english).format_map(fields)


class Figure(NamedTuple):
    """A call of one of the `FIGURES`, such as a time or a list."""

    name: str
    args: tuple[Any, ...]
    kwargs: dict[str, Any]

    def say(self, language: str) -> str:
        return FIGURES[self.name](*self.args, **self.kwargs)


FIGURES: dict[str, Callable[..., str]] = {}


class Text(str):
    """A `str` in the language in which it was made: English for a constant, or what was stored.

    `said`, `str`, an f-string and a field of another text all give it in the language now spoken.
    Any other operation on it gives a plain `str`, in the language that it was made in.
    """

    fact: Message | Figure
    language: str

    def __str__(self) -> str:
        return said(self)

    def __format__(self, spec: str) -> str:
        return str.__format__(plain(said(self)), spec)

    def __reduce__(self) -> tuple[Any, ...]:
        return made, (plain(self), self.fact, self.language)

    def __deepcopy__(self, memo: object) -> "Text":
        return self


def _(message: str, /, **fields: object) -> str:
    """A whole sentence with `{named}` fields, in the language now spoken."""
    return _say(Message(message, _facts(fields)))


def plural(one: str, many: str, count: float, /, **fields: object) -> str:
    """Either sentence may use the field `{count}`."""
    return _say(Message(one, _facts({**fields, "count": count}), None, many))


def in_context(context: str, message: str, /, **fields: object) -> str:
    """For English that means two things, such as "Plan" on a button and above a page."""
    return _say(Message(message, _facts(fields), context))


def lazy(message: str, /, context: str | None = None, **fields: object) -> str:
    """For a constant. It is English, whoever first imports it, until it is `said`."""
    with speaking(ENGLISH):
        return _say(Message(message, _facts(fields), context))


def said(value: T) -> T:
    """A text in the language now spoken. Anything else, such as a planner's own words, stays as it is."""
    if isinstance(value, Text) and value.language != current():
        with suppress(*_UNSAYABLE):
            return cast(T, _say(value.fact))
    return value


def in_language(language: str, text: str) -> str:
    """A plain `str`, for a key or a file that must not depend on who asks."""
    if not isinstance(text, Text):
        return text
    with speaking(language):
        return plain(said(text))


def with_field(text: str, name: str, value: object) -> str:
    """The same sentence with another value for one field, in the sentences that it quotes too."""
    if not isinstance(text, Text) or not isinstance(text.fact, Message):
        return text
    fields = {
        key: _fact(value) if key == name else with_field(old, name, value)
        for key, old in text.fact.fields.items()
    }
    return _say(text.fact._replace(fields=fields))


def figure(function: Callable[P, str]) -> Callable[P, str]:
    """Has a function return a `Text`. Its name and arguments are stored, so keep them."""
    name = function.__name__
    FIGURES[name] = function

    @wraps(function)
    def remembering(*args: P.args, **kwargs: P.kwargs) -> str:
        return _say(Figure(name, tuple(map(_fact, args)), _facts(kwargs)))

    return remembering


def plain(text: str) -> str:
    """The same letters, with the facts forgotten."""
    return str.__str__(text)


def made(words: str, fact: Message | Figure, language: str) -> Text:
    text = Text(plain(words))
    text.fact, text.language = fact, language
    return text


def _say(fact: Message | Figure) -> Text:
    language = current()
    return made(fact.say(language), fact, language)


def _facts(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: _fact(value) for name, value in fields.items()}


def _fact(value: object) -> object:
    """As something that can be stored, and that nobody can change afterwards."""
    if type(value) in _AS_THEY_ARE or isinstance(value, Text | date):
        return value
    if isinstance(value, list | tuple):
        return tuple(map(_fact, value))
    if isinstance(value, Real):  # one of numpy's
        return int(value) if isinstance(value, Integral) else float(value)
    return str(value)
