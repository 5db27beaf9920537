"""Work that can be put down and taken up again, so that the proof can take turns with the search."""

from collections.abc import Generator
from typing import TypeVar

T = TypeVar("T")

Work = Generator[None, None, T]  # yields every few milliseconds, and returns its result
