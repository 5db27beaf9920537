"""Keeps a planner's text literal wherever it is shown."""

import html
import re
import unicodedata

from core.language import _, in_context, plural, said, words

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds emoji, icons, arrows and bare links after it has undone the backslashes.
_FOUND_LATE = re.compile(
    r":(?=[\w+/-]+:|//)|(?<=www)(?=\.)|(?<=\S)@|<(?=[-=])|-(?=[->])|[>~](?==)", re.IGNORECASE
)
_WORD_JOINER = "\u2060"  # invisible, and no line breaks at it


def markdown(text: str) -> str:
    """For whatever Streamlit reads as Markdown: headings, captions, alerts, labels, metrics, tabs, pills.

    Money needs it as much as names, since two `$` make a formula. Select boxes, `st.dataframe` and
    `st.text` are literal already.
    """
    one_line = " ".join(said(text).split())
    return _PUNCTUATION.sub(r"\\\g<0>", _FOUND_LATE.sub(rf"\g<0>{_WORD_JOINER}", one_line))


def bullets(lines: list[str], most: int = 8) -> str:
    """Literal sentences as a Markdown list, cut short after `most`."""
    shown = lines
    if len(lines) > most:
        shown = [*lines[: most - 1], _("and {count:,} more", count=len(lines) - most + 1)]
    return "\n".join(f"- {markdown(line)}" for line in shown)


def headed(heading: str, rest: str) -> str:
    """Both are Markdown. The space lets the bold end after Chinese punctuation too."""
    return f"**{heading}** {rest}"


def in_turn(parts: list[str]) -> str:
    """With semicolons, for parts that may have commas of their own."""
    return in_context("between statements", "; ").join(map(said, parts))


def places(ports: int, sources: int) -> str:
    """Such as "2 ports and 1 source". Empty with none of either."""
    counted = [plural("{count:,} port", "{count:,} ports", ports)] if ports else []
    counted += [plural("{count:,} source", "{count:,} sources", sources)] if sources else []
    return words.listing(counted)


def width(text: str) -> int:
    """In Latin letters, of which a Chinese character takes two."""
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in said(text))


def plotly(text: str) -> str:
    """For Plotly's labels, names and hover text. An axis of names also needs `type="category"`."""
    return html.escape(said(text), quote=False).replace("%{", "%&#123;")


def shortened(text: str, most: int) -> str:
    """For labels with little room. Shorten first, then escape."""
    return words.shortened(text, most)
