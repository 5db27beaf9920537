"""The commands put together, and how the process ends."""

import io
import os
import sys
import threading

import typer

from commands import backup, check, dashboard, files, lettering, orders, solve, study, usage
from commands.language import take_language
from core.language import speaking

app = typer.Typer(
    name="feederplan",
    cls=usage.Commands,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    epilog="Exit status: 0 done, 1 no plan found or rules broken, 2 bad input.",
)
app.callback(invoke_without_command=True)(dashboard.dashboard)
for command in (files.generate, solve.solve, check.check, orders.orders, files.convert, files.template):
    app.command()(command)
app.command()(backup.backup)
app.command()(backup.restore)
app.add_typer(study.app, name="study")


def run() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=lettering.errors_for(stream.encoding))
    language, sys.argv[1:] = take_language(sys.argv[1:])
    try:
        with speaking(language):
            app(prog_name="feederplan")
    except SystemExit as end:
        # A HiGHS call that overran is still at work in its thread, and an orderly shutdown waits for it.
        if "highspy" in sys.modules and threading.active_count() > 1 and isinstance(end.code, int):
            sys.stdout.flush()
            os._exit(end.code)
        raise
