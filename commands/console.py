"""What the commands print: results on standard output, all else on standard error. Never as markup."""

import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import wraps
from typing import ParamSpec

import typer
from rich.cells import cell_len
from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn

from commands.lettering import as_shown
from core.errors import InputError
from core.language import _, in_context, said, words

P = ParamSpec("P")

FAILED = 1  # no plan found, or rules broken
BAD_INPUT = 2

out = Console(markup=False, highlight=False, emoji=False)
err = Console(markup=False, highlight=False, emoji=False, stderr=True)

_ANSWER_FLAGS = {"date_order": "--date-order", "decimal": "--decimal", "encoding": "--encoding"}


def say(text: str = "", style: str | None = None) -> None:
    out.print(_printable(text), style=style, soft_wrap=True)


def note(text: str, style: str | None = None) -> None:
    err.print(_printable(text), style=style, soft_wrap=True)


def warn(text: str) -> None:
    note(_("Warning: {text}", text=text), "yellow")


def show_table(headers: Sequence[str], rows: Iterable[Sequence[str]], text_columns: Sequence[int]) -> None:
    """Columns that are not text are figures, and set to the right. No cell is ever cut or wrapped."""
    cells = ([as_shown(_printable(cell), out.encoding) for cell in row] for row in (headers, *rows))
    lines = [[" ".join(cell.split()) for cell in row] for row in cells]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for number, line in enumerate(lines):
        padded = []
        for column, (cell, width) in enumerate(zip(line, widths, strict=True)):
            padding = " " * (width - cell_len(cell))
            padded.append(cell + padding if column in text_columns else padding + cell)
        say("  ".join(padded).rstrip(), None if number else "bold")


def progress_bar() -> Progress:
    """Drawn on a terminal only."""
    return Progress(
        SpinnerColumn("line" if err.options.ascii_only else "dots"),
        BarColumn(bar_width=20),
        TextColumn("{task.description}", markup=False),
        console=err,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
        disable=not err.is_terminal,
    )


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event, and a second one interrupts as usual."""
    stop = threading.Event()

    def on_interrupt(*_signal: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    before = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, before)


def reporting(command: Callable[P, None]) -> Callable[P, None]:
    """Bad input ends the command with a list of its faults, and the flags that would settle any."""

    @wraps(command)
    def reported(*args: P.args, **kwargs: P.kwargs) -> None:
        try:
            command(*args, **kwargs)
        except InputError as error:
            for fault in error.faults:
                note(_("Error: {fault}", fault=fault), "red")
            for question in getattr(error, "questions", ()):
                hint(question.topic, question.key, question.options)
            raise typer.Exit(BAD_INPUT) from None

    return reported


def hint(topic: str, key: str, answers: Iterable[str]) -> None:
    if topic == "columns":
        columns = words.series(list(answers))
        note(
            _('Hint: add --column "{key}=COLUMN", where COLUMN is one of {columns}', key=key, columns=columns)
        )
    else:
        flags = in_context("between choices", " or ").join(f"{_ANSWER_FLAGS[topic]} {one}" for one in answers)
        note(_("Hint: add {flags}", flags=flags))


def _printable(text: str) -> str:
    """A name must not steer the terminal."""
    return "".join(letter if letter.isprintable() or letter.isspace() else "?" for letter in said(text))
