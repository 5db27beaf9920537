"""What a planner reads, in English or Chinese. docs/language.md tells how to write and translate it."""

from core.language.choice import (
    ENGLISH,
    LANGUAGES,
    current,
    in_this_language,
    per_language,
    speaking,
    understood,
)
from core.language.text import Text, _, in_context, in_language, lazy, plural, said

__all__ = [
    "ENGLISH",
    "LANGUAGES",
    "Text",
    "_",
    "current",
    "in_context",
    "in_language",
    "in_this_language",
    "lazy",
    "per_language",
    "plural",
    "said",
    "speaking",
    "understood",
]
