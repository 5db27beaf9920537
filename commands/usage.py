"""Complaints about a mistyped command, in the reader's language. Typer has them only in English."""

import re
from collections.abc import Callable
from typing import Any, NoReturn

import typer
from typer._click.exceptions import UsageError
from typer.core import TyperGroup

from commands import console
from core.language import ENGLISH, _, current

# What Typer says, and the same with its fields. A `why` is looked up in turn.
_SENTENCES: dict[str, Callable[..., str]] = {
    r"Missing argument (?P<name>.+)\.": lambda name: _("Missing argument {name}.", name=name),
    r"Missing option (?P<name>.+)\.": lambda name: _("Missing option {name}.", name=name),
    r"No such command (?P<name>.+)\. Did you mean (?P<near>.+)\?": lambda name, near: _(
        "No such command {name}. Did you mean {near}?", name=name, near=near
    ),
    r"No such command (?P<name>.+)\.": lambda name: _("No such command {name}.", name=name),
    r"No such option: (?P<name>.+) \(Possible options: (?P<near>.+)\)": lambda name, near: _(
        "No such option {name}. Did you mean {near}?", name=name, near=near
    ),
    r"No such option: (?P<name>.+)": lambda name: _("No such option {name}.", name=name),
    r"Option (?P<name>.+) requires an argument\.": lambda name: _("Option {name} needs a value.", name=name),
    r"Option (?P<name>.+) does not take a value\.": lambda name: _(
        "Option {name} takes no value.", name=name
    ),
    r"Got unexpected extra argument\(s\) \((?P<extra>.*)\)": lambda extra: _(
        "Too many arguments: {extra}", extra=extra
    ),
    r"Invalid value for (?P<name>.+?): (?P<why>.+)": lambda name, why: _(
        "Invalid value for {name}: {why}", name=name, why=_translated(why)
    ),
    r"Input should be a valid number.*": lambda: _("must be a number"),
    r"Input should be a valid integer.*": lambda: _("must be a whole number"),
    r"Input should be greater than or equal to (?P<least>.+)": lambda least: _(
        "must be at least {least}", least=least
    ),
    r"Input should be less than or equal to (?P<most>.+)": lambda most: _(
        "must be at most {most}", most=most
    ),
    r"(?:Value error, )?(?P<given>.*) is not one of (?P<choices>.+)\.": lambda given, choices: _(
        "{given} is not one of {choices}", given=given, choices=choices
    ),
}


class Commands(TyperGroup):
    """The outermost group, through which every command's complaint passes."""

    def make_context(self, *args: Any, **kwargs: Any) -> Any:
        try:
            return super().make_context(*args, **kwargs)
        except UsageError as error:
            _complain(error)

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except UsageError as error:
            _complain(error)


def _complain(error: UsageError) -> NoReturn:
    if current() == ENGLISH:
        raise error
    console.note(_("Error: {fault}", fault=_translated(error.format_message())), "red")
    if error.ctx:
        console.note(_("For help, run {command} -h", command=error.ctx.command_path))
    raise typer.Exit(console.BAD_INPUT) from None


def _translated(message: str) -> str:
    """One that is not known is quoted as it came."""
    for pattern, sentence in _SENTENCES.items():
        if match := re.fullmatch(pattern, message, re.DOTALL):
            return sentence(**match.groupdict())
    return message
