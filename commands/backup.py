"""`backup` and `restore`."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from commands import console, outputs
from core.errors import InputError
from core.language import _, plural, words

if TYPE_CHECKING:
    from core.workspace.backup import Backup


@console.reporting
def backup(
    file: Annotated[
        Path | None,
        typer.Argument(metavar="[FILE]", help="A .zip file, or a folder. By default, a dated file here."),
    ] = None,
) -> None:
    """Copy all saved scenarios, plans and studies into one file. The dashboard may be running."""
    from core.workspace import backup as backups
    from core.workspace import data_folder

    file = file or Path()
    if file.is_dir():
        file /= backups.file_name()
    outputs.check_writable(file, (".zip",))
    with _as_bad_input():
        made = backups.of_folder(data_folder())
    outputs.write(file, made.zipped())
    console.say(_("Backed up {contents} from {folder}.", contents=_contents(made), folder=data_folder()))


@console.reporting
def restore(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A backup, or a workspace's .sqlite file.")],
) -> None:
    """Put a backup in the place of the saved work, which is kept beside it. The dashboard may be running."""
    from core.workspace import backup as backups
    from core.workspace import data_folder

    with _as_bad_input():
        found = backups.read(file)
        former = backups.restore(found, data_folder())
    console.say(_("Restored {contents} to {folder}.", contents=_contents(found), folder=data_folder()))
    if former:
        console.say(_("The workspace that was there is kept as {file}.", file=former))


@contextmanager
def _as_bad_input() -> Iterator[None]:
    from core.workspace import WorkspaceError

    try:
        yield
    except WorkspaceError as error:
        raise InputError(str(error)) from error


def _contents(of: "Backup") -> str:
    scenarios = plural("{count:,} scenario", "{count:,} scenarios", of.scenarios)
    plans = plural("{count:,} plan", "{count:,} plans", of.plans)
    return words.listing([scenarios, plans, plural("{count:,} study", "{count:,} studies", of.studies)])
