"""Which language is being spoken. It belongs to the running thread, so two browsers may differ."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache, wraps
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

ENGLISH = "en"
LANGUAGES = {ENGLISH: "English", "zh": "中文"}  # each under its own name

_spoken: ContextVar[str | None] = ContextVar("language", default=None)
_ask_reader: Callable[[], str | None] | None = None


def current() -> str:
    return _spoken.get() or (_ask_reader and _ask_reader()) or ENGLISH


@contextmanager
def speaking(language: str) -> Iterator[None]:
    if language not in LANGUAGES:
        raise ValueError(f"{language!r} is not one of {', '.join(LANGUAGES)}")
    token = _spoken.set(language)
    try:
        yield
    finally:
        _spoken.reset(token)


def follow_reader(ask: Callable[[], str | None]) -> None:
    """For a server that starts its own threads: outside `speaking`, `ask` tells whom this one serves."""
    global _ask_reader
    _ask_reader = ask


def understood(tag: str | None) -> str | None:
    """Our language for a tag such as "zh-Hant-HK" or "en_GB", if we have it."""
    language = (tag or "").strip().replace("_", "-").partition("-")[0].lower()
    return language if language in LANGUAGES else None


def in_this_language(function: Callable[P, T]) -> Callable[P, T]:
    """For work that another thread will do, which would otherwise speak English."""
    language = current()

    @wraps(function)
    def spoken(*args: P.args, **kwargs: P.kwargs) -> T:
        with speaking(language):
            return function(*args, **kwargs)

    return spoken


def per_language(most_kept: int | None = None) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """`lru_cache` for a function whose answer holds words."""

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        @lru_cache(most_kept)
        def answer(language: str, /, *args: Any, **kwargs: Any) -> T:
            return function(*args, **kwargs)

        @wraps(function)
        def cached(*args: Any, **kwargs: Any) -> T:
            return answer(current(), *args, **kwargs)

        return cached

    return decorate
