"""`feederplan` with no command."""

import socket
from pathlib import Path
from typing import Annotated, Literal

import typer

from commands import console
from core.errors import InputError
from core.language import _

_ROOT = Path(__file__).parents[1]
_ADDRESS = "127.0.0.1"


@console.reporting
def dashboard(
    context: typer.Context,
    port: Annotated[
        int | None,
        typer.Option(min=1, max=65535, metavar="N", help="The dashboard's port: 8501, or the next free one."),
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    lang: Annotated[  # read by `take_language` before the parser runs, and declared for its help and errors
        Literal["en", "zh"], typer.Option(help="The language of results and errors, for any command.")
    ] = "en",
    version: Annotated[bool, typer.Option("--version", help="Show the version and exit.")] = False,
) -> None:
    """Plan container barge voyages and the trucking that feeds them. With no command, open the dashboard."""
    if version:
        console.say(f"feederplan {_version()}")  # English
        raise typer.Exit
    if context.invoked_subcommand:
        return
    from streamlit.web.cli import main as streamlit

    flags = [f"--server.address={_ADDRESS}", "--browser.gatherUsageStats=false"]
    if port is not None:
        _check_free(port)
        flags.append(f"--server.port={port}")
    if no_browser:
        flags.append("--server.headless=true")
    streamlit(["run", str(_ROOT / "app.py"), *flags], prog_name="streamlit")


def _check_free(port: int) -> None:
    try:
        socket.create_server((_ADDRESS, port)).close()
    except OSError as error:
        reason = (error.strerror or "").partition(" (")[0].lower()  # os.strerror lacks Windows' socket codes
        fault = _(
            "cannot listen on port {port} ({reason}): choose another with --port", port=port, reason=reason
        )
        raise InputError(fault) from error


def _version() -> str:
    import tomllib
    from importlib import metadata

    if (checkout := _ROOT / "pyproject.toml").exists():
        return str(tomllib.loads(checkout.read_text(encoding="utf-8"))["project"]["version"])
    return metadata.version("feederplan")
